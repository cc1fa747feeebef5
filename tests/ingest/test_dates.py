"""Dates in the title block."""

import pytest
from worksheets import HEAD

from tests.ingest.readings import SEAL


@pytest.mark.parametrize(
    "typed",
    [
        "2025-04-23",
        "23/04/2025",
        "4/23/25",
        "23.04.2025",
        "23 Apr 2025",
        "April 23rd, 2025",
        "23-avr.-25",
        "2025年4月23日",
    ],
)
def test_dates_in_any_usual_spelling(repo, read, typed):
    read(f"Date: | {typed}\n{HEAD}\n{SEAL}")
    assert repo.documents()[0].header["original_date"] == "2025-04-23"


def test_an_ambiguous_date_is_reported_and_kept(repo, write):
    path = write("a.csv", f"Date: | 03/04/2025\n{HEAD}\n{SEAL}")
    assert "--dates day-first" in repo.import_files(path)[0].warnings[0]
    assert repo.documents()[0].header["original_date"] == "03/04/2025"
    assert repo.import_files(path, dates="month-first")[0].warnings == ()
    assert repo.documents()[0].header["original_date"] == "2025-03-04"
