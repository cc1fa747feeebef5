"""Adds and updates actions, and closes hazards, by editing their rows."""

import datetime
import math
from collections.abc import Mapping

from fmeagraph.editing.rows import RowName, add_row, change_rows, position_of
from fmeagraph.model.chains import action_of
from fmeagraph.model.documents import Content
from fmeagraph.model.errors import BadInput
from fmeagraph.model.fields import EFFECTS, item_path
from fmeagraph.model.ratings import ratings_of
from fmeagraph.model.registry import FMEA_KINDS, Kind
from fmeagraph.model.statuses import ActionStatus, HazardClosing
from fmeagraph.text.dates import find_date
from fmeagraph.text.owners import without_date
from fmeagraph.text.placeholders import declines_action, is_placeholder

__all__ = ["add_action", "close_hazard", "update_action"]


def _has_action(fields: Mapping[str, str]) -> bool:
    return not all(
        is_placeholder(text) or declines_action(text) for text in (action_of(fields), fields.get("action_taken", ""))
    )


def _chain(fields: Mapping[str, str]) -> tuple[object, ...]:
    """Return a key for a row's failure chain. The same wording at another step or item gives another key."""
    names = ("item", "step_number", "step", "function", "mode", "cause", *EFFECTS)
    return (*item_path(fields), *map(fields.get, names), ratings_of(fields))


def _fields(content: Content, row: RowName) -> Mapping[str, str]:
    fields = content.records[position_of(content, row)].fields
    if content.kind not in FMEA_KINDS or "mode" not in fields:
        raise BadInput(f"Row {row} has no failure mode or hazard to act on.")
    return fields


def add_action(content: Content, row: RowName, text: str, owner: str, target_date: str) -> Content:
    """Add an action. The first goes in the row itself. A further one gets a new row that repeats the chain."""
    fields = _fields(content, row)
    if not text.strip():
        raise BadInput("The action is empty. Describe what is to be done.")
    cells = {"action": text, "owner": owner, "target_date": target_date, "status": ActionStatus.OPEN}
    if not _has_action(fields):
        cleared = dict.fromkeys(
            fields.keys() & {"prevention_action", "detection_action", "owner_and_date", "action_taken"}, ""
        )
        return change_rows(content, [row], cleared | cells)
    last = [each for each in content.records if _chain(each.fields) == _chain(fields)][-1]
    return add_row(content, cells, f"{last.sheet}:{last.row}", repeat=True)


def update_action(content: Content, row: RowName, given: Mapping[str, object]) -> Content:
    """Update an action. Giving ``action_taken`` completes it today, unless a status or a date is given too."""
    fields = _fields(content, row)
    cells = {name: value for name, value in given.items() if value is not None}
    if not _has_action(fields):
        raise BadInput(f"Row {row} has no action. Add one with: fmeagraph action add")
    if cells.get("status", ActionStatus.OPEN) not in list(ActionStatus):
        raise BadInput(f'"{cells["status"]}" is not a status. Use one of: {", ".join(ActionStatus)}.')
    if cells.get("action_taken") and cells.setdefault("status", ActionStatus.COMPLETED) == ActionStatus.COMPLETED:
        cells.setdefault("completion_date", datetime.date.today().isoformat())
    if (both := fields.get("owner_and_date")) and cells.keys() & {"owner", "target_date"}:
        date = find_date(both)
        due = date and date.iso(content.header.get("date_order", ""))
        if date and not due and "target_date" not in cells:
            raise BadInput(f'The day and month in "{both}" are unclear. Give the target date too (--target-date).')
        cells = {"owner_and_date": "", "owner": without_date(both), "target_date": due} | cells
    return change_rows(content, [row], cells)


def close_hazard(
    content: Content, row: RowName, how: str, evidence: str, by: str, revised: Mapping[str, object]
) -> Content:
    """Close a hazard as eliminated, reduced or accepted, after checking that the required evidence is given."""
    fields = _fields(content, row)
    if content.kind is not Kind.HAZARD:
        raise BadInput("That is not a hazard analysis.")
    if how not in list(HazardClosing):
        raise BadInput(f'"{how}" is not a way to close a hazard. Use one of: {", ".join(HazardClosing)}.')
    if is_placeholder(evidence):
        what = {
            HazardClosing.ELIMINATED: "the change that removed it",
            HazardClosing.REDUCED: "how that was verified",
            HazardClosing.ACCEPTED: "the reason",
        }
        raise BadInput(f"Give the evidence (--evidence): {what[HazardClosing(how)]}.")
    if how == HazardClosing.ACCEPTED and is_placeholder(by):
        raise BadInput("Only management can accept a hazard. Name the person who accepted it (--by).")
    cells = {"status": how, "action_taken": evidence, "completion_date": datetime.date.today().isoformat()}
    given = {name: value for name, value in {"owner": by or None, **revised}.items() if value is not None}
    closed = change_rows(content, [row], cells | given)
    after = ratings_of(closed.records[position_of(closed, row)].fields, "revised_")
    share = math.prod(new / old for old, new in zip(ratings_of(fields), after, strict=True) if old and new)
    if how == HazardClosing.REDUCED and round(share, 9) >= 1:
        raise BadInput("A reduced hazard needs a lower S x O. Give its new ratings (--severity, --occurrence).")
    return closed
