"""Coverage results: evidence, filters, reverse gaps, the exit status and the workbook."""

import openpyxl
import pytest

from tests.coverage import pulley
from tests.coverage.pawl import HARDNESS, PLAN, design, process


def test_evidence_names_each_row(pawl_status, repo):
    pawl_status(pfmea=process(), plan=PLAN.format("Pawl", "| Tooth hardness | 50-54 HRC | Chart"))
    assert [(each.source, each.file, each.row) for each in repo.coverage()[0].evidence] == [
        ("design", "design.csv", 4), ("pfmea", "pfmea.csv", 4), ("control_plan", "plan.csv", 3),
    ]  # fmt: skip


def test_the_command_fails_until_every_status_passes(pawl_status, run):
    pawl_status(pfmea=process("Flank reading 50-54 HRC"))
    (answer,) = run("coverage", "--json", status=1).json
    assert [answer[name] for name in ("characteristic", "id", "item", "class", "status", "certain")] == [
        HARDNESS, None, "Pawl", "CC", "covered", False,
    ]  # fmt: skip
    pawl_status(pfmea=process())
    assert "1 of 1 pass" in run("coverage").stdout


def test_what_only_the_pfmea_classes_as_special_is_a_reverse_gap(repo, pawl_status, run):
    assert pawl_status(
        pfmea=process() + "\n20 | Grind | Burnt | 9 | CC | | No grinding burn\n30 | Pack | Cut hand | 9 | OS"
    ) == ["covered"]
    assert [(each.characteristic, each.item, each.status) for each in repo.coverage(reverse=True)] == [
        ("No grinding burn", "Pawl", "not_in_design")
    ]
    assert "Special in the PFMEA, but not in the design: No grinding burn" in run("coverage").stdout
    assert len(run("coverage", "--reverse", "--json", status=1).json) == 1


def test_filters_keep_the_gaps(repo, pawl_status):
    pawl_status(
        hinge=design("Pin diameter", item="Hinge"), spring=design("Rate", item="Spring"), pfmea=process(item="Latch")
    )
    for asked in ({"item": "Latch"}, {"document": "pfmea.csv"}):
        assert {(each.item, each.status) for each in repo.coverage(**asked)} == {
            ("Pawl", "covered"),
            ("Spring", "missing"),
        }
    assert [each.item for each in repo.coverage(document="hinge.csv")] == ["Hinge"]


def test_the_matrix_is_exported_as_a_workbook(pawl_status, run):
    pawl_status(design=design("=Hardness"), pfmea=process("Label present"))
    run("coverage", "--to", "matrix.xlsx", status=1)
    forward, back = openpyxl.load_workbook("matrix.xlsx")
    assert [(cell.value, cell.data_type) for cell in forward[3][2:5]] == [
        ("=Hardness", "s"),
        ("CC", "s"),
        ("Missing", "s"),
    ]
    assert back["C3"].value == "Label present"


@pytest.mark.parametrize("flags", [(), ("--json",)])
def test_having_nothing_to_check_gives_a_warning_and_can_fail_the_command(load, run, flags):
    load(design=pulley.design().replace("CC", ""))
    assert "NOTHING WAS CHECKED" in run("coverage", *flags).stderr
    assert "NOTHING WAS CHECKED" in run("coverage", "--require-characteristics", *flags, status=1).stderr
