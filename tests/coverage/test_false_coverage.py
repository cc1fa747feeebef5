"""Rows that read like a characteristic and do not cover it. Each case changes one thing in a set that passes."""

import pytest
from worksheets import titled

DESIGN = "Failure Mode | S | Class | Char ID | Requirement | Cause"
PROCESS = "Op No. | Process Step | Failure Mode | Class | Char ID | Requirement | Detection Control | Remarks"
PLAN = "Op | Step | Char ID | Characteristic | Specification | Control Method | Remarks"
TORQUE = "Bolt torque 30-34 Nm"


def design(text=TORQUE, number="CC-1", cause="Clamp load lost", item="Bracket"):
    return titled(item, f"Comes loose | 10 | CC | {number} | {text} | {cause}", head=DESIGN)


def process(
    text=TORQUE,
    number="CC-1",
    step="Assemble",
    mark="CC",
    control="Transducer",
    mode="Bad joint",
    remarks="",
    more="",
    item="Bracket",
):
    return titled(
        item,
        f"10 | {step} | {mode} | {mark} | {number} | {text} | {control} | {remarks}",
        kind="Process",
        head=PROCESS,
        more=more,
    )


def plan(*lines, more=""):
    rows = "\n".join(f"10 | Assemble | {each}" for each in lines or ["CC-1 | Bolt torque | 30-34 Nm | Chart"])
    return f"Control Plan\nPart Name: | Bracket | {more}\n{PLAN}\n{rows}"


@pytest.fixture
def status(repo, load):
    def status(**sheets):
        load(**{"design": design(), "pfmea": process(), **sheets})
        (answer,) = repo.coverage()
        return answer.status + "?" * (not answer.certain)

    return status


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        (TORQUE, TORQUE, "covered"),
        (TORQUE, "Bolt torque 30-34 lb-ft", "missing?"),
        ("Bolt torque 30-34 ft-lb", "Bolt torque 30-34 in-lb", "missing?"),
        ("Bolt torque 30-34 ft-lb", "Bolt torque 32 +/- 2 lbf·ft", "covered"),
        ("Bore Ø12 H7", "Bore Ø12 H11", "missing?"),
        ("Bore Ø12 H7", "Bore diameter 12 H7", "covered"),
        ("Thread M10x1.25", "Thread M10 x 1.5", "missing?"),
        ("Thread M10x1.25", "Thread M10", "covered"),
        ("Property class 10.9", "Property class 8.8", "missing?"),
        ("Material S420MC", "Material S235JR", "missing?"),
        ("Roughness Ra 1.6 max", "Roughness Rz 1.6 max", "missing?"),
        ("Slot width 8 mm, depth 12 mm", "Slot width 12 mm, depth 8 mm", "missing?"),
        ("Slot width 8 mm, depth 12 mm", "Slot depth 12 mm, width 8 mm", "covered"),
        ("Diameter 8.90/9.00", "Diameter 7.45 ±0.04", "missing?"),
        ("Diameter 8.90/9.00", "Diameter 8.95 ±0.05", "covered"),
        ("Pull-out force 1,800 N min", "Pull-out force 1.8 kN min", "covered"),
        ("Pull-out force 1,800 N min", "Pull-out force 1.8 N min", "missing?"),
        ("Insulation 5 MΩ min", "Insulation 5 mΩ min", "missing?"),
        ("Insulation 5 MOhm min", "Insulation 5 mOhm min", "missing?"),
        ("Joint 50 µΩ max", "Joint 50 mOhm max", "missing?"),
        ("Bond 0.1 ohm max", "Bond max. 100 mOhm", "covered"),
        ("Capacitor 9-11 uF", "Capacitor 9-11 nF", "missing?"),
        ("Wire 0.5 mm² min", "Wire 0.5 mm min", "missing?"),
        ("Leak 1e-4 mbar l/s max", "Leak max 0.0001 mbar l/s", "covered"),
        ("Leak 1e-4 mbar l/s max", "Leak 1×10⁻⁴ mbar·l/s max", "covered"),
        ("Leak 1e-4 mbar l/s max", "Leak 1x10^-6 mbar l/s max", "missing?"),
        ("Bolt 30 Nm + 90°", "Bolt 30 Nm + 45°", "missing?"),
        ("Seam has 8 welds", "Seam has 12 welds", "missing?"),
        ("Beam 50 lux min", "Beam 50 lux max", "missing?"),
        ("Beam 50 lux min", "Beam at least 50 lux", "covered"),
        ("Bolt grade 8", "Bolt grade 10", "missing?"),
        ("Weld class A", "Weld class B", "missing?"),
        ("Weld penetration", "Label position", "covered?"),
        ("Weld penetration", "Depth of weld", "covered"),
        (f"LH {TORQUE}", f"RH {TORQUE}", "covered?"),
    ],
)
def test_the_same_id_is_not_enough(status, ours, theirs, expected):
    assert status(design=design(ours), pfmea=process(theirs)) == expected


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        (design(f"Rear {TORQUE}", ""), process(number="", step="Tighten front bolt"), "covered?"),
        (design(f"Rear {TORQUE}", ""), process(number="", step="Tighten rear bolt"), "covered"),
        (design("Bolt A torque 30-34 Nm", ""), process(number=""), "covered?"),
        (design(f"Hinge {TORQUE}", ""), process(number=""), "covered?"),
        (design(f"Hinge {TORQUE}", ""), process(number="", step="Fit hinge"), "covered"),
        (design(f"Hinge {TORQUE}", ""), process(number="", mode="Hinge left loose"), "covered"),
        (design(f"Hinge {TORQUE}", ""), process(number="", mode="Clamp load lost"), "covered"),
        (design(f"Bracket {TORQUE}", ""), process(number=""), "covered"),
        (design("Bolt tightening torque 30-34 Nm", ""), process(number=""), "covered"),
        (design(number=""), process(f"Shipping clamp {TORQUE}", ""), "covered?"),
        (design(number=""), process(f"Bracket {TORQUE}", ""), "covered"),
        (design(item="Bracket LH"), process(step="Tighten bracket RH", item="Bracket LH"), "covered?"),
        (
            design("Core hardness", "", "Out of specification"),
            process("", "", "Paint", mode="Out of specification"),
            "covered?",
        ),
    ],
)
def test_it_may_be_another_of_its_kind(status, ours, theirs, expected):
    assert status(design=ours, pfmea=theirs) == expected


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
def test_what_a_row_says_against_itself(status, change, expected):
    assert status(pfmea=process(**change)) == expected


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
def test_what_a_plan_says_against_itself(status, sheets, expected):
    assert status(**sheets) == expected


