"""Worksheets that are easy to misread without a word, and ones that need no warning."""

import io
import zipfile
from pathlib import Path

import docx
import odf.draw
import odf.table
import odf.text
import pytest
import xlsxwriter
from odf.opendocument import OpenDocumentSpreadsheet
from worksheets import HEAD, csv_text, grid

from fmeagraph.ingest.columns.column import Unclear
from fmeagraph.ingest.options import parse_options
from fmeagraph.ingest.reader import read_documents
from fmeagraph.ingest.sheets import NotAWorksheet

SEAL = "Seal | Leaks | Oil loss | 8 | Lip worn | 3 | 4"
CAP = "Cap | Cracks | Dirt enters | 5 | Too brittle | 2 | 6"


def file(data):
    (found,) = read_documents("a", data.encode() if isinstance(data, str) else data, parse_options())
    return found


def sheet(*lines):
    return file(csv_text(grid("\n".join(lines))))


def meanings(reading):
    return [column.meaning for column in reading.columns]


def cells(reading, *names):
    return [tuple(record.fields.get(name) for name in names) for record in reading.records]


def test_each_column_shows_its_first_filled_cell():
    found = sheet(f"{HEAD} | Remarks | Cost", SEAL, f"{HEAD} | Remarks | Cost", f"{CAP} | {'x' * 90}")
    examples = [column.example for column in found.columns]
    assert examples == ["Seal", "Leaks", "Oil loss", "8", "Lip worn", "3", "4", "x" * 80, ""]


def test_a_column_that_is_first_filled_far_down_has_an_example():
    assert sheet(f"{HEAD} | Remarks", *[SEAL] * 500, f"{CAP} | Ask Kim").columns[-1].example == "Ask Kim"


@pytest.mark.parametrize(
    "aside",
    [
        "Page 1 of 2",
        "| | | | Page 1 / 2",
        "Form Q-12 | | | | | | Seite 1 von 2",
        "| 第1页，共2页",
        "Subtotal | | | 8 | | 3 | 4",
    ],
)
def test_a_footer_or_subtotal_is_no_row_and_does_not_end_the_mode(aside):
    found = sheet(HEAD, SEAL, aside, "| | | | Bore rough | 2 | 5")
    assert cells(found, "item", "mode", "cause") == [("Seal", "Leaks", "Lip worn"), ("Seal", "Leaks", "Bore rough")]
    assert not found.warnings
    assert any(note.startswith("Row 3") and "passed over" in note for note in found.notes)


@pytest.mark.parametrize("aside", ["Page 2", "| | | | Confidential | | Page 1 of 2"])
def test_a_footer_that_could_be_a_row_gets_a_warning(aside):
    found = sheet(HEAD, SEAL, aside, CAP)
    assert cells(found, "mode") == [("Leaks",), ("Cracks",)]
    assert [warning[:5] for warning in found.warnings] == ["row 3"]


@pytest.mark.parametrize("row", ["Page 2 | Misprinted", "Page 2 | (blank)", "Total | Is wrong | | 5"])
def test_rows_about_pages_and_totals_are_kept(row):
    assert cells(sheet(HEAD, SEAL, row, CAP), "item") == [("Seal",), (row.partition(" |")[0],), ("Cap",)]


def zipped(name, text):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr(name, text)
    return data.getvalue()


def test_hidden_columns_are_named_if_they_are_read():
    with xlsxwriter.Workbook(data := io.BytesIO()) as book:
        page = book.add_worksheet("A")
        for row, texts in enumerate(grid(f"{HEAD} | Cost | Action\n{SEAL} | 120")):
            page.write_row(row, 0, texts)
        page.set_column("F:I", options={"hidden": True})
    (warning,) = file(data.getvalue()).warnings
    assert warning.startswith('sheet "A", column F ("O"), column G ("D"): hidden, but read')


