"""Interpret the special characteristic symbols in a Class column, such as "CC" or "SC-12"."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from fmeagraph.datafiles import data_path, read_toml
from fmeagraph.model.errors import BadInput
from fmeagraph.model.identity import key
from fmeagraph.text.placeholders import is_placeholder

__all__ = ["Mark", "Symbols"]

_NUMBERED = re.compile(r"(\D{1,40}?)[\s\-#.]*\d[\d.]*")
_NEGATED = re.compile(r"(?:not an?|not|non|no longer|no|kein|nicht)[ -]+(.+)", re.IGNORECASE)
_ID = re.compile(r"(?<![\w-])[A-Z]{2,3}[ #-]?\d{1,4}(?![\w-]|[.,]\d| ?[±+°%])")
_BLANKS = set("-–—_./\\ ")


class Mark(NamedTuple):
    """A special characteristic class.

    An unknown symbol has no name or rank. ``number`` is set if the cell contains an id, such as "CC-03".
    """

    name: str
    rank: int | None
    number: str = ""


class Symbols:
    """A table of class symbols: the built-in one, or a company's own."""

    def __init__(self, table: Mapping[str, Any] | None = None, source: str = "symbols.toml") -> None:
        data = read_toml(data_path("ontology", "symbols.toml")) if table is None else table
        try:
            self._not_special = {key(symbol) for symbol in _string_list(data.get("not_special", []))}
            self._marks = {
                key(symbol): Mark(name, int(entry["rank"]))
                for name, entry in data["classes"].items()
                for symbol in _string_list(entry["symbols"])
            }
        except (KeyError, TypeError, ValueError, AttributeError) as error:
            raise BadInput(
                f'{source}: a symbol table needs, for each class, [classes.NAME] with rank = 1 and symbols = ["CC"].'
            ) from error

    def is_operator_safety(self, typed: str) -> bool:
        """Return whether a cell contains OS (operator safety), or another symbol of the same class."""
        operator_safety, parts = self._marks.get("os"), [key(part) for part in re.split(r"[\s,/;()]+", typed)]
        return "os" in parts or (
            operator_safety is not None
            and any(self._marks.get(each) == operator_safety for each in (key(typed), *parts))
        )

    def split_id(self, text: str) -> tuple[str, str]:
        """Split a text into a characteristic id and the rest. The id is empty unless the text contains exactly one.

        >>> Symbols().split_id("Gap 2 mm max (SC-12)")
        ('SC-12', 'Gap 2 mm max')
        """
        found = [each for each in _ID.finditer(text) if (mark := self.mark(each[0])) and mark.number]
        if len(found) != 1:
            return "", text
        rest = f"{text[: found[0].start()]}{text[found[0].end() :]}".replace("()", "").replace("[]", "")
        return found[0][0], rest.strip(" ,:;")

    def mark(self, typed: str) -> Mark | None:
        """Return the class in a cell, or None if the cell does not mark a special characteristic."""
        if known := self._marks.get(key(typed)):
            return known
        # In a Class column, "X" and symbols such as "*" are marks. In other columns they are placeholders.
        if set(typed) <= _BLANKS or key(typed) in self._not_special:
            return None
        if (negated := _NEGATED.fullmatch(typed)) and key(negated[1]) in self._marks:
            return None
        if is_placeholder(typed) and key(typed) not in ("x", "tbd") and any(map(str.isalnum, typed)):
            return None
        if (numbered := _NUMBERED.fullmatch(typed)) and (known := self._marks.get(key(numbered[1]))):
            return known._replace(number=typed)
        parts = [self._marks[key(part)] for part in re.split(r"[\s,/;()]+", typed) if key(part) in self._marks]
        return max(parts, key=lambda each: each.rank or 0, default=Mark("", None))


def _string_list(value: object) -> list[str]:
    """Return the value if it is a list of strings. Otherwise raise TypeError."""
    if not isinstance(value, list) or not all(isinstance(each, str) for each in value):
        raise TypeError
    return value
