"""The limits in a characteristic's wording, so that "24 +/- 2 Nm" is seen to be "22-26 Nm"."""

import math
import re
import unicodedata
from decimal import Decimal
from functools import cache, lru_cache, partial
from typing import NamedTuple

from fmeagraph.text.specifications.units import LENGTH, UNIT, unit_of

__all__ = ["Limits", "Specified", "equal_limits", "far_apart", "same_limits", "specified", "specified_in"]

_N = r"(?:(?<![\w.)])-)?(?:\d+(?:[.,]\d+)?|\.\d+)"
_MEGA = re.compile(r"M(?=Ω|[Oo]hm)")
_POWER = re.compile(
    r"(?<![\w.,])(\d{1,4}(?:[.,]\d{1,4})?)(?:[eE](?=[-+])| ?[x×*·] ?10(?:\^|(?=⁻|-\d )))([-+−⁻]?[\d⁰¹²³⁴-⁹]{1,2})\b"
)
_MILLIMETRE = 1e-3
_WIDEST_PLUS, _WIDEST_MINUS = 0.5, 0.25  # The share of a size that a one-sided tolerance may be.
_NEVER_TO_THREE_PLACES = {"n", "rpm", "psi", "lbf", "lb", "lbs", "ppm", "h", "hz", "w", "mpa", "kpa", "hv", "°c", "°f"}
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
_DENIAL = re.compile(r"\b(?:no|not|never|without|free (?:of|from)|keine?|nicht)\b")
_DENIED_HERE = re.compile(r"\b(?:no|not|never|nicht)(?: be| to)? $")
_REQUIRED = re.compile(r"\b(?:spec\w*|req\w*|shall|must|should|target|soll)\b")
_BRACKETED = re.compile(r"\((min|max)(?:imum|\.)?\)")
_LEADING = re.compile(r"(min|max)(?:imum|\.)? (?=\w)")
_A, _UNIT = rf"(?P<a>{_N}) ?(?P<first>{UNIT})?", rf" ?(?P<unit>{UNIT})?"
_SIGNED = r"[-+] ?[\d.,]*\d"
_FORMS = {
    "tolerance": rf"{_A}(?: ?\(|,)? ?(?:\+ ?/? ?-|±) ?(?P<b>{_N}){_UNIT}",
    "offsets": rf"{_A} ?\(?(?P<b>{_SIGNED}|(?<= )0)(?: ?/ ?| ?(?=[-+])| )(?P<c>{_SIGNED}|0(?![.,]?\d)){_UNIT}",
    "offset": rf"{_A} ?(?P<b>\+ ?[\d.,]*\d|-0[.,]\d+){_UNIT}",
    "range": rf"(?:between |from )?{_A} ?(?:-|–|~|至|to|\.{{2,3}}|bis) ?\+?(?P<b>{_N}){_UNIT}",
    # As on a drawing: 8.90/9.00. Their places must agree, or it could be a fraction or two sizes.
    "pair": rf"(?=\d+[.,]\d\d ?/ ?\d+[.,]\d\d\b|\d+[.,]\d{{3}} ?/ ?\d+[.,]\d{{3}}\b){_A}/ ?(?P<b>{_N}){_UNIT}",
    "between": rf"between {_A} and (?P<b>{_N}){_UNIT}",
    "both": rf"(?:{_AT_LEAST}):? ?{_A}[ ,;/]*(?:and )?(?:{_AT_MOST}):? ?(?P<b>{_N}){_UNIT}",
    "both after": rf"{_A} ?(?:{_OR_MORE})[ ,;/]*(?P<b>{_N}){_UNIT} ?(?:{_OR_LESS})",
    "least after": rf"{_A} ?(?:{_OR_MORE})",
    "most after": rf"{_A} ?(?:{_OR_LESS})",
    "most": rf"(?:{_AT_MOST}):? ?(?:diameter |r[aqtz]? )?{_A}",
    "least": rf"(?:{_AT_LEAST}):? ?(?:diameter |r[aqtz]? )?{_A}",
    "greater": rf"(?:(?:no|not) )?(?:{_GREATER}) ?{_A}",
    "smaller": rf"(?:(?:no|not) )?(?:{_SMALLER}) ?{_A}",
    "deviation": rf"(?:\+ ?/? ?-|±) ?{_A}",
    "nominal": rf"(?P<a>{_N}) ?(?P<first>{UNIT})",
}


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    """Slow to compile, so that waits until they are needed."""
    return {
        form: re.compile(rf"(?:(?<![\w.,])|(?=[<>≤≥≦≧±])|(?<=[\u3000-\u9fff])){pattern}")
        for form, pattern in _FORMS.items()
    }


