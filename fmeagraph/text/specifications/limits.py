"""Parse and compare the limits in a specification. For example, "45 +/- 3 Nm" equals "42-48 Nm"."""

import math
import re
import unicodedata
from decimal import Decimal
from enum import StrEnum, auto
from functools import cache, lru_cache, partial
from typing import NamedTuple

from fmeagraph.text.specifications.units import LENGTH, UNIT, unit_of

__all__ = [
    "Limits",
    "ParsedSpecification",
    "equal_limits",
    "far_apart",
    "parse_characteristic",
    "parse_specification",
    "same_limits",
]

_NUMBER = r"(?:(?<![\w.)])-)?(?:\d+(?:[.,]\d+)?|\.\d+)"
_MEGA = re.compile(r"M(?=Ω|[Oo]hm)")
_POWER = re.compile(
    r"(?<![\w.,])(\d{1,4}(?:[.,]\d{1,4})?)(?:[eE](?=[-+])| ?[x×*·] ?10(?:\^|(?=⁻|-\d )))([-+−⁻]?[\d⁰¹²³⁴-⁹]{1,2})\b"
)
_MILLIMETRE = 1e-3
_MAX_PLUS_TOLERANCE, _MAX_MINUS_TOLERANCE = 0.5, 0.25  # For a one-sided tolerance, as a share of the size.
_DIFFERENT_FEATURE_RATIO = 2
_MAX_LABEL_LENGTH = 40
# Values in these units are never given to three decimal places, so "1,800" means 1800.
_THOUSANDS_UNITS = {"n", "rpm", "psi", "lbf", "lb", "lbs", "ppm", "h", "hz", "w", "mpa", "kpa", "hv", "°c", "°f"}
_MINUTES = re.compile(r"(?<![\w.,])(\d{1,3}) ?° ?(\d{1,2}) ?['′](?: ?(\d{1,2}) ?(?:\"|''|′′))?")
_INCHES = re.compile(r"(?<=\d) ?(?:\"|in\b\.?(?![-·.* ]?lb)(?= ?(?:$|[,;)±+]|min\b|max\b|\w\b)))")
_TEST_LOAD = re.compile(r"(?<=\d)( ?hv) ?(?:0[.,]\d+|[135]0?)\b(?![.,]\d| ?[-~±])")
_SCALE_FIRST = re.compile(
    r"(?<!\w)(?<!\d )(hv|hrc|hrb|hra|hbw?) ?(\d[\d.]*(?: ?(?:-|–|~|to|±|\+/-) ?\d[\d.]*)?)(?![\d.]| \d)"
)
_SYMBOL_FIRST = re.compile(r"\b(r|sr|r[aqtz]|dc|ac)(?=\d)")
_GREATER = r"(?:more|greater|larger|bigger|higher|longer|thicker|wider|deeper|heavier) than|above|over|exceed(?:s|ing)?"
_GREATER += r"|beyond|über|größer(?: als)?|>(?!=)"
_SMALLER = r"(?:less|fewer|smaller|lower|shorter|thinner|narrower|shallower|lighter) than|below|under"
_SMALLER += r"|unter|kleiner(?: als)?|<(?!=)"
_AT_LEAST = r"min\.?|minimum(?: of)?|at least|≥|≧|>=|mind\.?|mindestens|mini|mín\.?|不[小少低]于|至少|最小"
_AT_MOST = r"max\.?|maximum(?: of)?|at most|up to|within|≤|≦|<=|höchstens|maximal|maxi|máx\.?|不[大高]于|不超过|最大"
_OR_MORE = r"min(?:imum|i)?\b\.?|at least(?! ?\d)|(?:or|and) (?:more|larger|greater|higher|longer|above|over)|以上"
_OR_LESS = r"max(?:imum|i)?\b\.?|at most(?! ?\d)|(?:or|and) (?:less|smaller|lower|shorter|below|under)|以下|以内"
_DECIMAL_COMMA = re.compile(r",(?!\d00$)\d+$")
_CLAUSE = re.compile(r"[;,(:]|\. ")
_NEGATION = re.compile(r"\b(?:no|not|never|without|free (?:of|from)|keine?|nicht)\b")
_NEGATION_AT_END = re.compile(r"\b(?:no|not|never|nicht)(?: be| to)? $")
_REQUIRED = re.compile(r"\b(?:spec\w*|req\w*|shall|must|should|target|soll)\b")
_BRACKETED = re.compile(r"\((min|max)(?:imum|\.)?\)")
_LEADING = re.compile(r"(min|max)(?:imum|\.)? (?=\w)")
# The groups a, b and c are the numbers in text order. The unit may follow the first number, the last one, or both.
_A = rf"(?P<a>{_NUMBER}) ?(?P<first>{UNIT})?"
_UNIT = rf" ?(?P<unit>{UNIT})?"
_SIGNED = r"[-+] ?[\d.,]*\d"


