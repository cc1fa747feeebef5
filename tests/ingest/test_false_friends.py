"""Headings and cells that look like one thing and are another."""

import pytest
from worksheets import csv_text, grid

from fmeagraph.ingest.options import parse_options
from fmeagraph.ingest.reader import read_documents
from fmeagraph.ingest.sheets import NotAWorksheet
from fmeagraph.model.documents import Kind

HEAD = "Item | Failure mode | Effect | S | Cause | O | D"
SEAL = "Seal | Leaks | Oil loss | 8 | Lip worn | 3 | 4"
CAP = "Cap | Cracks | Dirt enters | 5 | Too brittle | 2 | 6"


def file(text):
    (found,) = read_documents("a", text.encode(), parse_options())
    return found


def sheet(*lines):
    return file(csv_text(grid("\n".join(lines))))


def report(above, *lines):
    rows = [f"| {line} |" for line in lines]
    return file("\n".join([above, "", rows[0], "|---" * (lines[0].count("|") + 1) + "|", *rows[1:]]))


def meanings(reading):
    return [column.meaning for column in reading.columns]


def cells(reading, *names):
    return [tuple(record.fields.get(name) for name in names) for record in reading.records]


def warned(reading, text):
    return any(text in warning for warning in reading.warnings)


@pytest.mark.parametrize("heading", ["Efeito no motorista", "EFEITO NO MOTORISTA"])
def test_a_portuguese_no_is_not_a_number(heading):
    found = sheet(f"Modo de falha | {heading} | Severidade | Causa", "Vaza | Perda de freio | 8 | Junta gasta")
    assert cells(found, "effect") == [("Perda de freio",)]


def test_an_english_no_is_still_a_number():
    found = sheet(f"{HEAD} | Cause no", f"{SEAL} | C-1", f"{CAP} | C-2")
    assert meanings(found)[-1] is None


def test_an_effect_on_time_or_cost_is_not_dropped_without_a_word():
    found = sheet(HEAD.replace("Effect", "Effect on cycle time"), SEAL, CAP)
    assert warned(found, "--column effect=C")


def test_a_long_heading_with_another_word_is_no_misspelling():
    found = sheet("Fehlerart | Folge | B | Aktuelle Lenkungsmaßnahme", "Riss | Leck | 8 | Sichtprüfung")
    assert meanings(found)[-1] == "controls"
    found = sheet(f"{HEAD} | Current process selection controls", f"{SEAL} | Leak test")
    assert meanings(found)[-1] != "prevention"


def test_a_heading_taken_for_a_misspelling_is_reported():
    found = sheet(HEAD.replace("Effect", "Consequnces"), SEAL)
    assert any("effect, from a similar heading" in note for note in found.notes)


def test_levels_with_failure_modes_are_no_parts_list():
    with pytest.raises(NotAWorksheet, match="--column mode="):
        sheet("Subsystem | Component | Failure mode", "Pump | Seal | Leaks", "Pump | Cap | Cracks")


def test_a_parts_list_with_failure_modes_gets_a_warning():
    found = sheet("Level | Part | Qty | Failure mode", "1 | Pump | 1 | Stalls", "2 | Seal | 2 | Leaks")
    assert found.kind is Kind.BOM
    assert warned(found, "--kind design")


def test_a_heading_may_name_a_rating_before_and_after():
    found = sheet("Component | Failure mode | S_init → S_res | O before -> after", "Seal | Leaks | 8 → 7 | 5 -> 2")
    assert cells(found, "severity", "revised_severity", "occurrence", "revised_occurrence") == [("8", "7", "5", "2")]


@pytest.mark.parametrize("heading", ["Prevention/Detection", "Prevention and detection", "Detection & prevention"])
def test_a_heading_for_both_kinds_of_control_is_for_neither_alone(heading):
    found = sheet(f"{HEAD} | {heading}", f"{SEAL} | Leak test at the end of the line")
    assert meanings(found)[-1] == "controls"


def test_a_system_effect_leads_to_the_vehicle_effect():
    found = sheet("Failure mode | Local effect | System effect | Vehicle effect", "Leaks | Oil loss | No brake | Crash")
    assert cells(found, "next_effect", "end_effect") == [("No brake", "Crash")]


def test_controls_between_two_sets_of_ratings_may_be_yet_to_come():
    row = f"{SEAL} | Leak test | 2"
    assert warned(sheet(f"{HEAD} | Controls | Revised D", row), "--column action=H")
    assert not sheet(f"{HEAD} | Existing controls | Revised D", row).warnings
    assert meanings(sheet(f"{HEAD} | Controls applied | Revised D", row))[7] == "action_taken"


