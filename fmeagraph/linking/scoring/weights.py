"""Load the fitted weights from ontology/link_weights.toml, and use them to turn comparisons into probabilities."""

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fmeagraph.datafiles import data_path, read_toml

__all__ = ["Comparisons", "Model", "Scores", "Weights", "built_in_weights", "probability"]

Scores = NDArray[np.float64]
Comparisons = Mapping[str, NDArray[Any]]
"""The value of each comparison for each pair, by comparison name. A value is a number or the name of a level."""

_MAX_LOG_ODDS = 30  # Prevents overflow.


def probability(log_odds: Scores) -> Scores:
    """Turn log-odds into probabilities."""
    return np.asarray(1 / (1 + np.exp(-np.clip(log_odds, -_MAX_LOG_ODDS, _MAX_LOG_ODDS))))


class Model(NamedTuple):
    """A prior, and a weight for each level of each comparison. All are natural log-odds, which are summed.

    The weight of a number between two levels is interpolated.
    """

    prior: float
    levels: Mapping[str, Mapping[str, Any]]

    def weights_for(self, name: str, values: NDArray[Any]) -> Scores:
        """Look up one comparison's weight for each pair."""
        levels = self.levels[name]
        if "at" in levels:
            return np.asarray(np.interp(values, levels["at"], levels["weights"]))
        weights = np.zeros(len(values))
        for level, weight in levels.items():
            weights[values == level] = weight
        return weights

    def log_odds(self, comparisons: Comparisons) -> Scores:
        """Add up the weights for each pair."""
        return np.asarray(self.prior + sum(self.weights_for(name, comparisons[name]) for name in self.levels))


class Weights(NamedTuple):
    """One model per pass. The first pass scores each pair alone; later passes also use the previous scores."""

    failures: list[Model]
    documents: list[Model]


@cache
def built_in_weights() -> Weights:
    """Load the weights that come with the package."""
    data = read_toml(data_path("ontology", "link_weights.toml"))
    return Weights(*([Model(each.pop("prior"), each) for each in data[name]] for name in Weights._fields))