class _Notation(StrEnum):
    """A way of writing limits."""

    TOLERANCE = auto()  # 10 +/- 0.1
    TWO_OFFSETS = auto()  # 10 +0.2/-0.1
    ONE_OFFSET = auto()  # 10 +0.2
    RANGE = auto()  # 9 to 11
    PAIR = auto()  # 8.90/9.00
    BETWEEN = auto()  # between 9 and 11
    MIN_MAX = auto()  # min 9, max 11
    MIN_MAX_AFTER = auto()  # 9 min, 11 max
    MIN_AFTER = auto()  # 9 min
    MAX_AFTER = auto()  # 11 max
    MAX = auto()  # max 11
    MIN = auto()  # min 9
    GREATER = auto()  # more than 9
    SMALLER = auto()  # less than 11
    DEVIATION = auto()  # +/- 0.1
    NOMINAL = auto()  # 10 mm


# The patterns are tried in this order.
_NOTATIONS = {
    _Notation.TOLERANCE: rf"{_A}(?: ?\(|,)? ?(?:\+ ?/? ?-|±) ?(?P<b>{_NUMBER}){_UNIT}",
    _Notation.TWO_OFFSETS: (
        rf"{_A} ?\(?(?P<b>{_SIGNED}|(?<= )0)(?: ?/ ?| ?(?=[-+])| )(?P<c>{_SIGNED}|0(?![.,]?\d)){_UNIT}"
    ),
    _Notation.ONE_OFFSET: rf"{_A} ?(?P<b>\+ ?[\d.,]*\d|-0[.,]\d+){_UNIT}",
    _Notation.RANGE: rf"(?:between |from )?{_A} ?(?:-|–|~|至|to|\.{{2,3}}|bis) ?\+?(?P<b>{_NUMBER}){_UNIT}",
    # Both numbers must have the same number of decimal places. Otherwise it could be a fraction or two sizes.
    _Notation.PAIR: (
        r"(?=\d+[.,]\d\d ?/ ?\d+[.,]\d\d\b|\d+[.,]\d{3} ?/ ?\d+[.,]\d{3}\b)"
        rf"{_A}/ ?(?P<b>{_NUMBER}){_UNIT}"
    ),
    _Notation.BETWEEN: rf"between {_A} and (?P<b>{_NUMBER}){_UNIT}",
    _Notation.MIN_MAX: rf"(?:{_AT_LEAST}):? ?{_A}[ ,;/]*(?:and )?(?:{_AT_MOST}):? ?(?P<b>{_NUMBER}){_UNIT}",
    _Notation.MIN_MAX_AFTER: rf"{_A} ?(?:{_OR_MORE})[ ,;/]*(?P<b>{_NUMBER}){_UNIT} ?(?:{_OR_LESS})",
    _Notation.MIN_AFTER: rf"{_A} ?(?:{_OR_MORE})",
    _Notation.MAX_AFTER: rf"{_A} ?(?:{_OR_LESS})",
    _Notation.MAX: rf"(?:{_AT_MOST}):? ?(?:diameter |r[aqtz]? )?{_A}",
    _Notation.MIN: rf"(?:{_AT_LEAST}):? ?(?:diameter |r[aqtz]? )?{_A}",
    _Notation.GREATER: rf"(?:(?:no|not) )?(?:{_GREATER}) ?{_A}",
    _Notation.SMALLER: rf"(?:(?:no|not) )?(?:{_SMALLER}) ?{_A}",
    _Notation.DEVIATION: rf"(?:\+ ?/? ?-|±) ?{_A}",
    _Notation.NOMINAL: rf"(?P<a>{_NUMBER}) ?(?P<first>{UNIT})",
}


@cache
def _patterns() -> dict[_Notation, re.Pattern[str]]:
    """Compile the patterns on first use, because compiling them is slow."""
    return {
        notation: re.compile(rf"(?:(?<![\w.,])|(?=[<>≤≥≦≧±])|(?<=[\u3000-\u9fff])){pattern}")
        for notation, pattern in _NOTATIONS.items()
    }


