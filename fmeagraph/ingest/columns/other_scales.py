"""Excludes ratings from other methods that look like occurrence and detection, but do not give an RPN."""

from fmeagraph.ingest.columns.column import USER_SPECIFIED, Column, with_meaning
from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.model.fields import RATINGS

__all__ = ["exclude_other_scales"]


def exclude_other_scales(columns: list[Column], headings: Headings) -> None:
    """Leave the ratings of a risk graph or an FMEA-MSR unread, with a warning."""
    likelihoods = [each for each in with_meaning(columns, "occurrence") if each.score != USER_SPECIFIED]
    lettered = [each.heading.upper() for each in likelihoods] == ["F", "P"]
    if lettered and not {"F1", "F2"}.isdisjoint(likelihoods[0].real_values):
        _exclude(likelihoods, "exposure and avoidance in a risk graph")
    monitoring = [each for each in columns if each.score != USER_SPECIFIED and each.is_numeric and each.meaning is None]
    for column in (each for each in monitoring if _heading_starts_with(each, "monitoring", headings)):
        before = [
            each
            for each in likelihoods
            if each.index < column.index and _heading_starts_with(each, "frequency", headings)
        ]
        if before and (len(likelihoods) > 1 or not with_meaning(columns, "detection")):
            _exclude([before[-1], column], "the frequency and monitoring of an FMEA-MSR")


def _heading_starts_with(column: Column, words: str, headings: Headings) -> bool:
    return bool(column.stack) and headings.starts_with(column.stack[-1], words)


def _exclude(pair: list[Column], what: str) -> None:
    for column in pair:
        column.meaning, column.candidates = None, [*RATINGS]
    pair[0].unread_warning = (
        f"columns {pair[0]} and {pair[1]} are {what}, and were not read as ratings. "
        f"If the first is Occurrence, use --column occurrence={pair[0].letter}"
    )
