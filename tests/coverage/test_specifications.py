"""A match is certain only if the specifications agree, however they are written."""

import pytest

from tests.coverage.bracket import TORQUE, design, plan, process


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
def test_the_same_id_is_not_enough(bracket_status, ours, theirs, expected):
    assert bracket_status(design=design(ours), pfmea=process(theirs)) == expected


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
def test_a_bound_counts_wherever_it_is_written(bracket_status, ours, theirs, expected):
    assert bracket_status(design=design(ours), pfmea=process(theirs)) == expected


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
def test_a_specification_may_be_split_over_two_cells(bracket_status, ours, line, expected):
    assert bracket_status(design=design(ours), pfmea=process(ours), plan=plan(f"CC-1 | {line} | Chart")) == expected


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("Minimum thickness at the webs 4 mm", "Web thickness 4 mm min"),
        ("Hub runout 0.1 mm max", "Run-out of hub max 0.10 mm"),
        ("Stud pull out force 2 kN min", "Pullout force of stud 2 kN min"),
        ("Hole position +/- 0.3 mm", "Position of hole ±0.3"),
    ],
)
def test_a_different_spelling_is_still_certain(bracket_status, ours, theirs):
    assert bracket_status(design=design(ours, ""), pfmea=process(theirs, "")) == "covered"


@pytest.mark.parametrize(("number", "expected"), [("40.215-2", "covered"), ("2.1", "covered?"), ("110.10", "covered?")])
def test_a_long_id_needs_no_letters(bracket_status, number, expected):
    assert (
        bracket_status(design=design(number=number), pfmea=process("Bolt run down to the setting", number)) == expected
    )
