"""The VDA form lists a cause's initial state and its later states, one under another, in the columns of controls.

Read as they stand, a later state's actions would be controls in place, and its ratings those of a second cause.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from fmeagraph.ingest.columns.column import GIVEN, Column, having
from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.model.fields import AS_ACTION, EFFECTS, REVISED

__all__ = ["Row", "States"]

_LATER = AS_ACTION | {name: revised for name, revised in REVISED.items() if name != "severity"}
_CHAIN = ("level_0", "item", "step", "function", "mode", "cause", "lower_item")
_RESULTS = (*EFFECTS, "severity")
_LABEL = re.compile(r"([^\d:：\n]{6,30})[:：]?[\d./ -]*(?:\n|\Z)")
_STATES = ("initial_state", "later_state")


class Row(NamedTuple):
    """A line's own cells by field, before its blanks are filled in."""

    number: int
    typed: dict[str, str]
    extra: dict[str, str]
    slipped: bool


class States:
    """Makes one row of a cause and its states."""

    def __init__(self, columns: Sequence[Column], headings: Headings) -> None:
        self._headings = headings
        self._held: dict[str, str] = {}
        controls = [each for each in having(columns, *AS_ACTION) if each.score != GIVEN]
        self._marked = [str(each.meaning) for each in controls if any(map(self._state, set(each.real)))]

    def _state(self, text: str) -> str:
        label = _LABEL.match(text)
        return next((name for name in _STATES if self._headings.is_word(label[1], name)), "") if label else ""

    def folded(self, rows: Iterable[Row], notes: list[str]) -> Iterable[Row]:
        """The rows, with each later state as the actions and revised ratings of its cause."""
        if not self._marked:
            return rows
        notes.append("Each cause's states were read as one row: the later ones are its actions and revised ratings.")
        return self._fold(rows)

    def above(self, name: str) -> str:
        """A cell of the row that is still gathering its states."""
        return self._held.get(name, "")

    def _fold(self, rows: Iterable[Row]) -> Iterator[Row]:
        held: Row | None = None
        later = False
        for row in rows:
            state = self._take_label(row)
            new = {name for name in (*_CHAIN, *_RESULTS) if name in row.typed and row.typed[name] != self.above(name)}
            later = state == "later_state" if state or not new.isdisjoint(_CHAIN) else later
            if later:
                row = row._replace(typed=_as_later(row.typed))
            if held and not (new or row.slipped or held.slipped) and (later or not _rerates(held, row)):
                _add(held.typed, row.typed)
                _add(held.extra, row.extra)
            else:
                yield from [held] if held else []
                held, self._held = row, row.typed
        yield from [held] if held else []

    def _take_label(self, row: Row) -> str:
        """The state that a row opens. Its label is kept, but is no control."""
        found = ""
        for name in self._marked:
            if state := self._state(row.typed.get(name, "")):
                found = state
                row.extra["State"], _, rest = row.typed.pop(name).partition("\n")
                row.typed.update({name: rest} if rest else {})
        return found


def _as_later(typed: dict[str, str]) -> dict[str, str]:
    later: dict[str, str] = {}
    for name, text in typed.items():
        _add(later, {_LATER.get(name, name): text})
    return later


def _rerates(held: Row, row: Row) -> bool:
    return any(row.typed[name] != held.typed[name] for name in REVISED if name in row.typed and name in held.typed)


def _add(cells: dict[str, str], more: dict[str, str]) -> None:
    """Texts add up. Of revised ratings, the last counts."""
    for name, text in more.items():
        kept = cells.get(name, "")
        cells[name] = f"{kept}\n{text}" if kept not in ("", text) and not name.startswith("revised_") else text
