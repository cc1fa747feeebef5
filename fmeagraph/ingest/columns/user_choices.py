"""Decides which of a file's tables the user's ``--column`` options apply to.

A column letter is valid for one layout only, and a file may have several layouts.
"""

from collections.abc import Mapping, Sequence
from enum import IntEnum

from fmeagraph.ingest.columns.assignment import assign_columns
from fmeagraph.ingest.columns.column import AmbiguousColumns
from fmeagraph.ingest.options import Options
from fmeagraph.ingest.sheets import Sheet, Unreadable
from fmeagraph.ingest.tables.table_detection import Table, find_tables
from fmeagraph.model.registry import FAILURE_FORMS, FMEA

__all__ = ["UserColumns"]


class _Need(IntEnum):
    """How likely it is that the ``--column`` options are meant for a table."""

    OTHER_LIST = 0
    ANALYSIS = 1
    AMBIGUOUS = 2


class _ColumnLetters:
    """One set of column letters.

    They apply to the table that needs them most, and to every table that has the same headings in those columns.
    """

    def __init__(self, sheets: Sequence[Sheet], form: str | None, options: Options, columns: Mapping[int, str]) -> None:
        self._form, self._headings, self._columns = form, options.headings, columns
        self._wanted: list[tuple[str, ...]] | None = None
        if self._columns:
            found = [table for sheet in sheets for table in find_tables(sheet, self._headings, form, {})]
            found = found or [
                table for sheet in sheets for table in find_tables(sheet, self._headings, form, self._columns)
            ]
            if found:
                self._wanted = self._headings_at_letters(max(found, key=self._need))

    def _headings_at_letters(self, table: Table) -> list[tuple[str, ...]]:
        return [stack[-1:] for index, stack in enumerate(table.header.stacks) if index in self._columns]

    def _need(self, table: Table) -> tuple[_Need, int]:
        form = table.header.form
        try:
            assign_columns(table, form or FMEA.name, self._headings, {}, [], [])
        except AmbiguousColumns:
            return _Need.AMBIGUOUS, len(table.header.stacks)
        return _Need.ANALYSIS if form in (*FAILURE_FORMS, None) else _Need.OTHER_LIST, len(table.header.stacks)

    def of(self, table: Table) -> Mapping[int, str]:
        return self._columns if self._headings_at_letters(table) == self._wanted else {}

    def tables(self, sheet: Sheet) -> list[Table]:
        found = find_tables(sheet, self._headings, self._form, self._columns)
        if self._columns and not any(map(self.of, found)):
            return find_tables(sheet, self._headings, self._form, {})
        return found


class UserColumns:
    """The ``--column`` options for one file. A sheet with its own options also gets those that name no sheet."""

    def __init__(self, sheets: Sequence[Sheet], form: str | None, options: Options) -> None:
        named, anywhere = {sheet.name: sheet for sheet in sheets}, options.columns.get(None, {})
        if missing := [name for name in options.columns if name and name not in named]:
            raise Unreadable(f'--column names the sheet "{missing[0]}", which is not one of: {", ".join(named)}')
        self._others = _ColumnLetters(sheets, form, options, anywhere)
        self._own = {
            name: _ColumnLetters([named[name]], form, options, {**anywhere, **columns})
            for name, columns in options.columns.items()
            if name
        }

    def of(self, table: Table) -> Mapping[int, str]:
        """Return the meanings that the user specified for a table's columns."""
        return self._own.get(table.sheet.name, self._others).of(table)

    def tables(self, sheet: Sheet) -> list[Table]:
        """Find a sheet's tables, using the options that apply to it."""
        return self._own.get(sheet.name, self._others).tables(sheet)
