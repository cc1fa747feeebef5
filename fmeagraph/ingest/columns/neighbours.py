"""Meanings that depend on which other columns a table has."""

import re
from collections.abc import Collection
from itertools import pairwise

from fmeagraph.ingest.columns.column import GIVEN, Column, having
from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.model.fields import EFFECTS, LEVELS, RATINGS

__all__ = ["read_by_neighbours"]

_AND = re.compile(r"[&/,+]| (?:and|or|und|et|y|e|i) ", re.IGNORECASE)


def read_by_neighbours(columns: list[Column], allowed: Collection[str], headings: Headings) -> None:
    """Change the meanings that the rest of the table tells against."""

    def guessed(*meanings: str) -> list[Column]:
        return [column for column in having(columns, *meanings) if column.score != GIVEN]

    for before, column in pairwise(columns):
        if (before.meaning, column.meaning) == ("local_effect", "higher_item") and column.score != GIVEN:
            column.meaning = "next_effect"
    _drop_lessened_effects(columns)
    ends = guessed("end_effect")
    systems = [headings.has_words(each.heading, "system_level") for each in ends]
    if systems == [True, False] and not having(columns, "next_effect", "effect"):
        ends[0].meaning = "next_effect"  # "System effect" leads to "Vehicle effect".
    for column in guessed("prevention", "detection_control"):
        if {"prevention", "detection_control"} <= _meanings_of_pieces(column.stack[-1], "fmea", headings):
            column.meaning = "controls"
    # "Component Function" is a function if the component has a column.
    for column in guessed("item_function"):
        named = any(each.real and each.heading[:4] == column.heading[:4] for each in having(columns, "item", *LEVELS))
        if not having(columns, "function") and (named or having(columns, "item")):
            column.meaning = "function"
    # "Process", ahead of a control plan's characteristics, names the step.
    named_in = having(columns, "characteristic", "process_characteristic")
    ahead = [each.meaning for each in named_in[:2]] == ["process_characteristic", "characteristic"]
    if "reaction_plan" in allowed and ahead and named_in[0].score != GIVEN and not having(columns, "step"):
        named_in[0].meaning = "step"
    if "reaction_plan" in allowed:
        _read_characteristics(columns, headings)
    for column in guessed("owner", "target_date", "completion_date") if "owner_and_date" in allowed else ():
        if not having(columns, "owner_and_date") and _names_owner_and_date(column.stack[-1], headings):
            column.meaning = "owner_and_date"


def _drop_lessened_effects(columns: list[Column]) -> None:
    """The effect that remains after a response or an action is not the one that the row's severity rates."""
    effects = having(columns, *EFFECTS)
    for column in (each for each in effects[1:] if each.revised and not effects[0].revised):
        if having(columns[effects[0].index : column.index], *RATINGS):
            column.meaning = None


def _read_characteristics(columns: list[Column], headings: Headings) -> None:
    """A control plan cannot do without its characteristics, so "Step / Parameter" may have to name them."""
    for column in having(columns, "step") if not having(columns, "characteristic", "process_characteristic") else ():
        if column.score != GIVEN and "characteristic" in _meanings_of_pieces(
            column.stack[-1], "control-plan", headings
        ):
            column.meaning = "characteristic"
    # Between the step and the characteristic, "No." numbers the characteristic. At the start it numbers the row.
    for column, after in pairwise(columns) if not having(columns, "characteristic_id") else ():
        numbers = column.meaning is None and column.score != GIVEN and len(column.stack) == 1
        placed = after.meaning == "characteristic" and having(columns[: column.index], "step", "step_number")
        if (
            numbers
            and placed
            and "characteristic_id" in _meanings_of_pieces(column.heading, "characteristics", headings)
        ):
            column.meaning = "characteristic_id"


def _meanings_of_pieces(heading: str, form: str, headings: Headings) -> set[str]:
    matches = filter(None, (headings.sure(piece) or headings.loose(piece) for piece in _AND.split(heading)[:6]))
    return {meaning for match in matches for meaning, _ in match.senses.get(form, ())}


def _names_owner_and_date(heading: str, headings: Headings) -> bool:
    meanings = _meanings_of_pieces(heading, "fmea", headings)
    return "owner" in meanings and not meanings.isdisjoint(("target_date", "completion_date"))
