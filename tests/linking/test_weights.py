"""The link weights match the comparisons, and the regression that fits them works."""

import numpy as np
import pytest

from benchmarks.accuracy.comparisons import DOCUMENT_MAP, DOCUMENT_PAIR, FAILURE_CHAINS, FAILURE_PAIR
from benchmarks.accuracy.regression import FALLS, RISES, Levels, fit
from fmeagraph.linking.scoring.weights import built_in_weights, probability


def test_the_saved_weights_match_the_defined_comparisons():
    weights = built_in_weights()
    assert [list(each.levels) for each in (*weights.failures[:2], *weights.documents)] == [
        *map(list, (FAILURE_PAIR, FAILURE_PAIR | FAILURE_CHAINS, DOCUMENT_PAIR, DOCUMENT_PAIR | DOCUMENT_MAP))
    ]


def test_the_fit_recovers_known_weights_and_respects_monotonic_constraints():
    rng = np.random.default_rng(1)
    size, noise, kind = rng.random(20_000), rng.random(20_000), rng.choice(["a", "b"], 20_000)
    truth = rng.random(20_000) < probability(-2 + 3 * size + noise + (kind == "a"))
    levels = {"size": Levels((0, 0.5, 1), RISES), "noise": Levels((0, 1), FALLS), "kind": Levels()}
    model = fit([{"size": size, "noise": noise, "kind": kind}], truth, levels, 0.1)
    assert model.levels["size"]["weights"] == pytest.approx([0, 1.5, 3], abs=0.2)
    assert model.levels["kind"]["a"] - model.levels["kind"]["b"] == pytest.approx(1, abs=0.1)
    assert model.levels["noise"]["weights"] == [0, 0]
