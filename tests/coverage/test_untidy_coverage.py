"""Coverage where nothing is numbered, the words differ, and the documents are only partly placed."""

import pytest
from worksheets import titled

from fmeagraph.coverage.matching.matches import MATCHES

DESIGN = "Function | Failure Mode | S | Class | Cause"
PROCESS = "Process Step | Function | Failure Mode | Class | Detection Control"
PLAN = "Op | Step | Characteristic | Specification | Control Method"
STEPS = ["OP 10 turn blank", "OP 20 press brg", "OP 30 stake rim", "OP 40 wash"]


def design(function="Carry the belt", cause="Rim thinner than 2 mm", item="Pulley"):
    return titled(item, f"{function} | Belt jumps off | 9 | CC | {cause}", head=DESIGN)


def process(function="Flange stock 2000 µm min", mode="Flange undersize", item="Pulley", steps=STEPS):
    rows = [
        f"{steps[0]} | {function} | {mode} | CC | Gauge",
        *(f"{each} | | Step skipped | | Scan" for each in steps[1:]),
    ]
    return titled(item, "\n".join(rows), kind="Process", head=PROCESS)


def plan(*lines, item=""):
    lines = lines or ("10 | Turning", "20 | Bearing pressing", "30 | Staking of rim", "40 | Washing")
    return f"Control Plan\nPart Name: | {item}\n{PLAN}\n" + "\n".join(f"{e} | Label | Present | Scan" for e in lines)


@pytest.fixture
def status(repo, load):
    def status(**sheets):
        if sheets:
            load(**sheets)
        return [each.status + "?" * (not each.certain) for each in repo.coverage()]

    return status


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        (design(), process(), "covered?"),
        (design(), process("Bore diameter 30 ± 0.02 mm", "Bore oversize"), "missing"),
        (design(), process("Rim 1.5 mm min", "Rim too thin"), "missing?"),
        (design("Rim width 12.05 +0.04/-0", "Tool worn"), process("Rim width 12.07±0.02 mm"), "covered"),
        (design("Rim width 12.05 +0.04/-0", "Tool worn"), process("Rim width 12.07±0.04 mm"), "missing?"),
        (design("Rim run-out (SC-12)", "Tool worn"), process("SC-12 wobble of rim"), "covered"),
        (design("Rim hardness HV390~445", "Too soft"), process("Rim hardness 40-45 HRC"), "covered?"),
        (design(), process("", "Ściana obręczy zbyt cienka po toczeniu", steps=STEPS[:1]), "missing?"),
    ],
)
def test_the_characteristic_is_taken_from_the_function_or_the_cause(status, ours, theirs, expected):
    assert status(design=ours, pfmea=theirs) == [expected]


def test_an_id_inside_the_text_is_reported(status, repo):
    status(design=design("Rim run-out (SC-12)", "Tool worn"))
    assert repo.coverage()[0].id == "SC-12"


WIDTH = "Rim width 12 ± 0.1 mm"


@pytest.mark.parametrize(
    "sheets",
    [
        {"design": design(WIDTH, "Tool worn") + f"\n{WIDTH} | Belt jumps off | 9 | | Wrong blank"},
        {"design": design(WIDTH, "Tool worn") + "\nHub length 20 ± 0.1 mm | Rattles | 9 | CC | Tool worn"},
        {"pfmea": process(WIDTH) + f"\n{STEPS[0]} | {WIDTH} | Rim too wide | | None"},
    ],
)
def test_a_function_is_no_sure_guide_to_what_a_class_is_for(status, sheets):
    assert status(**{"design": design(WIDTH, "Tool worn"), "pfmea": process(WIDTH), **sheets}) == ["covered?"]


def test_a_link_to_one_of_several_causes_is_not_certain(status):
    ours = design(cause="1. Rim cracked at staking\\n2. Bearing seat oversize")
    assert status(design=ours, pfmea=process("", "Bearing seat oversize")) == ["covered?"]


def test_with_no_pfmea_placed_the_nearest_rows_can_be_accepted(status, repo):
    ours = design().replace("Part Number: |", "Programme: | K4")
    theirs = process("2000 µm min", "NOK", "Cell 7 output", STEPS[:1]).replace("Part Number: |", "Programme: | T9")
    assert status(design=ours, pfmea=theirs) == ["missing?"]
    _, unplaced, nearest, *_ = repo.coverage()[0].evidence
    assert (unplaced.why, nearest.row) == ("no PFMEA is placed for Pulley", 4)
    repo.accept_links(nearest.match)
    assert status() == ["covered"]


def test_a_decision_from_an_earlier_release_holds_though_its_row_is_unlike(status, repo):
    status(design=design(), pfmea=process())
    repo.accept_links(match := repo.coverage()[0].evidence[1].match)
    store = repo._store
    store.write(lambda: store.put_entries(MATCHES, {match: store.entries(MATCHES)[match][:3]}))
    assert status() == ["covered"]


def test_another_products_pfmea_does_not_cover_it(status):
    other = {"other": design(WIDTH, "Tool worn", "Castor"), "pfmea": process(WIDTH, item="Castor")}
    assert status(design=design(WIDTH, "Tool worn"), **other) == ["missing?", "covered"]


@pytest.fixture
def covered(status):
    return lambda **sheets: status(**{"design": design(WIDTH, "Tool worn"), "pfmea": process(WIDTH), **sheets})


def test_a_plan_joins_its_pfmea_by_steps_that_are_worded_differently(covered):
    assert covered(plan=plan()) == ["not_in_control_plan"]


def test_a_plan_may_span_two_pfmeas(covered):
    second = process("", item="Cell 7 output", steps=["OP 50 paint", "OP 60 bake", "OP 70 pack"])
    lines = ("10 | Turning", "20 | Pressing", "30 | Staking of rim", "50 | Painting", "60 | Bake", "70 | Packing")
    assert covered(second=second, plan=plan(*lines)) == ["not_in_control_plan"]


def test_a_like_products_plan_is_not_its_own(covered):
    others = {"other": design(item="Castor"), "theirs": process(item="Castor"), "plan": plan(item="Castor")}
    assert covered(**others)[0] == "covered"


def test_a_plan_that_goes_with_no_pfmea_leaves_doubt_until_a_person_answers(covered, repo):
    assert covered(plan=plan("1 | Machining", "2 | Finishing")) == ["covered?"]
    repo.place_document("plan.csv", "pfmea.csv", under=False)
    assert covered() == ["covered"]
    repo.place_document("plan.csv", "pfmea.csv", under=True)
    assert covered() == ["not_in_control_plan"]


@pytest.mark.parametrize(
    ("heading", "marks"), [("Special Characteristics", "▼◇"), ("Special Characteristics", "⊕⬟"), ("CTQ", "★▼")]
)
def test_a_column_of_marks_is_the_class(repo, load, heading, marks):
    rows = f"Slips | 9 | Rim worn | {marks[0]}\nSqueals | 5 | Rim rough | {marks[1]}\nDull | 2 | No paint |"
    load(design=titled("Pulley", rows, head=f"Failure Mode | S | Cause | {heading}"))
    assert [(each.classification, each.evidence[0].row) for each in repo.coverage()] == [(marks[0], 4), (marks[1], 5)]


@pytest.mark.parametrize("flags", [(), ("--json",)])
def test_nothing_to_check_is_said_loudly_and_can_fail_the_gate(load, run, flags):
    load(design=design().replace("CC", ""))
    assert "NOTHING WAS CHECKED" in run("coverage", *flags).stderr
    assert "NOTHING WAS CHECKED" in run("coverage", "--require-characteristics", *flags, status=1).stderr
