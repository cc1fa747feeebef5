"""Reading a document's title, and the subject in it."""

import pytest
from worksheets import HEAD

from tests.ingest.readings import SEAL, report


def test_a_time_in_a_title_does_not_make_it_a_label():
    assert report("# Review at 14:30", HEAD, SEAL).header["title"] == "Review at 14:30"


@pytest.mark.parametrize(
    ("block", "subject"),
    [
        ("DFMEA - Fuel Rail Assembly", "Fuel Rail Assembly"),
        ("Process FMEA: Hose crimping", "Hose crimping"),
        ("DFMEA - Fuel Rail\nItem: | Cup", "Cup"),
        ("DFMEA - Rev B", None),
        ("FMEA - Failure Mode and Effects Analysis", None),
        ("Acme Seating - DFMEA", None),
    ],
)
def test_a_title_gives_the_subject_if_nothing_else_does(reading, block, subject):
    assert reading(f"{block}\n{HEAD}\n{SEAL}").header.get("subject") == subject
