"""Exporting documents and blank forms, and importing them again without changes."""

import csv
import dataclasses
import json
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from worksheets import HEAD, csv_text, titled

import fmeagraph
from fmeagraph.model.registry import Kind

FILES = [("a.xlsx", "classic"), ("a.xlsx", "aiag-vda"), ("a.csv", None), ("a.json", None)]
PLACE = ("document", "file", "sheet", "row", "ids", "cells")


def row_contents(repo):
    """Return the rows without their locations."""
    rows = ({k: v for k, v in dataclasses.asdict(row).items() if k not in PLACE} for row in repo.rows())
    return sorted(json.dumps(row, sort_keys=True) for row in rows)


def read_back(repo, folder, name, layout):
    assert repo.export(folder / name, layout=layout).warnings == ()
    again = fmeagraph.open(folder / "again.db")
    again.import_files(folder / name)
    return again


@pytest.mark.parametrize(("name", "layout"), [each for each in FILES if each[0] != "a.csv"])
def test_the_whole_demo_reads_back_with_the_same_answers(demo, tmp_path, name, layout):
    def answers(repo):
        links = sorted((each.lower.text, each.upper.text, each.status) for each in repo.links())
        headers = sorted(
            sorted({"title": "", **each.header, "kind": each.kind}.items() - {("title", each.header.get("title", ""))})
            for each in repo.documents()
        )
        return (
            row_contents(repo),
            links,
            headers,
            sorted((each.characteristic, each.status) for each in repo.coverage()),
        )

    with read_back(demo, tmp_path, name, layout) as again:
        assert answers(again) == answers(demo)


TEXTS = st.sampled_from(
    ["", "", "", "Leaks", "Seal", "Lip worn", "Oil loss\nFire", "=1+1", "'=A1", "-5 V lost", "@home", "007", "Why?",
     "(open)", "Note", "Example: hose", 'a "b", c; d', "密封圈", "<r>x</r>", "a_x000D_b", "N/A", "12", "http://a.example"]
)  # fmt: skip
RANKS = st.sampled_from(["", "1", "4", "7", "10", "7.0", "7 - High", "N/A"])
LINES = st.tuples(TEXTS, TEXTS, TEXTS, TEXTS, RANKS, TEXTS, RANKS, TEXTS, RANKS, TEXTS)


@settings(max_examples=120)
@given(
    st.lists(LINES, max_size=6),
    st.sampled_from(["Shift", "Severity rationale", "Cause [=ignore]", ""]),
    st.sampled_from(["design", "process", "machinery"]),
    st.sampled_from(FILES),
)
def test_export_then_import_gives_the_same_rows(tmp_path_factory, lines, extra, kind, file):
    folder = tmp_path_factory.mktemp("round")
    meanings = ["system", "item", "mode", "effect", "severity", "cause", "occurrence", "controls", "detection"]
    valid_row = ["Pump", "Cap", "Cracks", "Dirt enters", "5", "Too brittle", "2", "Drop test", "6", "Night"]
    rows = [[*(f"{each} [={each}]" for each in meanings), extra], *lines, valid_row]
    (folder / "in.csv").write_text(csv_text(rows), encoding="utf-8")
    with fmeagraph.open(folder / "a.db") as repo:
        repo.import_files(folder / "in.csv", kind=kind)
        with read_back(repo, folder, *file) as again:
            assert row_contents(again) == row_contents(repo)
            assert [each.kind for each in again.documents()] == [kind]


@pytest.fixture
def latch(repo, load):
    rows = """
        Pawl | Shears | Door opens | 10 | =SUM(A1:A9) | 2 | 3 | Night
             |        |            |    | Too soft    | 4 | 5 | +Day
    """
    load(latch=titled("Latch", rows, number="D-110", head=f"{HEAD} | Shift"))
    return repo


def test_the_workbook_is_formatted_for_reading_and_printing(latch):
    sheet = openpyxl.load_workbook(latch.export("out.xlsx").file).active
    cells = {cell.value: cell for row in sheet.iter_rows() for cell in row}
    first = cells["Shears"]
    assert {"Design FMEA", "Latch", "D-110", "Shift", "Night", 60, 200} <= cells.keys()
    assert f"{first.coordinate}:{first.column_letter}{first.row + 1}" in map(str, sheet.merged_cells.ranges)
    assert first.alignment.wrap_text
    assert sheet.freeze_panes == f"A{first.row}"
    assert sheet.print_title_rows == f"${first.row - 2}:${first.row - 1}"
    assert (sheet.page_setup.orientation, sheet.sheet_properties.pageSetUpPr.fitToPage) == ("landscape", True)
    assert not [text for text in cells if isinstance(text, str) and ("[=" in text or "(blank)" in text)]


