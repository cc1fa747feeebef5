"""Starts an FMEA from another, and offers it that one's later changes."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import Any, NamedTuple

from fmeagraph.editing.validation import with_header
from fmeagraph.model.documents import Content, Document, Kind, Record, usual_scale
from fmeagraph.model.errors import BadInput, NotFound
from fmeagraph.model.fields import RECOMMENDATIONS, REVISED, ROUND, form_of
from fmeagraph.model.identity import key
from fmeagraph.model.results import Update
from fmeagraph.revisions.diff import Difference, cells_of, described_change, differences, pair_rows, record_with
from fmeagraph.revisions.saving import content_at, create, next_row, revise
from fmeagraph.risk.scales import RatingScale
from fmeagraph.store import Store

__all__ = ["COPIES", "copy_document", "free_number", "settle_updates", "start_document", "updates"]

COPIES = "copies"
"""For each copy, its source, and the source's rows as far as the copy has taken or declined its changes."""

_COPIED_FROM, _DONE = "Copied from", "Done in the source"
_KEPT_HEADER = ("title", "level", "customer", "company", "responsibility", "date_order", "scale")
# Who did what and when belongs to the source. A copy that kept it would claim work that was never done on it.
_PROGRESS = set(ROUND) - set(RECOMMENDATIONS)


def free_number(store: Store) -> str:
    """A number for a new document. With one, an export that comes back is known as its revision."""
    taken = {key(each.header.get("number", "")) for each in store.documents()}
    return next(number for n in count(1) if key(number := f"NEW-{n}") not in taken)


def start_document(
    store: Store, kind: Kind, header: Mapping[str, str], scales: Mapping[str, RatingScale]
) -> Callable[[str, str], Document]:
    """Checks an empty document, before any repository is made for it. The result stores it, given who and why."""
    if "subject" not in header:
        raise BadInput('Say what the document is about, as in: fmeagraph new "Door latch" --kind dfmea')
    scale = usual_scale(kind) if form_of(kind) == "fmea" else ""
    content = with_header(Content(kind, {}, []), {**({"scale": scale} if scale else {}), **header}, scales)

    def store_it(who: str, why: str) -> Document:
        numbered = replace(content, header={"number": free_number(store), **content.header})
        return create(store, numbered, "", who, why or "created")

    return store_it


def _carried(record: Record, source: Document, renames: Mapping[str, str]) -> Record:
    """A source's row as the copy is to have it."""
    fields = {name: text for name, text in record.fields.items() if name not in _PROGRESS}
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
        extra[_DONE] = f"{taken} (then rated {', '.join(rated)})" if rated else taken
    return Record("", record.row, {name: text for name, text in fields.items() if text}, extra)


def _credited(record: Record, source: Document, row: int) -> Record:
    return record._replace(row=row, extra={**record.extra, _COPIED_FROM: f"{source.name}, row {record.row}"})


def copy_document(store: Store, source: Document, header: Mapping[str, str], who: str, why: str) -> Document:
    """A new document with a source's rows. ``header`` has what is its own."""
    subject = source.header.get("subject", "")
    header = {
        **{name: source.header[name] for name in _KEPT_HEADER if name in source.header},
        "subject": f"{subject or source.name} (copy)",
        "number": free_number(store),
        **header,
    }
    names = {subject: header["subject"], source.header.get("part_number", ""): header.get("part_number", "")}
    renames = {key(old): new for old, new in names.items() if old}
    base = [_carried(record, source, renames) for record in store.records(source.id).values()]
    records = [_credited(record, source, row) for row, record in enumerate(base, 1)]
    extra = {_COPIED_FROM: f"{source.name}, revision {source.revision}"}
    content = Content(source.kind, header, records, source.scale, extra, source.headings)
    document = create(store, content, "", who, why or f"copied from {extra[_COPIED_FROM]}")
    store.put_entries(
        COPIES, {document.id: {"source": source.id, "renames": renames, "base": base, "seen": source.digest}}
    )
    return document


