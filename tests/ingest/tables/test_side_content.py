"""Side tables and section names around a table."""

from worksheets import HEAD, chains

from fmeagraph.model.fields import BELOW_THE_TABLE
from tests.ingest.readings import BOTH, CAP, CRACKS, LEAKS, NO_ITEM, SEAL, column, sheet


def test_a_side_table_adds_no_columns(read):
    assert (
        chains(
            read(
                f"{HEAD} | | Severity | Meaning\n{SEAL} | | 10 | Unsafe\n{CAP} | | 9 | Illegal\n| | | | | | | | 8 | Stops"
            )
        )
        == BOTH
    )


def test_a_side_table_beside_unfilled_rows_adds_no_rows():
    found = sheet(f"{HEAD} | RPN", f"{SEAL} | 96", "|||||||0|| Limit | 100", f"{CAP} | 60", "||||||||| Rows | 2")
    assert column(found, "mode") == ["Leaks", "Cracks"]
    assert found.header_extra[BELOW_THE_TABLE] == "Limit | 100\nRows | 2"


def test_a_name_over_each_repeat_of_the_header_is_the_item():
    found = sheet("DFMEA", "Seal", NO_ITEM, LEAKS, "", "Cap", NO_ITEM, CRACKS)
    assert (column(found, "level_0"), column(found, "mode")) == (["Seal", "Cap"], ["Leaks", "Cracks"])


def test_the_same_text_over_each_page_is_not_an_item():
    assert column(sheet("Acme", HEAD, SEAL, "Acme", HEAD, CAP), "level_0") == [None, None]
