"""Drafts of PFMEA rows, control plans and verification plans."""

from worksheets import titled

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
