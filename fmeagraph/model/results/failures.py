"""Defines the results that describe a failure, a worksheet row and a lesson."""

from collections.abc import Mapping

from fmeagraph.model.ratings import Rating
from fmeagraph.model.results.decorator import result

__all__ = ["Chain", "LessonLearned", "Ref", "Row", "RowIds"]


@result
class Ref:
    """A failure, and the place where it is written.

    Attributes:
        id: The failure's id. Any method that takes a failure accepts it.
        text: The failure as it is written.
        role: ``cause``, ``mode`` or ``effect``; or ``lesson`` for a lesson. The subject of an audit finding can have
            other roles.
        item: The name of the item or step that it belongs to.
        document: The document's id.
        file: The name of the file.
        sheet: The name of the sheet. It is empty if the file has no sheets.
        row: The row number, counted from 1 as in a spreadsheet.
    """

    id: str
    text: str
    role: str
    item: str
    document: str
    file: str
    sheet: str
    row: int


@result
class RowIds:
    """The ids of the failures in a row.

    Attributes:
        mode: The id of the failure mode.
        cause: The id of the whole cause cell.
        effects: The id of each effect, in the order of the row's ``effects``.
        causes: The id of each entry in the cause cell, in the order of the row's ``causes``.
    """

    mode: str | None
    cause: str | None
    effects: tuple[str, ...]
    causes: tuple[str, ...] = ()


@result
class Chain:
    """The failure chain of one row, with its controls and action. A field is None or empty if its cell is blank.

    Attributes:
        row: The row number, as in the spreadsheet.
        mode: The failure mode.
        effects: The effects of the mode.
        cause: The whole text of the cause cell.
        severity: The severity rating.
        occurrence: The occurrence rating.
        detection: The detection rating.
        prevention_controls: The controls that prevent the cause.
        detection_controls: The controls that detect the cause or the mode.
        action: The recommended action.
        action_taken: What was done.
        revised_severity: The severity after the action.
        revised_occurrence: The occurrence after the action.
        revised_detection: The detection after the action.
    """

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
    """An analysis row of an FMEA. It also has the fields of ``Chain``.

    Attributes:
        document: The document's id.
        file: The name of the file.
        sheet: The name of the sheet. It is empty if the file has no sheets.
        item: The item, or in a PFMEA the step.
        item_path: The row's item and the items that contain it, from the top down.
        function: The function of the item or step.
        classification: The class of a special characteristic, such as ``CC``.
        rpn: The risk priority number, calculated as severity x occurrence x detection.
        action_priority: The calculated Action Priority: ``H``, ``M`` or ``L``.
        ids: The ids of the row's failures.
        cells: The text of each recognised cell, by field.
        extra: The text of each other cell, by column heading.
        draft: True for a draft row, which does not count until it is completed.
        causes: The separate entries of the cause cell.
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
class LessonLearned(Ref):
    """A lesson learned. It also has the fields of ``Ref``, where ``text`` is the problem.

    Attributes:
        number: The team's own number for the lesson.
        cause: Why the problem happened.
        fix: What solved it.
        programme: The programme in which it happened.
        failures: The failures that the lesson is tied to.
    """

    number: str | None
    cause: str | None
    fix: str | None
    programme: str | None
    failures: tuple[Ref, ...]