class Limits(NamedTuple):
    """An interval as typed. A nominal value has no width. ``unit`` may be empty."""

    low: float
    high: float
    unit: str
    deviation: bool = False
    """It is a tolerance with no size before it: "+/- 0.1 mm"."""

    @property
    def bounded(self) -> bool:
        """Whether it is a limit or a range, and not a nominal value."""
        return self.low != self.high

    @property
    def quantity(self) -> str:
        """What its unit measures. Empty if it has none."""
        return unit_of(self.unit).quantity if self.unit else ""

    def in_base_unit(self) -> tuple[float, float]:
        """Convert the interval to the base unit of its quantity."""
        size = unit_of(self.unit).size if self.unit else 1
        return self.low * size, self.high * size

    def _as_figures(self) -> list[tuple[float, float]]:
        """List what it may read without its unit. Drawings leave out "mm"."""
        low, high = self.in_base_unit()
        return [(self.low, self.high), *([(low / _MILLIMETRE, high / _MILLIMETRE)] * (self.quantity == LENGTH))]

    def spans(self) -> list[tuple[float, float]]:
        """List the interval in each form that ``against`` may give it."""
        return [*self._as_figures(), self.in_base_unit()]

    def against(self, other: "Limits") -> list[tuple[float, float, float, float]]:
        """List the ways to put both intervals in one unit. There is none if they measure different things."""
        if self.unit and other.unit:
            return [(*self.in_base_unit(), *other.in_base_unit())] * (self.quantity == other.quantity)
        return [(*ours, *theirs) for ours in self._as_figures() for theirs in other._as_figures()]


class Specified(NamedTuple):
    """A characteristic's wording, parted into its name and its limits. ``labelled`` has the word before each."""

    name: str
    limits: tuple[Limits, ...]
    labelled: tuple[tuple[str, Limits], ...]


def _is_reversed(match: re.Match[str], failing: bool) -> bool:
    """Whether a comparison names what is wrong, as in "no pore over 1 mm", and not what is required."""
    clause = _CLAUSE.split(match.string[: match.start()])[-1]
    denied = bool(_DENIAL.match(match[0]) or _DENIED_HERE.search(clause))
    if failing and not _REQUIRED.search(clause):
        return not denied
    return denied or bool(_DENIAL.search(clause))


def _limits(form: str, match: re.Match[str], failing: bool) -> Limits | None:
    """Work out the interval that a match states. None if its figures do not fit the form after all."""
    parts = match.groupdict()
    unit = parts.get("first") or parts.get("unit") or ""
    figures = [parts.get(name) or "0" for name in "abc"]
    if unit not in _NEVER_TO_THREE_PLACES and any(map(_DECIMAL_COMMA.search, figures)):
        figures = [each.replace(",", ".") for each in figures]  # As in "12,000 to 12,018".
    a, b, c = (_number(each, unit) for each in figures)
    if parts.get("first") and parts.get("unit") and parts["first"] != parts["unit"]:
        ours, theirs = unit_of(parts["first"]), unit_of(parts["unit"])
        relative = parts["unit"] == "%"
        if not relative and ours.quantity.partition("/")[0] != theirs.quantity.partition("/")[0]:
            return None
        factor = abs(a) / 100 if relative else theirs.size / ours.size if ours.quantity == theirs.quantity else 1
        b, c = b * factor, c * factor
    # "0.5-0.8" is a range, and "2 + 3" a sum.
    one_sided = form == "offset" or (form == "offsets" and b < 0)
    if one_sided and not 0 < abs(b) <= a * (_WIDEST_PLUS if b > 0 else _WIDEST_MINUS):
        return None
    if form in ("greater", "smaller"):
        form = "least" if (form == "greater") != _is_reversed(match, failing) else "most"
    low, high = {
        "tolerance": (a - b, a + b),
        "offsets": (a + c, a + b),
        "offset": (a, a + b),
        "least": (a, math.inf),
        "most": (-math.inf, a),
        "deviation": (a, a),
        "nominal": (a, a),
    }.get(form.split()[0], (a, b))
    return Limits(min(low, high), max(low, high), unit, form == "deviation")


def _word_before(text: str, end: int) -> str:
    return text[max(end - 40, 0) : end].rstrip(" :=").rpartition(" ")[2]


def _number(typed: str, unit: str) -> float:
    """In "1,800 N" the comma marks thousands, and in "1,800 mm" it may well be a decimal point."""
    thousands = r"(?<!^0),(?=\d{3}$)" if unit in _NEVER_TO_THREE_PLACES else r"(?<=[1-9]),(?=000$)"
    digits = re.sub(thousands, "", typed.replace(" ", "")).replace(",", ".")
    return float(digits) if digits.count(".") < 2 else math.nan


def _in_full(power: re.Match[str]) -> str:
    """1e-4 is 0.0001, and no range."""
    exponent = unicodedata.normalize("NFKC", power[2]).replace("−", "-")
    return f"{Decimal(power[1].replace(',', '.')).scaleb(int(exponent)):f}"


def _in_degrees(angle: re.Match[str]) -> str:
    return f"{int(angle[1]) + int(angle[2]) / 60 + int(angle[3] or 0) / 3600:.12g}°"


