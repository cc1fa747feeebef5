"""Fit a model's weights by logistic regression. A numeric comparison's weights can be constrained to be monotonic."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fmeagraph.linking.scoring.weights import Comparisons, Model, probability

RISES, FALLS, ANY = 1, -1, 0

_MAX_ITERATIONS = 40
_CONVERGENCE = 1e-3


class Levels(NamedTuple):
    """The values at which a comparison has a weight, and their direction. With no values, the levels are named."""

    at: Sequence[float] = ()
    slope: int = ANY


def _columns(values: np.ndarray, levels: Levels) -> tuple[np.ndarray, list[str]]:
    """Make a column for each named level, or a ramp for each step from one value to the next."""
    if not levels.at:
        names = sorted(set(values.tolist()))
        return values[:, None] == np.array(names), names
    at = np.array(levels.at, float)
    return np.clip((values[:, None] - at[:-1]) / np.diff(at), 0, 1) * (levels.slope or 1), []


def _solve(table: np.ndarray, truth: np.ndarray, bounded: np.ndarray, shrinkage: float) -> np.ndarray:
    """Solve by Newton's method. The first column is the prior, which is not shrunk. Bounded weights stay >= 0."""
    weights, penalty = np.zeros(table.shape[1]), np.r_[1e-6, np.full(table.shape[1] - 1, shrinkage)]
    weights[0] = np.log(truth.mean())

    def loss(tried: np.ndarray) -> float:
        odds = table @ tried.astype(np.float32)
        return float((np.logaddexp(0, odds, dtype=float) - truth * odds).sum() + penalty @ tried**2 / 2)

    for _ in range(_MAX_ITERATIONS):
        predicted = probability(table @ weights.astype(np.float32))
        gradient = table.T @ (predicted - truth).astype(np.float32) + penalty * weights
        free = ~bounded | (weights > 0) | (gradient < 0)
        hessian = (table.T * (predicted * (1 - predicted)).astype(np.float32)) @ table + np.diag(penalty)
        step = np.zeros(len(weights))
        step[free] = np.linalg.solve(hessian[np.ix_(free, free)], gradient[free])
        before = loss(weights)
        for size in 0.5 ** np.arange(12):
            tried = np.where(bounded, np.maximum(weights - size * step, 0), weights - size * step)
            if loss(tried) <= before:
                break
        weights, moved = tried, np.abs(tried - weights).max()
        if moved < _CONVERGENCE:
            break
    return weights


def fit(examples: Sequence[Comparisons], truth: np.ndarray, levels: Mapping[str, Levels], shrinkage: float) -> Model:
    """Fit weights for the comparisons in ``levels``. ``truth`` has one entry for each pair in the examples."""
    blocks = {name: _columns(np.concatenate([each[name] for each in examples]), own) for name, own in levels.items()}
    table = np.hstack([np.ones((len(truth), 1)), *(block for block, _ in blocks.values())], dtype=np.float32)
    bounded = [False, *(levels[name].slope != ANY for name, (block, _) in blocks.items() for _ in block.T)]
    prior, *weights = _solve(table, truth, np.array(bounded), shrinkage).tolist()
    fitted = {}
    for name, (block, names) in blocks.items():
        own, weights = np.array(weights[: block.shape[1]]), weights[block.shape[1] :]
        if names:
            fitted[name] = dict(zip(names, own.round(2).tolist(), strict=True))
        else:
            heights = np.r_[0, np.cumsum(own) * (levels[name].slope or 1)].round(2) + 0
            fitted[name] = {"at": [float(each) for each in levels[name].at], "weights": heights.tolist()}
    return Model(round(prior, 2), fitted)