def test_a_hidden_column_in_ods_is_named():
    rows = "".join(
        f"<table-row>{''.join(f'<table-cell><p>{text}</p></table-cell>' for text in row)}</table-row>"
        for row in grid(f"{HEAD}\n{SEAL}")
    )
    columns = '<table-column number-columns-repeated="3"/><table-column visibility="collapse"/><table-column/>'
    (warning,) = file(zipped("content.xml", f'<a><body><table name="A">{columns}{rows}</table></body></a>')).warnings
    assert warning.startswith('sheet "A", column D ("S"): hidden')


def test_a_text_in_line_with_other_labels_is_no_value():
    found = sheet("FMEA No | | Buyer group |", "Plant | | Prepared by | Kim", "Customer | Acme", HEAD, SEAL)
    assert {name: found.header.get(name) for name in ("number", "prepared_by", "customer")} == {
        "number": None,
        "prepared_by": "Kim",
        "customer": "Acme",
    }


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("Failure Mode | Effect | Controls | Safe state", "Leaks | Fire | Rig test | Pump stopped"),
        ("Failure Mode | Effect | Cause | D | Action | Evidence", "Leaks | Fire | Worn | 4 | New lip | Rig report"),
    ],
)
def test_unread_text_where_no_form_has_the_missing_column_gets_only_a_note(head, row):
    found = sheet(head, row)
    assert not found.warnings
    assert any(note.startswith("No column was read as") for note in found.notes)


@pytest.mark.parametrize(
    ("head", "row", "flag"),
    [
        (
            "Failure Mode | Effect | Cause | D | Barrier | Action",
            "Leaks | Fire | Worn | 4 | Rig test | Fix",
            "controls=E",
        ),
        ("Package | Failure Mode | Effect | Cause", "Pump | Leaks | Fire | Worn", "item=A"),
        ("Operation | Watch | Spec | Reaction Plan", "Turn | Bore size | 38 mm | Stop", "characteristic=B"),
    ],
)
def test_unread_text_in_the_place_of_a_missing_column_gets_a_warning(head, row, flag):
    (warning,) = sheet(head, row).warnings
    assert warning.endswith(f"--column {flag}")


def test_hazop_guide_words_are_not_taken_for_a_class():
    assert not sheet("Guide Word | Deviation | Cause", "NO | No flow | Trip", "MORE | Surge | Valve sticks").warnings


def test_a_code_on_every_row_is_not_taken_for_a_class():
    assert not sheet(f"{HEAD} | Mode code", f"{SEAL} | ELU", f"{CAP} | STD").warnings


@pytest.mark.parametrize(
    "ratings",
    [
        "S | O | D | Action | Post S | Post O | Post D",
        "S | O | D | Action | Target S | Target O | Target D",
        "S1 | O1 | D1 | Action | S2 | O2 | D2",
        "Pre-control S | Pre-control O | Pre-control D | Action | Post-control S | Post-control O | Post-control D",
        "Failure Mode Severity | Cause Likelihood | Failure Detection | Action | New S | New O | New D",
    ],
)
def test_both_sets_of_ratings_are_read(ratings):
    found = sheet(f"Failure Mode | Effect | Cause | {ratings}", "Leaks | Fire | Worn | 8 | 3 | 4 | Fix | 7 | 2 | 1")
    names = ("severity", "occurrence", "detection")
    assert cells(found, *names, *(f"revised_{name}" for name in names)) == [("8", "3", "4", "7", "2", "1")]
    assert found.kind == "design"


@pytest.mark.parametrize("rating", ["8", "严重"])
def test_a_rating_after_its_subject_in_chinese(rating):
    assert meanings(sheet("失效模式 | 原因 | 影响严重度", f"泄漏 | 磨损 | {rating}")) == ["mode", "cause", "severity"]


def test_a_hazard_column_after_the_chain_does_not_displace_the_deviation():
    found = sheet("Function | Deviation | Cause | Consequence | Hazard", "Cool | No flow | Pump trips | Boils | HZ-4")
    assert cells(found, "function", "mode") == [("Cool", "No flow")]


