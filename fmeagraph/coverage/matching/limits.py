"""Grade how far the limits of a PFMEA row or a plan's line agree with the design's."""

import math
import re
from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache

from fmeagraph.text.specifications.limits import Limits, equal_limits, same_limits
from fmeagraph.text.specifications.units import HARDNESS_SCALES, is_decimal_multiple, unit_of, vickers

__all__ = ["AGREEING", "Agreement", "agreement", "bare_figures", "search_keys"]

_ROUNDING = 0.02  # How far a figure may move when it is converted from kgf or inches and rounded.
_HARDNESS_SCATTER = 0.04
_SHARE_OF_WIDTH = 0.2  # Neither may move a limit by more than this share of its range.
_FIGURE = re.compile(r"(?<![\w.,/-])\d{1,6}(?:[.,]\d{1,6})?(?![\w.,/-]?\d)(?!\w)")


class Agreement(Enum):
    """The closest first."""

    SAME_RANGE = auto()
    SAME_LIMIT = auto()  # One side only: many features have "0.1 max".
    CONVERTED = auto()  # The same after rounding, or on another hardness scale.
    SHARED_FIGURE = auto()  # A range that ends at the design's limit, or a nominal value that both give.
    UNKNOWN = auto()
    OTHER_QUANTITY = auto()
    DIFFERENT = auto()


AGREEING = frozenset((Agreement.SAME_RANGE, Agreement.SAME_LIMIT, Agreement.CONVERTED, Agreement.SHARED_FIGURE))


def bare_figures(text: str) -> tuple[Limits, ...]:
    """Read the figures that have no unit and no tolerance as nominal values."""
    values = (float(each.replace(",", ".")) for each in _FIGURE.findall(text))
    return tuple(Limits(value, value, "") for value in values if value not in (0, 1, 2))  # Those number lists.


def search_keys(limits: Sequence[Limits]) -> set[float]:
    """Give the figures under which to index some limits. Limits that agree have one that is about the same."""
    spans = [span for each in limits for span in each.spans()]
    spans += [_in_vickers(each) for each in limits if each.quantity in HARDNESS_SCALES]
    return {value for low, high in spans for value in (low, high, (low + high) / 2) if math.isfinite(value) and value}


def _in_vickers(limits: Limits) -> tuple[float, float]:
    return vickers(limits.low, limits.quantity), vickers(limits.high, limits.quantity)


def _converts(ours: Limits, theirs: Limits) -> bool:
    if ours.quantity != theirs.quantity and {ours.quantity, theirs.quantity} <= HARDNESS_SCALES:
        one, other, slack = _in_vickers(ours), _in_vickers(theirs), _HARDNESS_SCATTER
    elif ours.unit and ours.quantity == theirs.quantity:
        if is_decimal_multiple(unit_of(ours.unit), unit_of(theirs.unit)):
            return False
        one, other, slack = ours.in_base_unit(), theirs.in_base_unit(), _ROUNDING
    else:
        return False
    most = _SHARE_OF_WIDTH * (one[1] - one[0]) or math.inf
    return all(
        a == b or (math.isclose(a, b, rel_tol=slack) and abs(a - b) <= most) for a, b in zip(one, other, strict=True)
    )


def _shares_figure(ours: Limits, theirs: Limits) -> bool:
    for low, high, their_low, their_high in ours.against(theirs):
        if ours.bounded and theirs.bounded:
            pairs = [(low, their_low)] * math.isinf(high) + [(high, their_high)] * math.isinf(low)
        elif ours.bounded:
            pairs = [(each, their_low) for each in (low, high, (low + high) / 2)]
        else:
            pairs = [(low, each) for each in (their_low, their_high, (their_low + their_high) / 2)]
        if any(math.isfinite(a) and a and math.isclose(a, b) for a, b in pairs):
            return True
    return False


def _of_pair(ours: Limits, theirs: Limits) -> Agreement:
    if equal_limits(ours, theirs):
        if not ours.bounded:
            return Agreement.SHARED_FIGURE
        return Agreement.SAME_RANGE if math.isfinite(ours.high - ours.low) else Agreement.SAME_LIMIT
    if _converts(ours, theirs):
        return Agreement.CONVERTED
    if _shares_figure(ours, theirs):
        return Agreement.SHARED_FIGURE
    if not ours.against(theirs) and not {ours.quantity, theirs.quantity} <= HARDNESS_SCALES:
        return Agreement.OTHER_QUANTITY
    return Agreement.UNKNOWN if same_limits((ours,), (theirs,)) is None else Agreement.DIFFERENT


@lru_cache(maxsize=1 << 12)
def agreement(ours: tuple[Limits, ...], theirs: tuple[Limits, ...]) -> Agreement:
    """Grade two specifications by their closest pair of limits, unless another pair contradicts it."""
    pairs = {(one, other): _of_pair(one, other) for one in ours for other in theirs}
    # Beside limits, nominal values are the conditions of a test, which many characteristics share.
    main = [[each for each in side if each.bounded or each.deviation] or side for side in (ours, theirs)]
    grades = (pairs[one, other] for one in main[0] for other in main[1])
    best = min(grades, key=lambda each: each.value, default=Agreement.UNKNOWN)
    if best not in AGREEING:
        return best
    met = [pair for pair, grade in pairs.items() if grade in AGREEING]
    clash = any(
        grade is Agreement.DIFFERENT and one.bounded == other.bounded and bool(one.unit) == bool(other.unit)
        for (one, other), grade in pairs.items()
        if all(one != a and other != b for a, b in met)
    )
    return Agreement.DIFFERENT if clash else best
