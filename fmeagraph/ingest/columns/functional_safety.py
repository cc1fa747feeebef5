"""IEC 61508 and ISO 26262 use some of an FMEA's headings for other things."""

from collections.abc import Collection, Iterator

from fmeagraph.ingest.columns.column import GIVEN, Column, having
from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.ingest.vocabulary import IGNORE

__all__ = ["read_functional_safety"]

_WORST_CLASS = 3


def read_functional_safety(columns: list[Column], allowed: Collection[str], headings: Headings) -> Iterator[str]:
    """Change the meanings that these standards tell against, with a warning where the table does not settle it."""
    if "detection" not in allowed:
        return

    def guessed(meaning: str) -> list[Column]:
        return [each for each in having(columns, meaning) if each.score != GIVEN and each.real]

    def headed(words: str) -> list[Column]:
        return [each for each in columns if headings.has_words(each.heading, words)]

    if headed("diagnostics"):
        for column in guessed("classification"):
            if all(headings.is_made_of(text, "fault_classes") for text in column.real):
                column.meaning = IGNORE  # "Dangerous undetected" is no special characteristic.
        for column in (each for each in guessed("mechanism") if len(each.heading.split()) == 1):
            column.meaning = "detection_control"
            yield (
                f"column {column} was read as the safety mechanism, as the table has diagnostic coverage. "
                f"If it is the mechanism of failure, say so: --column mechanism={column.letter}"
            )
    if headed("integrity_levels"):
        multiplied = any(each.numbers for each in having(columns, "occurrence", "rpn"))
        classes = [each for each in guessed("severity") if 0 < max(each.numbers.values(), default=0) <= _WORST_CLASS]
        classes = [each for each in classes if not multiplied or all(text[0] == "S" for text in each.real)]
        exposures = [each for each in columns if classes and each.heading == "E" and each.score != GIVEN]
        for column in (*classes, *exposures):  # "C", for controllability, is among them.
            column.meaning = IGNORE
        for column in classes[:1]:
            yield (
                f"column {column} has the severity classes of ISO 26262, of which S3 is the worst, and was not read "
                f"as ratings. If it has ratings, say so: --column severity={column.letter}"
            )
