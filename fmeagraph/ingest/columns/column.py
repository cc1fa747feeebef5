"""One column of a table: its heading, its values, and what it is taken to mean."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from fmeagraph.ingest.columns.heading_detection import untagged
from fmeagraph.ingest.sheets import ERROR_VALUE, Unreadable, column_letter
from fmeagraph.model.entries import split_entries
from fmeagraph.model.ratings import parse_rating, split_change
from fmeagraph.text.placeholders import is_placeholder

__all__ = ["GIVEN", "Column", "Unclear", "having", "is_tick", "title_of"]

GIVEN = 2.0
"""The score of a meaning that the user gave."""

_DASHES = set("-–—/.?")


class Unclear(Unreadable):
    """Only the user can say what some columns mean. ``flags`` would settle it."""

    def __init__(self, cause: str, sheet: str, flags: Mapping[str, str]) -> None:
        super().__init__(cause, sheet)
        self.flags = " ".join(f"--column {meaning}={letter}" for meaning, letter in flags.items())


@dataclass
class Column:
    """``values`` are the column's first few hundred cells, by row."""

    index: int
    stack: tuple[str, ...]
    values: dict[int, str]
    options: list[str] = field(default_factory=list)
    score: float = 0.0
    revised: bool = False
    meaning: str | None = None
    misfit: str = ""
    """Why its values ruled out what its heading says."""

    def __post_init__(self) -> None:
        self.letter = column_letter(self.index)
        self.heading = untagged(" ".join(" ".join(self.stack).split()))
        self.real = [t for t in self.values.values() if t == "0" or not (is_placeholder(t) or ERROR_VALUE.fullmatch(t))]
        self.numbers = {row: number for row, text in self.values.items() if (number := parse_rating(text)) is not None}
        changes = {} if len(self.numbers) == len(self.values) else _first_figures(self.values)
        self.has_changes = bool(changes)
        self.numbers |= changes
        if _is_numbered_lists([self.values[row] for row in self.numbers]):
            self.numbers = {}
        self.numeric = len(self.numbers) / len(self.real) if self.real else 0.0

    def is_ticked(self) -> bool:
        """Whether its cells are only crosses or symbols."""
        return any(map(is_tick, self.values.values())) and all(is_tick(t) or t in _DASHES for t in self.values.values())

    def __str__(self) -> str:
        return f'{self.letter} ("{self.heading}")' if self.heading else self.letter


def _first_figures(values: Mapping[int, str]) -> dict[int, int]:
    return {row: int(both[0]) for row, text in values.items() if len(text) < 13 and (both := split_change(text))}


def _is_numbered_lists(texts: list[str]) -> bool:
    """Whether cells that begin with a number are lists, "1. Noise 2. Wear", and not ratings such as "7. High"."""
    listed = sum(len(split_entries(text)) > 1 and not text.split()[0].isdigit() for text in texts)
    numbered = sum(text.startswith(("1.", "1)", "1、")) and any(map(str.isalpha, text)) for text in texts)
    return numbered > len(texts) * 0.8 or listed > len(texts) / 4


def is_tick(text: str) -> bool:
    """Whether a cell has only a cross or a symbol."""
    return len(text) == 1 and (text in "xXoO" or not (text.isalnum() or text in _DASHES))


def having(columns: Iterable[Column], *meanings: str) -> list[Column]:
    """The columns with any of these meanings."""
    return [column for column in columns if column.meaning in meanings]


def title_of(meaning: str) -> str:
    """A meaning, as a message names it."""
    return "the failure mode" if meaning == "mode" else meaning.capitalize()
