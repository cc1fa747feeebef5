import openpyxl
import pytest
from worksheets import BOM, titled

import fmeagraph

DESIGN = "Failure Mode | Effect | S | Class | Char ID | Requirement | Cause"
PROCESS = "Op No. | Process Step | Failure Mode | S | Class | Char ID | Requirement | Prevention | Detection Control"
PLAN = "Part Name: | {}\nOp | Step | Char ID | Characteristic | Specification | Control Method\n10 | Harden | {}"
HARDNESS = "Tooth hardness 50-54 HRC"


def design(requirement=HARDNESS, number="", mark="CC", item="Pawl", cause="Tooth too soft"):
    return titled(item, f"Shears | Lets go | 9 | {mark} | {number} | {requirement} | {cause}", head=DESIGN)


def process(requirement=HARDNESS, number="", mark="CC", controls="Recipe lock | Tester", item="Pawl", mode="Bad part"):
    row = f"10 | Harden | {mode} | 9 | {mark} | {number} | {requirement} | {controls}"
    return titled(item, row, kind="Process", head=PROCESS)


@pytest.fixture
def status(repo, load):
    def status(**sheets):
        load(**{"bom": BOM, "design": design(), **sheets})
        return [each.status + "?" * (not each.certain) for each in repo.coverage()]

    return status


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ({}, "missing?"),
        ({"pfmea": process("Label present")}, "missing"),
        ({"pfmea": process(mark="")}, "unmarked"),
        ({"pfmea": process(mark="N/A", controls="|")}, "unmarked"),
        ({"pfmea": process(controls="|")}, "uncontrolled"),
        ({"pfmea": process(controls="None | No current controls")}, "uncontrolled"),
        ({"pfmea": process(controls="TBD | -")}, "uncontrolled"),
        ({"pfmea": process(controls="| Tester")}, "covered"),
        ({"pfmea": process(mark="▽")}, "covered"),
        ({"pfmea": process(), "plan": PLAN.format("Pawl", "| Oil temperature | 60 C | Log")}, "not_in_control_plan"),
        ({"pfmea": process(), "plan": PLAN.format("Pawl", "4 | Tooth hardness | 52 +/- 2 HRC | Chart")}, "covered"),
        (
            {"pfmea": process(), "plan": PLAN.format("Pawl", "| Tooth hardness | 45-54 HRC | Chart")},
            "not_in_control_plan?",
        ),
        ({"pfmea": process(), "plan": PLAN.format("Hinge", "| Oil temperature | 60 C | Log")}, "covered"),
    ],
)
def test_the_first_status_that_applies(status, sheets, expected):
    assert status(**sheets) == [expected]


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        (design(number="CC-01"), process("Case 50-54 HRC", "cc 1"), "covered"),
        (design(mark="CC-01"), process("Case hardness", mark="CC-01"), "covered"),
        (design(), process("Hardness of tooth 52 ± 2 HRC"), "covered"),
        (design(), process("", mode="Tooth hardness too low"), "covered"),
        (design(), process("", mode="Tooth too soft"), "covered"),
        (design(""), process("", mode="Tooth too soft"), "covered"),
        (design(number="CC-01"), process(number="CC-02"), "missing?"),
        (design(number="CC-01"), process("Tooth hardness 40-44 HRC", "CC-01"), "missing?"),
        (design(), process("Tooth hardness 40-44 HRC"), "missing?"),
        (design(), process("Flank reading 50-54 HRC"), "covered?"),
        (design(), process("Furnace at 850 +/- 10 C", mode="Tooth too soft"), "missing?"),
        (design(number="3"), process("Label present", "3"), "covered?"),
        (design("Inlet port diameter 8 +/- 0.1 mm"), process("Outlet port diameter 8 +/- 0.1 mm"), "covered?"),
        (design("Port A diameter"), process("Port B diameter"), "missing?"),
        (design(number="CC-01"), process(number="CC-01", item="Hinge"), "missing?"),
        (design(number="CC-01"), process(number="CC-01", item="Some other product"), "missing?"),
        (design(), process(item="Latch"), "covered"),
    ],
)
def test_what_makes_a_match_certain(status, ours, theirs, expected):
    assert status(design=ours, pfmea=theirs) == [expected]


def test_one_row_cannot_surely_cover_two_parts(status):
    assert status(spring=design(item="Spring"), pfmea=process(item="Latch")) == ["covered?", "covered?"]


def test_an_id_that_two_dfmeas_use_goes_to_the_one_worded_alike(status):
    spring = design("Spring rate 4-5 N/mm", "CC-01", item="Spring")
    found = status(design=design(number="CC-01"), spring=spring, pfmea=process(number="CC-01", item="Latch"))
    assert found == ["covered", "missing"]


def test_a_row_that_may_be_about_another_parts_plain_characteristic_is_uncertain(status):
    assert status(spring=design(item="Spring", mark=""), pfmea=process(item="Latch")) == ["covered?"]


def test_an_unknown_symbol_is_special_and_a_dash_is_not(repo, load):
    load(a=design(mark="Q"), b=design(mark="-", item="Spring"), c=design(mark="X", item="Hinge"))
    assert [each.classification for each in repo.coverage()] == ["Q", "X"]


