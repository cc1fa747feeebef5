"""Editing, revisions, impact and drafts."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from worksheets import HEAD, PAWL, chains, titled

import fmeagraph
from fmeagraph.demo import WORKSHEETS
from fmeagraph.model.documents import Content, Kind, Record
from fmeagraph.revisions.merging import merge


def test_an_fmea_from_nothing(repo, run):
    run("new", "Hinge", "--kind", "dfmea")
    run(
        "edit",
        "add",
        "Hinge",
        "item=Hinge > Pin",
        "function=Carry the door",
        "mode=Wears",
        "effect=Door sags",
        "s=6",
        "cause=Too soft",
    )
    run(
        "edit",
        "add",
        "Hinge",
        "--after",
        1,
        "cause=No grease",
        "o=3",
        "root_cause=No grease nipple",
        "mechanism=Galling",
    )
    run("edit", "set", "Hinge", 2, "prevention+=Sealed bush", "d=4")
    run("edit", "set", "Hinge", 2, "prevention+=Grease groove")
    rows = repo.rows()
    assert chains(rows) == [
        ("Pin", "Wears", ["Door sags"], 6, "Too soft", None, None),
        ("Pin", "Wears", ["Door sags"], 6, "No grease", 3, 4),
    ]
    assert rows[1].prevention_controls == ("Sealed bush", "Grease groove")
    assert [ref.text for ref in repo.trace("No grease nipple").ends[0].path] == [
        "No grease nipple",
        "No grease",
        "Galling",
        "Wears",
        "Door sags",
    ]
    assert repo.documents()[0].scale == "j1739-design"


@pytest.mark.parametrize(
    ("kind", "cells", "field"),
    [
        ("bom", {"item": "Pin", "parent": "Hinge"}, "item"),
        ("interfaces", {"from": "Pin", "to": "Bush"}, "from_item"),
        ("flow", {"step_number": 10, "step": "Pin"}, "step"),
        ("design", {"function": "Pin"}, "function"),
        ("characteristics", {"characteristic": "Pin", "class": "CC"}, "characteristic"),
        ("p-diagram", {"noise_factor": "Pin"}, "noise_factor"),
    ],
)
def test_anything_can_be_added_changed_and_removed(repo, kind, cells, field):
    made = repo.new("Hinge", kind=kind).id
    assert [each.type for each in repo.add_row(made, cells).changes.rows] == ["added"]
    renamed = repo.rename(made, field, "pin", "Pins").changes.rows
    assert [cell.after for change in renamed for cell in change.cells if cell.name == field and cell.after] == ["Pins"]
    assert [each.type for each in repo.drop(made, field, "Pins").changes.rows] == ["removed"]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ("severity=11", "not a whole number from 1 to 10"),
        ("sevrity=3", "severity"),
        ("rpn=4", "follows from the ratings"),
        ("mode=", "belongs to a failure mode"),
        ("target_date=03/04/2027", "one way only"),
        ("cause=Pawl tooth shears", "They must differ"),
        ("cause+=More", "holds one entry"),
    ],
)
def test_a_bad_edit_is_refused_and_changes_nothing(door, run, cells, cause):
    assert cause in run("edit", "set", "pawl", 4, cells, status=2).stderr
    assert len(door.history("pawl")) == 1


def test_a_bom_of_levels_keeps_its_shape(door):
    door.add_row("bom", {"item": "Rivet", "parent": "Latch"})
    assert [door.show(name).parents for name in ("Rivet", "D-120", "D-112")] == [("Latch",), ("Door",), ("Latch",)]
    with pytest.raises(fmeagraph.BadInput, match="has parts under it"):
        door.drop("bom", "item", "Latch")


def test_an_edit_on_a_stale_revision_is_refused(door):
    door.change_rows("pawl", 4, {"severity": 7}, based_on=1)
    with pytest.raises(fmeagraph.Stale, match="now at revision 2"):
        door.change_rows("pawl", 4, {"severity": 8}, based_on=1)


@pytest.fixture
def edited(door):
    door.change_rows("pawl", 4, {"severity": 9}, why="Matches the latch")
    door.add_row("pawl", {"cause": "Root too sharp"}, after=4)
    return door


def test_an_unchanged_file_leaves_edits_alone(edited, load):
    assert load(pawl=PAWL)[0].outcome == "unchanged"
    assert [row.severity for row in edited.rows("pawl")] == [9, 9]


def test_a_changed_file_is_merged_with_the_edits_and_says_so(edited, load):
    for occurrence in (7, 8):
        (result,) = load(pawl=PAWL.replace("| 4 | 5", f"| {occurrence} | 5"))
        assert "were kept" in result.warnings[0]
        assert [(r.severity, r.cause, r.occurrence) for r in edited.rows("pawl")] == [
            (9, "Tooth too soft", occurrence),
            (9, "Root too sharp", None),
        ]


@pytest.mark.parametrize(("edits", "severities"), [("keep", [9, 9]), ("drop", [7])])
def test_a_file_that_conflicts_is_refused_until_the_user_chooses(edited, write, edits, severities):
    path = write("pawl.csv", PAWL.replace("| 6 |", "| 7 |"))
    with pytest.raises(fmeagraph.FilesRefused, match='severity was edited to "9", but the file has "7"'):
        edited.import_files(path)
    assert len(edited.history("pawl")) == 3
    edited.import_files(path, edits=edits)
    assert [row.severity for row in edited.rows("pawl")] == severities


MODES = st.dictionaries(st.sampled_from(["Leaks", "Cracks", "Jams", "Corrodes"]), st.sampled_from("123"))


@given(MODES, MODES)
def test_merging_with_a_side_that_did_not_change_gives_the_other(base, changed):
    def content(modes):
        return Content(
            Kind.DESIGN, {}, [Record("", n, {"mode": m, "severity": s}, {}) for n, (m, s) in enumerate(modes.items())]
        )

    for ours, theirs in ((changed, base), (base, changed), (changed, changed)):
        merged, conflicts = merge(content(base), content(ours), content(theirs))
        assert (sorted(tuple(each.fields.values()) for each in merged.records), conflicts) == (
            sorted(changed.items()),
            [],
        )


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


DESIGN = titled(
    "Pawl",
    "Shears | Lets go | 9 | CC | Hardness 50-54 HRC | Too soft | Load test\nWears | Rattles | 4 | | | Dry | Load test; Dust test",
    head="Failure Mode | Effect | S | Class | Requirement | Cause | Detection Control",
)
PROCESS = titled(
    "Pawl",
    "10 | Harden | Hardness 50-54 HRC | Too soft | Shears | 9 | CC | Recipe lock | Hardness tester",
    kind="Process",
    head="Op No. | Process Step | Requirement | Failure Mode | Effect | S | Class | Prevention | Detection Control",
)


def statuses(repo):
    return [each.status for each in repo.coverage()]


def test_draft_pfmea_rows_do_not_cover_until_they_are_completed(repo, load, run):
    load(design=DESIGN)
    made = repo.draft("pfmea").id
    (row,) = repo.rows(made)
    assert (row.draft, row.mode, row.severity, row.classification, statuses(repo)) == (
        True,
        "Too soft",
        9,
        "CC",
        ["missing"],
    )
    assert "nothing to draft" in run("draft", "pfmea", status=2).stderr
    assert "still lacks: step or step_number, cause, occurrence, detection" in run("complete", made, status=2).stderr
    assert "draft rows" in run("release", made, status=2).stderr
    repo.change_rows(
        made, row.row, {"step": "Harden", "cause": "Furnace cold", "o": 2, "d": 3, "detection_control": "Tester"}
    )
    assert statuses(repo) == ["missing"]
    repo.complete(made)
    assert statuses(repo) == ["covered"]


def test_a_draft_control_plan_closes_no_gap_even_after_an_export(repo, load):
    load(
        design=DESIGN,
        process=PROCESS,
        plan="Item: | Pawl\nOp | Step | Characteristic | Control Method\n10 | Harden | Colour | Look",
    )
    made = repo.draft("control-plan", "process").id
    (line,) = repo.show(made).lines
    assert [line[name] for name in ("draft", "characteristic", "classification", "technique", "control_method")] == [
        "DRAFT", "Hardness 50-54 HRC", "CC", "Hardness tester", "Recipe lock",
    ]  # fmt: skip
    repo.import_files(repo.export("draft.xlsx", made).file)
    assert statuses(repo) == ["not_in_control_plan"]
    repo.change_rows(
        made,
        repo.show(made).lines[0]["row"],
        {"specification": "50-54 HRC", "frequency": "Hourly", "reaction_plan": "Hold the lot"},
    )
    repo.complete(made)
    assert statuses(repo) == ["covered"]


def test_a_verification_plan_has_each_detection_control_once(repo, load):
    load(design=DESIGN)
    lines = repo.show(repo.draft("dvp", "design").id).lines
    assert [(line["test"], line["verifies"], line.get("acceptance"), line["draft"]) for line in lines] == [
        ("Load test", "Shears from Too soft; Wears from Dry", "Hardness 50-54 HRC", "DRAFT"),
        ("Dust test", "Wears from Dry", None, "DRAFT"),
    ]