class Limits(NamedTuple):
    """An interval in the unit as typed, which may be empty. For a nominal value, ``low`` equals ``high``."""

    low: float
    high: float
    unit: str
    deviation: bool = False
    """Whether it is a tolerance with no size before it: "+/- 0.1 mm"."""

    @property
    def bounded(self) -> bool:
        """Return whether this is a limit or a range, as opposed to a nominal value."""
        return self.low != self.high

    @property
    def quantity(self) -> str:
        """Return the physical quantity that the unit measures, or "" if there is no unit."""
        return unit_of(self.unit).quantity if self.unit else ""

    def in_base_unit(self) -> tuple[float, float]:
        """Convert the interval to the base unit of its quantity."""
        size = unit_of(self.unit).size if self.unit else 1
        return self.low * size, self.high * size

    def _unitless_intervals(self) -> list[tuple[float, float]]:
        """List how the interval could be written with no unit: as typed and, as drawings do for lengths, in mm."""
        intervals = [(self.low, self.high)]
        if self.quantity == LENGTH:
            low, high = self.in_base_unit()
            intervals.append((low / _MILLIMETRE, high / _MILLIMETRE))
        return intervals

    def spans(self) -> list[tuple[float, float]]:
        """List the interval in every unit that ``in_common_units`` may convert it to."""
        return [*self._unitless_intervals(), self.in_base_unit()]

    def in_common_units(self, other: "Limits") -> list[tuple[float, float, float, float]]:
        """List the ways to express both intervals in the same unit, as (low, high, other low, other high).

        The list is empty if they measure different quantities.
        """
        if self.unit and other.unit:
            return [(*self.in_base_unit(), *other.in_base_unit())] if self.quantity == other.quantity else []
        return [(*ours, *theirs) for ours in self._unitless_intervals() for theirs in other._unitless_intervals()]


class ParsedSpecification(NamedTuple):
    """A characteristic's text, split into name and limits. ``labelled`` pairs limits with the word before them."""

    name: str
    limits: tuple[Limits, ...]
    labelled: tuple[tuple[str, Limits], ...]


def _is_reversed(match: re.Match[str], failing: bool) -> bool:
    """Return whether a comparison describes the defect, as in "no pore over 1 mm", instead of the requirement."""
    clause = _CLAUSE.split(match.string[: match.start()])[-1]
    negated = bool(_NEGATION.match(match[0]) or _NEGATION_AT_END.search(clause))
    if failing and not _REQUIRED.search(clause):
        return not negated
    return negated or bool(_NEGATION.search(clause))


def _parse_limits(notation: _Notation, match: re.Match[str], failing: bool) -> Limits | None:
    """Return the limits in a match, or None if its units or numbers do not fit the notation."""
    groups = match.groupdict()
    first_unit, last_unit = groups.get("first"), groups.get("unit")
    unit = first_unit or last_unit or ""
    a, b, c = _parse_numbers([groups.get(name) or "0" for name in "abc"], unit)
    if first_unit and last_unit and first_unit != last_unit:
        factor = _conversion_factor(last_unit, first_unit, a)
        if factor is None:
            return None
        b, c = b * factor, c * factor
    if not _is_plausible_offset(notation, a, b):
        return None
    if notation in (_Notation.GREATER, _Notation.SMALLER):
        is_minimum = (notation is _Notation.GREATER) != _is_reversed(match, failing)
        notation = _Notation.MIN if is_minimum else _Notation.MAX
    ends = _interval_ends(notation, a, b, c)
    return Limits(min(ends), max(ends), unit, notation is _Notation.DEVIATION)


def _parse_numbers(typed: list[str], unit: str) -> list[float]:
    """Parse the numbers of one specification. If one has a decimal comma, all have: "12,000 to 12,018"."""
    if unit not in _THOUSANDS_UNITS and any(map(_DECIMAL_COMMA.search, typed)):
        typed = [each.replace(",", ".") for each in typed]
    return [_parse_number(each, unit) for each in typed]


def _conversion_factor(from_unit: str, to_unit: str, size: float) -> float | None:
    """Return the factor between two units, or None if they are incompatible. "%" means a percentage of ``size``."""
    if from_unit == "%":
        return abs(size) / 100
    source, target = unit_of(from_unit), unit_of(to_unit)
    if source.quantity == target.quantity:
        return source.size / target.size
    # The denominator of a rate is often written only once: "2 ml to 5 ml/min".
    return 1 if source.quantity.partition("/")[0] == target.quantity.partition("/")[0] else None