@pytest.mark.parametrize("head", ["Hazardous event | S | E", "危害事件 | S | E"])
def test_a_table_of_hazardous_events_and_their_severity(head):
    found = sheet(head, "Wheels lock | S3 | E4")
    assert (found.kind, cells(found, "mode", "severity")) == ("hazard", [("Wheels lock", "S3")])


def test_a_sequence_of_events_is_a_hazards_cause_and_prevention_its_control():
    found = sheet("Hazard | Sequence of events | Severity | Preventive measures", "Heat | Fan stalls | 3 | Fuse")
    assert cells(found, "mode", "cause", "controls") == [("Heat", "Fan stalls", "Fuse")]


def test_a_failure_given_with_its_cause_is_the_mode():
    assert meanings(sheet("Failure and cause | Effect | S", "Leaks as the lip wears | Fire | 8"))[0] == "mode"


def test_a_column_after_the_ratings_is_not_offered_as_the_mode():
    with pytest.raises(Unclear) as refusal:
        sheet("Cause | Effect | Severity | Afterthought", "Worn | Fire | 8 | Ask the maker")
    assert refusal.value.flags == "--column mode=LETTER"


def test_a_control_plan_with_short_headings():
    found = sheet(
        "Operation | No. | Product | Spec | Measurement | Sample | Reaction plan",
        "Turn | 7 | Bore | 38 | Gauge | 5 | Stop",
    )
    assert cells(found, "characteristic_id", "technique", "sample_size") == [("7", "Gauge", "5")]


def test_a_plans_row_numbers_are_no_characteristic_numbers_and_its_parameters_are_characteristics():
    found = sheet("No. | Step/Parameter | Spec | Reaction plan", "1 | Oven heat | 180 C | Stop")
    assert cells(found, "characteristic_id", "characteristic") == [(None, "Oven heat")]


@pytest.mark.parametrize(
    "head",
    [
        "Failure Mode | Probability | Corrective Measure",
        "Mode de défaillance | Proba. | Action de mitigation",
        "Modo de falha | Probabilidade | Correção",
    ],
)
def test_more_names_for_an_action(head):
    assert meanings(sheet(head, "Leaks | 3 | New lip")) == ["mode", "occurrence", "action"]


TABLE = f"| {HEAD} |\n{'|---' * 7}|\n| {SEAL} |\n"


def html(*rows):
    return "<table>" + "".join(f"<tr><td>{row.replace(' | ', '<td>')}" for row in rows) + "</table>"


@pytest.mark.parametrize("comment", [f"<!-- | {SEAL} | -->", f"<!--\n| {SEAL} |\n-->"])
def test_a_comment_neither_adds_a_row_nor_ends_a_markdown_table(comment):
    found = file(f"{TABLE}{comment}\n| {CAP} |")
    assert [(each.row, each.fields["item"]) for each in found.records] == [
        (3, "Seal"),
        (5 + comment.count("\n"), "Cap"),
    ]


def test_rows_that_text_cuts_off_from_their_table_get_a_warning():
    (warning,) = file(f"{TABLE}\n### The lid\n| {CAP} |\n| {CAP} |").warnings
    assert "row 6 and those right under it were not read" in warning


@pytest.mark.parametrize(
    "text",
    [
        f"{TABLE}| {CAP.replace('Cracks', '~~Cracks~~')} |",
        f"{TABLE}| {CAP.replace('Cracks', '<s>Cracks</s>')} |",
        html(HEAD, SEAL, SEAL, CAP.replace("Cracks", "<del>Cracks</del>")),
    ],
)
def test_struck_text_in_markup_is_named(text):
    (warning,) = file(text).warnings
    assert "cell B4: struck through" in warning