def test_a_class_is_not_lent_to_the_next_requirement(repo, load):
    load(a=design() + "\n||||| Root radius 1 mm min | Notch")
    assert [each.characteristic for each in repo.coverage()] == [HARDNESS]


def test_a_list_and_a_dfmea_name_one_characteristic(status):
    listed = "Item | Char ID | Characteristic | Class\nPawl | CC-01 | Hardness | CC\nSpring | CC-02 | Rate | SC"
    assert status(design=design(number="CC-01"), special=listed, pfmea=process()) == ["covered", "missing?"]


def test_evidence_names_each_row(status, repo):
    status(pfmea=process(), plan=PLAN.format("Pawl", "| Tooth hardness | 50-54 HRC | Chart"))
    assert [(each.source, each.file, each.row) for each in repo.coverage()[0].evidence] == [
        ("design", "design.csv", 4), ("pfmea", "pfmea.csv", 4), ("control_plan", "plan.csv", 3),
    ]  # fmt: skip


def test_a_person_settles_a_suggested_match_until_it_is_reworded(status, repo):
    assert status(pfmea=process("Flank reading 50-54 HRC")) == ["covered?"]
    match = repo.coverage()[0].evidence[1].match
    repo.reject_links(match)
    assert status() == ["missing"]
    repo.accept_links(match)
    assert status() == ["covered"]
    assert status(pfmea=process("Root reading 50-54 HRC")) == ["covered?"]


def test_a_waiver_needs_a_reason_and_lapses_with_the_wording(status, repo):
    status()
    with pytest.raises(fmeagraph.BadInput, match="needs a reason"):
        repo.waive("hardness", " ")
    answer = repo.waive("hardness", "Bought in, under the supplier's plan")
    assert (answer.status, answer.passes, answer.evidence[-1].text) == (
        "waived",
        True,
        "Bought in, under the supplier's plan",
    )
    assert status(design=design(cause="Wrong steel")) == ["waived"]
    assert status(design=design("Tooth hardness 58-60 HRC")) == ["missing?"]
    assert status() == ["waived"]
    assert repo.withdraw_waiver("hardness").status == "missing"


def test_the_gate(status, run):
    status(pfmea=process("Flank reading 50-54 HRC"))
    (answer,) = run("coverage", "--json", status=1).json
    assert [answer[name] for name in ("characteristic", "id", "item", "class", "status", "certain")] == [
        HARDNESS, None, "Pawl", "CC", "covered", False,
    ]  # fmt: skip
    status(pfmea=process())
    assert "1 of 1 pass" in run("coverage").stdout


def test_a_feature_of_quite_another_size_is_no_match(status):
    assert status(design=design("Hole diameter 6 ± 0.1 mm"), pfmea=process("Hole diameter 18 ± 0.1 mm")) == ["missing"]


def test_what_only_the_pfmea_classes_as_special_is_reported_the_other_way(repo, status, run):
    assert status(
        pfmea=process() + "\n20 | Grind | Burnt | 9 | CC | | No grinding burn\n30 | Pack | Cut hand | 9 | OS"
    ) == ["covered"]
    assert [(each.characteristic, each.item, each.status) for each in repo.coverage(reverse=True)] == [
        ("No grinding burn", "Pawl", "not_in_design")
    ]
    assert "Special in the PFMEA, but not in the design: No grinding burn" in run("coverage").stdout
    assert len(run("coverage", "--reverse", "--json", status=1).json) == 1


def test_filters_keep_the_gaps(repo, status):
    status(
        hinge=design("Pin diameter", item="Hinge"), spring=design("Rate", item="Spring"), pfmea=process(item="Latch")
    )
    for asked in ({"item": "Latch"}, {"document": "pfmea.csv"}):
        assert {(each.item, each.status) for each in repo.coverage(**asked)} == {
            ("Pawl", "covered"),
            ("Spring", "missing"),
        }
    assert [each.item for each in repo.coverage(document="hinge.csv")] == ["Hinge"]


def test_a_companys_symbols_replace_the_built_in_ones(repo, status, run, tmp_path):
    assert status(design=design(mark="A"), pfmea=process(mark="C")) == ["covered"]
    (tmp_path / "ours.toml").write_text('not_special = ["C"]\n[classes.top]\nrank = 2\nsymbols = ["A"]')
    run("use", "symbols", "ours.toml")
    assert status() == ["unmarked"]
    (tmp_path / "ours.toml").write_text("[classes.top]")
    assert "ours.toml: a symbol table needs" in run("use", "symbols", "ours.toml", status=2).stderr


def test_the_matrix_as_a_workbook(status, run):
    status(design=design("=Hardness"), pfmea=process("Label present"))
    run("coverage", "--to", "matrix.xlsx", status=1)
    forward, back = openpyxl.load_workbook("matrix.xlsx")
    assert [(cell.value, cell.data_type) for cell in forward[3][2:5]] == [
        ("=Hardness", "s"),
        ("CC", "s"),
        ("Missing", "s"),
    ]
    assert back["C3"].value == "Label present"