def _is_plausible_offset(notation: _Notation, size: float, offset: float) -> bool:
    """Return False if a one-sided tolerance is zero or too large: "0.5-0.8" is a range, and "2 + 3" is a sum."""
    one_sided = notation is _Notation.ONE_OFFSET or (notation is _Notation.TWO_OFFSETS and offset < 0)
    return not one_sided or 0 < abs(offset) <= size * (_MAX_PLUS_TOLERANCE if offset > 0 else _MAX_MINUS_TOLERANCE)


def _interval_ends(notation: _Notation, a: float, b: float, c: float) -> tuple[float, float]:
    """Return the two ends of the interval, in either order, from the numbers as they were written."""
    match notation:
        case _Notation.TOLERANCE:
            return a - b, a + b
        case _Notation.TWO_OFFSETS:
            return a + c, a + b
        case _Notation.ONE_OFFSET:
            return a, a + b
        case _Notation.MIN | _Notation.MIN_AFTER:
            return a, math.inf
        case _Notation.MAX | _Notation.MAX_AFTER:
            return -math.inf, a
        case _Notation.DEVIATION | _Notation.NOMINAL:
            return a, a
        case _:
            return a, b


def _word_before(text: str, end: int) -> str:
    return text[max(end - _MAX_LABEL_LENGTH, 0) : end].rstrip(" :=").rpartition(" ")[2]


def _parse_number(typed: str, unit: str) -> float:
    """Parse a number. The comma separates thousands in "1,800 N", but is a decimal comma in "1,800 mm"."""
    thousands = r"(?<!^0),(?=\d{3}$)" if unit in _THOUSANDS_UNITS else r"(?<=[1-9]),(?=000$)"
    digits = re.sub(thousands, "", typed.replace(" ", "")).replace(",", ".")
    return float(digits) if digits.count(".") < 2 else math.nan


def _expand_power(power: re.Match[str]) -> str:
    """Write 1e-4 as 0.0001, so that it is not read as a range."""
    exponent = unicodedata.normalize("NFKC", power[2]).replace("−", "-")
    return f"{Decimal(power[1].replace(',', '.')).scaleb(int(exponent)):f}"


def _decimal_degrees(angle: re.Match[str]) -> str:
    return f"{int(angle[1]) + int(angle[2]) / 60 + int(angle[3] or 0) / 3600:.12g}°"


def _normalised(text: str) -> str:
    """Convert a text to lower case, and rewrite special notations so that the patterns can match them."""
    text = _MEGA.sub("meg", unicodedata.normalize("NFKC", _POWER.sub(_expand_power, text.replace("º", "°"))))
    text = " ".join(re.sub("[Øø⌀φΦ]", " diameter ", text).lower().replace("−", "-").replace("’", "'").split())
    text = _BRACKETED.sub(r"\1", text)
    if not any(map(str.isdigit, text)):
        return text
    text = _INCHES.sub(" inch", _MINUTES.sub(_decimal_degrees, text))
    text = _SCALE_FIRST.sub(r"\2 \1", _TEST_LOAD.sub(r"\1", text))
    return _SYMBOL_FIRST.sub(r"\1 ", text)


@lru_cache(maxsize=1 << 14)
def parse_specification(text: str, failing: bool = False) -> ParsedSpecification:
    """Split a characteristic's text into its name and its limits.

    >>> parse_specification("Bolt torque 45 +/- 3 Nm")[:2]
    ('bolt torque', (Limits(low=42.0, high=48.0, unit='nm', deviation=False),))

    With ``failing``, the text is a failure. A comparison then describes the defect, so the limit is its opposite.

    >>> parse_specification("Skin thinner than 2 mm", True).limits == parse_specification("2 mm min").limits
    True
    """
    rest = _normalised(text)
    found = []

    def extract(notation: _Notation, match: re.Match[str]) -> str:
        if (limits := _parse_limits(notation, match, failing)) is None:
            return match[0]
        found.append((_word_before(match.string, match.start()), limits))
        return " ; "

    for notation, pattern in _patterns().items():
        if any(map(str.isdigit, rest)):
            rest = pattern.sub(partial(extract, notation), rest)
    return ParsedSpecification(
        " ".join(rest.replace(";", " ").split()),
        tuple(each for _, each in found),
        tuple(each for each in found if each[0].isalpha()),
    )


