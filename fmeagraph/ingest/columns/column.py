"""Defines ``Column``: one column of a table, with its heading, its values and its meaning."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from fmeagraph.ingest.columns.heading_detection import untagged
from fmeagraph.ingest.sheets import ERROR_VALUE, Unreadable, column_letter
from fmeagraph.model.entries import split_entries
from fmeagraph.model.ratings import parse_rating, split_change
from fmeagraph.text.placeholders import is_placeholder

__all__ = ["USER_SPECIFIED", "AmbiguousColumns", "Column", "display_name", "is_tick", "with_meaning"]

USER_SPECIFIED = 2.0
"""The score of a meaning that the user specified. It is above the score of every heading match."""

_DASHES = set("-–—/.?")
_NUMERIC_SHARE = 0.5
_STRICTLY_NUMERIC_SHARE = 0.8


class AmbiguousColumns(Unreadable):
    """The user must specify what some columns mean. ``flags`` has the ``--column`` options to suggest."""

    def __init__(self, cause: str, sheet: str, flags: Mapping[str, str]) -> None:
        super().__init__(cause, sheet)
        self.flags = " ".join(f"--column {meaning}={letter}" for meaning, letter in flags.items())


@dataclass
class Column:
    """One column of a table.

    ``stack`` is its headings from the top down, and ``values`` is its first few hundred cells, by row. ``candidates``
    are the meanings that its heading allows, and ``score`` is the confidence in them. ``real_values`` leaves out
    placeholders and formula errors.
    """

    index: int
    stack: tuple[str, ...]
    values: dict[int, str]
    candidates: list[str] = field(default_factory=list)
    score: float = 0.0
    revised: bool = False
    meaning: str | None = None
    unread_warning: str = ""
    """The warning to give if the column ends up with no meaning."""

    def __post_init__(self) -> None:
        self.letter = column_letter(self.index)
        self.heading = untagged(" ".join(" ".join(self.stack).split()))
        self.real_values = [
            t for t in self.values.values() if t == "0" or not (is_placeholder(t) or ERROR_VALUE.fullmatch(t))
        ]
        self.numbers = {row: number for row, text in self.values.items() if (number := parse_rating(text)) is not None}
        changes = {} if len(self.numbers) == len(self.values) else _initial_ratings(self.values)
        self.has_changes = bool(changes)
        self.numbers |= changes
        if _is_numbered_lists([self.values[row] for row in self.numbers]):
            self.numbers = {}
        self.numeric_share = len(self.numbers) / len(self.real_values) if self.real_values else 0.0
        self.is_numeric = self.numeric_share >= _NUMERIC_SHARE
        self.is_strictly_numeric = self.numeric_share >= _STRICTLY_NUMERIC_SHARE

    def is_ticked(self) -> bool:
        """Return whether the cells contain only crosses or symbols."""
        return any(map(is_tick, self.values.values())) and all(is_tick(t) or t in _DASHES for t in self.values.values())

    def __str__(self) -> str:
        return f'{self.letter} ("{self.heading}")' if self.heading else self.letter


def _initial_ratings(values: Mapping[int, str]) -> dict[int, int]:
    """Return the first rating of each cell that gives a change, such as "5 → 2"."""
    return {row: int(both[0]) for row, text in values.items() if len(text) < 13 and (both := split_change(text))}


def _is_numbered_lists(texts: list[str]) -> bool:
    """Return whether cells that begin with a number are lists ("1. Noise 2. Wear"), and not ratings ("7. High")."""
    listed = sum(len(split_entries(text)) > 1 and not text.split()[0].isdigit() for text in texts)
    numbered = sum(text.startswith(("1.", "1)", "1、")) and any(map(str.isalpha, text)) for text in texts)
    return numbered > len(texts) * 0.8 or listed > len(texts) / 4


def is_tick(text: str) -> bool:
    """Return whether a cell contains only a cross or a symbol."""
    return len(text) == 1 and (text in "xXoO" or not (text.isalnum() or text in _DASHES))


def with_meaning(columns: Iterable[Column], *meanings: str) -> list[Column]:
    """Return the columns that have any of these meanings."""
    return [column for column in columns if column.meaning in meanings]


def display_name(meaning: str) -> str:
    """Return a meaning's name for a message."""
    return "the failure mode" if meaning == "mode" else meaning.capitalize()
