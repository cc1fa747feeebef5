"""Every format gives the same rows, whatever the file is called."""

import io
import re
import tracemalloc
import zipfile

import docx
import openpyxl
import pytest
import xlsxwriter
import xlwt
from hypothesis import given
from hypothesis import strategies as st
from msoffcrypto.format.ooxml import OOXMLFile
from odf import opendocument, table, text
from worksheets import HEAD, chains, csv_text, grid, write_xlsx

import fmeagraph

ROWS = grid(f"""
    {HEAD}
    Gehäuse | Cracks at 90 °C | Oil leaks | 8 | Wall too thin | 3 | 4
            |                 |           |   | Sharp corner  | 2 | 5
    Lid     | Warps           | Rattle    | 4 | Uneven cooling | 5 | 2
""")
RIGHT = [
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


WRITERS = [as_xlsx, as_xls, as_ods, as_docx, as_html]


@pytest.mark.parametrize("writer", WRITERS)
def test_a_format_is_told_by_its_content(repo, tmp_path, writer):
    writer(tmp_path / "wrong.csv", ROWS, 0)
    repo.import_files(tmp_path / "wrong.csv")
    assert chains(repo.rows()) == RIGHT
    assert [row.row for row in repo.rows()] == [2, 3, 4]


@pytest.mark.parametrize("writer", WRITERS)
def test_a_merge_reaches_where_a_blank_would_not(repo, tmp_path, writer):
    writer(
        tmp_path / "a", grid(f"{HEAD}\nLid | Warps | Rattle | 4 | Heat | 5 | 2\nLid | Cracks | Leak | 8 | | 2 | 3"), 4
    )
    repo.import_files(tmp_path / "a")
    assert [row.cause for row in repo.rows()] == ["Heat", "Heat"]


def test_a_value_hidden_under_a_merged_cell_is_not_read(repo, tmp_path):
    rows = grid(f"{HEAD}\nLid | Warps | Rattle | 9 | Heat | 5 | 2\n | | | 4 | Thin wall | 2 | 3")
    repo.import_files(write_xlsx(tmp_path / "a.xlsx", {"FMEA": rows}, ["D2:D3"]))
    assert [row.severity for row in repo.rows()] == [9, 9]


def test_a_workbook_with_macros(repo, tmp_path):
    plain = zipfile.ZipFile(io.BytesIO(write_xlsx(tmp_path / "a.xlsx", {"FMEA": ROWS}).read_bytes()))
    with zipfile.ZipFile(tmp_path / "a.xlsm", "w") as macros:
        for name in plain.namelist():
            kind = b"application/vnd.ms-excel.sheet.macroEnabled.main+xml"
            macros.writestr(name, re.sub(rb"application/[\w.-]*sheet\.main\+xml", kind, plain.read(name)))
        macros.writestr("xl/vbaProject.bin", b"never run")
    repo.import_files(tmp_path / "a.xlsm")
    assert chains(repo.rows()) == RIGHT


@given(
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]),
    st.sampled_from(",;\t|"),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from([str, str.upper, str.lower]),
    st.sampled_from([[], [[]], [["Gearbox study"], []]]),
    st.booleans(),
)
def test_however_a_text_file_is_saved_its_rows_are_the_same(
    tmp_path_factory, encoding, separator, end, case, title, gaps
):
    folder = tmp_path_factory.mktemp("saved")
    rows = [*title, list(map(case, ROWS[0])), *(each for row in ROWS[1:] for each in [[]] * gaps + [row])]
    (folder / "a.xls").write_bytes(csv_text(rows, separator, end).encode(encoding))
    with fmeagraph.open(folder / "a.db") as repo:
        (result,) = repo.import_files(folder / "a.xls")
        assert chains(repo.rows()) == RIGHT
    assert ["read as cp1252" in each for each in result.warnings] == [True] * (encoding == "cp1252")


@pytest.mark.parametrize(
    ("encoding", "head", "mode"),
    [
        ("gb18030", "失效模式,失效后果,严重度,失效原因", "密封圈老化"),
        ("cp950", "失效模式,失效後果,嚴重度,失效原因", "密封圈老化"),
        ("cp932", "故障モード,故障の影響,厳しさ,故障の原因", "ねじの緩み"),
        ("cp949", "고장 형태,고장 영향,심각도,고장 원인", "볼트 풀림"),
        ("cp1250", "Potencjalna wada,Skutek wady,Znaczenie,Przyczyna wady", "Pęknięcie łożyska"),
    ],
)
def test_a_code_page_is_worked_out_and_said(repo, tmp_path, encoding, head, mode):
    (tmp_path / "a.csv").write_bytes(f"{head}\n{mode},{mode},8,{mode}\n".encode(encoding))
    (result,) = repo.import_files(tmp_path / "a.csv")
    assert [(row.mode, row.severity) for row in repo.rows()] == [(mode, 8)]
    assert f"read as {encoding}" in result.warnings[0]


def test_the_encoding_can_be_given(repo, tmp_path):
    (tmp_path / "a.csv").write_bytes("Failure Mode,Effect\nТечь,Leak\n".encode("koi8-r"))
    assert repo.import_files(tmp_path / "a.csv", encoding="koi8-r")[0].warnings == ()
    assert repo.rows()[0].mode == "Течь"


