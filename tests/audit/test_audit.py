"""Each audit rule, on a worksheet where it fires and on its twin where it does not."""

from pathlib import Path

import pytest
from worksheets import BOM, DOOR, LATCH, PAWL, titled

HEADER = {
    "FMEA Number": "DF-1", "Item": "Pawl", "Responsibility": "Latch group", "Prepared by": "Facilitator",
    "Programme": "C5", "Key Date": "2026-06-01", "Original Date": "2026-01-10", "Core Team": "Design, quality",
}  # fmt: skip
ROW = {
    "Function": "Hold 9 kN", "Requirement": "", "Failure Mode": "Shears", "Effect": "Latch lets go", "S": "6", "Class": "",
    "Cause": "Tooth too soft", "Root Cause": "", "O": "3", "Detection Control": "Load test", "D": "4", "RPN": "", "AP": "",
    "Action": "None", "Owner": "", "Target Date": "", "Action Taken": "", "New S": "", "New O": "", "New D": "", "Step": "",
}  # fmt: skip
NO_ANALYSIS = dict.fromkeys(("Failure Mode", "Effect", "S", "Cause", "O", "Detection Control", "D", "Action"), "")
OPEN = {"Action": "Harden the tooth", "Owner": "Metallurgist", "Target Date": "2999-01-01"}
DONE = {"Action": "Harden the tooth", "Action Taken": "Done", "New O": "2"}
SECOND = {"Function": "Pivot within 2 N", "Failure Mode": "Sticks", "Cause": "Bore too small"}


def fmea(*rows, kind="Design", **header):
    """A clean FMEA, but for the cells that are given."""
    block = "\n".join(
        f"{label}: | {value}" for label, value in (HEADER | {k.replace("_", " "): v for k, v in header.items()}).items()
    )
    cells = [ROW | ({"Step": "Harden"} if kind == "Process" else {}) | row for row in rows or [{}]]
    columns = [name for name in ROW if name != "Step" or kind == "Process"]
    lines = [" | ".join(row[name] or "(blank)" for name in columns) for row in cells]
    return "\n".join([f"{kind} FMEA", block, " | ".join(columns), *lines])


def one(row=None, **more):
    return {"a": fmea(row or {}, **more)}


def process(row=None, **others):
    return {"a": fmea(row or {}, kind="Process"), **others}


def machine(row):
    return one({"S": "9", "Class": "OS", "Root Cause": "Bracket flexes"} | row, kind="Machinery")


def flow(*steps):
    return "Item: | Pawl\nOp | Operation\n" + "\n".join(f"{10 * n} | {step}" for n, step in enumerate(steps, 1))


def plan(method="Load test", reaction="Stop and sort"):
    return f"Item: | Pawl\nStep | Characteristic | Control Method | Reaction Plan\nHarden | Strength | {method} | {reaction}"


def hazard(status):
    return {"a": f"Hazard | Cause | Effect | S | O | Status\nPinch | Open hinge | Bruise | 4 | 2 | {status}"}


def beside(name, text, row=None):
    return {"bom": BOM, name: text, **one(row)}


