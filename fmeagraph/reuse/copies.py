"""Copies an FMEA to start a new one, and offers later changes in the source to the copy."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import Any, NamedTuple

from fmeagraph.editing.validation import with_header
from fmeagraph.model.documents import Content, Document, Record
from fmeagraph.model.errors import BadInput, NotFound
from fmeagraph.model.fields import ACTION_FIELDS, RECOMMENDATIONS, REVISED
from fmeagraph.model.identity import key
from fmeagraph.model.registry import FMEA, Kind
from fmeagraph.model.results import Update
from fmeagraph.revisions.diff import Cells, Difference, cells_of, described_change, differences, pair_rows, record_with
from fmeagraph.revisions.saving import content_at, create, next_row, revise
from fmeagraph.risk.scales import RatingScale
from fmeagraph.store import Store

__all__ = ["COPIES", "copy_document", "free_number", "resolve_updates", "start_document", "updates"]

COPIES = "copies"
"""The collection that stores each copy's source and base.

The base is the source's rows when they were copied, plus every change that has since been taken or declined.
"""

_COPIED_FROM, _DONE_IN_SOURCE = "Copied from", "Done in the source"
_COPIED_HEADER_FIELDS = ("title", "level", "customer", "company", "responsibility", "date_order", "scale")
# Owners, dates and results are not copied: the copy would claim work that was done only on the source.
_PROGRESS_FIELDS = set(ACTION_FIELDS) - set(RECOMMENDATIONS)


def free_number(store: Store) -> str:
    """Return an unused document number. The number lets a re-imported export be recognised as a revision."""
    taken = {key(each.header.get("number", "")) for each in store.documents()}
    return next(number for n in count(1) if key(number := f"NEW-{n}") not in taken)


def start_document(
    store: Store, kind: Kind, header: Mapping[str, str], scales: Mapping[str, RatingScale]
) -> Callable[[str, str], Document]:
    """Validate an empty document, and return a function that stores it, given who and why.

    The two steps are separate so that invalid input does not create a repository.
    """
    if "subject" not in header:
        raise BadInput('Specify the subject of the document, as in: fmeagraph new "Door latch" --kind dfmea')
    scale = kind.declaration.usual_scale if kind.form is FMEA else ""
    content = with_header(Content(kind, {}, []), {**({"scale": scale} if scale else {}), **header}, scales)

    def store_document(who: str, why: str) -> Document:
        numbered = replace(content, header={"number": free_number(store), **content.header})
        return create(store, numbered, "", who, why or "created")

    return store_document


def _copy_record(record: Record, renames: Mapping[str, str]) -> Record:
    """Convert a source row for the copy: rename its items, and remove the progress of its actions."""
    fields = {name: text for name, text in record.fields.items() if name not in _PROGRESS_FIELDS}
    for name, text in fields.items():
        if name in ("item", "higher_item", "item_number") or name.startswith("level_"):
            fields[name] = renames.get(key(text), text)
        elif name in ("higher_path", "lower_path"):
            fields[name] = "\n".join(renames.get(key(line), line) for line in text.splitlines())
    extra = {name: text for name, text in record.extra.items() if name != _COPIED_FROM}
    if taken := record.fields.get("action_taken"):
        rated = [
            f"{name[0].upper()} {record.fields[each]}"
            for name, each in list(REVISED.items())[:3]
            if each in record.fields
        ]
        extra[_DONE_IN_SOURCE] = f"{taken} (then rated {', '.join(rated)})" if rated else taken
    return Record("", record.row, {name: text for name, text in fields.items() if text}, extra)


def _with_origin(record: Record, source: Document, row: int) -> Record:
    return record._replace(row=row, extra={**record.extra, _COPIED_FROM: f"{source.name}, row {record.row}"})


def copy_document(store: Store, source: Document, header: Mapping[str, str], who: str, why: str) -> Document:
    """Create a document with the source's rows. ``header`` overrides fields of the title block."""
    subject = source.header.get("subject", "")
    header = {
        **{name: source.header[name] for name in _COPIED_HEADER_FIELDS if name in source.header},
        "subject": f"{subject or source.name} (copy)",
        "number": free_number(store),
        **header,
    }
    names = {subject: header["subject"], source.header.get("part_number", ""): header.get("part_number", "")}
    renames = {key(old): new for old, new in names.items() if old}
    base = [_copy_record(record, renames) for record in store.records(source.id).values()]
    records = [_with_origin(record, source, row) for row, record in enumerate(base, 1)]
    extra = {_COPIED_FROM: f"{source.name}, revision {source.revision}"}
    content = Content(source.kind, header, records, source.scale, extra, source.headings)
    document = create(store, content, "", who, why or f"copied from {extra[_COPIED_FROM]}")
    store.put_entries(
        COPIES, {document.id: {"source": source.id, "renames": renames, "base": base, "seen": source.digest}}
    )
    return document


