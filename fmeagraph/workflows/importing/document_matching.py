"""Decides whether an imported document is new, a revision of a stored document, or already stored."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from fmeagraph.ingest.read_result import Reading
from fmeagraph.model.chains import count_rows
from fmeagraph.model.documents import Document
from fmeagraph.model.fields import item_path
from fmeagraph.model.identity import document_id, key, share_node_prefix
from fmeagraph.model.statuses import ImportOutcome
from fmeagraph.store import Store

__all__ = ["Recognised", "recognise"]

_REVISION_LABEL = re.compile(r"(?:(?:REVISION|REV|VERSION|VER|V(?=\d))\.? ?)?(?=.)([A-Z]{0,2})\.?((?:\d{1,4}\.?){0,3})")


class Recognised(NamedTuple):
    """The document to store, with the outcome and warnings to report."""

    outcome: ImportOutcome
    document: Document
    warnings: list[str]


def _subject(reading: Reading) -> str:
    """Return the title block's subject or part number. Failing that, return the sheet's top item if it has only one."""
    if subject := reading.header.get("subject") or reading.header.get("part_number"):
        return subject
    top_items = {path[0] for record in reading.records if (path := item_path(record.fields))}
    return top_items.pop() if len(top_items) == 1 else ""


def _identity(reading: Reading, siblings: Sequence[Reading]) -> tuple[str, ...] | None:
    """Return the key that identifies the document in any file, or None if a part of the key is missing.

    The number alone is not enough, because it may be the number of a template.
    """

    def named(each: Reading) -> tuple[str, ...]:
        return (each.kind, key(each.header.get("number", "")), key(_subject(each)))

    if not all(named(reading)):
        return None
    if sum(named(each) == named(reading) for each in siblings) > 1:
        return (*named(reading), reading.sheets[0])
    return named(reading)


def _new_document(reading: Reading, path: Path, siblings: Sequence[Reading]) -> Document:
    """Build the document as it would be stored if it were new."""
    subject, sheet = reading.header.get("subject", ""), reading.sheets[0]
    identity = _identity(reading, siblings)
    name = f"{reading.header.get('number', '')} {subject}".strip() if subject else path.stem
    same_subject = [each for each in siblings if each.header.get("subject", "") == subject and each is not reading]
    if same_subject and (not subject or any(each.kind is reading.kind for each in same_subject)):
        name = f"{name} - {sheet or reading.kind.label}"
    place = [each is reading for each in siblings if each.sheets[0] == sheet].index(True)
    if identity:
        id_ = document_id(f"{reading.header['number']} {_subject(reading)}", *identity)
    else:
        id_ = document_id(name, str(path), sheet, str(place))
    content = reading.content()
    return Document(
        *(id_, reading.kind, name, str(path), path.name, reading.sheets, 1, content.digest(), count_rows(content)),
        *(content.header, content.scale, content.header_extra, content.headings, " ".join(identity or ())),
    )


def _match_by_identity(new: Document, stored: Sequence[Document]) -> Document | None:
    return next((each for each in stored if new.identity and each.identity == new.identity), None)


def _match_by_sheet(new: Document, from_file: Sequence[Document], siblings: Sequence[Reading]) -> Document | None:
    """Find the document that came from the same sheet. If the sheet has several, kind and subject must match too."""
    on_sheet = [each for each in from_file if each.sheets[0] == new.sheets[0]]
    if sum(each.sheets[0] == new.sheets[0] for each in siblings) > 1:
        subject = new.header.get("subject")
        on_sheet = [each for each in on_sheet if each.kind is new.kind and each.header.get("subject") == subject]
    return next(iter(on_sheet), None)


def _match_renamed_sheet(new: Document, from_file: Sequence[Document], siblings: Sequence[Reading]) -> Document | None:
    """Find the document from a sheet that the file no longer has, if there is only one possible match."""
    names = {each.sheets[0] for each in siblings}
    renamed = [each for each in from_file if each.sheets[0] not in names and each.kind is new.kind]
    only_one_of_kind = sum(each.kind is new.kind for each in siblings) == 1
    return renamed[0] if only_one_of_kind and len(renamed) == 1 else None


def _match_moved_file(new: Document, stored: Sequence[Document]) -> Document | None:
    """Find a document with the same content that has the same file name, or a source file that no longer exists."""
    same_content = (each for each in stored if each.digest == new.digest)
    return next((each for each in same_content if each.file == new.file or _source_is_missing(each)), None)


def _find_stored(new: Document, stored: Sequence[Document], siblings: Sequence[Reading]) -> Document | None:
    """Find the stored document that the new one is a version of. The most reliable evidence is tried first."""
    # If a file is overwritten with a different FMEA, that is a new document and not a revision.
    from_file = [each for each in stored if each.source == new.source and not _is_different_document(each, new)]
    return (
        _match_by_identity(new, stored)
        or _match_by_sheet(new, from_file, siblings)
        or _match_renamed_sheet(new, from_file, siblings)
        or _match_moved_file(new, stored)
    )


def _source_is_missing(stored: Document) -> bool:
    """Return whether the source file no longer exists. Uploads and documents created here have no source file."""
    return Path(stored.source).is_absolute() and not Path(stored.source).exists()


def _is_different_document(stored: Document, new: Document) -> bool:
    numbers = [key(each.header.get("number", "")) for each in (stored, new)]
    subjects = [key(each.header.get("subject", "")) for each in (stored, new)]
    return all(numbers) and (numbers[0] != numbers[1] or (all(subjects) and subjects[0] != subjects[1]))


def _is_earlier(new: Document, old: Document) -> bool | None:
    """Return whether ``new`` is the earlier revision, by date or else by number or letter. None means unknown."""
    dates = [each.header.get("revision_date", "") for each in (new, old)]
    if all(date[:4].isdigit() for date in dates) and dates[0] != dates[1]:
        return dates[0] < dates[1]
    labels = [_REVISION_LABEL.fullmatch(each.header.get("revision", "").upper()) for each in (new, old)]
    if not labels[0] or not labels[1] or bool(labels[0][1]) != bool(labels[1][1]):
        return None
    # Z comes before AA, and 9 before 10.
    ours, theirs = (
        (len(each[1]), each[1], [int(n) for n in re.findall(r"\d+", each[2])]) for each in (labels[0], labels[1])
    )
    return None if ours == theirs else ours < theirs


def _as_added(new: Document, stored: Sequence[Document]) -> Recognised:
    """Give a new document a free id, and warn if it duplicates a stored document."""
    while any(share_node_prefix(each.id, new.id) for each in stored):
        new = replace(new, id=document_id(new.name, new.id))
    warnings = []
    if duplicate := next((each for each in stored if each.digest == new.digest), None):
        warnings.append(
            f"it has the same content as {duplicate.file}, and both are now in use. "
            f"If it is only a copy: fmeagraph remove {new.id}"
        )
    return Recognised(ImportOutcome.ADDED, new, warnings)


def _is_superseded(store: Store, new: Document, old: Document) -> bool:
    """Return whether ``new`` is the earlier revision. If the title blocks do not show that, use the import history."""
    if (earlier := _is_earlier(new, old)) is not None:
        return earlier
    return any((each.digest, each.source) == (new.digest, new.source) for each in store.revisions(old.id))


def recognise(store: Store, reading: Reading, path: Path, siblings: Sequence[Reading]) -> Recognised:
    """Match a reading with the stored documents. ``siblings`` are all readings of the file, including this one."""
    new = _new_document(reading, path, siblings)
    stored = store.documents() if store.exists() else []
    old = _find_stored(new, stored, siblings)
    if old is None:
        return _as_added(new, stored)
    from_other_file = old.source not in ("", new.source)
    if new.digest in (old.digest, store.revisions(old.id)[old.base - 1].digest):
        # Record the new path of a moved file, so that its next change is still recognised as a revision.
        moved = from_other_file and not Path(old.source).exists()
        return Recognised(ImportOutcome.UNCHANGED, replace(old, source=new.source, file=new.file) if moved else old, [])
    warnings = []
    if from_other_file:
        if _is_superseded(store, new, old):
            warning = (
                f"it is an earlier revision of {old.name}, so the revision from {old.file} was kept. "
                f"To go back, remove {old.id} and import this file again."
            )
            return Recognised(ImportOutcome.SUPERSEDED, old, [warning])
        warnings.append(f"it has the number and subject of {old.file}, and has replaced that as a new revision.")
    revision = old.revision + 1
    return Recognised(ImportOutcome.REVISED, replace(new, id=old.id, revision=revision, base=revision), warnings)
