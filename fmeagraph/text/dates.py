"""Find dates in text, in any common format.

A date such as 03/04/2025 is ambiguous. The order of day and month is decided once for the whole document.
"""

import datetime
import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from fmeagraph.datafiles import data_path, read_toml
from fmeagraph.model.lookup_words import unaccented

__all__ = ["DAY_FIRST", "MONTH_FIRST", "FoundDate", "date_order", "find_date"]

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"

_TIME = r"(?:[ T]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AaPp][Mm])?(?:Z|[+-]\d\d:?\d\d)?)?"
_NAME = r"(?P<name>[^\W\d_]{3,12})\.?"
_DAY = r"(?P<a>\d\d?)(?:st|nd|rd|th|er|º)?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_GAP = r"(?:[-./, ]{0,2}| de | of )"
_PATTERNS = [
    re.compile(rf"(?<![\d./]){pattern}{_TIME}(?![\d/]|\.\d)")
    for pattern in (
        r"(?P<year>\d{4}) ?[-./年년] ?(?P<month>\d\d?) ?[-./月월] ?(?P<a>\d\d?)[日일]?",
        rf"(?P<a>\d\d?)(?P<mark>[-./]) ?(?P<b>\d\d?)(?P=mark) ?{_YEAR}",
        rf"{_DAY}{_GAP}{_NAME}{_GAP}{_YEAR}",
        rf"\b{_NAME} ?{_DAY}(?:, ?|[ -]){_YEAR}",
        r"^(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<a>\d\d)$",
    )
]
_EXCEL_SERIAL = re.compile(r"[2-6]\d{4}(?:\.\d+)?")
_EXCEL_EPOCH = datetime.date(1899, 12, 30)
_CENTURY_PIVOT = 70  # A two-digit year from this value up is 19xx. A lower one is 20xx.
_MAX_TEXT_LENGTH = 500


class FoundDate(NamedTuple):
    """A date found in a text, in ISO format for both orders of day and month. An invalid one is empty."""

    day_first: str
    month_first: str
    rest: str

    def iso(self, order: str) -> str:
        """Return the date in ISO format, or "" if it is ambiguous and ``order`` is unknown."""
        readings = {self.day_first, self.month_first} - {""}
        if len(readings) == 1:
            return readings.pop()
        return {DAY_FIRST: self.day_first, MONTH_FIRST: self.month_first}.get(order, "")


@cache
def _months() -> list[tuple[str, int]]:
    names = read_toml(data_path("ontology", "months.toml")).values()
    return [(unaccented(name), number) for year in names for number, name in enumerate(year, 1)]


def _month_number(name: str) -> int:
    """Return the number of the only month that starts with ``name``, or 0."""
    numbers = {number for full, number in _months() if full.startswith(unaccented(name))}
    return numbers.pop() if len(numbers) == 1 else 0


def _iso(year: str, month: int, day: int) -> str:
    """Return a date in ISO format, or "" if it is invalid."""
    century = 0
    if len(year) != 4:
        century = 1900 if int(year) >= _CENTURY_PIVOT else 2000
    try:
        return datetime.date(century + int(year), month, day).isoformat()
    except ValueError:
        return ""


@lru_cache(maxsize=4096)
def find_date(text: str) -> FoundDate | None:
    """Find the first date in a text. ``rest`` is the text without the date.

    >>> find_date("Tool room, 23/10/2027")
    FoundDate(day_first='2027-10-23', month_first='', rest='Tool room')
    >>> {find_date(text).iso("") for text in ("4 März 2025", "Mar 4th, 2025", "04-Mar-25", "2025年3月4日", "45720")}
    {'2025-03-04'}
    """
    text = unicodedata.normalize("NFKC", text[:_MAX_TEXT_LENGTH])
    if _EXCEL_SERIAL.fullmatch(text):  # An Excel date cell that has lost its number format.
        day = (_EXCEL_EPOCH + datetime.timedelta(int(float(text)))).isoformat()
        return FoundDate(day, day, "")
    for pattern in _PATTERNS:
        for match in pattern.finditer(text):
            parts = match.groupdict()
            year, first = parts["year"], int(parts["a"])
            if "b" in parts:
                # A date with full stops is read day-first, unless that gives an invalid date.
                day_first, month_first = _iso(year, int(parts["b"]), first), _iso(year, first, int(parts["b"]))
                month_first = day_first if parts["mark"] == "." and day_first else month_first
            else:
                month = _month_number(parts["name"]) if "name" in parts else int(parts["month"])
                day_first = month_first = _iso(year, month, first)
            if day_first or month_first:
                rest = " ".join(f"{text[: match.start()]} {text[match.end() :]}".split())
                return FoundDate(day_first, month_first, rest.replace("( )", "").strip(" ,;:/-–"))
    return None


def date_order(dates: Iterable[FoundDate]) -> str:
    """Infer the order of day and month from the unambiguous dates. Return "" if there are none or they conflict."""
    orders = {DAY_FIRST if date.day_first else MONTH_FIRST for date in dates if "" in date[:2]}
    return orders.pop() if len(orders) == 1 else ""
