"""Methods whose ratings look like occurrence and detection, and are not. Their product is no RPN."""

from fmeagraph.ingest.columns.column import GIVEN, Column, having
from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.model.fields import RATINGS

__all__ = ["set_other_scales_apart"]


def set_other_scales_apart(columns: list[Column], headings: Headings) -> None:
    """Leave such ratings unread, each set with a warning."""
    likelihoods = [each for each in having(columns, "occurrence") if each.score != GIVEN]
    lettered = [each.heading.upper() for each in likelihoods] == ["F", "P"]
    if lettered and not {"F1", "F2"}.isdisjoint(likelihoods[0].real):
        _set_apart(likelihoods, "exposure and avoidance in a risk graph")
    monitoring = [each for each in columns if each.score != GIVEN and each.numeric >= 0.5 and each.meaning is None]
    for column in (each for each in monitoring if _is(each, "monitoring", headings)):
        before = [each for each in likelihoods if each.index < column.index and _is(each, "frequency", headings)]
        if before and (len(likelihoods) > 1 or not having(columns, "detection")):
            _set_apart([before[-1], column], "the frequency and monitoring of an FMEA-MSR")


def _is(column: Column, words: str, headings: Headings) -> bool:
    return bool(column.stack) and headings.starts_with(column.stack[-1], words)


def _set_apart(pair: list[Column], what: str) -> None:
    for column in pair:
        column.meaning, column.options = None, [*RATINGS]
    pair[0].misfit = (
        f"columns {pair[0]} and {pair[1]} are {what}, and were not read as ratings. "
        f"If the first is Occurrence, say so: --column occurrence={pair[0].letter}"
    )
