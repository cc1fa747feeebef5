"""Corrects the meanings of headings that IEC 61508 and ISO 26262 use differently from an FMEA."""

from collections.abc import Collection, Iterator

from fmeagraph.ingest.columns.column import USER_SPECIFIED, Column, with_meaning
from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.ingest.vocabulary import IGNORE

__all__ = ["read_functional_safety"]

_MAX_SEVERITY_CLASS = 3


def read_functional_safety(columns: list[Column], allowed: Collection[str], headings: Headings) -> Iterator[str]:
    """Correct the meanings in a functional safety table, and yield a warning for each uncertain correction."""
    if "detection" not in allowed:
        return

    def detected(meaning: str) -> list[Column]:
        return [each for each in with_meaning(columns, meaning) if each.score != USER_SPECIFIED and each.real_values]

    def headed(words: str) -> list[Column]:
        return [each for each in columns if headings.has_words(each.heading, words)]

    if headed("diagnostics"):
        for column in detected("classification"):
            if all(headings.is_made_of(text, "fault_classes") for text in column.real_values):
                column.meaning = IGNORE  # "Dangerous undetected" is not a special characteristic.
        for column in (each for each in detected("mechanism") if len(each.heading.split()) == 1):
            column.meaning = "detection_control"
            yield (
                f"column {column} was read as the safety mechanism, because the table has diagnostic coverage. "
                f"If it is the mechanism of failure, use --column mechanism={column.letter}"
            )
    if headed("integrity_levels"):
        multiplied = any(each.numbers for each in with_meaning(columns, "occurrence", "rpn"))
        classes = [
            each for each in detected("severity") if 0 < max(each.numbers.values(), default=0) <= _MAX_SEVERITY_CLASS
        ]
        classes = [each for each in classes if not multiplied or all(text[0] == "S" for text in each.real_values)]
        exposures = [each for each in columns if classes and each.heading == "E" and each.score != USER_SPECIFIED]
        for column in (*classes, *exposures):  # "C" (controllability) can match as a severity too.
            column.meaning = IGNORE
        for column in classes[:1]:
            yield (
                f"column {column} has ISO 26262 severity classes, where S3 is the worst, so it was not read "
                f"as ratings. If it has ratings, use --column severity={column.letter}"
            )
