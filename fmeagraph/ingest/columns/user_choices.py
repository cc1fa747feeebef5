"""Which of a file's tables the user's ``--column`` letters are about. A letter means nothing in another layout."""

from collections.abc import Mapping, Sequence

from fmeagraph.ingest.columns.assignment import assign_columns
from fmeagraph.ingest.columns.column import Unclear
from fmeagraph.ingest.options import Options
from fmeagraph.ingest.sheets import Sheet, Unreadable
from fmeagraph.ingest.tables.table_detection import Table, find_tables

__all__ = ["GivenColumns"]


class _Letters:
    """The letters are about the table that needs them most, and about all that have its headings under them."""

    def __init__(self, sheets: Sequence[Sheet], form: str | None, options: Options, columns: Mapping[int, str]) -> None:
        self._form, self._headings, self._columns = form, options.headings, columns
        self._wanted: list[tuple[str, ...]] | None = None
        if self._columns:
            found = [table for sheet in sheets for table in find_tables(sheet, self._headings, form, {})]
            found = found or [
                table for sheet in sheets for table in find_tables(sheet, self._headings, form, self._columns)
            ]
            if found:
                self._wanted = self._under_letters(max(found, key=self._need))

    def _under_letters(self, table: Table) -> list[tuple[str, ...]]:
        return [stack[-1:] for index, stack in enumerate(table.header.stacks) if index in self._columns]

    def _need(self, table: Table) -> tuple[int, int]:
        form = table.header.form
        try:
            assign_columns(table, form or "fmea", self._headings, {}, [], [])
        except Unclear:
            return 2, len(table.header.stacks)
        return int(form in ("fmea", "hazard", None)), len(table.header.stacks)

    def of(self, table: Table) -> Mapping[int, str]:
        return self._columns if self._under_letters(table) == self._wanted else {}

    def tables(self, sheet: Sheet) -> list[Table]:
        found = find_tables(sheet, self._headings, self._form, self._columns)
        if self._columns and not any(map(self.of, found)):
            return find_tables(sheet, self._headings, self._form, {})
        return found


class GivenColumns:
    """A sheet that has letters of its own takes the others with them."""

    def __init__(self, sheets: Sequence[Sheet], form: str | None, options: Options) -> None:
        named, anywhere = {sheet.name: sheet for sheet in sheets}, options.columns.get(None, {})
        if missing := [name for name in options.columns if name and name not in named]:
            raise Unreadable(f'--column names the sheet "{missing[0]}", which is not one of: {", ".join(named)}')
        self._others = _Letters(sheets, form, options, anywhere)
        self._own = {
            name: _Letters([named[name]], form, options, {**anywhere, **columns})
            for name, columns in options.columns.items()
            if name
        }

    def of(self, table: Table) -> Mapping[int, str]:
        """The meanings that the user gave to a table's columns."""
        return self._own.get(table.sheet.name, self._others).of(table)

    def tables(self, sheet: Sheet) -> list[Table]:
        """A sheet's tables."""
        return self._own.get(sheet.name, self._others).tables(sheet)
