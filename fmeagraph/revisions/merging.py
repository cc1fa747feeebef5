"""Combines edits that were made in the repository with a new version of the file that they were made to."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from fmeagraph.model.documents import Content, Record
from fmeagraph.revisions.diff import Cells, cells_of, pair_rows, record_with

__all__ = ["Merged", "merge"]


class Merged(NamedTuple):
    """Where both changed one thing, ``content`` has the edit, and ``conflicts`` says so."""

    content: Content
    conflicts: list[str]


def _combined(base: Cells, ours: Cells, theirs: Cells, place: str, conflicts: list[str]) -> dict[str, str]:
    cells = dict(theirs)
    for name in {**base, **ours}:
        was, edited, typed = (each.get(name, "") for each in (base, ours, theirs))
        if edited != was:
            cells[name] = edited
            if typed not in (was, edited):
                conflicts.append(
                    f'{place}: {name.lstrip("+")} was edited to "{edited[:40]}", but the file has "{typed[:40]}"'
                )
    return {name: text for name, text in cells.items() if text}


def merge(base: Content, ours: Content, theirs: Content) -> Merged:
    """``ours`` and ``theirs`` both began as ``base``."""
    was, edited, typed = ([cells_of(record) for record in each.records] for each in (base, ours, theirs))
    to_ours, to_theirs = pair_rows(was, edited), pair_rows(was, typed)
    conflicts: list[str] = []
    rows: dict[int, Record | None] = dict(enumerate(theirs.records))
    placed: dict[int, int] = {}
    for index, cells in enumerate(was):
        mine, other = to_ours.get(index), to_theirs.get(index)
        if mine is not None and other is not None:
            record = theirs.records[placed.setdefault(mine, other)]
            rows[other] = record_with(
                record, _combined(cells, edited[mine], typed[other], f"row {record.row}", conflicts)
            )
        elif other is not None:
            rows[other] = None
            if typed[other] != cells:
                conflicts.append(f"row {theirs.records[other].row}: it was removed here, but has changed in the file")
        elif mine is not None and edited[mine] != cells:
            conflicts.append(f"row {ours.records[mine].row}: it was edited here, but is no longer in the file")

    # A file that was exported and sent back has the rows that were added here.
    unchanged = {mine for index, mine in to_ours.items() if edited[mine] == was[index]}
    added = [index for index in range(len(edited)) if index not in placed and index not in unchanged]
    fresh = sorted(set(range(len(typed))) - set(to_theirs.values()))
    for one, two in pair_rows([edited[i] for i in added], [typed[i] for i in fresh]).items():
        mine, other = added[one], fresh[two]
        record = theirs.records[placed.setdefault(mine, other)]
        rows[other] = record_with(record, _combined({}, edited[mine], typed[other], f"row {record.row}", conflicts))

    header = _combined(base.header, ours.header, theirs.header, "title block", conflicts)
    extra = _combined(base.header_extra, ours.header_extra, theirs.header_extra, "title block", conflicts)
    scale = theirs.scale if ours.scale == base.scale else ours.scale
    records = _in_order(rows, ours, [index for index in added if index not in placed], placed)
    return Merged(replace(theirs, records=records, header=header, header_extra=extra, scale=scale), conflicts)


def _in_order(
    rows: Mapping[int, Record | None], ours: Content, added: list[int], placed: Mapping[int, int]
) -> list[Record]:
    """The file's rows, each followed by those that were added after it. These are numbered past the file's end."""
    last = max((record.row for record in rows.values() if record), default=1)
    after: dict[int, list[Record]] = {}
    for number, index in enumerate(added, last + 1):
        before = next((placed[each] for each in range(index - 1, -1, -1) if each in placed), -1)
        after.setdefault(before, []).append(ours.records[index]._replace(row=number))
    return [each for index in (-1, *rows) for each in (rows.get(index), *after.get(index, ())) if each]