def parse_characteristic(text: str, specification: str, failing: bool = False) -> tuple[str, tuple[Limits, ...]]:
    """Return a characteristic's name and limits, which may be spread over its name and specification cells.

    >>> parse_characteristic("Minimum wall", "3 mm") == parse_characteristic("Wall 3 mm min", "")
    True
    """
    name, own, _ = parse_specification(text, failing)
    limits = parse_specification(specification).limits or own
    if own and limits is not own and limits[0].deviation:
        limits = parse_specification(f"{text} {specification}").limits
    if len(limits) == 1 and (bound := _LEADING.match(name)):
        (one,) = limits
        bounded = one._replace(high=math.inf) if bound[1] == "min" else one._replace(low=-math.inf)
        if one == bounded or (one.low == one.high and not one.deviation):
            return name[bound.end() :], (bounded,)
    return name, limits


def equal_limits(one: Limits, other: Limits) -> bool:
    """Return whether two intervals are equal after unit conversion."""
    return any(all(math.isclose(b[i], b[i + 2], abs_tol=1e-15) for i in (0, 1)) for b in one.in_common_units(other))


def far_apart(ours: tuple[Limits, ...], theirs: tuple[Limits, ...]) -> bool:
    """Return whether one size is over twice the other, which means another feature and not an outdated limit.

    >>> gap = parse_specification("5 +/- 0.2 mm").limits
    >>> [far_apart(gap, parse_specification(text).limits) for text in ("18 +/- 0.1 mm", "7 mm")]
    [True, False]
    """
    pairs = [one.in_common_units(other) for one in ours for other in theirs]
    return bool(pairs) and all(ways and all(_far_apart(*both) for both in ways) for ways in pairs)


def _far_apart(low: float, high: float, other_low: float, other_high: float) -> bool:
    return 0 < _DIFFERENT_FEATURE_RATIO * high < other_low or 0 < _DIFFERENT_FEATURE_RATIO * other_high < low


def same_limits(ours: tuple[Limits, ...], theirs: tuple[Limits, ...]) -> bool | None:
    """Return True if two specifications are the same, False if they differ, and None if one lacks the detail to tell.

    >>> torque = parse_specification("45 +/- 3 Nm").limits
    >>> texts = ("42-48 Nm", "42-49 Nm", "45 Nm", "to drawing")
    >>> [same_limits(torque, parse_specification(text).limits) for text in texts]
    [True, False, None, None]
    """
    if not ours or not theirs:
        return None
    if len(ours) == len(theirs) == 1 and ours[0].bounded == theirs[0].bounded:
        return equal_limits(ours[0], theirs[0])  # Fast path for the most common case.
    (our_ranges, our_nominals), (their_ranges, their_nominals) = _split_nominals(ours), _split_nominals(theirs)
    if our_ranges and their_ranges:
        # Next to limits, nominal values are test conditions ("at 200 bar"), which one side may leave out.
        conditions_agree = not (our_nominals and their_nominals) or _equal_sets(our_nominals, their_nominals)
        return conditions_agree and _equal_sets(our_ranges, their_ranges)
    if not our_ranges and not their_ranges:
        return _equal_sets(our_nominals, their_nominals)
    ranges, values = (our_ranges, their_nominals) if our_ranges else (their_ranges, our_nominals)
    return None if _allows_any(ranges, values) else False


def _split_nominals(limits: tuple[Limits, ...]) -> tuple[list[Limits], list[Limits]]:
    """Split limits into the ranges and the nominal values."""
    return [each for each in limits if each.bounded], [each for each in limits if not each.bounded]


def _equal_sets(ours: list[Limits], theirs: list[Limits]) -> bool:
    """Return whether every interval in each list has an equal one in the other list."""
    directions = ((ours, theirs), (theirs, ours))
    return all(any(equal_limits(a, b) for b in others) for own, others in directions for a in own)


def _allows_any(ranges: list[Limits], values: list[Limits]) -> bool:
    """Return whether any value fits any range. If some values are bare tolerances, only those are compared."""
    compared = [each for each in values if each.deviation] or values
    return any(_allows(limits, value) for limits in ranges for value in compared)


def _allows(limits: Limits, value: Limits) -> bool:
    """Return whether a value fits the limits.

    A size may be anywhere within them. A bare tolerance must equal the upper limit: "+/- 0.1" is not "within 0.4".
    """
    return any(
        math.isclose(size, high) or (not value.deviation and (low <= size <= high or math.isclose(size, low)))
        for low, high, size, _ in limits.in_common_units(value)
    )
