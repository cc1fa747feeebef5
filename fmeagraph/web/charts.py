"""Calculates the data for an FMEA's Pareto chart and its severity x occurrence matrix."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from fmeagraph import Risk
from fmeagraph.model.ratings import Rating

__all__ = ["Charts", "charts_of"]

_MAX_BARS = 15
_MAX_AXIS_VALUES = 20
_SHORT_SCALE_TOP, _FULL_SCALE_TOP = 5, 10


@dataclass(frozen=True)
class ParetoBar:
    """One bar. ``width`` is a percentage of the longest bar, and ``share`` the cumulative percentage of the total."""

    risk: Risk
    size: Rating
    width: float
    share: int


@dataclass(frozen=True)
class Pareto:
    """The highest risks, by RPN or else by S x O. ``rated`` and ``unrated`` count all the chains."""

    by_rpn: bool
    bars: Sequence[ParetoBar]
    rated: int
    unrated: int


@dataclass(frozen=True)
class Matrix:
    """The number of chains for each severity and occurrence, with the axes and the highest count."""

    cells: Counter[tuple[Rating, Rating]]
    severities: Sequence[Rating]
    occurrences: Sequence[Rating]
    highest: int


@dataclass(frozen=True)
class Charts:
    """Both charts of one FMEA."""

    pareto: Pareto
    matrix: Matrix


def charts_of(risks: Sequence[Risk]) -> Charts:
    """Return the charts for the risks of one FMEA."""
    return Charts(_pareto(risks), _matrix(risks))


def _pareto(risks: Sequence[Risk]) -> Pareto:
    by_rpn = any(each.rpn for each in risks)
    rated = [(size, each) for each in risks if (size := each.rpn if by_rpn else each.index)]
    rated.sort(key=lambda pair: (-pair[0], pair[1].place))
    sizes = [size for size, _ in rated]
    total = sum(sizes)
    bars = [
        ParetoBar(risk, size, 100 * size / sizes[0], round(100 * cumulative / total))
        for (size, risk), cumulative in zip(rated[:_MAX_BARS], accumulate(sizes), strict=False)
    ]
    return Pareto(by_rpn, bars, len(rated), len(risks) - len(rated))


def _matrix(risks: Sequence[Risk]) -> Matrix:
    cells = Counter((each.severity, each.occurrence) for each in risks if each.severity and each.occurrence)
    ranks = {rank for pair in cells for rank in pair}
    if all(isinstance(rank, int) and rank <= _FULL_SCALE_TOP for rank in ranks):
        full_scale = max(ranks, default=0) > _SHORT_SCALE_TOP or any(each.action_priority for each in risks)
        axis: list[Rating] = list(range(1, (_FULL_SCALE_TOP if full_scale else _SHORT_SCALE_TOP) + 1))
        severities = occurrences = axis
    else:  # Such as a hazard analysis with probabilities: show only the values that occur.
        severities, occurrences = (sorted({pair[side] for pair in cells})[-_MAX_AXIS_VALUES:] for side in (0, 1))
    return Matrix(cells, severities[::-1], occurrences, max(cells.values(), default=1))
