"""Month names in other languages."""

import pytest

from fmeagraph.text.dates import find_date


@pytest.mark.parametrize(
    ("text", "date"),
    [("4. Mrz 25", "2025-03-04"), ("4. Jänner 2025", "2025-01-04"), ("4 kwiecień 2025", "2025-04-04")],
)
def test_other_spellings_of_months(text, date):
    assert find_date(text).iso("") == date
