"""What each column means: from its heading, its group, its values and the RPN."""

import pytest
from worksheets import HEAD, chains, grid, write_xlsx

import fmeagraph

ROW = "Seal | Leaks | Oil loss | 8 | Lip worn | 3 | 4"
RIGHT = [("Seal", "Leaks", ["Oil loss"], 8, "Lip worn", 3, 4)]


@pytest.mark.parametrize(
    "head",
    [
        "1. Item | 2. Failure Mode | 3. Effect | 4. Severity | 5. Cause | 6. Occurrence | 7. Detection",
        "Item (9) | Potential Failure Mode (10) | Effect(s) (11) | S e v | Cause(s) | O c c u r | D e t e c",
        "ItemName | FailureMode | FailureEffect | SevRating | FailureCause | OccRating | DetRating",
        "item | failure_mode | failure_effect | severity | failure_cause | occurrence | detection",
        "Item | Potental Failure Mode | Efects of Failure | Severety | Cause | Occurrance | Detecton",
        "Item | Failure Mode\\nHow can it go wrong here? | Effect - what does the user see? | Severity (1-10) "
        "| Cause: why? | Occurrence\\n1 is rare, 10 is certain | Detection [10 = never]",
        "\ufeffItem | Failure\u200b Mode | Effect\xa0 | Sev. | Cause | Prob. | Det.",
        "Item | Failure Mode | Consequence | Consequence | Cause | Likelihood | Detectability",
    ],
)
def test_headings_as_people_write_them(read, head):
    assert chains(read(f"{head}\n{ROW}")) == RIGHT


@pytest.mark.parametrize(("cells", "controls", "rating"), [("Leak test", ("Leak test",), None), ("4", (), 4)])
def test_detection_is_a_text_or_a_rating_as_its_cells_are(read, cells, controls, rating):
    (row,) = read(f"Failure Mode | Effect | S | Detection\nLeaks | Oil loss | 8 | {cells}")
    assert (row.detection_controls, row.detection) == (controls, rating)


@pytest.mark.parametrize("effect", ["Oil", "漏油", "High pressure", "Low flow"])
def test_a_short_effect_is_not_taken_for_a_grade(read, effect):
    assert read(f"Failure Mode | Effect | S\nLeaks | {effect} | 8")[0].effects == (effect,)


@pytest.mark.parametrize(
    "head",
    [
        f"{HEAD} | RPN | Action | S | O | D | RPN",
        f"{HEAD} | RPN | Action | New S | New O | New D | New RPN",
        f"{HEAD} | RPN | Action | S' | O' | D' | RPN'",
        f"| | | | | | | | | Action Results\n{HEAD} | RPN | Action | Severity | Occurrence | Detection | RPN",
        f"Analysis | | | | | | | | Optimization\n{HEAD} | RPN | Action | Severity | Occurrence | Detection | RPN",
    ],
)
def test_a_second_set_of_ratings_is_the_revised_one(read, head):
    (row,) = read(f"{head}\n{ROW} | 96 | Harder lip | 7 | 2 | 1 | 14")
    assert (row.rpn, row.action, row.action_taken) == (96, "Harder lip", None)
    assert (row.revised_severity, row.revised_occurrence, row.revised_detection) == (7, 2, 1)


def test_a_target_date_under_the_optimisation_group_is_not_a_completion_date(read):
    (row,) = read(f"""
        Analysis | | | | | | | Optimization
        {HEAD} | Target Completion Date | Completion Date
        {ROW} | 2027-03-01 |
    """)
    assert (row.cells.get("target_date"), row.cells.get("completion_date")) == ("2027-03-01", None)


def test_a_header_of_three_merged_rows(repo, tmp_path):
    rows = grid("""
        Item | Failure Mode | Effect   | Risk analysis    |              |   |   |
             |              |          | Current controls |              | S | O | D
             |              |          | Prevention       | Detection    |   |   |
        Seal | Leaks        | Oil loss | Harder lip       | Leak test    | 8 | 3 | 4
    """)
    merges = ["A1:A3", "B1:B3", "C1:C3", "D1:H1", "D2:E2", "F2:F3", "G2:G3", "H2:H3"]
    repo.import_files(write_xlsx(tmp_path / "a.xlsx", {"FMEA": rows}, merges))
    (row,) = repo.rows()
    assert (row.row, row.prevention_controls, row.detection_controls, row.rpn) == (
        4,
        ("Harder lip",),
        ("Leak test",),
        96,
    )


def test_hints_above_the_headings_give_the_scale(repo, read):
    read("| | (1 - 6) | (1 - 6)\nFailure Mode | Effect | Severity | Probability\nLeaks | Oil loss | 6 | 2")
    assert [(each.scale, each.header) for each in repo.documents()] == [("1-6", {})]


