"""Users can accept or reject a match, and waive a gap."""

import pytest

import fmeagraph
from fmeagraph.coverage.matching.matches import MATCHES
from tests.coverage import pulley
from tests.coverage.pawl import design, process


def test_a_decision_on_a_match_applies_until_the_row_is_reworded(pawl_status, repo):
    assert pawl_status(pfmea=process("Flank reading 50-54 HRC")) == ["covered?"]
    match = repo.coverage()[0].evidence[1].match
    repo.reject_links(match)
    assert pawl_status() == ["missing"]
    repo.accept_links(match)
    assert pawl_status() == ["covered"]
    assert pawl_status(pfmea=process("Root reading 50-54 HRC")) == ["covered?"]


def test_a_waiver_needs_a_reason_and_expires_when_the_wording_changes(pawl_status, repo):
    pawl_status()
    with pytest.raises(fmeagraph.BadInput, match="needs a reason"):
        repo.waive("hardness", " ")
    answer = repo.waive("hardness", "Bought in, under the supplier's plan")
    assert (answer.status, answer.passes, answer.evidence[-1].text) == (
        "waived",
        True,
        "Bought in, under the supplier's plan",
    )
    assert pawl_status(design=design(cause="Wrong steel")) == ["waived"]
    assert pawl_status(design=design("Tooth hardness 58-60 HRC")) == ["missing?"]
    assert pawl_status() == ["waived"]
    assert repo.withdraw_waiver("hardness").status == "missing"


def test_a_gap_names_the_match_that_was_rejected(repo, bracket_status):
    assert bracket_status() == "covered"
    (match,) = (each.match for each in repo.coverage()[0].evidence if each.match)
    repo.reject_links(match)
    (answer,) = repo.coverage()
    assert answer.status == "missing"
    assert answer.warnings[0].startswith("pfmea.csv row 4 was rejected by quality engineer")
    assert answer.warnings[0].endswith(f"link accept {match}")


def test_a_decision_stored_without_its_subject_id_still_applies(status, repo):
    status(design=pulley.design(), pfmea=pulley.process())
    repo.accept_links(match := repo.coverage()[0].evidence[1].match)
    store = repo._store
    store.write(lambda: store.put_entries(MATCHES, {match: store.entries(MATCHES)[match][:3]}))
    assert status() == ["covered"]
