"""Settles which column has a meaning that several could have."""

import re
from collections import Counter
from collections.abc import Collection

from fmeagraph.ingest.columns.column import GIVEN, Column, Unclear, having, title_of
from fmeagraph.ingest.columns.heading_detection import CONTAINED, SURE, Headings
from fmeagraph.ingest.columns.numbers_and_names import is_coded
from fmeagraph.ingest.columns.rpn_evidence import gives
from fmeagraph.ingest.vocabulary import IGNORE
from fmeagraph.model.fields import ACTIONS, CONTROLS, EFFECTS, LEVELS, RATINGS

__all__ = ["JOINED", "NUMERIC", "settle_rivals"]

_TRANSLATED = re.compile(r"[_ ][A-Za-z]{2}$")  # effect_de

# Several columns can share these meanings, and their cells are read together.
JOINED = {*EFFECTS, *CONTROLS, *ACTIONS, "noise_factor", "step_type"}
# One column has each of these, and what a second one holds would be missed.
_SOLE = {"cause", "classification", "characteristic", "specification", "item_number", "step", "function"}
NUMERIC = {*RATINGS, "rpn"}


def settle_rivals(columns: list[Column], sheet: str, allowed: Collection[str], headings: Headings) -> None:
    """Leave each meaning to the columns that keep it. Raises ``Unclear`` rather than guess."""
    for meaning, count in Counter(column.meaning for column in columns).items():
        if count < 2 or meaning is None or meaning in (IGNORE, *LEVELS):
            continue
        rivals = having(columns, meaning)
        best = max(column.score for column in rivals)
        if meaning in JOINED:
            kept = [column for column in rivals if best < GIVEN or column.score == GIVEN]
            kept = [each for each in kept if each.score > CONTAINED or not _TRANSLATED.search(each.heading)] or kept[:1]
        else:
            kept = [_winner(meaning, columns, sheet, allowed, headings)]
        for column in rivals:
            if all(column is not each for each in kept):
                column.meaning = None
                if meaning in _SOLE and _is_as_good(column, kept[0]):
                    column.misfit = (
                        f"columns {kept[0]} and {column} could both be {meaning}, and only {kept[0].letter} was "
                        f"read. For the other: --column {meaning}={column.letter}"
                    )
        if meaning == "tolerance" and kept[0].score != GIVEN:
            kept[0].meaning = None
            kept[0].misfit = f"column {kept[0]} is one of several tolerances, so none is in the specification."


def _without_broad(modes: list[Column], headings: Headings) -> list[Column]:
    """A column headed "Mode" or "Failure type" may only sort the failures that another one names."""
    broad = [each for each in modes if each.real and headings.is_word(each.heading, "broad_headings")]
    others = [each for each in modes if each.real and each not in broad and not is_coded(each)]
    if broad and any(each.score >= SURE for each in others):
        return others
    for other in (each for each in others if broad and each.score > CONTAINED):
        other.misfit = (
            f"columns {broad[0]} and {other} could both be the failure mode, and only {broad[0].letter} was "
            f"read. For the other: --column mode={other.letter}"
        )
    return modes


def _winner(meaning: str, columns: list[Column], sheet: str, allowed: Collection[str], headings: Headings) -> Column:
    rivals = having(columns, meaning)
    best = max(column.score for column in rivals)
    if meaning == "mode" and "detection" not in allowed and best != GIVEN:
        return rivals[0]  # A hazard analysis names the hazard, and then the situation that it leads to.
    if meaning == "mode" and best != GIVEN:
        rivals = _without_broad(rivals, headings)
    rivals = [each for each in rivals if each.score >= (best if best == GIVEN else min(best, SURE))]
    if meaning == "mode":  # A column of references to hazards does not word a failure.
        rivals = [each for each in rivals if not is_coded(each)] or rivals
    rating = meaning.removeprefix("revised_") in NUMERIC
    for better in (lambda each: each.real, lambda each: rating and each.numeric >= 0.5):
        rivals = [each for each in rivals if better(each)] or rivals  # type: ignore[no-untyped-call]
    if meaning in (*RATINGS, "mode") and any(each.values != rivals[0].values for each in rivals):
        others = [each for name in RATINGS if name != meaning for each in having(columns, name)[:1]]
        fitting = [each for each in rivals if any(gives([each, *others], rpn) for rpn in having(columns, "rpn"))]
        if len(fitting) != 1:
            names = " and ".join(map(str, rivals))
            cause = f"columns {names} could {'both' if len(rivals) == 2 else 'all'} be {title_of(meaning)}"
            raise Unclear(cause, sheet, {meaning: rivals[0].letter})
        return fitting[0]
    if meaning == "rpn":
        rivals = [each for each in rivals if gives(having(columns, *RATINGS), each)] or rivals
    return max(rivals, key=lambda each: each.score)


def _is_as_good(loser: Column, winner: Column) -> bool:
    """Whether little but its place on the sheet kept a column from a meaning."""
    numbered = loser.heading.rstrip("0123456789 ") == winner.heading.rstrip("0123456789 ")  # "Cause 1" and "Cause 2"
    sure = (loser.score >= SURE or numbered) and winner.score != GIVEN and loser.revised == winner.revised
    return sure and bool(loser.real) and not loser.values.items() <= winner.values.items()
