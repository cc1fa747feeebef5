"""Grade how closely the limits in a PFMEA row or a control plan line agree with the design's."""

import math
import re
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from functools import lru_cache

from fmeagraph.text.specifications.limits import Limits, equal_limits, same_limits
from fmeagraph.text.specifications.units import HARDNESS_SCALES, is_decimal_multiple, unit_of, vickers

__all__ = ["AGREEING", "Agreement", "agreement", "bare_figures", "search_keys"]

_ROUNDING_TOLERANCE = 0.02  # How far a figure may move when it is converted from kgf or inches and rounded.
_HARDNESS_TOLERANCE = 0.04
_MAX_SHARE_OF_RANGE = 0.2  # Neither tolerance may move a limit by more than this share of its range.
_LIST_NUMBERS = (0, 1, 2)  # These usually number the entries of a list, and are not figures.
_FIGURE = re.compile(r"(?<![\w.,/-])\d{1,6}(?:[.,]\d{1,6})?(?![\w.,/-]?\d)(?!\w)")


class Agreement(Enum):
    """Grades of agreement, from closest to furthest."""

    SAME_RANGE = auto()
    SAME_LIMIT = auto()  # A one-sided limit, which is weaker evidence: many features have "0.1 max".
    CONVERTED = auto()  # The same after rounding, or on another hardness scale.
    SHARED_FIGURE = auto()  # A range that ends at the design's limit, or a nominal value that both give.
    UNKNOWN = auto()
    OTHER_QUANTITY = auto()
    DIFFERENT = auto()


AGREEING = frozenset((Agreement.SAME_RANGE, Agreement.SAME_LIMIT, Agreement.CONVERTED, Agreement.SHARED_FIGURE))


def bare_figures(text: str) -> tuple[Limits, ...]:
    """Read the figures that have no unit and no tolerance as nominal values."""
    values = (float(each.replace(",", ".")) for each in _FIGURE.findall(text))
    return tuple(Limits(value, value, "") for value in values if value not in _LIST_NUMBERS)


def search_keys(limits: Sequence[Limits]) -> set[float]:
    """Return the figures to index some limits by. Limits that agree have at least one nearly equal figure."""
    spans = [span for each in limits for span in each.spans()]
    spans += [_in_vickers(each) for each in limits if each.quantity in HARDNESS_SCALES]
    return {value for low, high in spans for value in (low, high, (low + high) / 2) if math.isfinite(value) and value}


def _in_vickers(limits: Limits) -> tuple[float, float]:
    return vickers(limits.low, limits.quantity), vickers(limits.high, limits.quantity)


def _equal_after_conversion(ours: Limits, theirs: Limits) -> bool:
    if ours.quantity != theirs.quantity and {ours.quantity, theirs.quantity} <= HARDNESS_SCALES:
        one, other, tolerance = _in_vickers(ours), _in_vickers(theirs), _HARDNESS_TOLERANCE
    elif ours.unit and ours.quantity == theirs.quantity:
        if is_decimal_multiple(unit_of(ours.unit), unit_of(theirs.unit)):
            return False
        one, other, tolerance = ours.in_base_unit(), theirs.in_base_unit(), _ROUNDING_TOLERANCE
    else:
        return False
    max_shift = _MAX_SHARE_OF_RANGE * (one[1] - one[0]) or math.inf
    return all(
        a == b or (math.isclose(a, b, rel_tol=tolerance) and abs(a - b) <= max_shift)
        for a, b in zip(one, other, strict=True)
    )


def _shares_figure(ours: Limits, theirs: Limits) -> bool:
    for low, high, their_low, their_high in ours.in_common_units(theirs):
        if ours.bounded and theirs.bounded:
            pairs = []
            if math.isinf(high):
                pairs.append((low, their_low))
            if math.isinf(low):
                pairs.append((high, their_high))
        elif ours.bounded:
            pairs = [(each, their_low) for each in (low, high, (low + high) / 2)]
        else:
            pairs = [(low, each) for each in (their_low, their_high, (their_low + their_high) / 2)]
        if any(math.isfinite(a) and a and math.isclose(a, b) for a, b in pairs):
            return True
    return False


def _grade_pair(ours: Limits, theirs: Limits) -> Agreement:
    if equal_limits(ours, theirs):
        if not ours.bounded:
            return Agreement.SHARED_FIGURE
        return Agreement.SAME_RANGE if math.isfinite(ours.high - ours.low) else Agreement.SAME_LIMIT
    if _equal_after_conversion(ours, theirs):
        return Agreement.CONVERTED
    if _shares_figure(ours, theirs):
        return Agreement.SHARED_FIGURE
    if not ours.in_common_units(theirs) and not {ours.quantity, theirs.quantity} <= HARDNESS_SCALES:
        return Agreement.OTHER_QUANTITY
    return Agreement.UNKNOWN if same_limits((ours,), (theirs,)) is None else Agreement.DIFFERENT


@lru_cache(maxsize=1 << 12)
def agreement(ours: tuple[Limits, ...], theirs: tuple[Limits, ...]) -> Agreement:
    """Grade two specifications by their closest pair of limits, unless another pair contradicts it."""
    pairs = {(one, other): _grade_pair(one, other) for one in ours for other in theirs}
    # Nominal values that come with limits are test conditions, which many characteristics share.
    main = [[each for each in side if each.bounded or each.deviation] or side for side in (ours, theirs)]
    grades = (pairs[one, other] for one in main[0] for other in main[1])
    best = min(grades, key=lambda each: each.value, default=Agreement.UNKNOWN)
    return Agreement.DIFFERENT if best in AGREEING and _has_contradiction(pairs) else best


def _has_contradiction(pairs: Mapping[tuple[Limits, Limits], Agreement]) -> bool:
    """Check for two comparable limits that differ, where neither agrees with any other limit."""
    agreeing = [pair for pair, grade in pairs.items() if grade in AGREEING]
    return any(
        grade is Agreement.DIFFERENT and one.bounded == other.bounded and bool(one.unit) == bool(other.unit)
        for (one, other), grade in pairs.items()
        if all(one != a and other != b for a, b in agreeing)
    )
