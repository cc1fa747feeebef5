"""Reading labelled values above a table."""

import pytest
from worksheets import HEAD

from tests.ingest.readings import SEAL, sheet


def test_a_title_block_is_read_into_the_header(repo, read):
    read(f"""
        Design FMEA
        Subsystem: | Oil pump | | FMEA Number: DF-7
        Prepared by | Design engineer | Core Team: | Design, test
        FMEA Date (Orig.): | 03/04/2025 | FMEA Date (Rev.): | 25/04/2025 | Cost centre: | 410

        {HEAD}
        {SEAL}
    """)
    assert repo.documents()[0].header == {
        "title": "Design FMEA", "subject": "Oil pump", "level": "subsystem", "number": "DF-7",
        "prepared_by": "Design engineer", "team": "Design, test", "Cost centre": "410",
        "original_date": "2025-04-03", "revision_date": "2025-04-25", "date_order": "day-first",
    }  # fmt: skip


@pytest.mark.parametrize(
    "block", ["FMEA Date (Orig.) | 2025-01-22 | (Rev.) | 2025-02-14", "FMEA Date (Orig.) 2025-01-22 (Rev.) 2025-02-14"]
)
def test_the_two_dates_of_the_classic_form(reading, block):
    header = reading(f"{block}\n{HEAD}\n{SEAL}").header
    assert header == {"original_date": "2025-01-22", "revision_date": "2025-02-14"}


def test_an_unknown_label_is_not_the_value_of_the_one_beside_it(reading):
    header = reading(f"Part Name | Plant Approval/Date\nGrille\n{HEAD}\n{SEAL}").header
    assert header["subject"] == "Grille"


def test_the_title_is_not_the_value_of_an_empty_label(reading):
    header = reading(f"Acme\nSystem | | (DESIGN FMEA)\nSubsystem | Door\n{HEAD}\n{SEAL}").header
    assert header == {"title": "(DESIGN FMEA)", "subject": "Door", "level": "subsystem"}


def test_an_unknown_label_in_a_column_of_labels_is_not_a_value():
    found = sheet("FMEA No | | Buyer group |", "Plant | | Prepared by | Kim", "Customer | Acme", HEAD, SEAL)
    assert {name: found.header.get(name) for name in ("number", "prepared_by", "customer")} == {
        "number": None,
        "prepared_by": "Kim",
        "customer": "Acme",
    }


def test_a_label_may_be_in_two_languages():
    assert sheet("Teilenummer / Part No.: | S-12", HEAD, SEAL).header["part_number"] == "S-12"
