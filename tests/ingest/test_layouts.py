"""Which rows are the analysis, and what their blank, merged and crowded cells mean."""

import pytest
from worksheets import HEAD, chains, grid, write_xlsx

SEAL = "Seal | Leaks | Oil loss | 8 | Lip worn | 3 | 4"
CAP = "Cap | Cracks | Dirt enters | 5 | Too brittle | 2 | 6"
BOTH = [
    ("Seal", "Leaks", ["Oil loss"], 8, "Lip worn", 3, 4),
    ("Cap", "Cracks", ["Dirt enters"], 5, "Too brittle", 2, 6),
]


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


def test_a_date_that_could_be_either_way_round_is_said_and_kept(repo, write):
    path = write("a.csv", f"Date: | 03/04/2025\n{HEAD}\n{SEAL}")
    assert "--dates day-first" in repo.import_files(path)[0].warnings[0]
    assert repo.documents()[0].header["original_date"] == "03/04/2025"
    assert repo.import_files(path, dates="month-first")[0].warnings == ()
    assert repo.documents()[0].header["original_date"] == "2025-03-04"


def test_printed_pages_are_one_document_and_a_blank_continues_across_them(repo, read):
    title = "Design FMEA\nItem: | Pump | Page: | 1"
    rows = read(f"{title}\n{HEAD}\n{SEAL}\n\n{title}\n{HEAD}\n| | | | Shaft rough | 2 | 2\n{CAP}")
    assert chains(rows) == [BOTH[0], ("Seal", "Leaks", ["Oil loss"], 8, "Shaft rough", 2, 2), BOTH[1]]


@pytest.mark.parametrize(
    "line",
    [
        "What is it? | How can it fail? | What follows? | How bad? | Why? | How often? | How well found?",
        "1 | 2 | 3 | 4 | 5 | 6 | 7",
        "<name> | <mode> | <effect> | 1-10 | <cause> | 1-10 | 1-10",
        "Example: Hose | Bursts | Fire | 9 | Chafing | 2 | 2",
    ],
)
def test_hint_and_example_rows_are_passed_over_and_reported(load, repo, line):
    (result,) = load(a=f"{HEAD}\n{line}\n{SEAL}\n{CAP}")
    assert chains(repo.rows()) == BOTH
    assert any("ow 2" in each and "passed over" in each for each in result.notes + result.warnings)


@pytest.mark.parametrize(
    "tail",
    [
        "| | | 0 | | 0 | 0\n| | | #VALUE! | | #N/A | 0",
        "Total | | | 13 | | 5 | 10",
        "\nNote: ratings agreed in March",
        "\nSeverity | Meaning\n10 | Unsafe\n1 | No effect",
        "\nApproved by: | Quality manager",
    ],
)
def test_what_stands_under_the_table_is_not_analysis(read, tail):
    assert chains(read(f"{HEAD}\n{SEAL}\n{CAP}\n{tail}")) == BOTH


def test_a_side_table_lends_no_column(read):
    assert (
        chains(
            read(
                f"{HEAD} | | Severity | Meaning\n{SEAL} | | 10 | Unsafe\n{CAP} | | 9 | Illegal\n| | | | | | | | 8 | Stops"
            )
        )
        == BOTH
    )


@pytest.mark.parametrize("mark", ['"', "''", "〃", "ditto", "Same as above"])
def test_a_ditto_mark_is_the_cell_above(repo, tmp_path, mark):
    text = f"{HEAD}\n{SEAL}\nCap | Cracks | {mark} | 8 | {mark} | 2 | 6\n{CAP}"
    (tmp_path / "a.tsv").write_text(text.replace(" | ", "\t"), encoding="utf-8")
    repo.import_files(tmp_path / "a.tsv")
    assert chains(repo.rows()) == [BOTH[0], ("Cap", "Cracks", ["Oil loss"], 8, "Lip worn", 2, 6), BOTH[1]]


def test_band_rows_name_the_item(read):
    head, seal, cap = (each.split("|", 1)[1] for each in (HEAD, SEAL, CAP))
    assert chains(read(f"No. | {head}\nSeal\n1 | {seal}\nComponent: Cap\n2 | {cap}")) == BOTH


def test_staggered_merges(repo, tmp_path):
    rows = grid(f"""
        {HEAD}
        Seal | Leaks | Oil loss | 8 | Lip worn | 3 | 4
             |       | Fire     | 10 |         |   |
             |       |          |   | Cut      | 2 | 5
    """)
    repo.import_files(
        write_xlsx(tmp_path / "a.xlsx", {"A": rows}, ["B2:B4", "C3:C4", "D3:D4", "E2:E3", "F2:F3", "G2:G3"])
    )
    assert [(row.effects[0], row.cause, row.rpn) for row in repo.rows()] == [
        ("Oil loss", "Lip worn", 96), ("Fire", "Lip worn", 120), ("Fire", "Cut", 100),
    ]  # fmt: skip


def test_severity_on_effect_rows_and_the_rest_on_cause_rows(repo, read):
    rows = read(f"""
        {HEAD}
        Seal | Leaks | Oil loss | 8 |          |   |
             |       |          |   | Lip worn | 3 | 4
             |       |          |   | Cut      | 2 | 5
    """)
    assert [(row.mode, row.cause, row.rpn) for row in rows] == [("Leaks", "Lip worn", 96), ("Leaks", "Cut", 80)]