@pytest.mark.parametrize("heading", ["Req", "Requirement ID", "Trace"])
def test_numbers_of_safety_requirements_are_no_class(heading):
    found = sheet(f"{HEAD} | {heading}", f"{SEAL} | SR-014", f"{CAP} | SR-015")
    assert "classification" not in meanings(found)


def test_numbered_marks_on_some_rows_are_still_a_class():
    assert meanings(sheet(f"{HEAD} | Tag", f"{SEAL} | CC-01", CAP))[-1] == "classification"


def test_an_fmeda_has_its_own_class_and_mechanism():
    found = sheet(
        "Part | Failure mode | Effect | Split | Diagnostic coverage | Class | Mechanism",
        "Relay | Welds | Drive stays on | 0.3 | 0.99 | DD | Contacts are read back",
        "Relay | Opens | Drive stops | 0.7 | 0.6 | SU | Coil current is checked",
    )
    assert meanings(found)[3:] == [None, None, None, "detection_control"]
    assert len(found.warnings) == 1
    assert warned(found, "--column mechanism=G")


def test_the_worst_class_of_iso_26262_is_not_a_severity_of_3():
    found = sheet("Item | Failure mode | Effect | Severity | ASIL", "Brake | No force | Crash | S3 | D")
    assert cells(found, "severity") == [(None,)]
    assert warned(found, "--column severity=D")


def test_ratings_beside_an_asil_are_still_ratings():
    assert cells(sheet(f"{HEAD} | ASIL", f"{SEAL} | B"), "severity") == [("8",)]
    assert cells(sheet(f"{HEAD} | ASIL", f"{SEAL.replace('8', '3')} | QM"), "severity") == [("3",)]


def test_a_hazardous_situation_that_is_not_read_is_reported():
    found = sheet("Hazard | Hazardous situation | Harm | Severity", "Heat | Hand on the hot plate | Burn | 3")
    assert any("--column mode=B" in note for note in found.notes)


@pytest.mark.parametrize(
    ("above", "scale"),
    [
        ("Severity: 1 (slight) to 5 (fatal)", "1-5"),
        ("Scale: 1 (best) to 5 (worst)", "1-5"),
        ("Severity: 1-5 slight, 6-10 grave", "1-10"),
        ("Operators: 1 to 5", "1-10"),
    ],
)
def test_a_rating_that_is_defined_above_the_table_gives_the_scale(above, scale):
    assert report(above, HEAD, "Seal | Leaks | Oil loss | 4 | Lip worn | 3 | 2").scale == scale


def test_a_time_in_a_title_does_not_make_it_a_label():
    assert report("# Review at 14:30", HEAD, SEAL).header["title"] == "Review at 14:30"


@pytest.mark.parametrize("form", ["Post-improvement {}", "After the redesign {}"])
@pytest.mark.parametrize("names", [("S", "O", "D"), ("Severity", "Occurrence", "Detection")])
def test_a_rating_after_anything_is_the_revised_one(form, names):
    found = sheet(f"{HEAD} | Action | {' | '.join(map(form.format, names))}", f"{SEAL} | Harder lip | 7 | 2 | 1")
    revised = ("revised_severity", "revised_occurrence", "revised_detection")
    assert cells(found, "action", *revised) == [("Harder lip", "7", "2", "1")]


def test_a_heading_from_a_database_may_state_its_scale():
    assert sheet("failure_mode | effect | severity_1_5 | likelihood_1_5", "Leaks | Oil loss | 4 | 2").scale == "1-5"


def test_a_rating_before_anything_is_the_first_one():
    found = sheet("Failure mode | Effect | Pre-redesign S | Pre-improvement O", "Leaks | Oil loss | 8 | 3")
    assert cells(found, "severity", "occurrence") == [("8", "3")]


def test_a_detection_probability_after_action_is_no_occurrence():
    found = sheet(f"{HEAD} | Action | Post mitigation detection probability", f"{SEAL} | Leak test | 2")
    assert meanings(found)[-1] == "revised_detection"


def test_a_vietnamese_letter_is_no_heading_in_a_second_script():
    found = sheet("Failure mode | Effect | Mức độ | D", "Leaks | Oil loss | 8 | 4", "Cracks | Dirt enters | 5 | 6")
    assert warned(found, "--column severity=C")
    found = sheet("Failure mode | Effect | Tác động | D", "Leaks | Oil loss | 8 | 4", "Cracks | Dirt enters | 5 | 6")
    assert meanings(found)[2] is None
