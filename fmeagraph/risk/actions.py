"""Reads the actions of an FMEA, with their owners, dates and statuses."""

import datetime
import re
from collections.abc import Iterator, Sequence

from fmeagraph.graph.refs import row_ref
from fmeagraph.model.documents import Document
from fmeagraph.model.lookup_words import lookup_words
from fmeagraph.model.results import Action, Row
from fmeagraph.model.statuses import ActionStatus, HazardClosing
from fmeagraph.risk.ranking import chains_in
from fmeagraph.text.dates import find_date
from fmeagraph.text.owners import owner_of, target_date_text
from fmeagraph.text.phrases import begins_with, class_of
from fmeagraph.text.placeholders import declines_action, is_placeholder

__all__ = ["actions_in", "closing_of", "owned_by"]


_UNCERTAIN_STATUS = re.compile(r"\?|(?<![\d.,])\d\d?(?:[.,]\d+)? ?%")  # "Closed?" and "80% complete"
_STATUS_LENGTH_LIMIT = 20  # From this length, "Action taken" describes the work and is not read as a status.


def _status_in(text: str) -> str | None:
    return ActionStatus.OPEN if _UNCERTAIN_STATUS.search(text) else class_of(text, "statuses")


def closing_of(row: Row) -> str | None:
    """Return how a hazard was closed, or None if it is open. "To be eliminated" counts as open."""
    status = row.cells.get("status", "")
    words = lookup_words(status) if _status_in(status) == ActionStatus.COMPLETED else []
    return next((each.value for each in HazardClosing if each in words), None)


def _status_from_action_taken(taken: str) -> str | None:
    """Return the status that the "Action taken" cell gives, if it contains a note such as "In progress"."""
    if begins_with(taken, "unfinished"):
        return ActionStatus.OPEN
    return class_of(taken, "statuses") if len(taken) < _STATUS_LENGTH_LIMIT else None


def _meaningful(text: str | None) -> str | None:
    """Return the text, or None if it is empty, a placeholder, or a decision to take no action."""
    return None if not text or is_placeholder(text) or declines_action(text) else text


def _status(row: Row, taken: str | None, today: str) -> str:
    """Return the stated status. If none is stated, infer it from the action taken and the completion date."""
    if stated := _status_in(row.cells.get("status", "")) or _status_from_action_taken(taken or ""):
        return str(stated)
    completed = find_date(row.cells.get("completion_date", ""))
    finished = taken or (completed and max(completed[:2]) <= today)
    return str(ActionStatus.COMPLETED if finished else ActionStatus.OPEN)


def _read_action(row: Row, number: int, order: str, today: str) -> Action | None:
    """Return the action on a row, if it has one. ``order`` is the order of day and month in the document's dates."""
    text, taken, cells = _meaningful(row.action), _meaningful(row.action_taken), row.cells
    if not text and not taken:
        return None
    typed_target = target_date_text(cells)
    target, completed = find_date(typed_target), find_date(cells.get("completion_date", ""))
    status = _status(row, taken, today)
    # If day and month are ambiguous, the action is overdue only when both possible dates have passed.
    due = (target.iso(order) or max(target[:2])) if target else None
    return Action(
        row_ref(row),
        row.cause,
        number,
        text,
        _meaningful(owner_of(cells)),
        (target.iso(order) or typed_target) if target else _meaningful(cells.get("target_date")),
        status,
        bool(status == ActionStatus.OPEN and due and due < today),
        taken,
        (completed.iso(order) if completed else None) or cells.get("completion_date"),
        row.severity,
        row.occurrence,
        row.detection,
        row.revised_severity,
        row.revised_occurrence,
        row.revised_detection,
    )


def actions_in(document: Document, rows: Sequence[Row]) -> Iterator[tuple[Row, Action]]:
    """Yield each action with its row. An action on a row that repeats a chain is that chain's next round."""
    order, today = document.header.get("date_order", ""), datetime.date.today().isoformat()
    for chain in chains_in(rows):
        seen: set[tuple[str | None, ...]] = set()
        for row in chain:
            action = _read_action(row, len(seen) + 1, order, today)
            if action and (identity := (action.text, action.taken, action.owner)) not in seen:
                seen.add(identity)
                yield row, action


def owned_by(action: Action, owner: str) -> bool:
    """Return whether the action's owner contains every word of ``owner``."""
    return set(lookup_words(owner)) <= set(lookup_words(action.owner or ""))
