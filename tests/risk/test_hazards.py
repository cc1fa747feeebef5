"""Hazards: their ranking, their links to failures, and how they are closed."""

import pytest
from worksheets import BOM, DOOR, LATCH, ends

import fmeagraph

HAZARDS = """
    System: | Door | Rating Scale: | hazard-20
    Hazard       | Cause              | Effects | Severity | Occurrence
    Run over     | Occupant falls out | Death   | 20       | 0.001
    Finger pinch | Gap at the hinge   | Bruise  | 5        | 0.1
"""


@pytest.fixture
def hazardous(repo, load):
    load(bom=BOM, door=DOOR, latch=LATCH, hazards=HAZARDS)
    return repo


def test_hazards_rank_by_their_index_and_name_the_failures_that_lead_to_them(hazardous):
    assert [(e.hazard.text, e.index, [ref.file for ref in e.failures]) for e in hazardous.hazards()] == [
        ("Finger pinch", 50, []), ("Run over", 2, ["door.csv"]),
    ]  # fmt: skip


def test_a_trace_lists_a_hazard_but_does_not_use_its_severity(hazardous):
    trace = hazardous.trace("Pawl tooth shears")
    assert (ends(trace), [ref.text for ref in trace.hazards]) == ([("Occupant falls out", 10)], ["Run over"])
    assert [end.text for end in hazardous.trace("Run over", down=True).ends] == ["Pawl tooth shears"]


@pytest.mark.parametrize(
    ("status", "expected"),
    [
        *((text, None) for text in ("To be eliminated", "Cannot be eliminated", "Partly reduced", "Accepted?")),
        ("Closed - eliminated", "eliminated"),
        ("Accepted by the plant manager", "accepted"),
    ],
)
def test_a_hazard_is_closed_only_if_its_status_says_that_it_was(repo, load, status, expected):
    load(a=f"Hazard Analysis\nHazard | Effects | Severity | Occurrence | Status\nPinch | Bruise | 5 | 2 | {status}")
    assert [each.closed for each in repo.hazards()] == [expected]


@pytest.mark.parametrize(
    ("how", "lacking", "whole"),
    [
        ("eliminated", {}, {"evidence": "Gap closed"}),
        ("reduced", {"evidence": "Probe test"}, {"evidence": "Probe test", "occurrence": 0.01}),
        ("accepted", {"evidence": "Slight"}, {"evidence": "Slight", "by": "Chief engineer"}),
    ],
)
def test_each_way_of_closing_needs_its_evidence(hazardous, how, lacking, whole):
    with pytest.raises(fmeagraph.BadInput):
        hazardous.close_hazard("hazards", 4, how, **lacking)
    hazardous.close_hazard("hazards", 4, how, **whole)
    closed = hazardous.hazards()[0]
    assert (closed.closed, closed.revised_index) == (how, 5 if how == "reduced" else None)


def test_a_hazard_cannot_be_closed_as_reduced_if_its_index_rises(repo, load):
    load(a="Hazard Analysis\nHazard | Effects | Severity | Occurrence\nPinch | Bruise | 5 | 2")
    with pytest.raises(fmeagraph.BadInput, match="lower S x O"):
        repo.close_hazard("a.csv", 3, "reduced", evidence="Probe test", severity=4, occurrence=3)