def test_struck_text_in_word_is_named():
    style = {"Leaks": '<rPr><strike val="0"/></rPr>', "Cracks": "<rPr><strike/></rPr>"}
    rows = "".join(
        "<tr>" + "".join(f"<tc><p><r>{style.get(text, '')}<t>{text}</t></r></p></tc>" for text in row) + "</tr>"
        for row in grid(f"{HEAD}\n{SEAL}\n{CAP}")
    )
    (warning,) = file(zipped("word/document.xml", f'<a xmlns="urn:w"><body><tbl>{rows}</tbl></body></a>')).warnings
    assert warning.startswith('sheet "Table 1", cell B3: struck through')


def test_a_hidden_row_in_html_is_named():
    (warning,) = file(html(HEAD, SEAL, CAP).replace("<tr><td>Cap", '<tr style="display: none"><td>Cap')).warnings
    assert "row 3: hidden" in warning


@pytest.mark.parametrize("page", [lambda row: f"{TABLE}| {row} |", lambda row: html(HEAD, SEAL, row)])
def test_a_footnote_is_not_a_digit_of_the_rating(page):
    found = file(page("Cap | Cracks | Dirt | 5 | Cold | 1<sup>0</sup> | 6"))
    assert cells(found, "occurrence") == [("3",), ("1^0",)]
    assert '"1^0" is not a rating' in found.warnings[0]


@pytest.mark.parametrize("occurrences", ["3\\n6", "6 - High\\n3 - Low"])
def test_several_occurrences_in_one_cell_get_a_warning(occurrences):
    (warning,) = sheet(HEAD, f"Seal | Leaks | Fire\\nDrip | 9\\n4 | Worn\\nCut | {occurrences} | 4\\n4").warnings
    assert warning.startswith("cell F2 has several ratings, and occurrence was taken as 6.")


@pytest.mark.parametrize(
    "ratings",
    ["S0 | O0 | Action | S1 | O1", "Sev | Occ | Action | Sev.1 | Occ.1", "Old S | Old O | Action | New S | New O"],
)
def test_a_numbered_second_set_is_the_revised_one(ratings):
    found = sheet(f"Failure Mode | Cause | {ratings}", "Leaks | Worn | 8 | 3 | Fix | 7 | 2")
    assert cells(found, "severity", "occurrence", "revised_severity", "revised_occurrence") == [("8", "3", "7", "2")]


def test_a_rate_or_number_is_the_rating_only_over_ranks():
    head = "Failure Mode | Cause | Severity Number | Occurrence Rate | Detection Rate"
    assert meanings(sheet(head, "Leaks | Worn | 8 | 3 | 0.95"))[2:] == ["severity", "occurrence", None]


@pytest.mark.parametrize(
    ("head", "row", "flag"),
    [
        ("Failure Mode | Cause | Expected Severity", "Leaks | Worn | 8", "severity=C"),
        ("Failure Mode | Cause | Safety Severity | Cost Severity", "Leaks | Worn | 3 | 8", "severity=D"),
        ("Failure Mode | Effect | Cause 1 | Cause 2", "Leaks | Fire | Worn | Cut", "cause=D"),
        ("Item | Mode | Failure Description | Effect", "Seal | Idle | Leaks | Fire", "mode=C"),
    ],
)
def test_a_choice_between_readings_gets_a_warning(head, row, flag):
    (warning,) = sheet(head, row).warnings
    assert warning.endswith(f"--column {flag}")


def test_a_failure_type_gives_way_to_the_failure_mode():
    found = sheet("Failure Type | Failure Mode | Effect", "Mechanical | Leaks | Fire")
    assert (cells(found, "mode"), found.warnings) == ([("Leaks",)], [])


def test_a_scale_right_under_the_table_adds_no_rows():
    assert cells(sheet(HEAD, SEAL, "Severity | Description", "10 | No warning", "9 | Warns"), "mode") == [("Leaks",)]


