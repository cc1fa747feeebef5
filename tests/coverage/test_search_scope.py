"""Which PFMEAs and control plans are searched when the documents are only partly placed."""

import pytest

from tests.coverage.pulley import STEPS, WIDTH, design, plan, process


def test_with_no_pfmea_placed_the_nearest_rows_can_be_accepted(status, repo):
    ours = design().replace("Part Number: |", "Programme: | K4")
    theirs = process("2000 µm min", "NOK", "Cell 7 output", STEPS[:1]).replace("Part Number: |", "Programme: | T9")
    assert status(design=ours, pfmea=theirs) == ["missing?"]
    _, unplaced, nearest, *_ = repo.coverage()[0].evidence
    assert (unplaced.why, nearest.row) == ("no PFMEA is placed for Pulley", 4)
    repo.accept_links(nearest.match)
    assert status() == ["covered"]


def test_another_products_pfmea_does_not_cover_it(status):
    other = {"other": design(WIDTH, "Tool worn", "Castor"), "pfmea": process(WIDTH, item="Castor")}
    assert status(design=design(WIDTH, "Tool worn"), **other) == ["missing?", "covered"]


@pytest.fixture
def covered(status):
    return lambda **sheets: status(**{"design": design(WIDTH, "Tool worn"), "pfmea": process(WIDTH), **sheets})


def test_a_plan_joins_its_pfmea_by_steps_that_are_worded_differently(covered):
    assert covered(plan=plan()) == ["not_in_control_plan"]


def test_a_plan_may_span_two_pfmeas(covered):
    second = process("", item="Cell 7 output", steps=["OP 50 paint", "OP 60 bake", "OP 70 pack"])
    lines = ("10 | Turning", "20 | Pressing", "30 | Staking of rim", "50 | Painting", "60 | Bake", "70 | Packing")
    assert covered(second=second, plan=plan(*lines)) == ["not_in_control_plan"]


def test_the_plan_of_a_similar_product_is_not_used(covered):
    others = {"other": design(item="Castor"), "theirs": process(item="Castor"), "plan": plan(item="Castor")}
    assert covered(**others)[0] == "covered"


def test_an_unplaced_plan_makes_the_status_uncertain_until_a_user_answers(covered, repo):
    assert covered(plan=plan("1 | Machining", "2 | Finishing")) == ["covered?"]
    repo.place_document("plan.csv", "pfmea.csv", under=False)
    assert covered() == ["covered"]
    repo.place_document("plan.csv", "pfmea.csv", under=True)
    assert covered() == ["not_in_control_plan"]
