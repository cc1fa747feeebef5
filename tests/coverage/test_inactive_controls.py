"""Controls, rows and documents that are planned, incomplete or withdrawn do not give certain coverage."""

import pytest

from tests.coverage.bracket import design, plan, process


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        *[
            ({"control": each}, "uncontrolled")
            for each in (
                "Camera (planned)",
                "Planned: camera",
                "Camera planned for Q3 2027",
                "Not yet implemented",
                "Gauge removed 2025",
                "Gauge (not in use)",
                "Operator to be trained",
                "Relies on operator",
                "Customer complaint",
                "No in-process check",
                "No poka-yoke",
                "Not measured",
            )
        ],
        *[
            ({"control": each}, "covered")
            for each in (
                "Planned maintenance",
                "Burrs removed by tumbling",
                "Audit as planned",
                "Relies on operator visual check",
                "Open circuit test",
                "No load test",
                "Held pending lab result",
                "Visual check, camera planned",
                "Rejects removed at op 40",
            )
        ],
        ({"mark": "Not CC"}, "unmarked"),
        ({"mark": "CC?"}, "covered?"),
        ({"remarks": "Deleted at rev C"}, "covered?"),
        ({"more": "Status: | OBSOLETE - see P-2"}, "covered?"),
        ({"more": "Superseded by: | P-2"}, "covered?"),
        ({"more": "Supersedes: | P-0"}, "covered"),
    ],
)
def test_a_planned_or_withdrawn_pfmea_control_does_not_certainly_cover(bracket_status, change, expected):
    assert bracket_status(pfmea=process(**change)) == expected


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ({"plan": plan()}, "covered"),
        ({"plan": plan("CC-1 | Bolt torque | 30-34 Nm |")}, "covered?"),
        ({"plan": plan("CC-1 | Bolt torque | 30-34 Nm | TBD")}, "covered?"),
        ({"plan": plan("CC-1 | Bolt torque | TBD | Chart")}, "covered?"),
        ({"plan": plan("CC-1 | Bolt torque | 30-34 Nm | Chart | Deleted")}, "covered?"),
        ({"plan": plan("CC-1 | Bolt torque | Per drawing | Chart")}, "covered"),
        (
            {"plan": plan("CC-1 | Bolt torque | Per drawing | Chart", "CC-1 | Bolt torque | 20-24 Nm | Audit")},
            "covered?",
        ),
        ({"design": design("Bolt torque"), "plan": plan("CC-1 | Bolt torque | 20-24 Nm | Chart")}, "covered?"),
        ({"plan": plan(more="Phase: | Prototype")}, "covered"),
        ({"plan": plan(more="Phase: | Prototype"), "series": plan("| Label | Present | Scan")}, "covered?"),
    ],
)
def test_an_incomplete_or_withdrawn_plan_line_does_not_certainly_cover(bracket_status, sheets, expected):
    assert bracket_status(**sheets) == expected


@pytest.mark.parametrize(("later", "earlier"), [("C", "B"), ("10", "9"), ("Rev AA", "Rev Z"), ("1.10", "1.9")])
@pytest.mark.parametrize("names", ["ab", "ba"])
def test_an_undated_earlier_revision_does_not_replace_a_later_one(bracket_status, later, earlier, names):
    numbered = "Control Plan No: | C-1 | Revision: | "
    plans = plan("| Label | Present | Scan", more=numbered + later), plan(more=numbered + earlier)
    assert bracket_status(**dict(zip(names, plans, strict=True))) == "not_in_control_plan"


@pytest.mark.parametrize(
    ("heading", "expected", "remedy"),
    [
        ("Planned Controls", "uncontrolled", "--column controls=G"),
        ("Proposed Detection Controls", "uncontrolled", "--column detection_control=G"),
        ("Prevention controls (future)", "uncontrolled", "--column prevention=G"),
        ("Controls to be added", "uncontrolled", "--column controls=G"),
        ("Current / Planned Controls", "covered", "--column action=G"),
        ("Planned Controls [=controls]", "covered", ""),
        ("Current Controls", "covered", ""),
    ],
)
def test_a_column_of_planned_controls_gives_no_coverage(repo, write, heading, expected, remedy):
    files = write("d.csv", design()), write("p.csv", process().replace("Detection Control", heading))
    warnings = [text for each in repo.import_files(files) for text in each.warnings]
    assert [each.status for each in repo.coverage()] == [expected]
    assert [text[text.index("--") :] for text in warnings] == [remedy] * bool(remedy)
