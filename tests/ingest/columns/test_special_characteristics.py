"""Finding the column with the class of special characteristics."""

import pytest
from worksheets import HEAD

from tests.ingest.readings import CAP, SEAL, cells, meanings, sheet


@pytest.mark.parametrize("heading", ["Req", "Requirement ID", "Trace"])
def test_safety_requirement_ids_are_not_a_class(heading):
    found = sheet(f"{HEAD} | {heading}", f"{SEAL} | SR-014", f"{CAP} | SR-015")
    assert "classification" not in meanings(found)


def test_numbered_marks_on_some_rows_are_still_a_class():
    assert meanings(sheet(f"{HEAD} | Tag", f"{SEAL} | CC-01", CAP))[-1] == "classification"


def test_a_class_column_is_recognised_by_its_symbols_under_any_heading(read):
    rows = read(f"{HEAD} | Tag | Flag\n{SEAL} | Q12 | ▼\nCap | Cracks | Leak | 5 | Cold | 2 | 2")
    assert [(row.classification, row.cells.get("characteristic_id")) for row in rows] == [("▼", "Q12"), (None, None)]


def test_crosses_under_class_symbols(reading):
    found = reading(f"{HEAD} | CC | SC\n{SEAL} | X\n{CAP} | - | X")
    assert [each[0] for each in cells(found, "classification")] == ["CC", "SC"]


def test_a_possible_class_column_gets_a_warning_until_the_user_specifies_it(reading):
    text = f"{HEAD} | Imp.\n{SEAL} | A\n{CAP}"
    (warning,) = reading(text).warnings
    assert "--column classification=H" in warning
    assert reading(text, columns={"ignore": "H"}).warnings == []


def test_hazop_guide_words_are_not_a_class():
    assert not sheet("Guide Word | Deviation | Cause", "NO | No flow | Trip", "MORE | Surge | Valve sticks").warnings


def test_a_code_on_every_row_is_not_a_class():
    assert not sheet(f"{HEAD} | Mode code", f"{SEAL} | ELU", f"{CAP} | STD").warnings


def test_a_letter_with_a_number_is_not_a_class():
    found = sheet(f"{HEAD} | Finding", f"{SEAL} | D1", f"{CAP} | D2")
    assert meanings(found)[-1] is None
