"""Without a characteristic column, the characteristic is taken from the row's function or cause."""

import pytest

from tests.coverage.pulley import STEPS, WIDTH, design, process


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        (design(), process(), "covered?"),
        (design(), process("Bore diameter 30 ± 0.02 mm", "Bore oversize"), "missing"),
        (design(), process("Rim 1.5 mm min", "Rim too thin"), "missing?"),
        (design("Rim width 12.05 +0.04/-0", "Tool worn"), process("Rim width 12.07±0.02 mm"), "covered"),
        (design("Rim width 12.05 +0.04/-0", "Tool worn"), process("Rim width 12.07±0.04 mm"), "missing?"),
        (design("Rim run-out (SC-12)", "Tool worn"), process("SC-12 wobble of rim"), "covered"),
        (design("Rim hardness HV390~445", "Too soft"), process("Rim hardness 40-45 HRC"), "covered?"),
        (design(), process("", "Ściana obręczy zbyt cienka po toczeniu", steps=STEPS[:1]), "missing?"),
    ],
)
def test_the_characteristic_is_taken_from_the_function_or_the_cause(status, ours, theirs, expected):
    assert status(design=ours, pfmea=theirs) == [expected]


def test_an_id_inside_the_text_is_reported(status, repo):
    status(design=design("Rim run-out (SC-12)", "Tool worn"))
    assert repo.coverage()[0].id == "SC-12"


@pytest.mark.parametrize(
    "sheets",
    [
        {"design": design(WIDTH, "Tool worn") + f"\n{WIDTH} | Belt jumps off | 9 | | Wrong blank"},
        {"design": design(WIDTH, "Tool worn") + "\nHub length 20 ± 0.1 mm | Rattles | 9 | CC | Tool worn"},
        {"pfmea": process(WIDTH) + f"\n{STEPS[0]} | {WIDTH} | Rim too wide | | None"},
    ],
)
def test_a_characteristic_taken_from_an_ambiguous_function_is_uncertain(status, sheets):
    assert status(**{"design": design(WIDTH, "Tool worn"), "pfmea": process(WIDTH), **sheets}) == ["covered?"]


def test_a_link_to_one_of_several_causes_is_not_certain(status):
    ours = design(cause="1. Rim cracked at staking\\n2. Bearing seat oversize")
    assert status(design=ours, pfmea=process("", "Bearing seat oversize")) == ["covered?"]
