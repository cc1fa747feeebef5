"""Reading ratings, and the warnings about them."""

import pytest
from worksheets import HEAD

from tests.ingest.readings import CAP, SEAL, sheet


def test_common_ways_to_type_a_rating(load, repo):
    typed = ["7.0", "7 - High", "High (7)", "7,0", "N/A", "7-8", "12"]
    (result,) = load(
        a="Failure Mode | Effect | S\n" + "\n".join(f"Mode {i} | Leak | {each}" for i, each in enumerate(typed))
    )
    assert [row.severity for row in repo.rows()] == [7, 7, 7, 7, None, None, 12]
    assert result.warnings == (
        'cell C7: "7-8" is not a rating, so severity is unrated.', "cell C8: severity 12 is outside the 1-10 scale.",
    )  # fmt: skip


def test_letters_and_words_are_kept_and_never_made_into_numbers(read):
    rows = read("Failure Mode | Effect | Severity | Probability\nLeaks | Fire | High | B\nJams | Stall | Low | D")
    assert [(row.severity, row.cells["severity"], row.cells["occurrence"]) for row in rows] == [
        (None, "High", "B"), (None, "Low", "D"),
    ]  # fmt: skip


def test_an_rpn_that_differs_from_the_product_gets_a_warning(load):
    (result,) = load(a=f"{HEAD} | RPN\n{SEAL} | 96\n{CAP} | 30")
    assert result.warnings == ("cell H3: states 30, but 5 x 2 x 6 is 60.",)


def test_a_hazard_index_is_checked_with_its_factor(load):
    (result,) = load(
        a="""
        Hazard | Cause | Effects | Severity | Occurrence | Index
        Scald  | Leak  | Burn    | 12       | .05        | 60
        Slip   | Drip  | Bruise  | 3        | .1         | 30
        Cut    | Edge  | Wound   | 4        | .01        | 8
    """
    )
    assert (result.kind, result.warnings) == ("hazard", ("cell F4: states 8, but 4 x 0.01 x 100 is 4.",))


@pytest.mark.parametrize("occurrences", ["3\\n6", "6 - High\\n3 - Low"])
def test_several_occurrences_in_one_cell_get_a_warning(occurrences):
    (warning,) = sheet(HEAD, f"Seal | Leaks | Fire\\nDrip | 9\\n4 | Worn\\nCut | {occurrences} | 4\\n4").warnings
    assert warning.startswith("cell F2 has several ratings, and 6 was used as the occurrence.")