def test_markdown_with_html_and_a_missing_edge_pipe(repo, tmp_path):
    (tmp_path / "a.md").write_text(
        "# Pump study\n\n| Item | Failure Mode | Effect | S |\n|---|---|:-:|---|\n"
        "| **Seal** | Gap <min> &amp; worn | Leak<br>Fire | <b>9</b>\nShaft | Bends \\| snaps | Stall | 7 |\n"
    )
    repo.import_files(tmp_path / "a.md")
    assert [(row.row, row.item, row.mode, row.effects, row.severity) for row in repo.rows()] == [
        (5, "Seal", "Gap <min> & worn", ("Leak", "Fire"), 9),
        (6, "Shaft", "Bends | snaps", ("Stall",), 7),
    ]


def test_a_report_whose_ratings_are_in_a_second_table(repo, tmp_path):
    (tmp_path / "a.md").write_text(
        "| Failure Mode | Effect | Cause |\n|-|-|-|\n| Leaks | Fire | Worn seal |\n| Jams | Stall | Dirt |\n\n"
        "Ratings\n\n| Failure Mode | S | O | D |\n|-|-|-|-|\n| Jams | 5 | 4 | 3 |\n| Leaks | 9 | 2 | 2 |\n"
    )
    repo.import_files(tmp_path / "a.md")
    assert [(row.mode, row.cause, row.rpn) for row in repo.rows()] == [("Leaks", "Worn seal", 36), ("Jams", "Dirt", 60)]


def test_a_formula_with_no_stored_value_is_not_taken_for_a_blank(repo, tmp_path):
    book = openpyxl.Workbook()
    book.active.append([*grid(HEAD)[0], "RPN"])
    book.active.append(["Lid", "Warps", "Rattle", 4, "Heat", 5, 2, "=D2*F2*G2"])
    book.active.append([None, None, None, "=D2", "Thin wall", "=VLOOKUP(E3,X:Y,2)", 3, "=D3*F3*G3"])
    book.save(tmp_path / "a.xlsx")
    (result,) = repo.import_files(tmp_path / "a.xlsx")
    assert [(row.severity, row.occurrence, row.rpn) for row in repo.rows()] == [(4, 5, 40), (4, None, None)]
    assert ["cell F3 holds a formula that was never calculated" in each for each in result.warnings] == [True]


def test_a_stray_cell_a_million_rows_down_costs_little_memory(repo, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate(ROWS):
            sheet.write_row(row, 0, cells)
        sheet.write("XFD1000000", "stray")
    repo.import_files(write_xlsx(tmp_path / "warm-up.xlsx", {"FMEA": ROWS}), dry_run=True)
    tracemalloc.start()
    repo.import_files(tmp_path / "a.xlsx", dry_run=True)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6
    repo.import_files(tmp_path / "a.xlsx")
    assert chains(repo.rows()) == RIGHT


def encrypted(plain):
    out = io.BytesIO()
    OOXMLFile(io.BytesIO(plain)).encrypt("secret", out)
    return out.getvalue()


def bomb(_):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive, archive.open("a", "w") as member:
        for _ in range(501):
            member.write(bytes(2**20))
    return out.getvalue()


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda plain: b"", "it is empty"),
        (lambda plain: plain[: len(plain) // 2], "it is damaged"),
        (lambda plain: b"\xd0\xcf\x11\xe0" + bytes(900), "it is damaged"),
        (encrypted, "protected by a password"),
        (lambda plain: b"%PDF-1.7", "it is a PDF"),
        (lambda plain: HEAD.encode(), "no rows under them"),
        (bomb, "unpacks to more than 500 MB"),
        (lambda plain: HEAD.replace("|", ",").encode() + b"\n,,,,,,,,," * 1_000_001, "more than 10,000,000 cells"),
    ],
)
def test_a_file_that_cannot_be_read_gets_one_line(run, tmp_path, spoil, cause):
    path = write_xlsx(tmp_path / "bad.xlsx", {"FMEA": ROWS})
    path.write_bytes(spoil(path.read_bytes()))
    (line,) = run("import", "bad.xlsx", status=2).stderr.splitlines()
    assert line.startswith("bad.xlsx: ")
    assert cause in line
    assert not (tmp_path / "fmeagraph.db").exists()


def test_a_file_past_the_size_limit_is_refused_unread(run, tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(100 * 2**20 + 1)
    assert "larger than 100 MB" in run("import", "big.csv", status=2).stderr


def test_a_folder_says_what_it_skipped_and_one_bad_file_does_not_stop_the_rest(run, repo, tmp_path):
    (folder := tmp_path / "in").mkdir()
    good = write_xlsx(folder / "good.xlsx", {"FMEA": ROWS}).read_bytes()
    for name, data in {"~$good.xlsx": b"lock", "bad.xlsx": good[:900], "photo.png": b"\x89PNG", "a.txt": b"Hi"}.items():
        (folder / name).write_bytes(data)
    results = run("import", "in", "--json", status=2).json
    assert {each["file"]: each["outcome"] for each in results} == {
        "a.txt": "skipped", "bad.xlsx": "refused", "good.xlsx": "added", "photo.png": "skipped", "~$good.xlsx": "skipped",
    }  # fmt: skip
    assert "lock file" in results[-1]["reason"]
    assert chains(repo.rows()) == RIGHT
