"""Merges the edits made in the repository with a new version of the imported file (a three-way merge)."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from fmeagraph.model.documents import Content, Record
from fmeagraph.revisions.diff import Cells, cells_of, pair_rows, record_with

__all__ = ["Merged", "merge"]


class Merged(NamedTuple):
    """The result of a merge. If both sides changed a cell, ``content`` has the edit and ``conflicts`` reports it."""

    content: Content
    conflicts: list[str]


def _merge_cells(base: Cells, ours: Cells, theirs: Cells, place: str, conflicts: list[str]) -> dict[str, str]:
    cells = dict(theirs)
    for name in {**base, **ours}:
        was, edited, in_file = (each.get(name, "") for each in (base, ours, theirs))
        if edited != was:
            cells[name] = edited
            if in_file not in (was, edited):
                conflicts.append(
                    f'{place}: {name.lstrip("+")} was edited to "{edited[:40]}", but the file has "{in_file[:40]}"'
                )
    return {name: text for name, text in cells.items() if text}


class _RowMerge:
    """A three-way merge of rows. ``rows`` starts as the file's rows, and None marks a row that is removed."""

    def __init__(self, base: Content, ours: Content, theirs: Content) -> None:
        self._ours, self._theirs = ours, theirs
        self._base, self._edited, self._in_file = (
            [cells_of(record) for record in each.records] for each in (base, ours, theirs)
        )
        self._to_ours, self._to_theirs = pair_rows(self._base, self._edited), pair_rows(self._base, self._in_file)
        self.rows: dict[int, Record | None] = dict(enumerate(theirs.records))
        self.file_positions: dict[int, int] = {}
        """For each of our rows that is also in the file, its index there."""
        self.conflicts: list[str] = []

    def _merge_pair(self, base: Cells, mine: int, other: int) -> None:
        record = self._theirs.records[self.file_positions.setdefault(mine, other)]
        cells = _merge_cells(base, self._edited[mine], self._in_file[other], f"row {record.row}", self.conflicts)
        self.rows[other] = record_with(record, cells)

    def merge_base_rows(self) -> None:
        """Apply our edits and removals to the rows that existed in the base."""
        for index, cells in enumerate(self._base):
            mine, other = self._to_ours.get(index), self._to_theirs.get(index)
            if mine is not None and other is not None:
                self._merge_pair(cells, mine, other)
            elif other is not None:
                self.rows[other] = None
                if self._in_file[other] != cells:
                    row = self._theirs.records[other].row
                    self.conflicts.append(f"row {row}: it was removed here, but has changed in the file")
            elif mine is not None and self._edited[mine] != cells:
                row = self._ours.records[mine].row
                self.conflicts.append(f"row {row}: it was edited here, but is no longer in the file")

    def merge_added_rows(self) -> list[int]:
        """Merge the rows that both sides added, and return the indexes of our rows that the file still lacks.

        Both sides have the same added rows when the document was exported and that file is imported again.
        """
        unchanged = {mine for index, mine in self._to_ours.items() if self._edited[mine] == self._base[index]}
        added = [i for i in range(len(self._edited)) if i not in self.file_positions and i not in unchanged]
        new_in_file = sorted(set(range(len(self._in_file))) - set(self._to_theirs.values()))
        pairs = pair_rows([self._edited[i] for i in added], [self._in_file[i] for i in new_in_file])
        for mine, other in pairs.items():
            self._merge_pair({}, added[mine], new_in_file[other])
        return [index for index in added if index not in self.file_positions]


def merge(base: Content, ours: Content, theirs: Content) -> Merged:
    """Merge the repository's edits (``ours``) with the new file (``theirs``). Both started from ``base``."""
    merger = _RowMerge(base, ours, theirs)
    merger.merge_base_rows()
    only_ours = merger.merge_added_rows()
    records, conflicts = _insert_added_rows(merger.rows, ours, only_ours, merger.file_positions), merger.conflicts
    header = _merge_cells(base.header, ours.header, theirs.header, "title block", conflicts)
    extra = _merge_cells(base.header_extra, ours.header_extra, theirs.header_extra, "title block", conflicts)
    scale = theirs.scale if ours.scale == base.scale else ours.scale
    return Merged(replace(theirs, records=records, header=header, header_extra=extra, scale=scale), conflicts)


def _insert_added_rows(
    rows: Mapping[int, Record | None], ours: Content, added: list[int], file_positions: Mapping[int, int]
) -> list[Record]:
    """Return the file's rows, with each added row after the row that it followed.

    Added rows get numbers after the file's last row.
    """
    last = max((record.row for record in rows.values() if record), default=1)
    after: dict[int, list[Record]] = {}
    for number, index in enumerate(added, last + 1):
        before = next((file_positions[each] for each in range(index - 1, -1, -1) if each in file_positions), -1)
        after.setdefault(before, []).append(ours.records[index]._replace(row=number))
    return [each for index in (-1, *rows) for each in (rows.get(index), *after.get(index, ())) if each]
