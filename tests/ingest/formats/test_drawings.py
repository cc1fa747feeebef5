"""Class symbols that are pictures or shapes."""

import io
from pathlib import Path

import docx
import odf.draw
import odf.table
import odf.text
import pytest
import xlsxwriter
from odf.opendocument import OpenDocumentSpreadsheet
from worksheets import grid

from tests.ingest.readings import file

CLASS_ROWS = grid(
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
        for row, texts in enumerate(CLASS_ROWS):
            page.write_row(row, 0, texts)
        for place in ("E2", "B3", "E4"):
            page.insert_textbox(place, "▽", {"width": 14, "height": 14, "x_offset": 3, "y_offset": 3})
        page.insert_textbox("C3", "A watermark", {"width": 600, "height": 200})
    return data.getvalue()


def drawn_docx():
    document, data = docx.Document(), io.BytesIO()
    table = document.add_table(len(CLASS_ROWS), len(CLASS_ROWS[0]))
    for row, texts in zip(table.rows, CLASS_ROWS, strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    table.cell(1, 4).paragraphs[0].add_run().add_picture(
        str(Path(__file__).parents[3] / "docs" / "images" / "trace.png")
    )
    document.save(data)
    return data.getvalue()


def drawn_ods():
    document, table, data = OpenDocumentSpreadsheet(), odf.table.Table(name="FMEA"), io.BytesIO()
    for number, texts in enumerate(CLASS_ROWS):
        table.addElement(row := odf.table.TableRow())
        for column, text in enumerate(texts):
            row.addElement(cell := odf.table.TableCell())
            cell.addElement(odf.draw.Ellipse() if (number, column) == (1, 4) else odf.text.P(text=text))
    document.spreadsheet.addElement(table)
    document.write(data)
    return data.getvalue()


def drawn_html():
    rows = "".join(f"<tr><td>{'</td><td>'.join(texts)}</td></tr>" for texts in CLASS_ROWS)
    return f"<table>{rows}</table>".replace("<td></td>", '<td><img src="delta.png"></td>', 1)


@pytest.mark.parametrize("made", [drawn_xlsx, drawn_docx, drawn_ods, drawn_html])
def test_a_class_that_is_drawn_gets_a_warning(made):
    (warning,) = file(made()).warnings
    assert DRAWN in warning
