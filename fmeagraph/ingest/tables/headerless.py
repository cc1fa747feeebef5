"""Handles sheets with no header row: the next page of an earlier table, or a transposed table."""

from collections.abc import Mapping

from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.ingest.sheets import Line, Sheet, column_letter
from fmeagraph.ingest.tables.table_detection import Table, find_tables
from fmeagraph.model.fields import RATINGS
from fmeagraph.model.ratings import parse_rating
from fmeagraph.model.registry import FAILURE_FORMS

__all__ = ["as_continuation", "transposed_advice"]

_SAMPLE_ROWS = 40


def as_continuation(sheet: Sheet, table: Table, order: Mapping[str, int]) -> Table | None:
    """Return the sheet as a table with an earlier table's header, if its texts and ratings are in the same columns."""
    rated = {order[name] for name in RATINGS if name in order}
    textual = [order[name] for name in ("mode", "cause") if name in order]
    lines = sheet.lines[:_SAMPLE_ROWS]
    fitting = sum(
        len(line.cells) <= len(table.header.stacks)
        and sum(parse_rating(line.at(index)) is not None for index in rated) > 1
        and any(line.at(index) and parse_rating(line.at(index)) is None for index in textual)
        for line in lines
    )
    return Table(sheet, table.header, sheet.lines, [], table.scope) if fitting * 2 >= len(lines) > 0 else None


def transposed_advice(sheet: Sheet, headings: Headings) -> str:
    """Return advice for the user if the sheet is an FMEA with its headings down a column, or else ""."""
    lines = sheet.lines[:_SAMPLE_ROWS]
    for column in range(2):
        headed = [line for line in lines if headings.is_exact(line.at(column))]
        rated = [line for line in headed if line.at(column + 1).isdigit()]
        if len(headed) > 3 and len(rated) > 1:
            transposed = Sheet(sheet.name, sheet.budget, [Line(1, [line.at(column) for line in lines])])
            if any(table.header.form in FAILURE_FORMS for table in find_tables(transposed, headings, None, {})):
                return (
                    f"the headings run down column {column_letter(column)}. Put the headings in one row and each "
                    "failure in a row below, for example with Paste Special > Transpose"
                )
    return ""
