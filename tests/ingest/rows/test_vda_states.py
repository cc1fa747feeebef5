"""A cause's initial and later states in the VDA form."""

import pytest

from tests.ingest.readings import cells, sheet

STATES = "Effect | S | Failure mode | Cause | Prevention | O | Detection control | D"


@pytest.mark.parametrize(
    "rows",
    [
        (
            "Oil loss | 8 | Leaks | Lip worn | Initial state: 2025-01-20",
            "| | | | Hard lip | 4 | Rig test | 5",
            "| | | | Revision state: 2025-03-20",
            "| | | | Coated lip | 2 | Longer test | 3",
        ),
        (
            r"Oil loss | 8 | Leaks | Lip worn | Anfangsstand: 20.01.2025\nHard lip | 4 | Rig test | 5",
            r"Oil loss | 8 | Leaks | Lip worn | Änderungsstand: 20.03.2025\nCoated lip | 2 | Longer test | 3",
        ),
    ],
)
def test_a_later_state_of_a_cause_is_an_action_and_not_a_control(rows):
    found = sheet(STATES, *rows, "| | | Lip torn | Chamfer | 2 | Leak test | 2")
    assert cells(found, "cause", "prevention", "occurrence", "detection_control", "detection") == [
        ("Lip worn", "Hard lip", "4", "Rig test", "5"),
        ("Lip torn", "Chamfer", "2", "Leak test", "2"),
    ]
    assert cells(found, "prevention_action", "revised_occurrence", "detection_action", "revised_detection") == [
        ("Coated lip", "2", "Longer test", "3"),
        (None, None, None, None),
    ]


def test_a_ditto_mark_and_a_further_effect_do_not_disturb_the_states():
    found = sheet(
        STATES,
        "Dirt enters | 5 | Cracks | Too brittle | Tough grade | 2 | Drop test | 2",
        r"Oil loss | 8 | Leaks | Lip worn | Initial state\nHard lip | 4 | Rig test | 5",
        "| | | | Revision state",
        "Smell | 8 | | | Coated lip | 2 | | 3",
        "ditto | 8 | ditto | Lip torn | Chamfer | 2 | Leak test | 2",
    )
    assert cells(found, "mode", "effect", "prevention_action")[2:] == [
        ("Leaks", "Smell", "Coated lip"),
        ("Leaks", "Smell", None),
    ]
