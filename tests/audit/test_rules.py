"""Each audit rule, on a worksheet that breaks it and on a similar one that does not."""

import pytest
from worksheets import BOM, DOOR, LATCH, PAWL

from tests.audit.clean_fmea import SECOND, fmea, one

NO_ANALYSIS = dict.fromkeys(("Failure Mode", "Effect", "S", "Cause", "O", "Detection Control", "D", "Action"), "")

OPEN = {"Action": "Harden the tooth", "Owner": "Metallurgist", "Target Date": "2999-01-01"}

DONE = {"Action": "Harden the tooth", "Action Taken": "Done", "New O": "2"}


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


# Each case has the rule, worksheets on which it fires, and worksheets on which it does not.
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


def test_a_suspect_link_is_reported_after_one_of_its_ends_changes(door, load):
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


def test_the_demo_has_a_finding_of_each_level(demo):
    assert {each.level for each in demo.audit()} == {"error", "warning", "note"}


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
