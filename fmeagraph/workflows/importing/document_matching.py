"""Tells whether a document that has just been read is new, a revision of a stored one, or one already held."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple

from fmeagraph.ingest.reading import Reading
from fmeagraph.model.chains import count_rows
from fmeagraph.model.documents import Document
from fmeagraph.model.fields import item_path
from fmeagraph.model.identity import document_id, key
from fmeagraph.store import Store

__all__ = ["Recognised", "recognise"]

_LABEL = re.compile(r"(?:(?:REVISION|REV|VERSION|VER|V(?=\d))\.? ?)?(?=.)([A-Z]{0,2})\.?((?:\d{1,4}\.?){0,3})")


class Recognised(NamedTuple):
    """What to store, and why."""

    outcome: Literal["added", "revised", "unchanged", "superseded"]
    document: Document
    warnings: list[str]


def _subject(reading: Reading) -> str:
    """The title block's subject, or else the one item that the sheet is about."""
    if subject := reading.header.get("subject") or reading.header.get("part_number"):
        return subject
    tops = {path[0] for record in reading.records if (path := item_path(record.fields))}
    return tops.pop() if len(tops) == 1 else ""


def _identity(reading: Reading, siblings: Sequence[Reading]) -> tuple[str, ...] | None:
    """What makes it the same document in any file. A number alone may be a template's."""

    def named(each: Reading) -> tuple[str, ...]:
        return (each.kind, key(each.header.get("number", "")), key(_subject(each)))

    if not all(named(reading)):
        return None
    shared = sum(named(each) == named(reading) for each in siblings) > 1
    return named(reading) + (reading.sheets[0],) * shared


def _describe(reading: Reading, path: Path, siblings: Sequence[Reading]) -> Document:
    subject, sheet = reading.header.get("subject", ""), reading.sheets[0]
    identity = _identity(reading, siblings)
    name = f"{reading.header.get('number', '')} {subject}".strip() if subject else path.stem
    twins = [each for each in siblings if each.header.get("subject", "") == subject and each is not reading]
    if twins and (not subject or any(each.kind is reading.kind for each in twins)):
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


def _stored_as(new: Document, stored: Sequence[Document], siblings: Sequence[Reading]) -> Document | None:
    if same := [each for each in stored if new.identity and each.identity == new.identity]:
        return same[0]
    # A file that is overwritten with another FMEA does not revise the one that it held.
    here = [each for each in stored if each.source == new.source and not _is_another(each, new)]
    on_sheet = [each for each in here if each.sheets[0] == new.sheets[0]]
    if len([each for each in siblings if each.sheets[0] == new.sheets[0]]) > 1:
        subject = new.header.get("subject")
        on_sheet = [each for each in on_sheet if each.kind is new.kind and each.header.get("subject") == subject]
    names = {each.sheets[0] for each in siblings}
    renamed = [each for each in here if each.sheets[0] not in names and each.kind is new.kind]
    alone = sum(each.kind is new.kind for each in siblings) == 1
    moved = [each for each in stored if each.digest == new.digest and (each.file == new.file or _has_gone(each))]
    return next(iter(on_sheet or (renamed if alone and len(renamed) == 1 else []) or moved), None)


def _has_gone(stored: Document) -> bool:
    """An upload, and a document that was made in the repository, never had a path."""
    return Path(stored.source).is_absolute() and not Path(stored.source).exists()


def _is_another(stored: Document, new: Document) -> bool:
    numbers = [key(each.header.get("number", "")) for each in (stored, new)]
    subjects = [key(each.header.get("subject", "")) for each in (stored, new)]
    return all(numbers) and (numbers[0] != numbers[1] or (all(subjects) and subjects[0] != subjects[1]))


def _is_earlier(new: Document, old: Document) -> bool | None:
    """By their revision dates, or else their revision numbers or letters. None if those do not say."""
    dates = [each.header.get("revision_date", "") for each in (new, old)]
    if all(date[:4].isdigit() for date in dates) and dates[0] != dates[1]:
        return dates[0] < dates[1]
    labels = [_LABEL.fullmatch(each.header.get("revision", "").upper()) for each in (new, old)]
    if not labels[0] or not labels[1] or bool(labels[0][1]) != bool(labels[1][1]):
        return None
    # Z comes before AA, and 9 before 10.
    ours, theirs = (
        (len(each[1]), each[1], [int(n) for n in re.findall(r"\d+", each[2])]) for each in (labels[0], labels[1])
    )
    return None if ours == theirs else ours < theirs


def recognise(store: Store, reading: Reading, path: Path, siblings: Sequence[Reading]) -> Recognised:
    """``siblings`` are all the documents of the file, this one included."""
    new = _describe(reading, path, siblings)
    stored = store.documents() if store.exists() else []
    old = _stored_as(new, stored, siblings)
    if old is None:
        while any(each.id[-8:] == new.id[-8:] for each in stored):  # Node ids begin with these digits.
            new = replace(new, id=document_id(new.name, new.id))
        same = [each for each in stored if each.digest == new.digest][:1]
        said = "it says just what {0.file} says, and both now count. If it is only a copy: fmeagraph remove {1.id}"
        return Recognised("added", new, [said.format(each, new) for each in same])
    if new.digest in (old.digest, store.revisions(old.id)[old.base - 1].digest):
        # Follow a file that has moved, so that its next change is still a revision.
        moved = old.source not in ("", new.source) and not Path(old.source).exists()
        return Recognised("unchanged", replace(old, source=new.source, file=new.file) if moved else old, [])
    warnings = []
    if old.source not in ("", new.source):
        earlier = _is_earlier(new, old)
        replaced = any((each.digest, each.source) == (new.digest, new.source) for each in store.revisions(old.id))
        if replaced if earlier is None else earlier:
            warning = f"it is an earlier revision of {old.name}, which was kept as {old.file} has it."
            return Recognised("superseded", old, [f"{warning} To go back, remove {old.id} and import this file again."])
        warnings.append(f"it has the number and subject of {old.file}, and has replaced that as a new revision.")
    return Recognised("revised", replace(new, id=old.id, revision=old.revision + 1, base=old.revision + 1), warnings)
