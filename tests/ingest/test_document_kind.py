"""Detecting or specifying the kind of FMEA."""

import pytest
from worksheets import HEAD

from tests.ingest.readings import SEAL


@pytest.mark.parametrize(
    "block",
    [
        "☐ Design FMEA | ☒ Process FMEA",
        "FMEA type: | ☐ Design | ☒ Process",
        "Design FMEA [ ]  Process FMEA [x]",
        "FMEA type: | Process",
        "Process name: | Order picking",
    ],
)
def test_the_title_block_decides_the_kind(reading, block):
    assert reading(f"{block}\n{HEAD}\n{SEAL}").kind == "process"


def test_the_kind_can_be_given(repo, write):
    path = write("a.csv", f"Concept FMEA\n{HEAD}\nPress | Stalls | Line stops | 7 | Low oil | 2 | 3")
    assert repo.import_files(path, dry_run=True)[0].kind == "concept"
    assert repo.import_files(path, kind="mfmea")[0].kind == "machinery"