# The rule, where it fires, and where it does not.
CASES = [
    ("high-risk-without-action", one({"S": "9", "Action": ""}), one({"S": "9", "Action": "None: proven in service"})),
    ("high-risk-without-action", one({"S": "8", "O": "8", "Action": "TBD"}), one({"S": "8", "O": "2", "Action": ""})),
    ("severity-below-end-effect", {"bom": BOM, "door": DOOR, "latch": LATCH}, {"bom": BOM, "door": DOOR, "latch": LATCH.replace("| 9 |", "| 10 |")}),
    ("severity-below-worst-effect", one({"Effect": "Rattle (3); Opens (9)"}), one({"Effect": "Rattle (3); Sticks (6)"})),
    ("effect-rated-differently", {"a": fmea({}, SECOND | {"S": "7"})}, {"a": fmea({}, SECOND)}),
    ("detection-without-control", one({"Detection Control": "None"}), one({"Detection Control": "None", "D": "10"})),
    ("detection-too-good", process({"Detection Control": "Visual check", "D": "3"}), process({"Detection Control": "Visual check; Gauge", "D": "3"})),
    ("stated-rpn-wrong", one({"RPN": "70"}), one({"RPN": "72"})),
    ("stated-priority-wrong", one({"AP": "H"}), one({"AP": "L"})),
    ("rating-off-scale", one({"O": "12"}), one({"O": "10"})),
    ("function-without-mode", {"a": fmea({}, NO_ANALYSIS | {"Function": "Pivot"})}, {"a": fmea({}, SECOND)}),
    ("mode-without-effect", one({"Effect": ""}), one({"Effect": "No effect"})),
    ("mode-without-cause", one({"Cause": ""}), one({"Cause": "", "S": "1"})),
    ("needless-analysis", one({"S": "1"}), one({"S": "2"})),
    ("vague-cause", one({"Cause": "Operator errors"}), one({"Cause": "Operator error in reading the chart"})),
    ("action-empty", one({"Action": ""}), one({"Action": "No action at this time"})),
    ("action-without-owner", one(OPEN | {"Owner": ""}), one(OPEN)),
    ("action-without-date", one(OPEN | {"Target Date": "TBD"}), one(OPEN)),
    ("action-overdue", one(OPEN | {"Target Date": "2020-01-31"}), one(OPEN | DONE | {"Target Date": "2020-01-31"})),
    ("action-not-rerated", one(DONE | {"New O": ""}), one(DONE)),
    ("rerated-without-action", one(OPEN | {"New O": "2"}), one(DONE)),
    ("severity-lowered-without-change", one(DONE | {"Action": "Add a load test", "New S": "4"}), one(DONE | {"Action": "Add a second pawl", "New S": "4"})),
    ("occurrence-lowered-by-inspection", one(DONE | {"Action": "Inspect every part"}), one(DONE | {"Action": "Use a harder steel and test it"})),
    ("characteristic-without-mode", {"a": fmea({}, NO_ANALYSIS | {"Requirement": "Width 4 mm", "Class": "CC"})}, one({"Requirement": "Width 4 mm", "Class": "CC"})),
    (
        "characteristic-without-mode",
        beside("list", "Part | Characteristic | Class\nPawl | Depth | CC", {"Requirement": "Width"}),
        beside("list", "Part | Characteristic | Class\nPawl | Width | CC", {"Requirement": "Width"}),
    ),
    ("characteristic-without-action", one({"Class": "SC", "Action": ""}), one({"Class": "SC"})),
    ("interface-not-analysed", beside("list", "From | To\nPawl | Spring"), beside("list", "From | To\nPawl | Spring", {"Cause": "Spring leg digs in"})),
    ("step-not-analysed", process(flow=flow("Harden", "Plate")), process(flow=flow("Harden"))),
    ("step-not-in-flow", process(flow=flow("Blank")), process(flow=flow("Harden", "Plate"))),
    (
        "error-state-not-analysed",
        beside("p", "Item | Noise Factor | Error State\nPawl | Dust | Rattles"),
        beside("p", "Item | Noise Factor | Error State\nPawl | Dust | Pawl sheared"),
    ),
    ("control-not-in-plan", process(plan=plan("Colour chart")), process(plan=plan("Load test, hourly"))),
    ("plan-line-without-reaction", process(plan=plan(reaction="")), process(plan=plan())),
    ("lesson-not-taken-up", beside("l", "Part | Problem | Fix\nPawl | Rusts | Plate it"), beside("l", "Part | Problem | Fix\nPawl | Pawl sheared | Harden it")),
    ("safety-without-class", machine({"Class": ""}), machine({})),
    ("safety-without-root-cause", machine({"Root Cause": ""}), machine({})),
    ("function-not-measurable", machine({"Function": "Hold the part"}), machine({})),
    ("header-incomplete", one(Prepared_by=""), one()),
    ("begun-after-key-date", one(Key_Date="2025-12-01"), one()),
    ("team-of-one", one(Core_Team="Design engineer"), one()),
    ("effects-reach-nothing", beside("latch", LATCH, {"Effect": "Noise"}), beside("latch", LATCH)),
    ("cycle", {"a": fmea({}, {"Failure Mode": "Latch lets go", "Effect": "Shears", "Cause": "Shock"})}, {"a": fmea({}, SECOND)}),
    ("hazard-open", hazard("Not reduced"), hazard("Accepted")),
    ("draft-rows", {"a": "Draft | Failure Mode | Effect\nyes | Shears | Opens"}, {"a": "Draft | Failure Mode | Effect\nno | Shears | Opens"}),
]  # fmt: skip


@pytest.mark.parametrize(("rule", "sheets"), [case[:2] for case in CASES], ids=[case[0] for case in CASES])
def test_the_rule_fires(repo, load, rule, sheets):
    load(**sheets)
    (finding,) = repo.audit(rules=rule)
    assert finding.rule == rule
    assert finding.subject.file.removesuffix(".csv") in sheets


