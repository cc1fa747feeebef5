"""Outlines, and entries that span several rows."""

from worksheets import HEAD

from tests.ingest.readings import CAP, CRACKS, LEAKS, NO_ITEM, SEAL, column, sheet


def test_an_outline_has_one_row_for_each_cause():
    found = sheet(HEAD, "Seal", "| Leaks | Oil loss | 8", "|||| Lip worn | 3 | 4", "|||| Cut | 2 | 5", "| Squeals", CAP)
    assert column(found, "cause") == ["Lip worn", "Cut", None, "Too brittle"]
    assert column(found, "severity") == ["8", "8", None, "5"]
    assert column(found, "item") == ["Seal", "Seal", "Seal", "Cap"]


def test_text_that_continues_in_the_row_below_gets_a_warning():
    assert 'E3: "by the shaft" seems to continue' in sheet(HEAD, SEAL, "|||| by the shaft", CAP).warnings[0]
    assert not sheet(HEAD, SEAL, "|| Smoke", CAP).warnings


def test_an_item_in_the_middle_of_its_rows_gets_a_warning():
    assert "A2 is empty, with no item above it" in sheet(HEAD, f" | {CRACKS}", SEAL).warnings[0]


def test_a_lone_first_mode_gets_a_warning_and_the_advice_works():
    assert 'begin each with "Item:"' in sheet(f"No. | {NO_ITEM}", "| Seal", f"1 | {LEAKS}").warnings[0]
    assert column(sheet(f"No. | {NO_ITEM}", "| Item: Seal", f"1 | {LEAKS}"), "level_0") == ["Seal"]