def test_a_components_function_is_not_taken_for_its_name(read):
    (row,) = read("Component | Component Function | Failure Mode | Effect\nSeal | Holds oil | Leaks | Oil loss")
    assert (row.item, row.function) == ("Seal", "Holds oil")


def test_the_product_names_a_column_whose_heading_does_not(load, repo):
    (result,) = load(a=f"{HEAD[:-1]} Xq | Remedy\n{ROW} | 96\nCap | Cracks | Oil loss | 7 | Cold | 2 | 5 | 70")
    assert [row.detection for row in repo.rows()] == [4, 5]
    assert result.warnings == ()


def test_the_product_picks_between_two_severities(read):
    rows = read(f"{HEAD} | Severity | RPN\n{ROW} | 5 | 60\nCap | Cracks | Oil loss | 7 | Cold | 2 | 5 | 6 | 60")
    assert [row.severity for row in rows] == [5, 6]


def test_two_severities_are_refused_with_the_flag_that_settles_it(run, write, repo):
    write("pump.csv", f"{HEAD} | Severity\n{ROW} | 5")
    refusal = run("import", "pump.csv", status=2).stderr
    assert 'columns D ("S") and H ("Severity") could both be Severity' in refusal
    assert "fmeagraph import pump.csv --column severity=D" in refusal
    run("import", "pump.csv", "--column", "severity=H")
    assert [(row.severity, row.extra) for row in repo.rows()] == [(5, {"S": "8"})]


def test_garbled_rating_headings_are_refused_and_not_guessed(load):
    with pytest.raises(fmeagraph.FilesRefused, match="--column occurrence=C --column detection=E"):
        load(
            a="Failure Mode | Effect | Oxc | Severity | Dtn | Index\nLeaks | Fire | 2 | 9 | 3 | 54\nJams | Stall | 4 | 5 | 6 | 120"
        )


def test_a_heading_can_state_its_own_meaning(read):
    (row,) = read("Failure Mode | Effect | Weight [=severity] | Severity [=ignore]\nLeaks | Oil loss | 8 | 2")
    assert (row.severity, row.extra) == (8, {"Severity": "2"})


def test_a_dry_run_shows_each_column_and_stores_nothing(run, write, tmp_path):
    write("a.csv", f"{HEAD} | Shift\n(name) | (how it fails) | (what follows) | (1-10)\n{ROW} | Night")
    lines = [" ".join(line.split()) for line in run("import", "a.csv", "--dry-run").stdout.splitlines()]
    assert {"D S severity", "H Shift (kept, not used)"} <= set(lines)
    assert "Row 2 holds hints for filling in the form, and was passed over." in lines
    assert not (tmp_path / "fmeagraph.db").exists()


def test_a_dry_run_writes_a_form_that_reads_the_companys_other_files(run, write, repo):
    write(
        "a.csv",
        "Bit | Trouble | Upshot | Ouch | Detection | Detection | Ouch\nSeal | Leaks | Oil loss | 8 | Test | 4 | 7",
    )
    named = ["item=A", "mode=B", "effect=C", "severity=D", "revised_severity=G"]
    run("import", "a.csv", "--dry-run", "--save-form", "ours.toml", *(f"--column={each}" for each in named))
    write(
        "b.csv",
        "Title\nTrouble | Bit | Detection | Ouch | Detection | Upshot | Ouch\nJams | Pin | 2 | 6 | Gauge | Stall | 3",
    )
    run("import", "b.csv", "--form", "ours.toml")
    (row,) = repo.rows()
    assert chains([row]) == [("Pin", "Jams", ["Stall"], 6, None, None, 2)]
    assert (row.detection_controls, row.revised_severity) == (("Gauge",), 3)
    assert "ours.toml exists" in run("import", "b.csv", "--dry-run", "--save-form", "ours.toml", status=2).stderr


@pytest.mark.parametrize(
    ("form", "cause"),
    [("[fmea]\nseverty = 'X'", '"severty" is not a known entry'), ("[fmea", "not valid TOML"), ("fmea = 3", "a table")],
)
def test_a_faulty_form_is_refused_by_name(run, write, tmp_path, form, cause):
    (tmp_path / "ours.toml").write_text(form)
    refusal = run("import", write("a.csv", f"{HEAD}\n{ROW}"), "--form", "ours.toml", status=2).stderr
    assert refusal.startswith("ours.toml: ")
    assert cause in refusal


def test_three_ratings_in_one_cell(read):
    assert read("Failure Mode | Effect | S/O/D | RPN\nLeaks | Fire | 9/4/3 | 108")[0].rpn == 108


def test_a_set_of_rating_letters_is_known_in_another_languages_header(read):
    assert chains(read(f"Item | Failure Mode | Effect | B | Cause | A | E\n{ROW}")) == RIGHT


@pytest.mark.parametrize("head", ["Z | W | O", "Z | O | W", "Z | R | W"])
def test_a_letter_with_two_meanings_takes_the_one_that_is_left(read, head):
    (row,) = read(f"Wada | Skutek | Przyczyna | {head}\nWyciek | Pożar | Zużycie | 8 | 3 | 4")
    assert (row.severity, row.occurrence, row.detection) == (8, 3, 4)


