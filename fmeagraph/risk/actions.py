"""What was recommended, by whom and by when it is to be done, and how it stands."""

import datetime
import re
from collections.abc import Iterator, Sequence

from fmeagraph.graph.refs import row_ref
from fmeagraph.model.documents import Document
from fmeagraph.model.lookup_words import lookup_words
from fmeagraph.model.results import Action, Row
from fmeagraph.risk.ranking import chains_in
from fmeagraph.text.dates import find_date
from fmeagraph.text.phrases import begins_with, class_of
from fmeagraph.text.placeholders import declines, is_placeholder

__all__ = ["CLOSINGS", "STATUSES", "actions_in", "closing_of", "owned_by"]

STATUSES = ("open", "completed", "cancelled")

CLOSINGS = ("eliminated", "reduced", "accepted")
"""The three ways in which a hazard is closed."""

_UNSURE = re.compile(r"\?|(?<![\d.,])\d\d?(?:[.,]\d+)? ?%")  # "Closed?" and "80% complete"


def _status_in(text: str) -> str | None:
    return "open" if _UNSURE.search(text) else class_of(text, "statuses")


def closing_of(row: Row) -> str | None:
    """How a hazard was closed, if it was. One that is "to be eliminated" was not."""
    status = row.cells.get("status", "")
    words = lookup_words(status) if _status_in(status) == "completed" else []
    return next((each for each in CLOSINGS if each in words), None)


def _progress(taken: str) -> str | None:
    """What "Action taken" says of the status, where it holds a word on progress."""
    if begins_with(taken, "unfinished"):
        return "open"
    return class_of(taken, "statuses") if len(taken) < 20 else None


def _real(text: str | None) -> str | None:
    return None if not text or is_placeholder(text) or declines(text) else text


def _action(row: Row, number: int, order: str, today: str) -> Action | None:
    text, taken, cells = _real(row.action), _real(row.action_taken), row.cells
    if not text and not taken:
        return None
    both = cells.get("owner_and_date", "")
    typed = cells.get("target_date") or both
    date = find_date(typed)
    owner = _real(cells.get("owner") or (found.rest if (found := find_date(both)) else both))
    done = find_date(cells.get("completion_date", ""))
    finished = taken or (done and max(done[:2]) <= today)
    status = _status_in(cells.get("status", "")) or _progress(taken or "") or ("completed" if finished else "open")
    # A date that could be either way round is overdue only once both readings have passed.
    due = date and (date.iso(order) or max(date[:2]))
    return Action(
        row_ref(row),
        row.cause,
        number,
        text,
        owner,
        (date.iso(order) or typed) if date else _real(cells.get("target_date")),
        status,
        bool(status == "open" and due and due < today),
        taken,
        (done and done.iso(order)) or cells.get("completion_date"),
        row.severity,
        row.occurrence,
        row.detection,
        row.revised_severity,
        row.revised_occurrence,
        row.revised_detection,
    )


def actions_in(document: Document, rows: Sequence[Row]) -> Iterator[tuple[Row, Action]]:
    """Each action, with its row. Those on rows that repeat a chain are its further rounds."""
    order, today = document.header.get("date_order", ""), datetime.date.today().isoformat()
    for chain in chains_in(rows):
        seen: set[tuple[str | None, ...]] = set()
        for row in chain:
            action = _action(row, len(seen) + 1, order, today)
            if action and (said := (action.text, action.taken, action.owner)) not in seen:
                seen.add(said)
                yield row, action


def owned_by(action: Action, owner: str) -> bool:
    """Whether an action's owner has all these words."""
    return set(lookup_words(owner)) <= set(lookup_words(action.owner or ""))
