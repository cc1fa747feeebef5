"""The evaluation products are labelled consistently, and accuracy on some of them does not drop."""

from collections import Counter

import pytest

from benchmarks.accuracy.keys import HELD_OUT, Product, names
from benchmarks.accuracy.measure import import_products


@pytest.mark.parametrize("name", names())
def test_each_product_is_labelled_consistently(name):
    assert Product(name).label_errors() == []


# The results for three held-out products in one repository. Tighten a figure when a change improves it.
MINIMUM = {"equal linked": 36, "found": 274, "suggested right": 243, "likely right": 147, "status right": 39}
MAXIMUM = {"suggested wrong": 28, "likely wrong": 7, "wrong yet certain": 2}
LOWER_MARGIN, UPPER_MARGIN = 0.98, 1.1  # Margins, since rounding differs between processors.


def test_accuracy_on_held_out_products_in_one_repository_has_not_dropped(repo, tmp_path):
    products = "door-latch", "hvac-blower", "sunroof"
    assert set(products) < set(HELD_OUT)
    counts = Counter()
    for each in import_products(repo, map(Product, products), tmp_path / "files"):
        counts += each.linking() + each.traces("likely", suggested=True) + each.coverage()
    counts["suggested wrong"] = counts["suggested"] - counts["suggested right"]
    assert {name: counts[name] for name in MINIMUM if counts[name] < MINIMUM[name] * LOWER_MARGIN} == {}
    assert {name: counts[name] for name in MAXIMUM if counts[name] > MAXIMUM[name] * UPPER_MARGIN} == {}
    assert [counts[name] for name in ("wrong automatic", "to another product", "falsely covered", "lost")] == [0] * 4
