"""Columns of related methods: FMEDA, ISO 26262, FMEA-MSR, HAZOP, risk graphs and risk matrices."""

import pytest
from worksheets import HEAD

from tests.ingest.readings import SEAL, cells, meanings, sheet, warned


def test_an_fmeda_has_its_own_class_and_mechanism():
    found = sheet(
        "Part | Failure mode | Effect | Split | Diagnostic coverage | Class | Mechanism",
        "Relay | Welds | Drive stays on | 0.3 | 0.99 | DD | Contacts are read back",
        "Relay | Opens | Drive stops | 0.7 | 0.6 | SU | Coil current is checked",
    )
    assert meanings(found)[3:] == [None, None, None, "detection_control"]
    assert len(found.warnings) == 1
    assert warned(found, "--column mechanism=G")


def test_the_worst_class_of_iso_26262_is_not_a_severity_of_3():
    found = sheet("Item | Failure mode | Effect | Severity | ASIL", "Brake | No force | Crash | S3 | D")
    assert cells(found, "severity") == [(None,)]
    assert warned(found, "--column severity=D")


def test_ratings_beside_an_asil_are_still_ratings():
    assert cells(sheet(f"{HEAD} | ASIL", f"{SEAL} | B"), "severity") == [("8",)]
    assert cells(sheet(f"{HEAD} | ASIL", f"{SEAL.replace('8', '3')} | QM"), "severity") == [("3",)]


@pytest.mark.parametrize(
    "text",
    [
        "Pericolo | Conseguenza | Causa | P | G | R\nCaduta | Frattura | Olio | 2 | 3 | 6",
        "Gefährdung | Ursache | Folge | E | S | Risiko\nSturz | Öl | Bruch | 2 | 3 | 6\nSchnitt | Grat | Wunde | 4 | 2 | 8",
    ],
)
def test_a_risk_matrix_has_no_detection(read, text):
    row = read(text)[0]
    assert (row.severity, row.occurrence, row.detection) == (3, 2, None)


def test_a_hazard_column_after_the_chain_does_not_replace_the_deviation():
    found = sheet("Function | Deviation | Cause | Consequence | Hazard", "Cool | No flow | Pump trips | Boils | HZ-4")
    assert cells(found, "function", "mode") == [("Cool", "No flow")]


def test_a_sequence_of_events_is_a_hazards_cause_and_prevention_its_control():
    found = sheet("Hazard | Sequence of events | Severity | Preventive measures", "Heat | Fan stalls | 3 | Fuse")
    assert cells(found, "mode", "cause", "controls") == [("Heat", "Fan stalls", "Fuse")]


def test_avoidance_in_a_risk_graph_is_not_an_occurrence():
    found = sheet("Hazard | Harm | S | F | P", "Nip point | Cut | S1 | F2 | P1", "Hot lid | Burn | S2 | F1 | P2")
    assert meanings(found) == ["mode", "effect", "severity", None, None]
    (warning,) = found.warnings
    assert "risk graph" in warning


def test_fmea_msr_ratings_and_residual_effects_are_not_read():
    found = sheet(
        "Failure effect | S | Failure mode | Cause | Frequency (F) | Diagnostic monitoring | Monitoring (M) "
        "| Failure effect after system response",
        "Door opens | 10 | Latch released | Switch shorted | 2 | Second switch is compared | 1 | Lamp is lit",
        "Door stuck | 6 | No release | Motor open | 3 | Current is measured | 4 | Key is needed",
    )
    assert meanings(found) == ["effect", "severity", "mode", "cause", None, "detection_control", None, None]
    (warning,) = found.warnings
    assert "FMEA-MSR" in warning
