"""Sample rows, and functions that read small worksheets without a repository."""

from worksheets import HEAD, csv_text, grid, write_xlsx

from fmeagraph.ingest.options import parse_options
from fmeagraph.ingest.reader import read_documents

SEAL = "Seal | Leaks | Oil loss | 8 | Lip worn | 3 | 4"

CAP = "Cap | Cracks | Dirt enters | 5 | Too brittle | 2 | 6"

BOTH = [
    ("Seal", "Leaks", ["Oil loss"], 8, "Lip worn", 3, 4),
    ("Cap", "Cracks", ["Dirt enters"], 5, "Too brittle", 2, 6),
]

NO_ITEM = "Failure Mode | Effect | S | Cause | O | D"

LEAKS, CRACKS = (row.partition(" | ")[2] for row in (SEAL, CAP))

TABLE = f"| {HEAD} |\n{'|---' * 7}|\n| {SEAL} |\n"


def file(data):
    """Read a file that has one document."""
    (found,) = read_documents("a", data.encode() if isinstance(data, str) else data, parse_options())
    return found


def sheet(*lines):
    """Read rows of cells separated by | as a CSV file."""
    return file(csv_text(grid("\n".join(lines))))


def report(above, *lines):
    """Read a Markdown table with some text above it."""
    rows = [f"| {line} |" for line in lines]
    return file("\n".join([above, "", rows[0], "|---" * (lines[0].count("|") + 1) + "|", *rows[1:]]))


def book(tmp_path, sheets, merges=()):
    """Read sheets as an xlsx workbook, and return its documents."""
    return read_documents("a.xlsx", write_xlsx(tmp_path / "a.xlsx", sheets, merges).read_bytes(), parse_options())


def html(*rows):
    return "<table>" + "".join(f"<tr><td>{row.replace(' | ', '<td>')}" for row in rows) + "</table>"


def markdown(*rows):
    return "\n".join(f"| {row} |" for row in (rows[0], "---|---", *rows[1:])) + "\n\n"


def meanings(reading):
    """Return each column's meaning."""
    return [column.meaning for column in reading.columns]


def cells(reading, *names):
    """Return some fields of each record."""
    return [tuple(record.fields.get(name) for name in names) for record in reading.records]


def column(reading, name):
    """Return one field of each record."""
    return [record.fields.get(name) for record in reading.records]


def warned(reading, text):
    """Return whether any warning contains a text."""
    return any(text in warning for warning in reading.warnings)
