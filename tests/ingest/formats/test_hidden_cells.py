"""Hidden and struck-through cells are imported, with a warning."""

import io

import pytest
import xlsxwriter
from worksheets import HEAD, grid

from fmeagraph.ingest.options import parse_options
from fmeagraph.ingest.reader import read_documents
from tests.ingest.readings import CAP, SEAL, TABLE, file, html
from tests.ingest.sample_files import zipped


def test_hidden_rows_and_struck_text_are_reported(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet, struck = book.add_worksheet("A"), book.add_format({"font_strikeout": True})
        for row, texts in enumerate(grid("\n".join([HEAD, SEAL, CAP, SEAL, CAP])), 2):
            sheet.write_row(row, 1, texts, struck if row == 4 else None)
        sheet.set_row(3, options={"hidden": True})
        sheet.write_rich_string("F6", struck, "Lip worn", " Lip cut")
        sheet.write_blank("K7", None, struck)
    (found,) = read_documents("a.xlsx", (tmp_path / "a.xlsx").read_bytes(), parse_options())
    assert [warning.split(", but")[0] for warning in found.warnings] == [
        'sheet "A", row 4: hidden',
        'sheet "A", cell B5, cell F6: struck through',
    ]


def test_hidden_columns_are_reported_if_they_are_read():
    with xlsxwriter.Workbook(data := io.BytesIO()) as book:
        page = book.add_worksheet("A")
        for row, texts in enumerate(grid(f"{HEAD} | Cost | Action\n{SEAL} | 120")):
            page.write_row(row, 0, texts)
        page.set_column("F:I", options={"hidden": True})
    (warning,) = file(data.getvalue()).warnings
    assert warning.startswith('sheet "A", column F ("O"), column G ("D"): hidden, but imported')


def test_a_hidden_column_in_ods_is_reported():
    rows = "".join(
        f"<table-row>{''.join(f'<table-cell><p>{text}</p></table-cell>' for text in row)}</table-row>"
        for row in grid(f"{HEAD}\n{SEAL}")
    )
    columns = '<table-column number-columns-repeated="3"/><table-column visibility="collapse"/><table-column/>'
    (warning,) = file(zipped({"content.xml": f'<a><body><table name="A">{columns}{rows}</table></body></a>'})).warnings
    assert warning.startswith('sheet "A", column D ("S"): hidden')


@pytest.mark.parametrize(
    "text",
    [
        f"{TABLE}| {CAP.replace('Cracks', '~~Cracks~~')} |",
        f"{TABLE}| {CAP.replace('Cracks', '<s>Cracks</s>')} |",
        html(HEAD, SEAL, SEAL, CAP.replace("Cracks", "<del>Cracks</del>")),
    ],
)
def test_struck_text_in_markup_is_reported(text):
    (warning,) = file(text).warnings
    assert "cell B4: struck through" in warning


def test_struck_text_in_word_is_reported():
    style = {"Leaks": '<rPr><strike val="0"/></rPr>', "Cracks": "<rPr><strike/></rPr>"}
    rows = "".join(
        "<tr>" + "".join(f"<tc><p><r>{style.get(text, '')}<t>{text}</t></r></p></tc>" for text in row) + "</tr>"
        for row in grid(f"{HEAD}\n{SEAL}\n{CAP}")
    )
    (warning,) = file(zipped({"word/document.xml": f'<a xmlns="urn:w"><body><tbl>{rows}</tbl></body></a>'})).warnings
    assert warning.startswith('sheet "Table 1", cell B3: struck through')


def test_a_hidden_row_in_html_is_reported():
    (warning,) = file(html(HEAD, SEAL, CAP).replace("<tr><td>Cap", '<tr style="display: none"><td>Cap')).warnings
    assert "row 3: hidden" in warning
