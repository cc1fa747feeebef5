"""One small worksheet, and functions that save it in each format. ``merge`` is the column merged over rows 2 and 3."""

import io
import zipfile

import docx
import xlwt
from odf import opendocument, table, text
from worksheets import HEAD, grid, write_xlsx

ROWS = grid(f"""
    {HEAD}
    Gehäuse | Cracks at 90 °C | Oil leaks | 8 | Wall too thin | 3 | 4
            |                 |           |   | Sharp corner  | 2 | 5
    Lid     | Warps           | Rattle    | 4 | Uneven cooling | 5 | 2
""")

ROWS_AS_CHAINS = [
    ("Gehäuse", "Cracks at 90 °C", ["Oil leaks"], 8, "Wall too thin", 3, 4),
    ("Gehäuse", "Cracks at 90 °C", ["Oil leaks"], 8, "Sharp corner", 2, 5),
    ("Lid", "Warps", ["Rattle"], 4, "Uneven cooling", 5, 2),
]


def as_xlsx(path, rows, merge):
    write_xlsx(path, {"FMEA": rows}, [f"{chr(65 + merge)}2:{chr(65 + merge)}3"])


def as_xls(path, rows, merge):
    book = xlwt.Workbook()
    sheet = book.add_sheet("FMEA", cell_overwrite_ok=True)
    sheet.merge(1, 2, merge, merge)
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell:
                sheet.write(row, column, int(cell) if cell.isdigit() else cell)
    book.save(str(path))


def as_ods(path, rows, merge):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="FMEA")
    for row, cells in enumerate(rows):
        sheet.addElement(line := table.TableRow())
        for column, cell in enumerate(cells):
            spanned = {"numberrowsspanned": 2} if (row, column) == (1, merge) else {}
            line.addElement(
                box := table.CoveredTableCell() if (row, column) == (2, merge) else table.TableCell(**spanned)
            )
            box.addElement(text.P(text=cell))
    book.spreadsheet.addElement(sheet)
    book.save(str(path))


def as_docx(path, rows, merge):
    document = docx.Document()
    sheet = document.add_table(len(rows), len(rows[0]))
    sheet.cell(1, merge).merge(sheet.cell(2, merge))
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell:
                sheet.cell(row, column).text = cell
    document.save(str(path))


def as_html(path, rows, merge):
    def cell(row, column, typed):
        return "" if (row, column) == (2, merge) else f"<td rowspan={1 + ((row, column) == (1, merge))}>{typed}"

    lines = ("<tr>" + "".join(cell(row, *each) for each in enumerate(cells)) for row, cells in enumerate(rows))
    path.write_text(f"<html><table>{''.join(lines)}</table>", encoding="utf-8")


def as_markdown(path, rows, merge):
    lines = [rows[0], ["---"] * len(rows[0]), *rows[1:]]
    path.write_text("\n".join(f"| {' | '.join(line)} |" for line in lines), "utf-8")


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return out.getvalue()
