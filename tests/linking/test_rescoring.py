"""A user's answers improve the scores of other links, and never remove a suggestion that is right."""

import random

import pytest
from worksheets import BOM, LATCH, titled

from benchmarks.accuracy.keys import Product
from benchmarks.accuracy.measure import import_products


@pytest.mark.parametrize("name", ["door-mirror", "tailgate-drive"])
def test_a_right_answer_never_loses_a_right_link(repo, tmp_path, name):
    (product,) = import_products(repo, [Product(name)], tmp_path / "files")
    rng = random.Random(name)

    def right():
        return {
            each.id for status in ("linked", "suggested") for each in product.links(status) if product.is_true(each)
        }

    def answer_a_link():
        link = rng.choice(product.links("suggested"))
        (repo.accept_links if product.is_true(link) else repo.reject_links)(link.id)

    def follow_item_suggest():
        for each in repo.suggested_parents()[:1]:
            (repo.set_parent if each.relation == "parent" else repo.merge_items)(each.item_id, each.other_id)

    before = right()
    for answer in [follow_item_suggest, answer_a_link, answer_a_link] * 3 + [repo.confirm_map]:
        answer()
        assert before <= (before := right())


def test_accepting_a_link_raises_the_scores_on_its_chain(repo, load):
    def score():
        return repo.link_candidates("Catch nose gives way")[0].score

    load(bom=BOM, latch=LATCH, pawl=titled("Pawl", "Pawl | Catch nose gives way | Claim | 5"))
    before = score()
    repo.add_link("Claim", "Latch lets go")
    assert before < score() < 1


def test_a_suggestion_can_still_be_answered_after_others_have_been(horn):
    first, *rest = horn.links(status="suggested")
    horn.place_document("line.csv", "horn.csv", under=False)
    horn.accept_links(first.id)
    assert {each.status for each in horn.reject_links([each.id for each in rest])} == {"rejected"}