def at_two_places(one, other, number=""):
    return design(number=number, cause=one) + f"\nRattles | 10 | CC | {number} | {TORQUE} | {other}"


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("LH bolt loose", "RH bolt loose", "covered?"),
        ("Loose at motor end", "Loose at pump end", "covered?"),
        ("Bolt A loose", "Bolt B loose", "covered?"),
        ("Bolt loose", "Bolt stretched", "covered"),
        ("Torque above upper limit", "Torque below lower limit", "covered"),
        ("Left or right bolt loose", "Left bolt stretched", "covered"),
    ],
)
def test_one_wording_may_be_two_features(status, one, other, expected):
    assert status(design=at_two_places(one, other), pfmea=process(number="")) == expected


def test_each_place_needs_a_controlled_row_or_a_persons_word(status, repo):
    ours, left = at_two_places("LH bolt loose", "RH bolt loose"), process(number="", step="Tighten left bolt")
    right = f"\n20 | Tighten right bolt | Bad joint | CC | | {TORQUE} | "
    assert status(design=ours, pfmea=left + right + "Transducer") == "covered"
    assert status(design=ours, pfmea=left + right + "None") == "covered?"
    evidence = next(each for each in repo.coverage()[0].evidence if each.source == "pfmea")
    assert evidence.why.endswith('says "right"')
    repo.accept_links(evidence.match)
    assert repo.coverage()[0].passes


def test_one_id_makes_two_places_one_characteristic(status):
    assert status(design=at_two_places("LH bolt loose", "RH bolt loose", "CC-1")) == "covered"


@pytest.mark.parametrize(("mode", "expected"), [("Paint under washer", "covered?"), ("Bolt not run down", "covered")])
def test_a_link_to_one_of_several_causes_must_name_the_characteristic(status, mode, expected):
    ours = at_two_places("Bolt not run down", "Paint under washer")
    assert status(design=ours, pfmea=process("", "", mode=mode)) == expected


def test_a_shorter_name_at_another_step_of_the_plan_is_in_doubt(status):
    sheets = {"design": design(f"Hinge {TORQUE}", ""), "pfmea": process(f"Hinge {TORQUE}", "")}
    line = plan("| Bolt torque | 30-34 Nm | Chart")
    assert status(**sheets, plan=line) == "covered"
    assert status(**sheets, plan=line.replace("10 | Assemble", "90 | Crate")) == "covered?"


NORTH, SOUTH = "Plant: | North", "Plant: | South"


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ({"other": process(more=SOUTH)}, "covered"),
        ({"other": process("Label present", "", more=SOUTH)}, "missing"),
        ({"other": process(control="None", more=SOUTH)}, "uncontrolled"),
        ({"other": process("Label present", "", step="Pack", more=SOUTH)}, "covered"),
        ({"ours": plan("| Label | Present | Scan", more=NORTH), "theirs": plan(more=SOUTH)}, "not_in_control_plan"),
    ],
)
def test_each_plant_that_runs_a_step_must_control_it(status, sheets, expected):
    assert status(pfmea=process(more=NORTH), **sheets) == expected


