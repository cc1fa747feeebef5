"""Parse severity, occurrence and detection ratings, and compute the RPN and the action priority."""

import math
import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

__all__ = [
    "SAFETY",
    "SCALE_RANGE",
    "TEN_POINT",
    "Rating",
    "Ratings",
    "action_priority",
    "parse_rating",
    "power_of_ten",
    "ratings_of",
    "scale_top",
    "split_change",
    "split_ratings",
]

Rating = int | float

TEN_POINT = "1-10"

SCALE_RANGE = re.compile(r"(?<!\d)[01]\s*(?:[-–~_]|_?to_?|\.\.+)\s*(\d{1,3})(?!\d)")
"""Matches a range such as "1-10" or "1 to 5". Its group is the highest rating."""

SAFETY = 9
"""The lowest severity on the 1-10 scale that indicates a safety or regulatory effect."""

_NUMBER = r"(\d{1,9}(?:[.,]\d{1,12})?(?:[eE][-+]?\d{1,2})?|[.,]\d{1,12})"
_TRAFFIC_LIGHTS = " \ufe0f🔴🟠🟡🟢🔵⚪🟥🟧🟨🟩"  # Only colours: another symbol beside a rating may be a class.
_PATTERNS = (
    re.compile(rf"(?:[SODsod]\s*[=:]\s*)?[(\[]?{_NUMBER}[)\]]?\.?\*?"),  # 7, 7.0, (7), S=7
    re.compile(rf"{_NUMBER}\s*(?:[-–—:=.)]\s*|[(\[])[^\W\d].*", re.DOTALL),  # 7 - High, 7 (High)
    re.compile(r"[SODPL](10|[1-9])(?:\s*(?:[-–—:]\s*|[(\[])[^\W\d].*)?", re.DOTALL),  # S7, P2 (Low)
    re.compile(rf"{_NUMBER}\s+[^\W\d]\D*"),  # 7 High, but not "1 in 500"
    re.compile(rf"[^\W\d]\D*?\s*(?:[(\[]|\s[-–—]\s|[:=]\s*){_NUMBER}[)\]]?"),  # High (7), High - 7
)
_LETTERED = re.compile(
    r"[\s,;/x×]*".join(rf"{letter} ?[:：=]? ?(10|\d)" for letter in "SOD") + r"(?:[\s,;/]+(?:AP|RPN)\b.*)?"
)
_CHANGE = re.compile(r"(\d{1,4}) ?(?:→|⇒|➔|->|=>) ?(\d{1,4})")
_MAX_RANK_DIGITS = 2
_LONG_CELL_LENGTH = 100
_MAX_EXACT_INTEGER = 2**53


@lru_cache(maxsize=4096)
def parse_rating(text: str) -> Rating | None:
    """Return the number in a rating cell, or None for a letter, a word or a range.

    If the cell has several lines of ratings, one for each effect, return the highest.

    >>> [parse_rating(text) for text in ("7.0", "7 - High", "High (7)", ".005", "B", "N/A", "3-4", "1 in 500")]
    [7, 7, 7, 0.005, None, None, None, None]
    >>> [parse_rating(text) for text in ("🔴 8", "3 🟢", "▽ 9", "1/10")]
    [8, 3, None, None]
    """
    lines = text.split()
    if "\n" in text and all(line.isdecimal() and len(line) <= _MAX_RANK_DIGITS for line in lines):
        return max(map(int, lines))
    if len(text) > _LONG_CELL_LENGTH:
        text = " ".join(lines)  # Long runs of spaces make the patterns slow.
    for pattern in _PATTERNS:
        if match := pattern.fullmatch(text.strip().strip(_TRAFFIC_LIGHTS)):
            value = float(match[1].replace(",", "."))
            return int(value) if value.is_integer() and value < _MAX_EXACT_INTEGER else value
    return None


