"""A person's answers sharpen the other links, lose none, and can be undone."""

import random

import pytest
from worksheets import BOM, LATCH, titled

import fmeagraph
from benchmarks.accuracy.keys import Product
from benchmarks.accuracy.measure import import_products
from tests.linking.horn import FOLDER, found


@pytest.fixture
def horn(repo, load):
    load(**FOLDER)
    return repo


@pytest.mark.parametrize("name", ["door-mirror", "tailgate-drive"])
def test_no_right_answer_lowers_the_links_found(repo, tmp_path, name):
    (product,) = import_products(repo, [Product(name)], tmp_path / "files")
    chance = random.Random(name)

    def right():
        return {
            each.id for status in ("linked", "suggested") for each in product.links(status) if product.is_true(each)
        }

    def answer_a_link():
        link = chance.choice(product.links("suggested"))
        (repo.accept_links if product.is_true(link) else repo.reject_links)(link.id)

    def follow_item_suggest():
        for each in repo.suggested_parents()[:1]:
            (repo.set_parent if each.relation == "parent" else repo.merge_items)(each.item_id, each.other_id)

    before = right()
    for answer in [follow_item_suggest, answer_a_link, answer_a_link] * 3 + [repo.confirm_map]:
        answer()
        assert before <= (before := right())


def test_a_yes_makes_the_rest_of_its_chain_surer(repo, load):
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


def test_undo_goes_back_one_answer_at_a_time(horn):
    states = [(horn.links(), horn.document_map(), horn.items())]
    suggested = [each.id for each in horn.links(status="suggested")]
    for answer in (
        lambda: horn.accept_links(suggested[:2]),
        lambda: horn.reject_links(suggested[0]),
        lambda: horn.place_document("line.csv", "horn.csv", under=False),
        lambda: horn.set_parent("Disc horn 12V", "Audible warning"),
    ):
        answer()
        states.append((horn.links(), horn.document_map(), horn.items()))
    assert horn.last_answer().what == "set the parent of Disc horn 12V"
    for state in states[-2::-1]:
        undone = horn.undo_answer()
        assert (horn.links(), horn.document_map(), horn.items()) == state
    assert (undone.what, horn.last_answer()) == ("accepted 2 links", None)
    with pytest.raises(fmeagraph.NotFound, match="no answer by quality engineer"):
        horn.undo_answer()


def test_undo_takes_back_only_ones_own_answer_and_never_anothers_later_one(horn):
    first, second, *_ = (each.id for each in horn.links(status="suggested"))
    horn.accept_links(first)
    horn.accept_links(second)
    with fmeagraph.open(user="design engineer") as other:
        other.reject_links(first)
    horn.undo_answer()
    assert [(each.id, each.status) for each in horn.links() if each.by == "person"] == [(first, "rejected")]
    with pytest.raises(fmeagraph.BadInput, match="design engineer has answered it since"):
        horn.undo_answer()


def test_review_starts_with_the_pair_that_changes_most_traces(horn):
    pairs = horn.review_pairs()
    assert [each.changes for each in pairs] == sorted((each.changes for each in pairs), reverse=True)
    dead = next(link for pair in pairs for link in pair.links if link.lower.text == "Horn does not work at all")
    assert dead.changes == 3  # The mode itself, and two of the line's.
    assert sorted(link.id for pair in pairs for link in pair.links) == sorted(each.id for each in horn.pending_links())


def test_candidates_are_offered_where_none_is_suggested_and_any_can_be_accepted(horn):
    offered = horn.link_candidates("Paint flakes off", limit=8)
    assert [(each.status, each.upper.file) for each in offered] == [("candidate", "system.csv")] * 8
    assert [each.score for each in offered] == sorted((each.score for each in offered), reverse=True)
    horn.reject_links(offered[0].id)
    horn.accept_links(offered[-1].id)
    again = horn.link_candidates("Paint flakes off", limit=8)
    assert (again[0].upper, again[0].status) == (offered[-1].upper, "linked")
    assert offered[0].upper not in [each.upper for each in again]


@pytest.mark.parametrize("down", [True, False])
def test_a_causes_candidates_are_below_it(horn, down):
    assert horn.link_candidates("Air gap too large", down=down, limit=1)[0].lower.text == "Gap o/s"


def test_a_trace_keeps_what_is_likely_apart_from_what_is_confirmed(horn):
    trace = horn.trace("Clutch worn")
    ((end,), (likely,)) = trace.ends, trace.likely
    assert (end.file, end.candidates[0].upper.file) == ("line.csv", "horn.csv")
    assert (likely.text, likely.certain) == ("Owner dislikes the sound", False)
    horn.accept_links([each.id for each in likely.rests_on])
    trace = horn.trace("Clutch worn")
    assert (likely.text in [each.text for each in trace.ends], trace.likely) == (True, ())


def test_a_likely_severity_is_never_the_propagated_one(horn):
    horn.change_rows("line.csv", 8, {"severity": "2"})
    trace = horn.trace("Clutch worn")
    assert ("Nut undertorqued", "Nut torque too low") in found(horn)
    assert (trace.severity, [each.severity for each in trace.likely]) == (2, [4])
