"""The fitted weights in ontology/link_weights.toml, which turn comparisons into a probability."""

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fmeagraph.datafiles import data_path, read_toml

__all__ = ["Comparisons", "Model", "Scores", "Weights", "built_in_weights", "probability"]

Scores = NDArray[np.float64]
Comparisons = Mapping[str, NDArray[Any]]
"""By the name of each comparison, its value for each pair: a number, or the name of a level."""


def probability(log_odds: Scores) -> Scores:
    """Turn log-odds into probabilities."""
    return np.asarray(1 / (1 + np.exp(-np.clip(log_odds, -30, 30))))


class Model(NamedTuple):
    """A prior, and for each comparison the weight of each of its levels. All are natural log-odds, and add up.

    A number between two levels takes a weight between theirs.
    """

    prior: float
    levels: Mapping[str, Mapping[str, Any]]

    def weigh(self, name: str, values: NDArray[Any]) -> Scores:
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
        return np.asarray(self.prior + sum(self.weigh(name, comparisons[name]) for name in self.levels))


class Weights(NamedTuple):
    """A model for each pass. The first looks at a pair alone; each later one also reads the scores before it."""

    failures: list[Model]
    documents: list[Model]


@cache
def built_in_weights() -> Weights:
    """Load the weights that come with the package."""
    data = read_toml(data_path("ontology", "link_weights.toml"))
    return Weights(*([Model(each.pop("prior"), each) for each in data[name]] for name in Weights._fields))
