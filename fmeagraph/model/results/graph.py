"""Defines the results of graph queries and of SHACL validation."""

from fmeagraph.model.results.decorator import result

__all__ = ["NamedQuery", "QueryParameter", "QueryResult", "Violation"]


@result
class QueryResult:
    """The table that a query returns.

    Attributes:
        columns: The names of the columns.
        rows: The rows, each with one value for each column.
        truncated: True if there are more rows than the limit allows.
    """

    columns: tuple[str, ...]
    rows: tuple[tuple[str | int | float | bool | None, ...], ...]
    truncated: bool


@result
class QueryParameter:
    """A parameter of a query.

    Attributes:
        name: Its name.
        type: ``text``, ``number``, ``failures``, ``item`` or ``search``.
        default: Its default value. None if the parameter is required.
    """

    name: str
    type: str
    default: str | None


@result
class NamedQuery:
    """A query that comes with fmeagraph.

    Attributes:
        name: The name to pass to ``query``.
        question: The question that it answers.
        parameters: Its parameters.
    """

    name: str
    question: str
    parameters: tuple[QueryParameter, ...]


@result
class Violation:
    """A node that breaks a SHACL shape. A field is None if the graph does not give it.

    Attributes:
        id: The node's id.
        text: The node's text.
        property: The property that breaks the shape.
        value: The value that breaks the shape.
        message: What is wrong.
        file: The name of the file where the node is written.
        sheet: The name of the sheet.
        row: The row number, as in the spreadsheet.
    """

    id: str
    text: str | None
    property: str | None
    value: str | None
    message: str
    file: str | None
    sheet: str | None
    row: int | None