@pytest.mark.parametrize(
    "text",
    [
        "Pericolo | Conseguenza | Causa | P | G | R\nCaduta | Frattura | Olio | 2 | 3 | 6",
        "Gefährdung | Ursache | Folge | E | S | Risiko\nSturz | Öl | Bruch | 2 | 3 | 6\nSchnitt | Grat | Wunde | 4 | 2 | 8",
    ],
)
def test_a_risk_matrix_has_no_detection(read, text):
    row = read(text)[0]
    assert (row.severity, row.occurrence, row.detection) == (3, 2, None)


@pytest.mark.parametrize(
    "heading", ["Controller", "Default", "Production", "effect_de", "系统负荷", "Release mechanism"]
)
def test_a_heading_that_only_resembles_one_of_ours_is_kept_and_not_used(read, heading):
    assert read(f"{HEAD} | {heading}\n{ROW} | Other")[0].extra == {heading: "Other"}


def test_next_higher_level_among_the_effects_is_an_effect(read):
    (row,) = read(
        "Item / failure mode | Local effect | Next higher level | End effect\nDiode open | Ripple | Heat | Trip"
    )
    assert (row.mode, row.effects, row.item_path) == ("Diode open", ("Ripple", "Heat", "Trip"), ())


def test_rows_whose_ids_look_like_headings_are_not_taken_into_the_header(read):
    rows = read("id | hazard | mitigation\nF1 | Scald | Guard\nF2 | Shock | Fuse\nF3 | Cut | Deburr")
    assert [row.mode for row in rows] == ["Scald", "Shock", "Cut"]


def test_a_letter_applies_only_to_the_layout_that_needs_it(repo, tmp_path):
    sheets = {"Clear": grid(f"{HEAD} | Class\n{ROW} | CC"), "Unclear": grid(f"{HEAD} | Severity\n{ROW} | 5")}
    repo.import_files(write_xlsx(tmp_path / "a.xlsx", sheets), columns={"severity": "H"})
    assert {(row.sheet, row.severity, row.classification) for row in repo.rows()} == {
        ("Clear", 8, "CC"),
        ("Unclear", 5, None),
    }


def test_a_class_column_is_known_by_its_symbols_under_any_heading(read):
    rows = read(f"{HEAD} | Tag | Flag\n{ROW} | Q12 | ▼\nCap | Cracks | Leak | 5 | Cold | 2 | 2")
    assert [(row.classification, row.cells.get("characteristic_id")) for row in rows] == [("▼", "Q12"), (None, None)]


def test_the_end_of_a_heading_does_not_outweigh_its_start(read):
    assert read("Failure Mode | Effect on part / line | S\nLeaks | Scrap | 4")[0].effects == ("Scrap",)


def test_the_result_of_an_action_is_no_effect(read):
    (row,) = read(f"Analysis | | | | | | | Improvement\n{HEAD} | Action | Result\n{ROW} | Harder lip | Passed")
    assert (row.effects, row.action_taken) == (("Oil loss",), "Passed")


@pytest.mark.parametrize(
    "above",
    [
        "Product | Oil pump | Part No. | P-100",
        "Product: Oil pump | | | Engineer: Seals group\nCC = critical characteristic",
        "Product | Drawing no. | Sheet size\nOil pump | P-100 | A3",
    ],
)
def test_a_title_block_that_touches_the_header_stays_out_of_it(load, repo, above):
    (result,) = load(a=f"{above}\n{HEAD} | Shift\n{ROW} | Night")
    assert [column.heading for column in result.columns] == [*grid(HEAD)[0], "Shift"]
    assert repo.documents()[0].header["subject"] == "Oil pump"


def test_a_letter_under_a_group_is_not_its_plural(read):
    (row,) = read(
        "Item | Failure | Failure | Failure | Risk\nItem | Effect | S | Mode | O\nPawl | Lets go | 9 | Shears | 3"
    )
    assert (row.mode, row.severity, row.occurrence) == ("Shears", 9, 3)


def test_shortened_headings_and_a_companys_initials(repo, load):
    plan, bom = load(
        a="Control Plan\nPart Name: | Pawl | ACME P/N | D-111 | TOOL P/N | T-9\nOp | Step | Product Char. | Proc Char | Meas. Tech. | Reaction Plan\n10 | Harden | Hardness | Oil temperature | Tester | Hold",
        b="Level | ACME P/N | Name\n0 | D-110 | Latch\n1 | D-111 | Pawl",
    )
    assert [each.meaning for each in plan.columns][2:5] == ["characteristic", "process_characteristic", "technique"]
    assert (repo.show(plan.document).documents[0].header["part_number"], bom.columns[1].meaning) == (
        "D-111",
        "item_number",
    )
