"""A row about a similar feature in another position does not certainly cover a characteristic."""

import pytest

from tests.coverage.bracket import TORQUE, design, plan, process


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        (design(f"Rear {TORQUE}", ""), process(number="", step="Tighten front bolt"), "covered?"),
        (design(f"Rear {TORQUE}", ""), process(number="", step="Tighten rear bolt"), "covered"),
        (design("Bolt A torque 30-34 Nm", ""), process(number=""), "covered?"),
        (design(f"Hinge {TORQUE}", ""), process(number=""), "covered?"),
        (design(f"Hinge {TORQUE}", ""), process(number="", step="Fit hinge"), "covered"),
        (design(f"Hinge {TORQUE}", ""), process(number="", mode="Hinge left loose"), "covered"),
        (design(f"Hinge {TORQUE}", ""), process(number="", mode="Clamp load lost"), "covered"),
        (design(f"Bracket {TORQUE}", ""), process(number=""), "covered"),
        (design("Bolt tightening torque 30-34 Nm", ""), process(number=""), "covered"),
        (design(number=""), process(f"Shipping clamp {TORQUE}", ""), "covered?"),
        (design(number=""), process(f"Bracket {TORQUE}", ""), "covered"),
        (design(item="Bracket LH"), process(step="Tighten bracket RH", item="Bracket LH"), "covered?"),
        (
            design("Core hardness", "", "Out of specification"),
            process("", "", "Paint", mode="Out of specification"),
            "covered?",
        ),
    ],
)
def test_a_row_that_may_be_about_a_similar_feature_is_uncertain(bracket_status, ours, theirs, expected):
    assert bracket_status(design=ours, pfmea=theirs) == expected


def at_two_places(one, other, number=""):
    return design(number=number, cause=one) + f"\nRattles | 10 | CC | {number} | {TORQUE} | {other}"


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("LH bolt loose", "RH bolt loose", "covered?"),
        ("Loose at motor end", "Loose at pump end", "covered?"),
        ("Bolt A loose", "Bolt B loose", "covered?"),
        ("Bolt loose", "Bolt stretched", "covered"),
        ("Torque above upper limit", "Torque below lower limit", "covered"),
        ("Left or right bolt loose", "Left bolt stretched", "covered"),
    ],
)
def test_one_wording_may_be_two_features(bracket_status, one, other, expected):
    assert bracket_status(design=at_two_places(one, other), pfmea=process(number="")) == expected


def test_each_position_needs_a_controlled_row_or_an_accepted_match(bracket_status, repo):
    ours, left = at_two_places("LH bolt loose", "RH bolt loose"), process(number="", step="Tighten left bolt")
    right = f"\n20 | Tighten right bolt | Bad joint | CC | | {TORQUE} | "
    assert bracket_status(design=ours, pfmea=left + right + "Transducer") == "covered"
    assert bracket_status(design=ours, pfmea=left + right + "None") == "covered?"
    evidence = next(each for each in repo.coverage()[0].evidence if each.source == "pfmea")
    assert evidence.why.endswith('mentions "right"')
    repo.accept_links(evidence.match)
    assert repo.coverage()[0].passes


def test_one_id_makes_two_positions_one_characteristic(bracket_status):
    assert bracket_status(design=at_two_places("LH bolt loose", "RH bolt loose", "CC-1")) == "covered"


@pytest.mark.parametrize(("mode", "expected"), [("Paint under washer", "covered?"), ("Bolt not run down", "covered")])
def test_a_link_to_one_of_several_causes_must_name_the_characteristic(bracket_status, mode, expected):
    ours = at_two_places("Bolt not run down", "Paint under washer")
    assert bracket_status(design=ours, pfmea=process("", "", mode=mode)) == expected


def test_a_shorter_name_at_another_step_of_the_plan_is_uncertain(bracket_status):
    sheets = {"design": design(f"Hinge {TORQUE}", ""), "pfmea": process(f"Hinge {TORQUE}", "")}
    line = plan("| Bolt torque | 30-34 Nm | Chart")
    assert bracket_status(**sheets, plan=line) == "covered"
    assert bracket_status(**sheets, plan=line.replace("10 | Assemble", "90 | Crate")) == "covered?"


@pytest.mark.parametrize(
    ("name", "expected"), [("Clamp screw", "covered"), ("Spare clamp screw tightness", "covered?")]
)
def test_a_plan_may_use_the_words_of_the_pfmea(bracket_status, name, expected):
    pfmea = process("Clamp screw tightness 30-34 Nm")
    assert bracket_status(pfmea=pfmea, plan=plan(f" | {name} | 30-34 Nm | Chart")) == expected