class _Offer(NamedTuple):
    update: Update
    difference: Difference
    own: int | None
    """The place of the copy's row."""


class _Copy:
    """A copy beside its source."""

    def __init__(self, store: Store, document: Document, source: Document, entry: dict[str, Any]) -> None:
        self.document, self.source, self.entry = document, source, entry
        self.base = [Record(*each) for each in entry["base"]]
        self.now = [_carried(record, source, entry["renames"]) for record in store.records(source.id).values()]
        self.content = content_at(store, document)

    def offers(self) -> Iterator[_Offer]:
        was, now, own = ([cells_of(each) for each in rows] for rows in (self.base, self.now, self.content.records))
        mine = pair_rows(
            was, [{name: text for name, text in each.items() if name != f"+{_COPIED_FROM}"} for each in own]
        )
        for difference in differences(was, now):
            place = None if difference.old is None else mine.get(difference.old)
            cells = {} if place is None else own[place]
            clashes = [
                name
                for name, texts in difference.cells.items()
                if cells.get(name, "") not in texts[: 1 + (difference.new is not None)]
            ]
            if difference.old is None:
                conflict = None
            elif place is None:
                conflict = "the copy no longer has this row" if difference.new is not None else None
            else:
                conflict = (
                    f"the copy has its own {', '.join(each.lstrip('+') for each in clashes)}" if clashes else None
                )
            change = described_change(difference, self.base, self.now, self.document.id)
            fields = {name: getattr(change, name) for name in change.__match_args__}
            yield _Offer(
                Update(**fields, document=self.document.id, source=self.source.id, conflict=conflict), difference, place
            )


def _copies(store: Store, document: str | None) -> Iterator[_Copy]:
    documents = {each.id: each for each in store.documents()}
    for id_, entry in store.entries(COPIES).items():
        source = documents.get(entry["source"])
        if id_ in documents and source and document in (None, id_, source.id) and source.digest != entry["seen"]:
            yield _Copy(store, documents[id_], source, entry)


def updates(store: Store, document: str | None = None) -> list[Update]:
    """The changes that copies are behind by: all, or those of one copy, or those from one source."""
    return [offer.update for copy in _copies(store, document) for offer in copy.offers()]


def settle_updates(store: Store, ids: Collection[str], take: bool, who: str) -> list[Update]:
    """Take or decline changes. Either way they are not offered again."""
    chosen = [(copy, [offer for offer in copy.offers() if offer.update.id in ids]) for copy in _copies(store, None)]
    settled = [offer.update for _, offers in chosen for offer in offers]
    if unknown := set(ids) - {each.id for each in settled}:
        raise NotFound(f'No change has the id "{min(unknown)}", so nothing was done. To see ids: fmeagraph updates')
    for copy, offers in chosen:
        if offers and take:
            records = _taken(copy, offers)
            why = f"took {len(offers)} change{'s' * (len(offers) > 1)} from {copy.source.name}"
            revise(store, copy.document, replace(copy.content, records=records), who, why)
        if offers:
            base: dict[int, Record | None] = dict(enumerate(copy.base))
            for old, new, _ in (offer.difference for offer in offers):
                base[len(base) if old is None else old] = None if new is None else copy.now[new]
            store.put_entries(
                COPIES, {copy.document.id: copy.entry | {"base": list(filter(None, base.values())), "seen": ""}}
            )
    return settled


def _taken(copy: _Copy, offers: Sequence[_Offer]) -> list[Record]:
    rows: dict[int, Record | None] = dict(enumerate(copy.content.records))
    numbers = count(next_row(copy.document, copy.content.records).row)
    for _, (_, new, cells), own in offers:
        if own is not None:
            record = copy.content.records[own]
            changed = {name: texts[1] for name, texts in cells.items()}
            rows[own] = None if new is None else record_with(record, cells_of(record) | changed)
        elif new is not None:
            rows[len(rows)] = _credited(copy.now[new], copy.source, next(numbers))
    return list(filter(None, rows.values()))