@pytest.mark.parametrize(("rule", "sheets"), [case[::2] for case in CASES], ids=[case[0] for case in CASES])
def test_the_rule_does_not_fire(repo, load, rule, sheets):
    load(**sheets)
    assert repo.audit(rules=rule) == []


def test_a_suspect_link_fires_until_it_is_settled(door, load):
    door.add_link(door.rows("pawl")[0].ids.mode, door.rows("latch")[0].ids.cause)
    assert door.audit(rules="suspect-link") == []
    load(pawl=PAWL.replace("Pawl tooth shears", "Pawl tooth chips"))
    assert {each.subject.file for each in door.audit(rules="suspect-link")} == {"pawl.csv", "latch.csv"}


def test_every_rule_has_its_cases(repo):
    assert {each.name for each in repo.rules()} == {case[0] for case in CASES} | {"suspect-link"}


@pytest.mark.parametrize("sheets", [one(), one(DONE), machine({}), process(flow=flow("Harden"), plan=plan())])
def test_a_clean_fmea_gives_no_findings(load, run, sheets):
    load(**sheets)
    assert run("audit").stdout == "No findings.\n"


def test_an_untidy_fmea_gives_a_summary_and_not_a_flood(load, run):
    load(a=titled("Pawl", "\n".join(f"Pawl | Mode {n} | Opens | 9 | Operator error | 3 | 3" for n in range(200))))
    printed = run("audit", status=1).stdout
    assert "ERROR  high-risk-without-action  (200)" in printed
    assert len(printed.splitlines()) < 40
    assert len(run("audit", "--rule", "vague-cause", "--json").json) == 1


def test_a_waiver_holds_through_a_reimport_and_lapses_when_the_ratings_change(repo, load, run):
    load(**one({"S": "9", "Action": ""}))
    (finding,) = repo.audit()
    run("finding", "waive", finding.id, "--reason", "Second latch holds")
    load(a=fmea(SECOND | {"Effect": "Noise"}, {"S": "9", "Action": ""}))
    assert run("audit", "--waived", "--json").json[0]["waived"].startswith("Second latch holds (quality engineer")
    load(**one({"S": "10", "Action": ""}))
    run("audit", status=1)
    assert "nothing was changed" in run("finding", "waive", finding.id, "--reason", "Again", status=2).stderr


def test_a_rule_can_be_switched_off_and_on(load, run):
    load(**one({"RPN": "70"}))
    run("rule", "off", "stated-rpn-wrong")
    run("audit")
    run("rule", "on", "stated-rpn-wrong")
    run("audit", status=1)
    assert "stated-rpn-wrong" in run("rule", "off", "stated-rpn", status=2).stderr


def test_the_demo_has_a_finding_of_each_level(demo):
    assert {each.level for each in demo.audit()} == {"error", "warning", "note"}


def test_an_audit_says_what_it_waived_and_what_it_did_not_check(repo, load, run):
    load(**one({"S": "9", "Action": ""}))
    repo.waive_findings(repo.audit()[0].id, "Second latch holds")
    repo.switch_rule("cycle", False)
    assert run("audit").stdout.splitlines() == [
        "No findings.", "Not shown: 1 waived finding. To include: --waived", "Not checked, as switched off: cycle.",
    ]  # fmt: skip
    assert "1 waived finding." in run("audit", "--waived").stdout
    assert "switched off: cycle" in run("audit", "--json").stderr


def test_an_under_rated_mode_names_the_effect_that_it_reaches(door):
    assert door.audit("pawl", rules="severity-below-end-effect")[0].message == (
        'It is rated S 6, but reaches an end effect of S 10: "Occupant falls out", in Door.'
    )


@pytest.mark.parametrize(
    ("action", "taken", "found"),
    [
        ("Add a second lip and test it", "Second lip added, salt test passed", 0),
        ("Add a second lip", "Salt test added, load test passed", 1),
        ("Add a salt test", "Salt test added, all good", 1),
    ],
)
def test_a_change_that_was_then_tested_may_lower_occurrence(repo, load, action, taken, found):
    load(**one({"Action": action, "Action Taken": taken, "New O": "2"}))
    assert len(repo.audit(rules="occurrence-lowered-by-inspection")) == found


def test_a_report_says_what_was_waived_or_not_checked(door, run):
    door.waive_findings(door.audit()[0].id, "A second latch holds the door")
    door.switch_rule("team-of-one", False)
    run("report", "--to", "report.html")
    page = Path("report.html").read_text(encoding="utf-8")
    assert [
        text for text in ("and 1 waived", "A second latch holds", "not checked: Team of one") if text not in page
    ] == []