def test_an_effect_before_the_mode_does_not_continue_into_another_severity(read):
    rows = read("Effect | S | Failure Mode\nFire | 10 | Leaks\n | | Bursts\n | 3 | Fades")
    assert [(row.effects, row.severity) for row in rows] == [(("Fire",), 10), (("Fire",), 10), ((), 3)]


def test_a_cause_that_is_left_with_no_mode_is_said(load):
    (result,) = load(a=f"{HEAD}\n{SEAL}\nCap | | | | Too brittle | 2 | 6")
    assert result.warnings == ("cell B3: the row has a cause but no failure mode, and does not continue one.",)


def test_a_blank_mark_stops_a_cell_from_continuing(read):
    assert read(f"{HEAD}\n{SEAL}\n| | (blank) | | Cut | 2 | 5")[1].effects == ()


def test_crowded_cells(read):
    (row,) = read("""
        Item / Function | Failure Mode | Effects | S | Controls
        Seal\\nKeep oil in | Leaks | 1. Oil loss (6)\\n2. Fire (9) | 9 | P - Harder lip\\nD - Leak test\\nD - Teardown
    """)
    assert (row.item, row.function, row.effects) == ("Seal", "Keep oil in", ("Oil loss", "Fire"))
    assert (row.prevention_controls, row.detection_controls) == (("Harder lip",), ("Leak test", "Teardown"))


def test_numbered_lists_are_not_ratings(read):
    (row,) = read("Failure Mode | Effect | Detection\nLeaks | 1. Oil loss | 1. Leak test 2. Teardown")
    assert (row.effects, row.severity, row.detection) == (("Oil loss",), None, None)
    assert row.detection_controls == ("Leak test", "Teardown")


def test_ratings_as_people_type_them(load, repo):
    typed = ["7.0", "7 - High", "High (7)", "7,0", "N/A", "7-8", "12"]
    (result,) = load(
        a="Failure Mode | Effect | S\n" + "\n".join(f"Mode {i} | Leak | {each}" for i, each in enumerate(typed))
    )
    assert [row.severity for row in repo.rows()] == [7, 7, 7, 7, None, None, 12]
    assert result.warnings == (
        'cell C7: "7-8" is not a rating, so severity is unrated.', "cell C8: severity 12 is off the 1-10 scale.",
    )  # fmt: skip


def test_letters_and_words_are_kept_and_never_made_into_numbers(read):
    rows = read("Failure Mode | Effect | Severity | Probability\nLeaks | Fire | High | B\nJams | Stall | Low | D")
    assert [(row.severity, row.cells["severity"], row.cells["occurrence"]) for row in rows] == [
        (None, "High", "B"), (None, "Low", "D"),
    ]  # fmt: skip


def test_a_five_point_scale_has_no_action_priority(repo, read):
    text = HEAD + "".join(f"\nSeal | Mode {i} | Leak | 5 | Wear | 5 | 5" for i in range(6))
    assert {(row.rpn, row.action_priority) for row in read(text)} == {(125, None)}
    assert {row.action_priority for row in read(text, scale="1-10")} == {"L"}


def test_a_row_whose_cells_have_slipped_is_flagged_and_kept(load, repo):
    (result,) = load(a=f"{HEAD}\n{SEAL}\nLid | Warps | Noise | rattle | 4 | Heat | 5 | 2\n{CAP}")
    slipped = repo.rows()[1]
    assert chains([slipped]) == [("Lid", "Warps", [], None, None, None, None)]
    assert list(slipped.extra.values()) == ["Noise", "rattle", "4", "Heat", "5", "2"]
    assert [each[:7] for each in result.warnings] == ["cell D3"]


def test_a_stated_rpn_that_the_ratings_do_not_give(load):
    (result,) = load(a=f"{HEAD} | RPN\n{SEAL} | 96\n{CAP} | 30")
    assert result.warnings == ("cell H3: states 30, but 5 x 2 x 6 is 60.",)


def test_analysis_sheets_beside_a_cover_and_scales(repo, tmp_path):
    sheets = {
        "Cover": grid("Process FMEA\nCustomer: | Truck maker\nPrepared by: | Process engineer"),
        "Scales": grid("Effect | Criteria | Severity\nUnsafe | No warning | 10\nNone | Not noticed | 1"),
        "Seals": grid(f"{HEAD}\n{SEAL}"),
        "Caps": grid(f"{HEAD}\n{CAP}"),
    }
    results = repo.import_files(write_xlsx(tmp_path / "a.xlsx", sheets))
    assert [(each.sheets, each.kind) for each in results] == [(("Seals",), "process"), (("Caps",), "process")]
    assert {each.header["customer"] for each in repo.documents()} == {"Truck maker"}
    assert 'No worksheet rows were found on "Cover", "Scales".' in results[0].notes


def test_a_mode_continues_over_causes_that_each_have_their_characteristic(read):
    rows = read(
        "Characteristic | Class | Failure Mode | S | Cause\nWidth | CC | Leaks | 9 | Too wide\nDepth | | | | Too deep"
    )
    assert [(row.mode, row.severity, row.classification) for row in rows] == [("Leaks", 9, "CC"), ("Leaks", 9, None)]
