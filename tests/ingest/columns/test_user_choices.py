"""Meanings that the user specifies: by option, by a tag in the heading, or in a form file."""

import pytest
from worksheets import HEAD, chains, grid, write_xlsx

from tests.ingest.readings import SEAL


def test_a_heading_can_state_its_own_meaning(read):
    (row,) = read("Failure Mode | Effect | Weight [=severity] | Severity [=ignore]\nLeaks | Oil loss | 8 | 2")
    assert (row.severity, row.extra) == (8, {"Severity": "2"})


def test_a_dry_run_writes_a_form_that_reads_the_companys_other_files(run, write, repo):
    write(
        "a.csv",
        "Bit | Trouble | Upshot | Ouch | Detection | Detection | Ouch\nSeal | Leaks | Oil loss | 8 | Test | 4 | 7",
    )
    named = ["item=A", "mode=B", "effect=C", "severity=D", "revised_severity=G"]
    run("import", "a.csv", "--dry-run", "--save-form", "ours.toml", *(f"--column={each}" for each in named))
    write(
        "b.csv",
        "Title\nTrouble | Bit | Detection | Ouch | Detection | Upshot | Ouch\nJams | Pin | 2 | 6 | Gauge | Stall | 3",
    )
    run("import", "b.csv", "--form", "ours.toml")
    (row,) = repo.rows()
    assert chains([row]) == [("Pin", "Jams", ["Stall"], 6, None, None, 2)]
    assert (row.detection_controls, row.revised_severity) == (("Gauge",), 3)
    assert "ours.toml exists" in run("import", "b.csv", "--dry-run", "--save-form", "ours.toml", status=2).stderr


@pytest.mark.parametrize(
    ("form", "cause"),
    [("[fmea]\nseverty = 'X'", '"severty" is not a known entry'), ("[fmea", "not valid TOML"), ("fmea = 3", "a table")],
)
def test_an_invalid_form_is_refused_with_its_file_name(run, write, tmp_path, form, cause):
    (tmp_path / "ours.toml").write_text(form)
    refusal = run("import", write("a.csv", f"{HEAD}\n{SEAL}"), "--form", "ours.toml", status=2).stderr
    assert refusal.startswith("ours.toml: ")
    assert cause in refusal


def test_a_letter_applies_only_to_the_layout_that_needs_it(repo, tmp_path):
    sheets = {"Clear": grid(f"{HEAD} | Class\n{SEAL} | CC"), "Unclear": grid(f"{HEAD} | Severity\n{SEAL} | 5")}
    repo.import_files(write_xlsx(tmp_path / "a.xlsx", sheets), columns={"severity": "H"})
    assert {(row.sheet, row.severity, row.classification) for row in repo.rows()} == {
        ("Clear", 8, "CC"),
        ("Unclear", 5, None),
    }
