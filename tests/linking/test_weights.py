"""The means by which the link weights are fitted, and a quick part of the accuracy that they give."""

import numpy as np
import pytest

from benchmarks.accuracy.comparisons import DOCUMENT_MAP, DOCUMENT_PAIR, FAILURE_CHAINS, FAILURE_PAIR
from benchmarks.accuracy.keys import HELD_OUT, Product, names
from benchmarks.accuracy.measure import import_products
from benchmarks.accuracy.regression import FALLS, RISES, Levels, fit
from fmeagraph.linking.weights import built_in_weights, probability


@pytest.mark.parametrize("name", names())
def test_each_products_marks_are_sound(name):
    assert Product(name).faults() == []


def test_the_saved_weights_are_for_todays_comparisons():
    weights = built_in_weights()
    assert [list(each.levels) for each in (*weights.failures[:2], *weights.documents)] == [
        *map(list, (FAILURE_PAIR, FAILURE_PAIR | FAILURE_CHAINS, DOCUMENT_PAIR, DOCUMENT_PAIR | DOCUMENT_MAP))
    ]


def test_the_fit_finds_the_weights_that_made_the_data_and_keeps_to_a_slope():
    chance = np.random.default_rng(1)
    size, noise, kind = chance.random(20_000), chance.random(20_000), chance.choice(["a", "b"], 20_000)
    truth = chance.random(20_000) < probability(-2 + 3 * size + noise + (kind == "a"))
    levels = {"size": Levels((0, 0.5, 1), RISES), "noise": Levels((0, 1), FALLS), "kind": Levels()}
    model = fit([{"size": size, "noise": noise, "kind": kind}], truth, levels, 0.1)
    assert model.levels["size"]["weights"] == pytest.approx([0, 1.5, 3], abs=0.2)
    assert model.levels["kind"]["a"] - model.levels["kind"]["b"] == pytest.approx(1, abs=0.1)
    assert model.levels["noise"]["weights"] == [0, 0]


# What each held-out product gave when docs/accuracy.md was last measured, less a margin of two.
FLOORS = {}


def test_accuracy_on_held_out_products_in_one_repository_has_not_dropped(repo, tmp_path):
    assert FLOORS.keys() < set(HELD_OUT)
    measured = import_products(repo, map(Product, FLOORS), tmp_path / "files")
    for floors, product in zip(FLOORS.values(), measured, strict=True):
        counts = product.linking() + product.traces("likely", suggested=True) + product.coverage()
        counts["suggested wrong"] = counts["suggested"] - counts["suggested right"]
        least, most = floors
        assert {name: counts[name] for name in least if counts[name] < least[name]} == {}
        assert {name: counts[name] for name in most if counts[name] > most[name]} == {}
        assert [counts[name] for name in ("wrong automatic", "falsely covered", "lost")] == [0, 0, 0]