def test_text_that_looks_like_a_formula_stays_text(latch, tmp_path):
    sheet = openpyxl.load_workbook(latch.export("out.xlsx").file).active
    assert [cell.data_type for row in sheet.iter_rows() for cell in row if cell.value == "=SUM(A1:A9)"] == ["s"]
    latch.export("out.csv")
    cells = {cell for row in csv.reader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()) for cell in row}
    assert {"'=SUM(A1:A9)", "'+Day"} <= cells


def test_the_aiag_vda_layout_has_the_action_priority(latch):
    rows = list(openpyxl.load_workbook(latch.export("out.xlsx", layout="aiag-vda").file).active.values)
    column = next(row.index("AP") for row in rows if "Focus Element" in row)
    assert [row[column] for row in rows[-2:]] == ["L", "H"]


def test_an_imported_worksheet_is_overwritten_only_with_force(latch, run, tmp_path):
    before = (tmp_path / "latch.csv").read_bytes()
    assert "--force" in run("export", "--to", "latch.csv", status=2).stderr
    assert (tmp_path / "latch.csv").read_bytes() == before
    assert run("export", "latch", "--to", "latch.csv", "--force", "--json").json["file"] == "latch.csv"


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--to", "a.pdf"], "Use .xlsx or .csv"),
        (["--to", "nowhere/a.xlsx"], "there is no folder"),
        (["--to", "a.csv"], "A CSV file can contain only one document"),
        (["--to", "a.xlsx", "--layout", "new"], '"new" is not a layout'),
    ],
)
def test_an_export_that_cannot_be_done_writes_nothing(door, run, tmp_path, flags, cause):
    assert cause in run("export", *flags, status=2).stderr
    assert not list(tmp_path.glob("*a.*"))


def test_a_text_too_long_for_excel_is_refused_and_not_cut(repo, load):
    load(a=f"{HEAD}\nPawl | Shears | {'long ' * 7000} | 9")
    with pytest.raises(fmeagraph.BadInput, match="32,767 characters"):
        repo.export("a.xlsx")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2}, "newer fmeagraph"),
        (
            {"documents": [{"name": "A", "kind": "design", "rows": [{"cells": {"severity": 7}}]}]},
            '"severity" must be text',
        ),
        ({"documents": [{"name": "A", "kind": "design", "rows": [{"cells": {"sev": "7"}}]}]}, 'row 1: "sev" is not'),
        ({"documents": [{"name": "A", "kind": []}]}, '"kind" must be one of'),
    ],
)
def test_faulty_json_is_refused_with_its_place(repo, tmp_path, change, cause):
    (tmp_path / "a.json").write_text(json.dumps({"format": "fmeagraph documents", "version": 1} | change))
    with pytest.raises(fmeagraph.FilesRefused, match=cause):
        repo.import_files("a.json")


@pytest.mark.parametrize(
    ("kind", "layout"), [*((kind, None) for kind in Kind), ("design", "aiag-vda"), ("process", "aiag-vda")]
)
def test_a_filled_in_template_is_read_whole(repo, kind, layout):
    book = openpyxl.load_workbook(repo.template(kind, "form.xlsx", layout=layout).file)
    sheet = book.active
    first = int(sheet.freeze_panes[1:])
    typed = [cell for cell in sheet[first] if cell.value is None]
    for cell in typed:
        cell.value = 1 if cell.alignment.horizontal == "center" else f"Text {cell.column}"
    book.save("form.xlsx")
    (result,) = repo.import_files("form.xlsx")
    assert (result.kind, result.rows, result.warnings) == (kind, 1, ())
    assert [column.heading for column in result.columns if column.meaning is None] == []
    assert len({column.meaning for column in result.columns}) == sheet.max_column


def test_a_template_does_not_replace_a_file_or_create_a_repository(run, tmp_path):
    run("template", "pfmea")
    assert "--force" in run("template", "pfmea", status=2).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["pfmea-template.xlsx"]


@pytest.mark.parametrize("method", ["export", "export_coverage"])
def test_a_workbook_is_replaced_only_if_nobody_has_saved_it_since(door, method):
    write = getattr(door, method)
    write("out.xlsx"), write("out.xlsx")
    book = openpyxl.load_workbook("out.xlsx")
    book.properties.lastModifiedBy = "Design engineer"
    book.save("out.xlsx")
    saved = Path("out.xlsx").read_bytes()
    with pytest.raises(fmeagraph.BadInput, match="saved by another program"):
        write("out.xlsx")
    assert Path("out.xlsx").read_bytes() == saved


def test_too_many_rows_for_one_workbook_are_refused_before_any_is_read(door, monkeypatch):
    monkeypatch.setattr("fmeagraph.export.documents._MAX_WORKBOOK_ROWS", 5)
    with pytest.raises(fmeagraph.BadInput, match="has 9 rows, and the limit for one workbook is 5"):
        door.export("all.xlsx")
    assert len(door.export("bom.xlsx", "bom").documents) == 1
