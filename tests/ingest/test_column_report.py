"""The report of how each column was read."""

from worksheets import HEAD

from tests.ingest.readings import CAP, SEAL, sheet


def test_a_dry_run_shows_each_column_and_stores_nothing(run, write, tmp_path):
    write("a.csv", f"{HEAD} | Shift\n(name) | (how it fails) | (what follows) | (1-10)\n{SEAL} | Night")
    lines = [" ".join(line.split()) for line in run("import", "a.csv", "--dry-run").stdout.splitlines()]
    assert {"D S severity", "H Shift (kept, not used)"} <= set(lines)
    assert "Row 2 was skipped: it contains hints for filling in the form." in lines
    assert not (tmp_path / "fmeagraph.db").exists()


def test_each_column_shows_its_first_filled_cell():
    found = sheet(f"{HEAD} | Remarks | Cost", SEAL, f"{HEAD} | Remarks | Cost", f"{CAP} | {'x' * 90}")
    examples = [column.example for column in found.columns]
    assert examples == ["Seal", "Leaks", "Oil loss", "8", "Lip worn", "3", "4", "x" * 80, ""]


def test_a_column_that_is_first_filled_far_down_has_an_example():
    assert sheet(f"{HEAD} | Remarks", *[SEAL] * 500, f"{CAP} | Ask Kim").columns[-1].example == "Ask Kim"
