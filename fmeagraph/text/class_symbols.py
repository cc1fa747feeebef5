"""What the marks in a Class column mean."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from fmeagraph.datafiles import data_path, read_toml
from fmeagraph.model.errors import BadInput
from fmeagraph.model.identity import key
from fmeagraph.text.placeholders import is_placeholder

__all__ = ["Mark", "Symbols"]

_NUMBERED = re.compile(r"(\D{1,40}?)[\s\-#.]*\d[\d.]*")
_DENIED = re.compile(r"(?:not an?|not|non|no longer|no|kein|nicht)[ -]+(.+)", re.IGNORECASE)
_ID = re.compile(r"(?<![\w-])[A-Z]{2,3}[ #-]?\d{1,4}(?![\w-]|[.,]\d| ?[±+°%])")
_BLANKS = set("-–—_./\\ ")


class Mark(NamedTuple):
    """A special class. An unknown symbol has no name or rank. ``number`` is set where the cell reads "CC-03"."""

    name: str
    rank: int | None
    number: str = ""


class Symbols:
    """A table of symbols: the built-in one, or a company's."""

    def __init__(self, table: Mapping[str, Any] | None = None, source: str = "symbols.toml") -> None:
        data = read_toml(data_path("ontology", "symbols.toml")) if table is None else table
        try:
            self._plain = {key(symbol) for symbol in _texts(data.get("not_special", []))}
            self._marks = {
                key(symbol): Mark(name, int(entry["rank"]))
                for name, entry in data["classes"].items()
                for symbol in _texts(entry["symbols"])
            }
        except (KeyError, TypeError, ValueError, AttributeError) as error:
            raise BadInput(
                f'{source}: a symbol table needs, for each class, [classes.NAME] with rank = 1 and symbols = ["CC"].'
            ) from error

    def is_operator_safety(self, typed: str) -> bool:
        """Whether a cell has OS, or a symbol of the same class."""
        own, parts = self._marks.get("os"), [key(part) for part in re.split(r"[\s,/;()]+", typed)]
        return "os" in parts or (own is not None and any(self._marks.get(each) == own for each in (key(typed), *parts)))

    def split_id(self, text: str) -> tuple[str, str]:
        """Split a text into the one characteristic's id that it holds, if any, and the rest.

        >>> Symbols().split_id("Gap 2 mm max (SC-12)")
        ('SC-12', 'Gap 2 mm max')
        """
        found = [each for each in _ID.finditer(text) if (mark := self.mark(each[0])) and mark.number]
        if len(found) != 1:
            return "", text
        rest = f"{text[: found[0].start()]}{text[found[0].end() :]}".replace("()", "").replace("[]", "")
        return found[0][0], rest.strip(" ,:;")

    def mark(self, typed: str) -> Mark | None:
        """A cell's class, or None if it does not mark anything as special."""
        if known := self._marks.get(key(typed)):
            return known
        # "X" and symbols that are no letters are marks, though elsewhere they would say nothing.
        if set(typed) <= _BLANKS or key(typed) in self._plain:
            return None
        if (denied := _DENIED.fullmatch(typed)) and key(denied[1]) in self._marks:
            return None
        if is_placeholder(typed) and key(typed) not in ("x", "tbd") and any(map(str.isalnum, typed)):
            return None
        if (numbered := _NUMBERED.fullmatch(typed)) and (known := self._marks.get(key(numbered[1]))):
            return known._replace(number=typed)
        parts = [self._marks[key(part)] for part in re.split(r"[\s,/;()]+", typed) if key(part) in self._marks]
        return max(parts, key=lambda each: each.rank or 0, default=Mark("", None))


def _texts(value: object) -> list[str]:
    if not isinstance(value, list) or not all(isinstance(each, str) for each in value):
        raise TypeError
    return value
