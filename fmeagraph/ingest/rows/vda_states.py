"""Merges a cause's initial and later states into one row.

The VDA form lists these states one under another, in the control columns. Without merging, a later state's actions
would be read as controls in place, and its ratings as those of a second cause.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from fmeagraph.ingest.columns.column import USER_SPECIFIED, Column, with_meaning
from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.model.fields import AS_ACTION, EFFECTS, REVISED

__all__ = ["Row", "StateMerger"]

_LATER = AS_ACTION | {name: revised for name, revised in REVISED.items() if name != "severity"}
_CHAIN = ("level_0", "item", "step", "function", "mode", "cause", "lower_item")
_RESULTS = (*EFFECTS, "severity")
_LABEL = re.compile(r"([^\d:：\n]{6,30})[:：]?[\d./ -]*(?:\n|\Z)")


class _State(StrEnum):
    """The values are the names of word lists in the vocabulary."""

    INITIAL = "initial_state"
    LATER = "later_state"


class Row(NamedTuple):
    """A line's own cells by field, before its blanks are filled in."""

    number: int
    typed: dict[str, str]
    extra: dict[str, str]
    slipped: bool


class StateMerger:
    """Merges each cause and its states into one row."""

    def __init__(self, columns: Sequence[Column], headings: Headings) -> None:
        self._headings = headings
        self._pending: dict[str, str] = {}
        controls = [each for each in with_meaning(columns, *AS_ACTION) if each.score != USER_SPECIFIED]
        self._marked = [str(each.meaning) for each in controls if any(map(self._state, set(each.real_values)))]

    def _state(self, text: str) -> _State | None:
        label = _LABEL.match(text)
        return next((state for state in _State if self._headings.is_word(label[1], state)), None) if label else None

    def merge(self, rows: Iterable[Row], notes: list[str]) -> Iterable[Row]:
        """Return the rows, with each later state merged into its cause as actions and revised ratings."""
        if not self._marked:
            return rows
        notes.append("Each cause's states were read as one row: the later ones are its actions and revised ratings.")
        return self._merge(rows)

    def above(self, name: str) -> str:
        """Return a cell of the row that is still being merged."""
        return self._pending.get(name, "")

    def _merge(self, rows: Iterable[Row]) -> Iterator[Row]:
        pending: Row | None = None
        later = False
        for row in rows:
            state = self._take_label(row)
            new = {name for name in (*_CHAIN, *_RESULTS) if name in row.typed and row.typed[name] != self.above(name)}
            later = state is _State.LATER if state or not new.isdisjoint(_CHAIN) else later
            if later:
                row = row._replace(typed=_as_later(row.typed))
            if (
                pending
                and not (new or row.slipped or pending.slipped)
                and (later or not _changes_ratings(pending, row))
            ):
                _add(pending.typed, row.typed)
                _add(pending.extra, row.extra)
            else:
                if pending:
                    yield pending
                pending, self._pending = row, row.typed
        if pending:
            yield pending

    def _take_label(self, row: Row) -> _State | None:
        """Return the state that a row starts. Move its label to the extra cells, because the label is not a control."""
        found = None
        for name in self._marked:
            if state := self._state(row.typed.get(name, "")):
                found = state
                row.extra["State"], _, rest = row.typed.pop(name).partition("\n")
                if rest:
                    row.typed[name] = rest
        return found


def _as_later(typed: dict[str, str]) -> dict[str, str]:
    later: dict[str, str] = {}
    for name, text in typed.items():
        _add(later, {_LATER.get(name, name): text})
    return later


def _changes_ratings(pending: Row, row: Row) -> bool:
    return any(
        row.typed[name] != pending.typed[name] for name in REVISED if name in row.typed and name in pending.typed
    )


def _add(cells: dict[str, str], more: dict[str, str]) -> None:
    """Merge cells into a row. Texts are appended, and a revised rating replaces the earlier one."""
    for name, text in more.items():
        kept = cells.get(name, "")
        cells[name] = f"{kept}\n{text}" if kept not in ("", text) and not name.startswith("revised_") else text
