"""History, differences, releases, and the impact of a change."""

from worksheets import HEAD

from fmeagraph.demo import WORKSHEETS


def test_history_diff_release_and_restore(edited, run):
    run("release", "pawl", 2)
    assert [(e.number, e.who, e.why, e.released_by) for e in edited.history("pawl")] == [
        (1, "quality engineer", "imported from pawl.csv", None),
        (2, "quality engineer", "Matches the latch", "quality engineer"),
        (3, "quality engineer", "added a row", None),
    ]
    assert [(each.type, each.row) for each in edited.diff("pawl", 1).rows] == [("re-rated", 4), ("added", 5)]
    assert "severity: 9 -> 6" in run("restore", "pawl", 1).stdout
    assert (edited.diff("pawl", 1).rows, len(edited.diff("pawl", 2, 3).rows)) == ((), 1)
    assert "no revision 9" in run("restore", "pawl", 9, status=2).stderr


def test_a_reordered_or_reworded_row_is_the_same_row(repo, load):
    rows = ["A | Seal leaks | Drips | 5 | Lip worn", "A | Shaft bends | Noise | 4 | Overload"]
    load(a="\n".join([HEAD, *rows]))
    load(a="\n".join([HEAD, rows[1], rows[0].replace("Lip worn", "Lip worn out")]))
    assert [(each.type, each.cells[0].after) for each in repo.diff("a").rows] == [("changed", "Lip worn out")]


def test_a_raised_vehicle_severity_shows_up_at_the_pfmea_and_the_machine(repo):
    repo.import_files(WORKSHEETS)
    rows = [row.row for row in repo.rows("DF-100") if row.effects == ("Driver loses confidence in the brakes",)]
    repo.change_rows("DF-100", rows, {"severity": 9})
    impact = repo.impact("DF-100")
    raised = {each.failure.file.split()[0] for each in impact.failures if (each.before, each.after) == (7, 9)}
    assert raised == {"DFMEA", "PFMEA", "MFMEA"}
    assert {each.file for each in impact.plan_lines} <= {"Control Plan Caliper Line.xlsx"}
    assert impact.links


def test_impact_names_the_failure_that_a_rewording_cut_off(door, run):
    door.rename("door", "mode", "Door opens while driving", "Aperture unsealed in motion")
    door.rename("door", "cause", "Latch lets go", "Retention is absent")
    cut = {
        (e.failure.file, e.failure.text): (e.relation, e.before, e.after) for e in door.impact("door", since=1).failures
    }
    assert cut["latch.csv", "Latch lets go"] == ("unlinked", 10, 9)
    assert "no longer linked" in run("impact", "door", "--since", 1).stdout
