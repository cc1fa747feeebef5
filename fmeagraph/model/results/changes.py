"""Defines the results for suggestions, edits, revisions and the impact of a change."""

from fmeagraph.model.ratings import Rating
from fmeagraph.model.results.decorator import result
from fmeagraph.model.results.documents import DocumentInfo
from fmeagraph.model.results.failures import Ref
from fmeagraph.model.results.links import FailureLink
from fmeagraph.model.results.questions import Evidence

__all__ = ["Affected", "CellChange", "Change", "Diff", "Edited", "Impact", "Revision", "Suggestion", "Update"]


@result
class Suggestion:
    """Something that a similar item or step has, and that an FMEA lacks.

    Attributes:
        type: ``mode``, ``cause``, ``control``, ``action`` or ``lesson``.
        text: The suggested text.
        item: The item or step that lacks it.
        under: The failure of this FMEA that it would be added to.
        source: Where it comes from.
        score: How similar the source's item or step is, from 0 to 1.
        cause: The cause of a suggested mode or lesson.
        done: The fix of a lesson, or an action that lowered the source's ratings.
        severity: The severity in the source.
        occurrence: The occurrence in the source.
        detection: The detection in the source.
        revised_severity: The source's severity after the action in ``done``.
        revised_occurrence: The source's occurrence after that action.
        revised_detection: The source's detection after that action.
        also: Other places that have the same suggestion.
    """

    type: str
    text: str
    item: str
    under: str | None
    source: Ref
    score: float
    cause: str | None
    done: str | None
    severity: Rating | None = None
    occurrence: Rating | None = None
    detection: Rating | None = None
    revised_severity: Rating | None = None
    revised_occurrence: Rating | None = None
    revised_detection: Rating | None = None
    also: tuple[Ref, ...] = ()


@result
class CellChange:
    """A change to one cell.

    Attributes:
        name: The field, or the heading of a column that is not recognised.
        before: The old text. None if the cell was blank.
        after: The new text. None if the cell is blank.
    """

    name: str
    before: str | None
    after: str | None


@result
class Change:
    """A change to one row.

    Attributes:
        id: The id of the change. It stays the same until either version of the row changes.
        type: ``added``, ``removed``, ``re-rated`` or ``changed``.
        row: The row number.
        item: The row's item or step.
        text: The text that names the row, usually its failure mode.
        cause: The row's cause.
        cells: The cells that differ.
    """

    id: str
    type: str
    row: int
    item: str | None
    text: str | None
    cause: str | None
    cells: tuple[CellChange, ...]


@result
class Update(Change):
    """A change to a source that has not been applied to its copy. It also has the fields of ``Change``.

    Attributes:
        document: The id of the copy.
        source: The id of the source.
        conflict: The copy's own change that this update would overwrite, if there is one.
    """

    document: str
    source: str
    conflict: str | None


@result
class Revision:
    """One version of a document.

    Attributes:
        document: The document's id.
        number: The revision number, counted from 1.
        when: The date and time when it was made, in UTC and ISO format.
        who: The user who made it.
        why: The reason that was recorded.
        released_by: The user who released it. None if it is not released.
        released_on: The date and time of its release.
    """

    document: str
    number: int
    when: str
    who: str
    why: str
    released_by: str | None
    released_on: str | None


@result
class Diff:
    """The differences between two revisions of a document.

    Attributes:
        document: The document's id.
        before: The number of the earlier revision.
        after: The number of the later revision.
        header: The changes to the title block.
        rows: The changes to the rows.
    """

    document: str
    before: int
    after: int
    header: tuple[CellChange, ...]
    rows: tuple[Change, ...]


@result
class Edited:
    """The result of an edit.

    Attributes:
        document: The document after the edit.
        changes: What the edit changed.
    """

    document: DocumentInfo
    changes: Diff


@result
class Affected:
    """A failure in another FMEA that a change affects.

    Attributes:
        failure: The failure.
        relation: ``below`` or ``above`` the changed row, or ``unlinked`` if the change removed its link.
        rated: The severity that its own FMEA gives it.
        before: Its propagated severity before the change.
        after: Its propagated severity after the change.
    """

    failure: Ref
    relation: str
    rated: Rating | None
    before: Rating | None
    after: Rating | None


@result
class Impact:
    """What the changes to a document affect in other documents.

    Attributes:
        changes: The changes.
        documents: The ids of the other documents that are affected.
        failures: The affected failures. Those with a changed severity come first.
        links: The links at the changed rows, suspect links first.
        plan_lines: The control plan lines that control a changed row, or a failure that leads to one.
    """

    changes: Diff
    documents: tuple[str, ...]
    failures: tuple[Affected, ...]
    links: tuple[FailureLink, ...]
    plan_lines: tuple[Evidence, ...]
