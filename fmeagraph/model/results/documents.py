"""Defines the results that describe a document, its import and export, and its table."""

from collections.abc import Mapping
from typing import Literal

from fmeagraph.model.ratings import Rating
from fmeagraph.model.results.decorator import result

__all__ = ["ColumnReading", "DocumentInfo", "Exported", "Heading", "Imported", "Line", "Worksheet"]


@result
class DocumentInfo:
    """A document in the repository.

    Attributes:
        id: The document's id. Any method that takes a document accepts it.
        name: Its name, usually the number and subject from its title block.
        kind: The kind of document, such as ``design``, ``process`` or ``bom``.
        file: The name of the file that it was imported from, or its own name if it was created in the repository.
        sheets: The sheets that it was read from.
        rows: The number of rows.
        revision: The number of the current revision, counted from 1.
        scale: The name of its rating scale, or a range such as ``1-10``. None if it has no scale.
        header: The text of its title block, by field.
    """

    id: str
    name: str
    kind: str
    file: str
    sheets: tuple[str, ...]
    rows: int
    revision: int
    scale: str | None
    header: Mapping[str, str]


@result
class ColumnReading:
    """How the import understood one column.

    Attributes:
        sheet: The name of the sheet.
        column: The column's letter.
        heading: The heading as it is written.
        meaning: The field that it was read as, such as ``severity``. None if the column is stored but not used.
        example: The first filled cell under the heading, cut to 80 characters.
    """

    sheet: str
    column: str
    heading: str
    meaning: str | None
    example: str


@result
class Imported:
    """What an import did with one document, or with a file that contained no document.

    Attributes:
        file: The name of the file.
        outcome: ``added``, ``revised`` or ``unchanged``; ``superseded`` if the repository has a later revision;
            ``skipped`` if the file is not a worksheet; or ``refused`` if it could not be imported.
        document: The document's id.
        name: The document's name.
        kind: The kind of document.
        sheets: The sheets that were read.
        rows: The number of rows in the document.
        reason: Why the file was skipped or refused.
        warnings: Problems that a person should check.
        notes: Information on how the file was read.
        columns: How each column was understood.
    """

    file: str
    outcome: Literal["added", "revised", "unchanged", "superseded", "skipped", "refused"]
    document: str | None = None
    name: str | None = None
    kind: str | None = None
    sheets: tuple[str, ...] = ()
    rows: int = 0
    reason: str | None = None
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    columns: tuple[ColumnReading, ...] = ()


@result
class Exported:
    """A file that was written.

    Attributes:
        file: The file's path.
        documents: The ids of the exported documents.
        warnings: Anything that was left out, or that an import might read differently.
    """

    file: str
    documents: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@result
class Heading:
    """A column of a ``Worksheet``.

    Attributes:
        field: The column's key in each line's ``cells``. It begins with + if fmeagraph does not recognise the column.
        text: The heading to show.
        group: The heading above a group of columns, or empty text.
    """

    field: str
    text: str
    group: str


@result
class Line:
    """A row of a ``Worksheet``.

    Attributes:
        sheet: The name of the sheet.
        row: The row number, as in the spreadsheet.
        cells: The text of each filled cell, by field.
        mode: The id of the row's failure mode.
        cause: The id of the row's cause.
        rated: The severity that the row gives.
        reaches: The propagated severity of the row's mode.
    """

    sheet: str
    row: int
    cells: Mapping[str, str]
    mode: str | None
    cause: str | None
    rated: Rating | None
    reaches: Rating | None


@result
class Worksheet:
    """A document as a table, with the columns of its standard form.

    Attributes:
        document: The document's id.
        revision: The revision shown. Use it as ``based_on`` in an edit.
        layout: ``classic`` or ``aiag-vda``.
        headings: The columns, from left to right.
        lines: The rows, from top to bottom.
    """

    document: str
    revision: int
    layout: str
    headings: tuple[Heading, ...]
    lines: tuple[Line, ...]
