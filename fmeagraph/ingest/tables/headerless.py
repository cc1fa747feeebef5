"""A sheet with no header row may still hold an analysis: the next page of a table, or one that lies on its side."""

from collections.abc import Mapping

from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.ingest.sheets import Line, Sheet, column_letter
from fmeagraph.ingest.tables.table_detection import Table, find_tables
from fmeagraph.model.fields import RATINGS
from fmeagraph.model.ratings import parse_rating

__all__ = ["carried_on", "on_its_side"]

_SAMPLE = 40


def carried_on(sheet: Sheet, table: Table, order: Mapping[str, int]) -> Table | None:
    """The sheet under an earlier table's header, if its words and ratings stand where that table has them."""
    rated = {order[name] for name in RATINGS if name in order}
    worded = [order[name] for name in ("mode", "cause") if name in order]
    lines = sheet.lines[:_SAMPLE]
    fitting = sum(
        len(line.cells) <= len(table.header.stacks)
        and sum(parse_rating(line.at(index)) is not None for index in rated) > 1
        and any(line.at(index) and parse_rating(line.at(index)) is None for index in worded)
        for line in lines
    )
    return Table(sheet, table.header, sheet.lines, [], table.scope) if fitting * 2 >= len(lines) > 0 else None


def on_its_side(sheet: Sheet, headings: Headings) -> str:
    """What to tell the user, if an FMEA's headings run down a column and have ratings beside them."""
    lines = sheet.lines[:_SAMPLE]
    for column in range(2):
        headed = [line for line in lines if headings.is_exact(line.at(column))]
        rated = [line for line in headed if line.at(column + 1).isdigit()]
        if len(headed) > 3 and len(rated) > 1:
            turned = Sheet(sheet.name, sheet.budget, [Line(1, [line.at(column) for line in lines])])
            if any(table.header.form in ("fmea", "hazard") for table in find_tables(turned, headings, None, {})):
                return (
                    f"the headings run down column {column_letter(column)}. Give each failure a row under "
                    "one row of headings, as Paste Special > Transpose does"
                )
    return ""