def _normalised(text: str) -> str:
    """Rewrite the notations that the forms do not read."""
    text = _MEGA.sub("meg", unicodedata.normalize("NFKC", _POWER.sub(_in_full, text.replace("º", "°"))))
    text = " ".join(re.sub("[Øø⌀φΦ]", " diameter ", text).lower().replace("−", "-").replace("’", "'").split())
    text = _BRACKETED.sub(r"\1", text)
    if not any(map(str.isdigit, text)):
        return text
    text = _INCHES.sub(" inch", _MINUTES.sub(_in_degrees, text))
    text = _SCALE_FIRST.sub(r"\2 \1", _TEST_LOAD.sub(r"\1", text))
    return _SYMBOL_FIRST.sub(r"\1 ", text)


@lru_cache(maxsize=1 << 14)
def specified(text: str, failing: bool = False) -> Specified:
    """Part a wording into its name and its limits.

    >>> specified("Bolt torque 24 +/- 2 Nm")[:2]
    ('bolt torque', (Limits(low=22.0, high=26.0, unit='nm', deviation=False),))

    In a ``failing`` text, a comparison says what is wrong, so the limit is its opposite.

    >>> specified("Skin thinner than 2 mm", True).limits == specified("2 mm min").limits
    True
    """
    rest = _normalised(text)
    found = []

    def take(form: str, match: re.Match[str]) -> str:
        if (limits := _limits(form, match, failing)) is None:
            return match[0]
        found.append((_word_before(match.string, match.start()), limits))
        return " ; "

    for form, pattern in _patterns().items():
        if any(map(str.isdigit, rest)):
            rest = pattern.sub(partial(take, form), rest)
    return Specified(
        " ".join(rest.replace(";", " ").split()),
        tuple(each for _, each in found),
        tuple(each for each in found if each[0].isalpha()),
    )


def specified_in(text: str, specification: str, failing: bool = False) -> tuple[str, tuple[Limits, ...]]:
    """A characteristic's name and limits, which its two cells may share between them.

    >>> specified_in("Minimum wall", "3 mm") == specified_in("Wall 3 mm min", "")
    True
    """
    name, own, _ = specified(text, failing)
    limits = specified(specification).limits or own
    if own and limits is not own and limits[0].deviation:
        limits = specified(f"{text} {specification}").limits
    if len(limits) == 1 and (bound := _LEADING.match(name)):
        (one,) = limits
        bounded = one._replace(high=math.inf) if bound[1] == "min" else one._replace(low=-math.inf)
        if one == bounded or (one.low == one.high and not one.deviation):
            return name[bound.end() :], (bounded,)
    return name, limits


def equal_limits(one: Limits, other: Limits) -> bool:
    """Whether two intervals are the same, in whatever units."""
    return any(all(math.isclose(b[i], b[i + 2], abs_tol=1e-15) for i in (0, 1)) for b in one.against(other))


def far_apart(ours: tuple[Limits, ...], theirs: tuple[Limits, ...]) -> bool:
    """Whether one size is twice the other. That is another feature, and not a specification that is out of date.

    >>> [far_apart(specified("6 +/- 0.1 mm").limits, specified(text).limits) for text in ("18 +/- 0.1 mm", "7 mm")]
    [True, False]
    """
    pairs = [one.against(other) for one in ours for other in theirs]
    return bool(pairs) and all(
        ways and all(0 < 2 * both[1] < both[2] or 0 < 2 * both[3] < both[0] for both in ways) for ways in pairs
    )


def same_limits(ours: tuple[Limits, ...], theirs: tuple[Limits, ...]) -> bool | None:
    """True if two specifications are the same, False if they differ, and None if one does not say enough.

    >>> torque = specified("24 +/- 2 Nm").limits
    >>> [same_limits(torque, specified(text).limits) for text in ("22-26 Nm", "22-27 Nm", "24 Nm", "to drawing")]
    [True, False, None, None]
    """
    if not ours or not theirs:
        return None
    if len(ours) == len(theirs) == 1 and (ours[0].low == ours[0].high) == (theirs[0].low == theirs[0].high):
        return equal_limits(ours[0], theirs[0])  # By far the commonest case.
    bounded = [[each for each in side if each.low != each.high] for side in (ours, theirs)]
    nominal = [[each for each in side if each.low == each.high] for side in (ours, theirs)]

    def agree(sides: list[list[Limits]]) -> bool:
        return all(any(equal_limits(a, b) for b in there) for here, there in (sides, sides[::-1]) for a in here)

    if all(bounded):
        # Beside limits, nominal values are the conditions of the test: "at 200 bar".
        return agree(bounded) and (not all(nominal) or agree(nominal))
    if not any(bounded):
        return agree(nominal)
    ranges, values = (bounded[0], theirs) if bounded[0] else (bounded[1], ours)
    values = tuple(each for each in values if each.deviation) or values
    return None if any(_allows(limits, value) for limits in ranges for value in values) else False


def _allows(limits: Limits, value: Limits) -> bool:
    """A size may lie anywhere within limits. A tolerance must be the limit: "+/- 0.1" is not "within 0.4"."""
    return any(
        math.isclose(size, high) or (not value.deviation and (low <= size <= high or math.isclose(size, low)))
        for low, high, size, _ in limits.against(value)
    )