class _PendingUpdate(NamedTuple):
    """A change in the source that the copy has not taken or declined."""

    update: Update
    difference: Difference
    position: int | None
    """The index of the matching row in the copy."""


def _conflict(difference: Difference, copy_cells: Cells | None) -> str | None:
    """Describe how a source change conflicts with the copy's row, if it does. None for the cells means no such row."""
    if difference.old is None:
        return None
    removed = difference.new is None
    if copy_cells is None:
        return None if removed else "the copy no longer has this row"
    edited = [
        name.lstrip("+")
        for name, (before, after) in difference.cells.items()
        if copy_cells.get(name, "") not in ((before,) if removed else (before, after))
    ]
    return f"the copy has its own {', '.join(edited)}" if edited else None


class _Copy:
    """A copy, with the base and the current rows of its source."""

    def __init__(self, store: Store, document: Document, source: Document, entry: dict[str, Any]) -> None:
        self.document, self.source, self.entry = document, source, entry
        self.base = [Record(*each) for each in entry["base"]]
        self.current = [_copy_record(record, entry["renames"]) for record in store.records(source.id).values()]
        self.content = content_at(store, document)

    def pending_updates(self) -> Iterator[_PendingUpdate]:
        """Yield each difference between the base and the source's current rows."""
        base, current, own = (
            [cells_of(each) for each in rows] for rows in (self.base, self.current, self.content.records)
        )
        positions = pair_rows(
            base, [{name: text for name, text in each.items() if name != f"+{_COPIED_FROM}"} for each in own]
        )
        for difference in differences(base, current):
            position = None if difference.old is None else positions.get(difference.old)
            conflict = _conflict(difference, None if position is None else own[position])
            change = described_change(difference, self.base, self.current, self.document.id)
            fields = {name: getattr(change, name) for name in change.__match_args__}
            update = Update(**fields, document=self.document.id, source=self.source.id, conflict=conflict)
            yield _PendingUpdate(update, difference, position)


def _copies_with_changed_source(store: Store, document: str | None) -> Iterator[_Copy]:
    documents = {each.id: each for each in store.documents()}
    for id_, entry in store.entries(COPIES).items():
        source = documents.get(entry["source"])
        if id_ in documents and source and document in (None, id_, source.id) and source.digest != entry["seen"]:
            yield _Copy(store, documents[id_], source, entry)


def updates(store: Store, document: str | None = None) -> list[Update]:
    """List source changes not yet applied to copies. ``document`` selects one copy, or one source."""
    return [each.update for copy in _copies_with_changed_source(store, document) for each in copy.pending_updates()]


def resolve_updates(store: Store, ids: Collection[str], take: bool, who: str) -> list[Update]:
    """Take or decline changes. In both cases they are not offered again."""
    chosen = [
        (copy, [each for each in copy.pending_updates() if each.update.id in ids])
        for copy in _copies_with_changed_source(store, None)
    ]
    resolved = [each.update for _, pending in chosen for each in pending]
    if unknown := set(ids) - {each.id for each in resolved}:
        raise NotFound(f'No change has the id "{min(unknown)}", so nothing was done. To see ids: fmeagraph updates')
    for copy, pending in chosen:
        if not pending:
            continue
        if take:
            why = f"took {len(pending)} {'changes' if len(pending) > 1 else 'change'} from {copy.source.name}"
            revise(store, copy.document, replace(copy.content, records=_apply_updates(copy, pending)), who, why)
        _advance_base(store, copy, pending)
    return resolved


def _advance_base(store: Store, copy: _Copy, pending: Sequence[_PendingUpdate]) -> None:
    """Apply changes to the copy's stored base, so that they no longer show as differences."""
    base: dict[int, Record | None] = dict(enumerate(copy.base))
    for old, new, _ in (each.difference for each in pending):
        base[len(base) if old is None else old] = None if new is None else copy.current[new]
    store.put_entries(COPIES, {copy.document.id: copy.entry | {"base": list(filter(None, base.values())), "seen": ""}})


def _apply_updates(copy: _Copy, pending: Sequence[_PendingUpdate]) -> list[Record]:
    """Return the copy's rows with the changes applied."""
    rows: dict[int, Record | None] = dict(enumerate(copy.content.records))
    numbers = count(next_row(copy.document, copy.content.records).row)
    for _, (_, new, cells), own in pending:
        if own is not None:
            record = copy.content.records[own]
            changed = {name: texts[1] for name, texts in cells.items()}
            rows[own] = None if new is None else record_with(record, cells_of(record) | changed)
        elif new is not None:
            rows[len(rows)] = _with_origin(copy.current[new], copy.source, next(numbers))
    return list(filter(None, rows.values()))
