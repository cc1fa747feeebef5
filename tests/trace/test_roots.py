"""Single-point failures and common causes."""

import pytest
from worksheets import HEAD, titled


@pytest.fixture
def redundant(repo, load):
    head = f"{HEAD} | Second Cause | Second Failure"
    rows = """
        Door | Opens while driving | Occupant falls out | 10 | Striker pulls out | 2 | 3
             |                     |                    |    | Pawl shears       | 2 | 3 | Safety catch bent
        Door | Lock is dead        | Theft; Cannot enter | 7 | Fuse blows        | 2 | 3
        Door | Hinge pin snaps     | Door falls off     | 9  | Fuse blows        | 2 | 3 | | Other hinge broken
    """
    load(door=titled("Door", rows, head=head))
    return repo


def test_single_points_need_no_second_failure(redundant):
    assert [(each.failure.text, each.severity) for each in redundant.single_points()] == [("Striker pulls out", 10)]


def test_a_trace_shows_the_second_failure(redundant, run):
    assert [end.needs for end in redundant.trace("Pawl shears").ends] == [("Safety catch bent",)]
    assert "Only together with: Safety catch bent" in run("trace", "Pawl shears").stdout


def test_common_causes_reach_several_effects(redundant):
    (root,) = redundant.common_causes()
    assert (root.failure.text, {ref.text for ref in root.effects}) == (
        "Fuse blows",
        {"Theft", "Cannot enter", "Door falls off"},
    )


def test_a_single_point_is_the_lowest_failure_of_the_chain(door):
    assert [each.failure.text for each in door.single_points()] == ["Tooth too soft"]
    assert [each.failure.text for each in door.single_points("latch")] == ["Pawl tooth shears"]


def test_roots_are_the_same_when_the_fmeas_are_traced_in_batches(door, monkeypatch):
    monkeypatch.setattr("fmeagraph.trace.roots._BATCH", 1)
    assert [(each.failure.text, each.severity) for each in door.single_points()] == [("Tooth too soft", 10)]
