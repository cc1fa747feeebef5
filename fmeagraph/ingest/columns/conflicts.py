"""Resolves conflicts between columns that have the same meaning."""

import re
from collections import Counter
from collections.abc import Collection

from fmeagraph.ingest.columns.column import USER_SPECIFIED, AmbiguousColumns, Column, display_name, with_meaning
from fmeagraph.ingest.columns.heading_detection import CONFIDENT, CONTAINED, Headings
from fmeagraph.ingest.columns.numbers_and_names import is_coded
from fmeagraph.ingest.columns.rpn_evidence import is_product
from fmeagraph.ingest.vocabulary import IGNORE
from fmeagraph.model.fields import ACTIONS, CONTROLS, EFFECTS, LEVELS, RATINGS

__all__ = ["COMBINED_FIELDS", "NUMERIC_FIELDS", "resolve_conflicts"]

_TRANSLATED = re.compile(r"[_ ][A-Za-z]{2}$")  # effect_de

# Several columns can have one of these meanings. Their cells are combined.
COMBINED_FIELDS = {*EFFECTS, *CONTROLS, *ACTIONS, "noise_factor", "step_type"}
# Only one column is read for each of these, so the user is warned about a second one.
_SINGLE_COLUMN_FIELDS = {
    "cause",
    "classification",
    "characteristic",
    "specification",
    "item_number",
    "step",
    "function",
}
NUMERIC_FIELDS = {*RATINGS, "rpn"}


def resolve_conflicts(columns: list[Column], sheet: str, allowed: Collection[str], headings: Headings) -> None:
    """Decide which columns keep each duplicated meaning. Raise ``AmbiguousColumns`` if only the user can decide."""
    for meaning, count in Counter(column.meaning for column in columns).items():
        if count < 2 or meaning is None or meaning in (IGNORE, *LEVELS):
            continue
        competing = with_meaning(columns, meaning)
        best = max(column.score for column in competing)
        if meaning in COMBINED_FIELDS:
            kept = [column for column in competing if best < USER_SPECIFIED or column.score == USER_SPECIFIED]
            kept = [each for each in kept if each.score > CONTAINED or not _TRANSLATED.search(each.heading)] or kept[:1]
        else:
            kept = [_winner(meaning, columns, sheet, allowed, headings)]
        for column in competing:
            if all(column is not each for each in kept):
                column.meaning = None
                if meaning in _SINGLE_COLUMN_FIELDS and _is_equally_good(column, kept[0]):
                    column.unread_warning = (
                        f"columns {kept[0]} and {column} could both be {meaning}, and only {kept[0].letter} was "
                        f"read. To read the other, use --column {meaning}={column.letter}"
                    )
        if meaning == "tolerance" and kept[0].score != USER_SPECIFIED:
            kept[0].meaning = None
            kept[
                0
            ].unread_warning = f"column {kept[0]} is one of several tolerances, so the specification uses none of them."


def _without_categories(modes: list[Column], headings: Headings) -> list[Column]:
    """Drop columns such as "Mode" or "Failure type", which may be only categories, if another clearly has the modes."""
    broad = [each for each in modes if each.real_values and headings.is_word(each.heading, "broad_headings")]
    others = [each for each in modes if each.real_values and each not in broad and not is_coded(each)]
    if broad and any(each.score >= CONFIDENT for each in others):
        return others
    for other in (each for each in others if broad and each.score > CONTAINED):
        other.unread_warning = (
            f"columns {broad[0]} and {other} could both be the failure mode, and only {broad[0].letter} was "
            f"read. To read the other, use --column mode={other.letter}"
        )
    return modes


def _winner(meaning: str, columns: list[Column], sheet: str, allowed: Collection[str], headings: Headings) -> Column:
    """Return the best of the columns that have the same meaning."""
    competing = with_meaning(columns, meaning)
    best = max(column.score for column in competing)
    if meaning == "mode" and "detection" not in allowed and best != USER_SPECIFIED:
        return competing[0]  # A hazard analysis names the hazard, and then the situation that it leads to.
    if meaning == "mode" and best != USER_SPECIFIED:
        competing = _without_categories(competing, headings)
    competing = [each for each in competing if each.score >= (best if best == USER_SPECIFIED else min(best, CONFIDENT))]
    if meaning == "mode":  # A column of hazard ids does not describe a failure.
        competing = [each for each in competing if not is_coded(each)] or competing
    rating = meaning.removeprefix("revised_") in NUMERIC_FIELDS
    for better in (lambda each: each.real_values, lambda each: rating and each.is_numeric):
        competing = [each for each in competing if better(each)] or competing  # type: ignore[no-untyped-call]
    if meaning in (*RATINGS, "mode") and any(each.values != competing[0].values for each in competing):
        others = [each for name in RATINGS if name != meaning for each in with_meaning(columns, name)[:1]]
        fitting = [
            each for each in competing if any(is_product([each, *others], rpn) for rpn in with_meaning(columns, "rpn"))
        ]
        if len(fitting) != 1:
            names = " and ".join(map(str, competing))
            cause = f"columns {names} could {'both' if len(competing) == 2 else 'all'} be {display_name(meaning)}"
            raise AmbiguousColumns(cause, sheet, {meaning: competing[0].letter})
        return fitting[0]
    if meaning == "rpn":
        competing = [each for each in competing if is_product(with_meaning(columns, *RATINGS), each)] or competing
    return max(competing, key=lambda each: each.score)


def _is_equally_good(loser: Column, winner: Column) -> bool:
    """Return whether a column lost a conflict mainly because of its position, and has values that would be lost."""
    numbered = loser.heading.rstrip("0123456789 ") == winner.heading.rstrip("0123456789 ")  # "Cause 1" and "Cause 2"
    confident = (
        (loser.score >= CONFIDENT or numbered) and winner.score != USER_SPECIFIED and loser.revised == winner.revised
    )
    return confident and bool(loser.real_values) and not loser.values.items() <= winner.values.items()
