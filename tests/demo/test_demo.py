"""The demo worksheets and the demo command."""

import subprocess
import sys
from collections import Counter
from pathlib import Path

from worksheets import LATCH

from benchmarks.accuracy.demo import demo_suggestions
from fmeagraph.demo import TRACE, UNTIDY_TRACE, WORKSHEETS


def test_one_trace_runs_from_the_machine_through_three_dfmeas_to_the_vehicle(demo):
    (end,) = demo.trace(TRACE).ends
    kinds = {each.id: each.kind for each in demo.documents()}
    through = dict.fromkeys(ref.document for ref in end.path)
    assert [kinds[each] for each in through] == ["machinery", "process", "design", "design", "design"]
    assert (end.text, end.severity, end.stops_short) == ("Vehicle needs far longer to stop", 10, None)


def test_a_hot_press_failure_likely_reaches_the_vehicle_through_untidy_documents(demo):
    trace = demo.trace(UNTIDY_TRACE)
    assert {each.file for each in trace.start} == {"HP2 MAINT FMEA.csv"}
    assert "Stopping distance exceeds the legal limit" in {each.text for each in trace.likely}


def test_at_least_80_percent_of_suggestions_are_correct(demo):
    right, suggested = demo_suggestions(demo)
    assert suggested >= 15
    assert right / suggested >= 0.8


def test_the_demo_imports_without_warnings_or_unrecognised_columns(demo):
    results = demo.import_files(WORKSHEETS, dry_run=True)
    assert [warning for each in results for warning in each.warnings] == []
    assert [column for each in results for column in each.columns if column.meaning is None] == []
    assert len(demo.rows()) >= 100


def test_the_deliberate_coverage_gaps_are_found(demo):
    assert Counter(each.status for each in demo.coverage() if each.certain) == {
        "covered": 6, "missing": 1, "unmarked": 1, "uncontrolled": 1, "not_in_control_plan": 1,
    }  # fmt: skip


def test_the_demo_does_not_change_the_users_repository(run, write):
    run("import", write("latch.csv", LATCH))
    assert set(run("demo", "--json").json) == {"trace", "similar", "coverage"}
    assert "never mixed" in run("demo", "--db", "fmeagraph.db", status=2).stderr
    assert len(run("list", "--json").json) == 1


def test_the_demo_can_be_run_twice_into_a_named_repository(run, monkeypatch):
    monkeypatch.setenv("FMEAGRAPH_DB", "named.db")
    assert run("demo").stdout == run("demo").stdout
    assert not Path("fmeagraph-demo.db").exists()


def test_copying_the_worksheets_never_overwrites_a_different_file(run):
    run("demo", "--copy-to", "out")
    assert sorted(each.name for each in Path("out").iterdir()) == sorted(each.name for each in WORKSHEETS.iterdir())
    Path("out/BOM.csv").write_text("mine")
    assert "differs from the demo file" in run("demo", "--copy-to", "out", status=2).stderr
    assert Path("out/BOM.csv").read_text() == "mine"


def test_the_demo_uses_no_network_and_prints_in_a_windows_code_page(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    done = subprocess.run([sys.executable, Path(__file__).parents[1] / "offline.py", "demo"], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"`- Vehicle needs far longer to stop" in done.stdout