@pytest.mark.parametrize(("later", "earlier"), [("C", "B"), ("10", "9"), ("Rev AA", "Rev Z"), ("1.10", "1.9")])
@pytest.mark.parametrize("names", ["ab", "ba"])
def test_an_undated_earlier_revision_does_not_replace_a_later_one(status, later, earlier, names):
    numbered = "Control Plan No: | C-1 | Revision: | "
    plans = plan("| Label | Present | Scan", more=numbered + later), plan(more=numbered + earlier)
    assert status(**dict(zip(names, plans, strict=True))) == "not_in_control_plan"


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
def test_a_column_of_controls_that_are_yet_to_come_is_no_coverage(repo, write, heading, expected, remedy):
    files = write("d.csv", design()), write("p.csv", process().replace("Detection Control", heading))
    warnings = [text for each in repo.import_files(files) for text in each.warnings]
    assert [each.status for each in repo.coverage()] == [expected]
    assert [text[text.index("--") :] for text in warnings] == [remedy] * bool(remedy)


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        ("Minimum web thickness 4 mm", "Web thickness 3 mm min", "missing?"),
        ("Max. gap 0.5 mm", "Gap 0.5 mm min", "missing?"),
        ("Gap 0.5 mm (max)", "Gap 0.8 mm max", "missing?"),
        ("Gap (max) 0.5 mm", "Gap 0.8 mm max", "missing?"),
        ("Hole position +/- 0.1 mm", "Hole position within 0.4 mm", "missing?"),
        ("Hole position ±0.1", "Hole position 0.4 max", "missing?"),
        ("Hole position +/- 0.1 mm", "Hole position within 0.1 mm", "covered"),
        ("Length 40 mm (±0.5)", "Length 39.5-40.5 mm", "covered"),
        ("Length 40 mm (±0.2)", "Length 39.5-40.5 mm", "missing?"),
        ("Torque at maximum speed 30 Nm", "Torque at maximum speed 28-32 Nm", "covered"),
    ],
)
def test_a_bound_counts_wherever_it_is_written(status, ours, theirs, expected):
    assert status(design=design(ours), pfmea=process(theirs)) == expected


@pytest.mark.parametrize(
    ("ours", "line", "expected"),
    [
        ("Web 4 mm min", "Minimum web | 4 mm", "covered"),
        ("Web 4 mm min", "Maximum web | 4 mm", "not_in_control_plan?"),
        ("Bore 12 +/- 0.1 mm", "Bore 12 mm | ±0.1", "covered"),
        ("Bore 12 +/- 0.1 mm", "Bore 12 mm at top | ±0.3 mm", "not_in_control_plan?"),
        ("Bore 12 +/- 0.1 mm", "Bore 12 mm | ±0.3", "not_in_control_plan?"),
    ],
)
def test_a_specification_may_be_split_over_two_cells(status, ours, line, expected):
    assert status(design=design(ours), pfmea=process(ours), plan=plan(f"CC-1 | {line} | Chart")) == expected


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("Minimum thickness at the webs 4 mm", "Web thickness 4 mm min"),
        ("Hub runout 0.1 mm max", "Run-out of hub max 0.10 mm"),
        ("Stud pull out force 2 kN min", "Pullout force of stud 2 kN min"),
        ("Hole position +/- 0.3 mm", "Position of hole ±0.3"),
    ],
)
def test_another_spelling_leaves_no_doubt(status, ours, theirs):
    assert status(design=design(ours, ""), pfmea=process(theirs, "")) == "covered"


@pytest.mark.parametrize(("number", "expected"), [("40.215-2", "covered"), ("2.1", "covered?"), ("110.10", "covered?")])
def test_a_long_id_needs_no_letters(status, number, expected):
    assert status(design=design(number=number), pfmea=process("Bolt run down to the setting", number)) == expected


@pytest.mark.parametrize(
    ("name", "expected"), [("Clamp screw", "covered"), ("Spare clamp screw tightness", "covered?")]
)
def test_a_plan_may_use_the_words_of_the_pfmea(status, name, expected):
    pfmea = process("Clamp screw tightness 30-34 Nm")
    assert status(pfmea=pfmea, plan=plan(f" | {name} | 30-34 Nm | Chart")) == expected


def test_a_gap_names_the_match_that_was_rejected(repo, status):
    assert status() == "covered"
    (match,) = (each.match for each in repo.coverage()[0].evidence if each.match)
    repo.reject_links(match)
    (answer,) = repo.coverage()
    assert answer.status == "missing"
    assert answer.warnings[0].startswith("pfmea.csv row 4 was rejected by quality engineer")
    assert answer.warnings[0].endswith(f"link accept {match}")