def split_ratings(text: str) -> tuple[str, ...]:
    """Split a cell that contains only S, O and D into the three values. Otherwise return ().

    >>> split_ratings("9/4/3"), split_ratings("9 x 4 x 3"), split_ratings("108")
    (('9', '4', '3'), ('9', '4', '3'), ())
    >>> split_ratings("S: 9 O: 4 D: 3"), split_ratings("S9 O4 D3, RPN 108")
    (('9', '4', '3'), ('9', '4', '3'))
    """
    match = re.fullmatch(r"\s*[/x×*·,-]\s*".join([r"(10|\d)"] * 3), text) or _LETTERED.fullmatch(text)
    return match.groups() if match else ()


def split_change(text: str) -> tuple[str, ...]:
    """Split a cell that contains only the values before and after an action. Otherwise return ().

    >>> split_change("5 → 2"), split_change("5-2")
    (('5', '2'), ())
    """
    match = _CHANGE.fullmatch(text)
    return match.groups() if match else ()


class Ratings(NamedTuple):
    """One set of S, O and D. Any may be missing."""

    severity: Rating | None
    occurrence: Rating | None
    detection: Rating | None

    @property
    def rpn(self) -> Rating | None:
        """Return the risk priority number, S x O x D, or None if a rating is missing."""
        if self.severity is None or self.occurrence is None or self.detection is None:
            return None
        return round(self.severity * self.occurrence * self.detection, 12)


def ratings_of(fields: Mapping[str, str], prefix: str = "") -> Ratings:
    """Return a record's initial ratings, or its revised ones with the prefix ``revised_``. A 0 counts as missing."""
    get = fields.get
    return _ratings(get(prefix + "severity", ""), get(prefix + "occurrence", ""), get(prefix + "detection", ""))


@lru_cache(maxsize=4096)
def _ratings(*cells: str) -> Ratings:
    return Ratings(*(parse_rating(each) or None for each in cells))


# The AIAG-VDA action priority table. Each band is given by its lowest rank. _PRIORITIES has one row for each
# severity band, one string in the row for each occurrence band, and one letter in the string for each detection band.
_SEVERITY_BANDS = (1, 2, 4, 7, 9)
_OCCURRENCE_BANDS = (1, 2, 4, 6, 8)
_DETECTION_BANDS = (1, 2, 5, 7)
_PRIORITIES = (
    ("LLLL", "LLLL", "LLLL", "LLLL", "LLLL"),
    ("LLLL", "LLLL", "LLLL", "LLLL", "LLMM"),
    ("LLLL", "LLLL", "LLLM", "LMMM", "MMHH"),
    ("LLLL", "LLMM", "MMMH", "MHHH", "HHHH"),
    ("LLLL", "LLMH", "MHHH", "HHHH", "HHHH"),
)


def action_priority(ratings: Ratings, scale: str = TEN_POINT) -> str | None:
    """Return the action priority H, M or L, or None unless all three ratings are integers on a 1-10 scale.

    >>> action_priority(Ratings(9, 2, 5)), action_priority(Ratings(5, 5, 5), "1-5")
    ('M', None)
    """
    ranks = [rank for rank in ratings if isinstance(rank, int) and 1 <= rank <= 10]
    if scale != TEN_POINT or len(ranks) < 3:
        return None
    s, o, d = map(bisect_right, (_SEVERITY_BANDS, _OCCURRENCE_BANDS, _DETECTION_BANDS), ranks)
    return _PRIORITIES[s - 1][o - 1][d - 1]


def scale_top(scale: str) -> int | None:
    """Return the highest rating of a scale, or None if the text is not a range.

    >>> scale_top("1-5"), scale_top("1 to 10"), scale_top("")
    (5, 10, None)
    """
    match = SCALE_RANGE.fullmatch(scale)
    return int(match[1]) if match else None


def power_of_ten(ratios: Iterable[float]) -> float:
    """Return the power of ten that is nearest to most of the ratios, or 1 if there are none.

    A hazard index that uses a probability is often S x O times such a factor.

    >>> power_of_ten([100, 98.5, 1]), power_of_ten([])
    (100, 1)
    """
    exponents = Counter(round(math.log10(ratio)) for ratio in ratios)
    factor: float = 10 ** exponents.most_common(1)[0][0] if exponents else 1
    return factor
