"""Documents, their rows and their parts."""

from collections.abc import Mapping
from typing import Literal

from fmeagraph.model.ratings import Rating
from fmeagraph.model.results.record import result

__all__ = [
    "Chain",
    "ColumnReading",
    "Connection",
    "Details",
    "DocumentInfo",
    "Exported",
    "FailureLink",
    "Heading",
    "Imported",
    "ItemTree",
    "LessonLearned",
    "Line",
    "ParentSuggestion",
    "PendingLink",
    "Ref",
    "Row",
    "RowIds",
    "Setting",
    "User",
    "Worksheet",
]


@result
class Ref:
    """A failure, and where it was written. ``row`` counts from 1, as a spreadsheet does."""

    id: str
    text: str
    role: str
    item: str
    document: str
    file: str
    sheet: str
    row: int


@result
class ColumnReading:
    """How one column was understood. ``meaning`` is None for a column that is kept but not used.

    ``example`` is the first filled cell under the heading, cut to 80 characters.
    """

    sheet: str
    column: str
    heading: str
    meaning: str | None
    example: str


@result
class Imported:
    """What an import did with one document, or with a file that gave none.

    ``warnings`` want a person's eye. ``notes`` say how the file was read.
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
    """A file that was written, and the ids of the documents in it."""

    file: str
    documents: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@result
class DocumentInfo:
    """A document in the repository."""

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
class RowIds:
    """The ids of a row's failures. ``effects`` and ``causes`` are in step with the row's."""

    mode: str | None
    cause: str | None
    effects: tuple[str, ...]
    causes: tuple[str, ...] = ()


@result
class Chain:
    """What one row says about a failure: its cause, its controls, and what was done."""

    row: int
    mode: str | None
    effects: tuple[str, ...]
    cause: str | None
    severity: Rating | None
    occurrence: Rating | None
    detection: Rating | None
    prevention_controls: tuple[str, ...]
    detection_controls: tuple[str, ...]
    action: str | None
    action_taken: str | None
    revised_severity: Rating | None
    revised_occurrence: Rating | None
    revised_detection: Rating | None


@result
class Row(Chain):
    """An analysis row of an FMEA. In a PFMEA, ``item`` is the step.

    ``cells`` has every understood cell as typed, by meaning, and ``extra`` the others by heading.
    ``cause`` is the whole cell, and ``causes`` are its entries.
    """

    document: str
    file: str
    sheet: str
    item: str | None
    item_path: tuple[str, ...]
    function: str | None
    classification: str | None
    rpn: Rating | None
    action_priority: str | None
    ids: RowIds
    cells: Mapping[str, str]
    extra: Mapping[str, str]
    draft: bool
    causes: tuple[str, ...] = ()


@result
class FailureLink:
    """One failure, named in a lower and an upper place. ``score`` is the probability that it is one."""

    id: str
    lower: Ref
    upper: Ref
    status: str
    by: str
    score: float
    why: str


@result
class PendingLink(FailureLink):
    """A link that awaits a person, with its lower failure's propagated ``severity``, and what that ``would_be``.

    ``changes`` counts the modes whose traces it bears on. Those that are ``near_certain`` can be accepted together.
    """

    severity: Rating | None
    would_be: Rating | None
    changes: int = 0
    near_certain: bool = False


@result
class ParentSuggestion:
    """Structure that shared wording implies: ``other`` is the item's ``parent``, or is the ``same`` item."""

    item: str
    item_id: str
    relation: str
    other: str
    other_id: str
    why: str
    links: tuple[str, ...]


@result
class LessonLearned(Ref):
    """A lesson. Its ``text`` is the problem, and ``failures`` are those that it is tied to."""

    number: str | None
    cause: str | None
    fix: str | None
    programme: str | None
    failures: tuple[Ref, ...]


@result
class ItemTree:
    """One line of the hierarchy of items."""

    depth: int
    id: str
    name: str
    number: str | None
    machine: bool
    documents: tuple[str, ...]


@result
class Details:
    """What is known of one document, item, step or failure. Fields that do not apply are empty."""

    type: Literal["document", "item", "step", "failure"]
    id: str
    name: str
    documents: tuple[DocumentInfo, ...] = ()
    parents: tuple[str, ...] = ()
    items: tuple[ItemTree, ...] = ()
    failures: tuple[Ref, ...] = ()
    rows: tuple[Row, ...] = ()
    links: tuple[FailureLink, ...] = ()
    lines: tuple[Mapping[str, str], ...] = ()
    """The rows of a document that is not an FMEA."""
    lessons: tuple[LessonLearned, ...] = ()


@result
class Setting:
    """Something built in that a repository can replace. ``source`` is None while it has not."""

    name: str
    source: str | None
    who: str | None
    when: str | None


@result
class Heading:
    """A column of a form. A ``field`` that begins with + is a column that has no meaning to fmeagraph."""

    field: str
    text: str
    group: str


@result
class Line:
    """A row of a form: its cells by field, its failures' ids, and its own and its propagated severity."""

    sheet: str
    row: int
    cells: Mapping[str, str]
    mode: str | None
    cause: str | None
    rated: Rating | None
    reaches: Rating | None


@result
class Worksheet:
    """A document on its form."""

    document: str
    revision: int
    layout: str
    headings: tuple[Heading, ...]
    lines: tuple[Line, ...]


@result
class Connection:
    """An interface between two items."""

    id: str
    document: str
    item: str
    item_id: str
    other: str
    other_id: str
    type: str | None
    joined: str | None
    attachment: str | None


@result
class User:
    """Someone who may use the web app, as a ``viewer`` or an ``editor``."""

    name: str
    role: str
    has_token: bool
