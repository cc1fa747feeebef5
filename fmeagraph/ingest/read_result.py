"""The result of reading one document from a file."""

from dataclasses import dataclass, field

from fmeagraph.ingest.sheets import column_letter
from fmeagraph.model.documents import Content, Record
from fmeagraph.model.registry import Kind
from fmeagraph.model.results import ColumnReading

__all__ = ["Reading", "on_sheet"]


@dataclass
class Reading:
    """One document's content, with the warnings and notes from reading it."""

    kind: Kind
    header: dict[str, str]
    header_extra: dict[str, str]
    sheets: list[str] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    headings: dict[str, str] = field(default_factory=dict)
    scale: str = ""
    stated_scale: str = ""
    """The rating range, such as "1-5", that the text above the table states."""
    columns: list[ColumnReading] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    cells: dict[tuple[str, int], dict[str, int]] = field(default_factory=dict)
    """The column index of each field, by the record's sheet and row."""

    def content(self) -> Content:
        """Return the part that is stored, without the warnings and notes."""
        return Content(self.kind, self.header, self.records, self.scale, self.header_extra, self.headings)

    def locate(self, record: Record, name: str) -> str:
        """Return the location of a record's field for a message: its cell, or else its row."""
        column = self.cells[record.sheet, record.row].get(name)
        place = f"row {record.row}" if column is None else f"cell {column_letter(column)}{record.row}"
        return on_sheet(record.sheet, place)


def on_sheet(sheet: str, message: str) -> str:
    """Prefix a message with the sheet's name, if the sheet has one."""
    return f'sheet "{sheet}", {message}' if sheet else message
