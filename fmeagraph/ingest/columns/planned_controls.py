"""Separates planned controls from controls that are in place, so that planned ones do not count as coverage."""

import re
from collections.abc import Iterator

from fmeagraph.ingest.columns.column import USER_SPECIFIED, Column, with_meaning
from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.model.fields import AS_ACTION, RATINGS, REVISED

__all__ = ["read_planned_controls"]


def read_planned_controls(columns: list[Column], headings: Headings) -> Iterator[str]:
    """Read a column such as "Planned controls" as actions, and yield a warning for each that is not empty."""
    yield from _read_actions_in_place(columns, headings)
    yield from _read_controls_before_revised(columns, headings)
    for column in with_meaning(columns, *AS_ACTION):
        if column.score == USER_SPECIFIED or not any(headings.has_words(text, "intended") for text in column.stack):
            continue
        meaning = str(column.meaning)
        if any(headings.has_words(text, "in_place") for text in column.stack):
            warning = (
                f"column {column} may include controls that are not in place yet, but all were read as in place. "
                f"To read them as actions, use --column {AS_ACTION[meaning]}={column.letter}"
            )
        else:
            column.meaning = AS_ACTION[meaning]
            warning = (
                f"column {column} was read as recommended actions, which do not count as controls. "
                f"If they are in place, use --column {meaning}={column.letter}"
            )
        if column.real_values:
            yield warning


def _read_actions_in_place(columns: list[Column], headings: Headings) -> Iterator[str]:
    """Handle action headings such as "Implemented mitigation" or "Current actions".

    If they were read as recommendations, they would stay open for ever.
    """
    for control, action in AS_ACTION.items():
        for column in with_meaning(columns, action):
            if column.score == USER_SPECIFIED or any(headings.has_words(text, "intended") for text in column.stack):
                continue
            heading = column.stack[-1]
            # "Action / date completed" lists both open and completed actions.
            if (
                headings.has_words(heading, "done")
                and not re.search("[/?&]", heading)
                and not headings.has_words(heading, "qualifiers")
            ):
                answered = column.real_values and all(headings.is_word(text, "answers") for text in column.real_values)
                column.meaning = None if answered else "action_taken"
            elif column.real_values and headings.has_words(heading, "in_place"):
                yield (
                    f"column {column} was read as recommended actions, which do not count as controls. "
                    f"If they are in place, use --column {control}={column.letter}"
                )


def _read_controls_before_revised(columns: list[Column], headings: Headings) -> Iterator[str]:
    """Handle controls between the initial and the revised ratings. If the table has no actions, they may be planned."""
    first, revised = with_meaning(columns, *RATINGS, "rpn"), with_meaning(columns, *REVISED.values())
    if not (revised and with_meaning(columns, "detection")) or with_meaning(
        columns, *AS_ACTION.values(), "action_taken"
    ):
        return
    for column in with_meaning(columns[first[-1].index : revised[0].index], *AS_ACTION):
        stated = any(headings.has_words(column.heading, words) for words in ("intended", "in_place"))
        if stated or column.score == USER_SPECIFIED or not column.real_values:
            continue
        if headings.has_words(column.heading, "done"):
            column.meaning = "action_taken"
        else:
            yield (
                f"column {column} is between the initial and revised ratings, and was read as controls in place. "
                f"If they are only planned, use --column {AS_ACTION[str(column.meaning)]}={column.letter}"
            )
