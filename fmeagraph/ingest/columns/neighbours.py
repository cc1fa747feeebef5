"""Corrects the meanings that depend on which other columns a table has."""

import re
from collections.abc import Collection
from itertools import pairwise

from fmeagraph.ingest.columns.column import USER_SPECIFIED, Column, with_meaning
from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.model.fields import EFFECTS, LEVELS, RATINGS

__all__ = ["adjust_by_neighbours"]

_AND = re.compile(r"[&/,+]| (?:and|or|und|et|y|e|i) ", re.IGNORECASE)


def adjust_by_neighbours(columns: list[Column], allowed: Collection[str], headings: Headings) -> None:
    """Change each detected meaning that does not fit the table's other columns."""

    def detected(*meanings: str) -> list[Column]:
        return [column for column in with_meaning(columns, *meanings) if column.score != USER_SPECIFIED]

    for before, column in pairwise(columns):
        if (before.meaning, column.meaning) == ("local_effect", "higher_item") and column.score != USER_SPECIFIED:
            column.meaning = "next_effect"
    _drop_residual_effects(columns)
    ends = detected("end_effect")
    systems = [headings.has_words(each.heading, "system_level") for each in ends]
    if systems == [True, False] and not with_meaning(columns, "next_effect", "effect"):
        ends[0].meaning = "next_effect"  # "System effect" leads to "Vehicle effect".
    for column in detected("prevention", "detection_control"):
        if {"prevention", "detection_control"} <= _meanings_of_pieces(column.stack[-1], "fmea", headings):
            column.meaning = "controls"
    # "Component Function" is a function if the component has a column.
    for column in detected("item_function"):
        named = any(
            each.real_values and each.heading[:4] == column.heading[:4]
            for each in with_meaning(columns, "item", *LEVELS)
        )
        if not with_meaning(columns, "function") and (named or with_meaning(columns, "item")):
            column.meaning = "function"
    # In a control plan, "Process" before the characteristics is the step.
    named_in = with_meaning(columns, "characteristic", "process_characteristic")
    process_comes_first = [each.meaning for each in named_in[:2]] == ["process_characteristic", "characteristic"]
    if (
        "reaction_plan" in allowed
        and process_comes_first
        and named_in[0].score != USER_SPECIFIED
        and not with_meaning(columns, "step")
    ):
        named_in[0].meaning = "step"
    if "reaction_plan" in allowed:
        _read_characteristics(columns, headings)
    if "owner_and_date" in allowed:
        for column in detected("owner", "target_date", "completion_date"):
            if not with_meaning(columns, "owner_and_date") and _names_owner_and_date(column.stack[-1], headings):
                column.meaning = "owner_and_date"


def _drop_residual_effects(columns: list[Column]) -> None:
    """Ignore an effect column that shows what remains after an action. The row's severity does not rate that effect."""
    effects = with_meaning(columns, *EFFECTS)
    for column in (each for each in effects[1:] if each.revised and not effects[0].revised):
        if with_meaning(columns[effects[0].index : column.index], *RATINGS):
            column.meaning = None


def _read_characteristics(columns: list[Column], headings: Headings) -> None:
    """Find a control plan's characteristics and their ids. Without another column, "Step / Parameter" names them."""
    if not with_meaning(columns, "characteristic", "process_characteristic"):
        for column in with_meaning(columns, "step"):
            if column.score != USER_SPECIFIED and "characteristic" in _meanings_of_pieces(
                column.stack[-1], "control-plan", headings
            ):
                column.meaning = "characteristic"
    # Between the step and the characteristic, "No." is the characteristic's id. In the first column it is a row number.
    if with_meaning(columns, "characteristic_id"):
        return
    for column, after in pairwise(columns):
        numbers = column.meaning is None and column.score != USER_SPECIFIED and len(column.stack) == 1
        placed = after.meaning == "characteristic" and with_meaning(columns[: column.index], "step", "step_number")
        if (
            numbers
            and placed
            and "characteristic_id" in _meanings_of_pieces(column.heading, "characteristics", headings)
        ):
            column.meaning = "characteristic_id"


def _meanings_of_pieces(heading: str, form: str, headings: Headings) -> set[str]:
    """Return the meanings of each part of a heading such as "Owner and date"."""
    matches = filter(
        None, (headings.match_strict(piece) or headings.match_loose(piece) for piece in _AND.split(heading)[:6])
    )
    return {meaning for match in matches for meaning, _ in match.meanings.get(form, ())}


def _names_owner_and_date(heading: str, headings: Headings) -> bool:
    meanings = _meanings_of_pieces(heading, "fmea", headings)
    return "owner" in meanings and not meanings.isdisjoint(("target_date", "completion_date"))
