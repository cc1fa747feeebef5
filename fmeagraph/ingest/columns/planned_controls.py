"""Keeps controls that are yet to come apart from those in place. Taken for controls, they would count as coverage."""

import re
from collections.abc import Iterator

from fmeagraph.ingest.columns.column import GIVEN, Column, having
from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.model.fields import AS_ACTION, RATINGS, REVISED

__all__ = ["read_intended_controls"]


def read_intended_controls(columns: list[Column], headings: Headings) -> Iterator[str]:
    """Make "Planned controls" a column of actions, and give a warning for each such column that has anything in it."""
    yield from _read_actions_in_place(columns, headings)
    yield from _read_controls_before_revised(columns, headings)
    for column in having(columns, *AS_ACTION):
        if column.score == GIVEN or not any(headings.has_words(text, "intended") for text in column.stack):
            continue
        meaning = str(column.meaning)
        if any(headings.has_words(text, "in_place") for text in column.stack):
            warning = (
                f"column {column} may hold controls that are not in place yet, and all were read as in place. "
                f"To read them as actions: --column {AS_ACTION[meaning]}={column.letter}"
            )
        else:
            column.meaning = AS_ACTION[meaning]
            warning = (
                f"column {column} was read as recommended actions, which do not count as controls. "
                f"If they are in place, say so: --column {meaning}={column.letter}"
            )
        if column.real:
            yield warning


def _read_actions_in_place(columns: list[Column], headings: Headings) -> Iterator[str]:
    """Taken for recommendations, "Implemented mitigation" and "Current actions" would stay open for ever."""
    for control, action in AS_ACTION.items():
        for column in having(columns, action):
            if column.score == GIVEN or any(headings.has_words(text, "intended") for text in column.stack):
                continue
            heading = column.stack[-1]
            # "Action / date completed" has the action whether it is done or not.
            if (
                headings.has_words(heading, "done")
                and not re.search("[/?&]", heading)
                and not headings.has_words(heading, "qualifiers")
            ):
                answered = column.real and all(headings.is_word(text, "answers") for text in column.real)
                column.meaning = None if answered else "action_taken"
            elif column.real and headings.has_words(heading, "in_place"):
                yield (
                    f"column {column} was read as recommended actions, which do not count as controls. "
                    f"If they are in place, say so: --column {control}={column.letter}"
                )


def _read_controls_before_revised(columns: list[Column], headings: Headings) -> Iterator[str]:
    """Between the two sets of ratings, in a table with no actions, controls are what lowers the first set."""
    first, revised = having(columns, *RATINGS, "rpn"), having(columns, *REVISED.values())
    if not (revised and having(columns, "detection")) or having(columns, *AS_ACTION.values(), "action_taken"):
        return
    for column in having(columns[first[-1].index : revised[0].index], *AS_ACTION):
        told = any(headings.has_words(column.heading, words) for words in ("intended", "in_place"))
        if told or column.score == GIVEN or not column.real:
            continue
        if headings.has_words(column.heading, "done"):
            column.meaning = "action_taken"
        else:
            yield (
                f"column {column} stands between the ratings and the revised ones, and was read as controls in place. "
                f"If they are yet to come, say so: --column {AS_ACTION[str(column.meaning)]}={column.letter}"
            )