@pytest.mark.parametrize(
    ("limits", "specification"),
    [
        ("5e-05 | 2.5E-04", "0.00005 to 0.00025"),
        ("1,200.5 | 1,800", "1200.5 to 1800"),
        ("1.200,5 | 1.800", "1200,5 to 1800"),
        ("900 | 1 800", "900 to 1800"),
        ("1.2 | 1.800", "1.2 to 1.800"),
        ("1,200 | 1,800", "1,200 to 1,800"),
    ],
)
def test_limits_lose_their_exponents_and_sure_thousands_marks(limits, specification):
    found = sheet("Operation | Characteristic | LSL | USL | Reaction Plan", f"Press | Force | {limits} | Stop")
    assert cells(found, "specification") == [(specification,)]


def test_a_table_of_actions_needs_no_first_ratings():
    found = sheet("Failure Mode | Action | Revised S | Revised O", "Leaks | New lip | 8 | 2")
    assert (cells(found, "revised_severity"), found.warnings) == ([("8",)], [])


CLASSED = grid(
    """
    Item | Failure Mode | Effect | S | Class | Cause
    Seal | Leaks        | Fire   | 9 |       | Lip worn
    Cap  | Cracks       | Dirt   | 5 |       | Too brittle
    Ring | Slips        | Fire   | 9 | CC    | Too thin
    """
)
DRAWN = 'column E ("Class") has a picture or a shape at E2, which cannot be read'


def drawn_xlsx():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        page = book.add_worksheet()
        for row, texts in enumerate(CLASSED):
            page.write_row(row, 0, texts)
        for place in ("E2", "B3", "E4"):
            page.insert_textbox(place, "▽", {"width": 14, "height": 14, "x_offset": 3, "y_offset": 3})
        page.insert_textbox("C3", "A watermark", {"width": 600, "height": 200})
    return data.getvalue()


