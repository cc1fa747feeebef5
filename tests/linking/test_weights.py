"""The means by which the link weights are fitted, and a quick part of the accuracy that they give."""

from collections import Counter

import numpy as np
import pytest

from benchmarks.accuracy.comparisons import DOCUMENT_MAP, DOCUMENT_PAIR, FAILURE_CHAINS, FAILURE_PAIR
from benchmarks.accuracy.keys import HELD_OUT, Product, names
from benchmarks.accuracy.measure import import_products
from benchmarks.accuracy.regression import FALLS, RISES, Levels, fit
from fmeagraph.linking.scoring.weights import built_in_weights, probability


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


# What three held-out products give in one repository. Raise a figure here when a change improves it.
LEAST = {"equal linked": 36, "found": 274, "suggested right": 243, "likely right": 147, "status right": 39}
MOST = {"suggested wrong": 28, "likely astray": 7, "wrong yet certain": 2}
LESS, MORE = 0.98, 1.1  # Margins, since rounding differs between processors.


def test_accuracy_on_held_out_products_in_one_repository_has_not_dropped(repo, tmp_path):
    products = "door-latch", "hvac-blower", "sunroof"
    assert set(products) < set(HELD_OUT)
    counts = Counter()
    for each in import_products(repo, map(Product, products), tmp_path / "files"):
        counts += each.linking() + each.traces("likely", suggested=True) + each.coverage()
    counts["suggested wrong"] = counts["suggested"] - counts["suggested right"]
    assert {name: counts[name] for name in LEAST if counts[name] < LEAST[name] * LESS} == {}
    assert {name: counts[name] for name in MOST if counts[name] > MOST[name] * MORE} == {}
    assert [counts[name] for name in ("wrong automatic", "to another product", "falsely covered", "lost")] == [0] * 4
