"""Several columns that could have the same meaning."""

import pytest
from worksheets import HEAD

from tests.ingest.readings import SEAL, cells, sheet


def test_two_severities_are_refused_with_the_option_that_resolves_them(run, write, repo):
    write("pump.csv", f"{HEAD} | Severity\n{SEAL} | 5")
    refusal = run("import", "pump.csv", status=2).stderr
    assert 'columns D ("S") and H ("Severity") could both be Severity' in refusal
    assert "fmeagraph import pump.csv --column severity=D" in refusal
    run("import", "pump.csv", "--column", "severity=H")
    assert [(row.severity, row.extra) for row in repo.rows()] == [(5, {"S": "8"})]


def test_a_second_column_of_causes_gets_a_warning(reading):
    (warning,) = reading(f"{HEAD} | Failure Cause\n{SEAL} | Shaft too rough").warnings
    assert "--column cause=H" in warning


@pytest.mark.parametrize(
    ("head", "row", "flag"),
    [
        ("Failure Mode | Cause | Expected Severity", "Leaks | Worn | 8", "severity=C"),
        ("Failure Mode | Cause | Safety Severity | Cost Severity", "Leaks | Worn | 3 | 8", "severity=D"),
        ("Failure Mode | Effect | Cause 1 | Cause 2", "Leaks | Fire | Worn | Cut", "cause=D"),
        ("Item | Mode | Failure Description | Effect", "Seal | Idle | Leaks | Fire", "mode=C"),
    ],
)
def test_an_uncertain_choice_of_column_gets_a_warning(head, row, flag):
    (warning,) = sheet(head, row).warnings
    assert warning.endswith(f"--column {flag}")


def test_failure_mode_has_priority_over_failure_type():
    found = sheet("Failure Type | Failure Mode | Effect", "Mechanical | Leaks | Fire")
    assert (cells(found, "mode"), found.warnings) == ([("Leaks",)], [])