def drawn_docx():
    document, data = docx.Document(), io.BytesIO()
    table = document.add_table(len(CLASSED), len(CLASSED[0]))
    for row, texts in zip(table.rows, CLASSED, strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    table.cell(1, 4).paragraphs[0].add_run().add_picture(str(Path(__file__).parents[2] / "docs" / "trace.png"))
    document.save(data)
    return data.getvalue()


def drawn_ods():
    document, table, data = OpenDocumentSpreadsheet(), odf.table.Table(name="FMEA"), io.BytesIO()
    for number, texts in enumerate(CLASSED):
        table.addElement(row := odf.table.TableRow())
        for column, text in enumerate(texts):
            row.addElement(cell := odf.table.TableCell())
            cell.addElement(odf.draw.Ellipse() if (number, column) == (1, 4) else odf.text.P(text=text))
    document.spreadsheet.addElement(table)
    document.write(data)
    return data.getvalue()


def drawn_html():
    rows = "".join(f"<tr><td>{'</td><td>'.join(texts)}</td></tr>" for texts in CLASSED)
    return f"<table>{rows}</table>".replace("<td></td>", '<td><img src="delta.png"></td>', 1)


@pytest.mark.parametrize("made", [drawn_xlsx, drawn_docx, drawn_ods, drawn_html])
def test_a_class_that_is_drawn_gets_a_warning(made):
    (warning,) = file(made()).warnings
    assert DRAWN in warning


def test_an_arrow_divides_a_rating_from_its_revised_one():
    found = sheet(
        f"{HEAD} | RPN (before → after)",
        "Seal | Leaks | Oil loss | 8 | Lip worn | 5 -> 2 | 4 | 160→64",
        f"{CAP} | 60",
    )
    assert cells(found, "occurrence", "revised_occurrence", "rpn", "revised_rpn") == [
        ("5", "2", "160", "64"),
        ("2", None, "60", None),
    ]
    assert found.warnings == []


def test_an_arrow_does_not_overwrite_a_column_of_revised_ratings():
    found = sheet(f"{HEAD} | New O", "Seal | Leaks | Oil loss | 8 | Lip worn | 5 → 2 | 4 | 3", f"{CAP} | 1")
    assert cells(found, "revised_occurrence") == [("3",), ("1",)]
    assert "is not a rating" in found.warnings[0]


@pytest.mark.parametrize("heading", ["Risk analysis", "Assessment (S/O/D)"])
def test_ratings_that_carry_their_letters_need_no_heading(heading):
    found = sheet(
        f"Failure mode | Effect | {heading}", "Leaks | Oil loss | S: 8 O: 3 D: 4 AP: Low", "Cracks | Dirt | S5 O2 D6"
    )
    assert cells(found, "mode", "severity", "occurrence", "detection") == [
        ("Leaks", "8", "3", "4"),
        ("Cracks", "5", "2", "6"),
    ]


def test_modes_with_one_column_of_ratings_are_an_fmea():
    assert cells(sheet("No. | Failure mode | S/O/D", "1 | Leaks | 8/3/4"), "mode", "detection") == [("Leaks", "4")]


def test_effects_that_end_in_their_severity_stay_effects():
    found = sheet(HEAD, "Seal | Leaks | Oil loss (8) | 8 | Lip worn | 3 | 4")
    assert (cells(found, "effect", "severity"), found.warnings) == ([("Oil loss (8)", "8")], [])
    alone = sheet("Failure mode | Effect | Cause", "Leaks | High oil loss (8) | Lip worn")
    assert meanings(alone) == ["mode", "effect", "cause"]
    assert "--column severity=B" in alone.warnings[0]
    assert meanings(sheet("Failure mode | Impact | Cause", "Leaks | High (8) | Lip worn"))[1] == "severity"


def test_the_product_names_no_rating_while_another_is_unreadable():
    found = sheet(
        "Failure mode | S | O | Detection | Rest | RPN",
        "Leaks | 8 | ask the test lab | ask the test lab | 6 | 48",
        "Cracks | 5 | ask the test lab | ask the test lab | 4 | 20",
    )
    assert meanings(found) == ["mode", "severity", "occurrence", "detection", None, "rpn"]


def test_a_letter_and_a_number_are_not_taken_for_a_class():
    found = sheet(f"{HEAD} | Finding", f"{SEAL} | D1", f"{CAP} | D2")
    assert meanings(found)[-1] is None


def test_avoidance_in_a_risk_graph_is_no_occurrence():
    found = sheet("Hazard | Harm | S | F | P", "Nip point | Cut | S1 | F2 | P1", "Hot lid | Burn | S2 | F1 | P2")
    assert meanings(found) == ["mode", "effect", "severity", None, None]
    (warning,) = found.warnings
    assert "risk graph" in warning


def test_the_ratings_and_the_lessened_effect_of_an_msr_are_not_the_rows_own():
    found = sheet(
        "Failure effect | S | Failure mode | Cause | Frequency (F) | Diagnostic monitoring | Monitoring (M) "
        "| Failure effect after system response",
        "Door opens | 10 | Latch released | Switch shorted | 2 | Second switch is compared | 1 | Lamp is lit",
        "Door stuck | 6 | No release | Motor open | 3 | Current is measured | 4 | Key is needed",
    )
    assert meanings(found) == ["effect", "severity", "mode", "cause", None, "detection_control", None, None]
    (warning,) = found.warnings
    assert "FMEA-MSR" in warning


@pytest.mark.parametrize(
    ("heading", "meaning", "flag"),
    [
        ("Existing mitigations", "controls", ""),
        ("Mitigation (implemented)", "action_taken", ""),
        ("Mitigation to be implemented", "action", ""),
        ("Current preventive action", "prevention_action", "--column prevention=H"),
    ],
)
def test_what_is_in_place_is_not_silently_a_recommendation(heading, meaning, flag):
    found = sheet(f"{HEAD} | {heading}", f"{SEAL} | Guard over the lip")
    assert meanings(found)[-1] == meaning
    assert [flag in warning for warning in found.warnings] == [True] * bool(flag)


def test_a_hazard_analysis_warns_of_planned_and_of_unread_controls():
    planned = sheet("Hazard | Harm | S | P | Planned controls", "Hot lid | Burn | 3 | 2 | Guard over the lid")
    assert meanings(planned)[-1] == "action"
    (warning,) = sheet("Hazard | Harm | S | P | Our answer", "Hot lid | Burn | 3 | 2 | Guard over the lid").warnings
    assert "--column controls=E" in warning


def test_a_control_plan_warns_of_an_unread_specification():
    plan = "Step | Characteristic | {} | Reaction plan\nTurn | Bore | 12.0 to 12.1 | Hold the lot"
    assert meanings(sheet(plan.format("Acceptance criteria")))[2] == "specification"
    (warning,) = sheet(plan.format("Good if")).warnings
    assert "--column specification=C" in warning


def test_yes_or_no_under_implemented_is_no_action():
    assert meanings(sheet(f"{HEAD} | Mitigation implemented", f"{SEAL} | Yes", f"{CAP} | N"))[-1] is None


BLOCKS = """
    Structure analysis (step 2)
    1. Next Higher Level | 2. Focus Element | 3. Next Lower Level
    Pump | {} | Lip
    Function analysis (step 3)
    1. Next Higher Level Function | 2. Focus Element Function | 3. Next Lower Level Function
    Move oil | {} | Press on the shaft
    Failure Effect | S | Failure Mode | Failure Cause | O | D
"""


def test_the_structure_above_a_table_belongs_to_its_rows():
    found = sheet(
        "Design FMEA",
        BLOCKS.format("Seal", "Keep oil in").strip(),
        "Oil loss | 8 | Leaks | Lip worn | 3 | 4",
        "| | | Lip torn | 2 | 5",
        BLOCKS.format("Cap", "Keep dirt out").strip(),
        "Dirt enters | 5 | Cracks | Too brittle | 2 | 6",
    )
    assert cells(found, "higher_item", "item", "function", "mode", "cause") == [
        ("Pump", "Seal", "Keep oil in", "Leaks", "Lip worn"),
        ("Pump", "Seal", "Keep oil in", "Leaks", "Lip torn"),
        ("Pump", "Cap", "Keep dirt out", "Cracks", "Too brittle"),
    ]
    assert (found.warnings, found.header_extra) == ([], {})


STATES = "Effect | S | Failure mode | Cause | Prevention | O | Detection control | D"


@pytest.mark.parametrize(
    "rows",
    [
        (
            "Oil loss | 8 | Leaks | Lip worn | Initial state: 2025-01-20",
            "| | | | Hard lip | 4 | Rig test | 5",
            "| | | | Revision state: 2025-03-20",
            "| | | | Coated lip | 2 | Longer test | 3",
        ),
        (
            r"Oil loss | 8 | Leaks | Lip worn | Anfangsstand: 20.01.2025\nHard lip | 4 | Rig test | 5",
            r"Oil loss | 8 | Leaks | Lip worn | Änderungsstand: 20.03.2025\nCoated lip | 2 | Longer test | 3",
        ),
    ],
)
def test_a_later_state_of_a_cause_is_its_action_and_no_control(rows):
    found = sheet(STATES, *rows, "| | | Lip torn | Chamfer | 2 | Leak test | 2")
    assert cells(found, "cause", "prevention", "occurrence", "detection_control", "detection") == [
        ("Lip worn", "Hard lip", "4", "Rig test", "5"),
        ("Lip torn", "Chamfer", "2", "Leak test", "2"),
    ]
    assert cells(found, "prevention_action", "revised_occurrence", "detection_action", "revised_detection") == [
        ("Coated lip", "2", "Longer test", "3"),
        (None, None, None, None),
    ]


def markdown(*rows):
    return "\n".join(f"| {row} |" for row in (rows[0], "---|---", *rows[1:])) + "\n\n"


@pytest.mark.parametrize(
    ("said", "rows", "scale"),
    [
        ("Ratings are on a scale of 1 to 5.", 1, "1-5"),
        ("Escala de 1 a 10.", 6, "1-10"),
        ("Covers stations 1 to 5.", 1, "1-10"),
        ("S has a scale of 1-10 and O one of 1-5.", 1, "1-10"),
    ],
)
def test_the_text_above_a_table_may_state_its_scale(said, rows, scale):
    found = file(f"# Pump\n\n{said}\n\n" + markdown(HEAD, *["Cap | Cracks | Dirt | 5 | Cold | 2 | 3"] * rows))
    assert found.scale == scale


def test_a_report_keeps_its_kind_and_items_past_a_table_of_scales():
    head = "Failure mode | Effect | S"
    found = file(
        "# Line 4\n\nMethod: Process FMEA\n\n"
        + markdown("Rank | Meaning", "1 | Slight")
        + "## FMEA table: Washer\n\n"
        + markdown(head, "Too cold | Oil remains | 6")
        + "## FMEA table: Dryer\n\n"
        + markdown(head, "Too short | Rust | 7")
    )
    assert (found.kind.value, cells(found, "level_0")) == ("process", [("Washer",), ("Dryer",)])


def test_a_label_may_be_in_two_languages():
    assert sheet("Teilenummer / Part No.: | S-12", HEAD, SEAL).header["part_number"] == "S-12"


@pytest.mark.parametrize(
    ("head", "kind", "read"),
    [
        ("Part name | Qty | Supplier", "bom", ["item", "quantity", None]),
        ("MPN | Order qty | Description", "bom", ["item_number", "quantity", "item"]),
        (
            "Failure mode | Planned validation test | Acceptance criteria",
            "verification-plan",
            ["verifies", "test", "acceptance"],
        ),
    ],
)
def test_short_lists_are_told_by_their_headings(head, kind, read):
    found = sheet(head, "A-1 | 2 | Acme" if kind == "bom" else "Leaks | Pressure soak | No drop in an hour")
    assert (found.kind.value, meanings(found)) == (kind, read)


def test_a_structure_block_with_several_rows_gets_a_warning():
    lines = BLOCKS.format("Seal", "Keep oil in").strip().replace("| Lip\n", "| Lip\n| | Spring\n")
    (warning,) = sheet(lines, "Oil loss | 8 | Leaks | Lip worn | 3 | 4").warnings
    assert warning.startswith("row 2 heads")


def test_a_ditto_mark_and_a_further_effect_do_not_disturb_the_states():
    found = sheet(
        STATES,
        "Dirt enters | 5 | Cracks | Too brittle | Tough grade | 2 | Drop test | 2",
        r"Oil loss | 8 | Leaks | Lip worn | Initial state\nHard lip | 4 | Rig test | 5",
        "| | | | Revision state",
        "Smell | 8 | | | Coated lip | 2 | | 3",
        "ditto | 8 | ditto | Lip torn | Chamfer | 2 | Leak test | 2",
    )
    assert cells(found, "mode", "effect", "prevention_action")[2:] == [
        ("Leaks", "Smell", "Coated lip"),
        ("Leaks", "Smell", None),
    ]


def test_lookalikes_of_the_rarer_forms_are_read_as_usual():
    plan = sheet(
        "Characteristic | Acceptance criteria | Test rig used | Reaction plan", "Bore | 12 max | Air gauge | Hold"
    )
    assert plan.kind.value == "control-plan"
    rated = sheet("Failure mode | S | F | D | M", "Leaks | 8 | 3 | 4 | 2")
    assert meanings(rated) == ["mode", "severity", "occurrence", "detection", None]
    after = sheet("Failure mode | Effect | After mitigation", "Leaks | Oil loss | S8 O1 D2")
    assert cells(after, "occurrence") == [(None,)]
    with pytest.raises(NotAWorksheet):
        sheet("Component | Qty | Failure mode", "Seal | 2 | Leaks")
