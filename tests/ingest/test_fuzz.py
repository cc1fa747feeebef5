"""Any input gives a result or a refusal, never a crash. FMEAGRAPH_FUZZ=50 makes the run 50 times as long."""

import json
import os
import random
import re
import zipfile

import pytest
from worksheets import HEAD, csv_text, grid

import fmeagraph
from fmeagraph.ingest.options import parse_options
from fmeagraph.ingest.reader import read_documents
from fmeagraph.ingest.sheets import Unreadable
from fmeagraph.text.dates import find_date
from fmeagraph.text.specifications.limits import parse_specification, same_limits
from tests.ingest.sample_files import ROWS, as_docx, as_html, as_markdown, as_ods, as_xls, as_xlsx, zipped

TIMES = int(os.environ.get("FMEAGRAPH_FUZZ", "1"))

HEADERS = grid(f"""
    {HEAD} | RPN | Class | Controls | Action | Owner and target date | S | O | D | RPN
    Op | Process Step | Characteristic | Failure Mode | Local Effect | End Effect | Cause | S/O/D | AP | CC | SC
    Item / Function | Hazard | Harm | Severity | Probability | Cause | Hazard Index
    Level | Part Number | Name | Qty | Parent
    Op | Operation | Characteristic | Class | Specification | Nominal | LSL | USL | Tolerance | Unit | Gauge | Frequency
    Step No | Description | Move | Inspect | Machine
    From | To | Type | Function
    Item | Problem | Root Cause | Lesson | Date
    Input | Output | Noise Factor | Error State
    Test | Verifies | Acceptance Criteria | Result
""")

CELLS = [
    *("", "", "", "Seal", "Pump", "Leaks", "Lip worn", "1", "3", "7", "10", "0", "-1", "0.0", "1e99", "1e-99", "1.2.3"),
    *("²", "٣", "①", "9" * 30, '"', "(blank)", "#N/A", "N/A", "-", "X", "CC", "CC-1", "7/3/4", "1. a 2. b", "1.", "•"),
    *("P:", ":", "/", "a\nb", "5\n²", "31/02/2025", "03/04/25", "Item:", "Date: 1", "Notes", "e.g.", "[=mode]", "()"),
    *("S [=severity]", "☐", "a ☒", "_X_", "5 ±1 mm", "1,2,3 mm", "+.", "DFMEA - Pump", "故障", "İ", "\u200b", "Total"),
]

FRAGMENTS = [
    b"",
    b'"',
    b"<",
    b">",
    b"|",
    b"\n",
    b",",
    b"\x00",
    b"\xff",
    b"&#",
    b"-1",
    b"0",
    b"99999999",
    b"<!--",
    b"<![",
    b"\\",
]


def read(data):
    """Return the documents in a file, or None if it is refused. Anything else that is raised fails the test."""
    try:
        return read_documents("a", data, parse_options())
    except Unreadable:
        return None


def damaged(data, rng):
    for _ in range(rng.randint(1, 4)):
        numbers = list(re.finditer(rb"\d+", data))
        start = rng.randrange(len(data) + 1)
        span = rng.choice(numbers).span() if numbers and rng.random() < 0.6 else (start, start + rng.randrange(9))
        data = data[: span[0]] + rng.choice(FRAGMENTS) + data[span[1] :]
    return data


def members_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def assert_some_of_each(results):
    """Check that some inputs were read and some refused. Otherwise the damage is not testing the parser."""
    assert {each is None for each in results} == {True, False}


def imported(repo, path):
    try:
        results = repo.import_files(path)
    except fmeagraph.FilesRefused:
        return None
    return [repo.rows(each.document) for each in results if each.kind in ("design", "process", "hazard")]


@pytest.fixture
def read_rows(repo, tmp_path):
    def read_rows(text):
        (tmp_path / "a").write_text(text, "utf-8")
        return imported(repo, tmp_path / "a")[0]

    return read_rows


@pytest.mark.parametrize(
    ("save", "part"), [(as_xlsx, "sheet1.xml"), (as_ods, "content.xml"), (as_docx, "document.xml")]
)
def test_damaged_xml(tmp_path, save, part):
    save(tmp_path / "a", ROWS, 0)
    members = {name: data for name, data in members_of(tmp_path / "a").items() if len(data) < 30_000}
    name, rng = next(each for each in members if each.endswith(part)), random.Random(1)
    assert_some_of_each([read(zipped(members | {name: damaged(members[name], rng)})) for _ in range(60 * TIMES)])


@pytest.mark.parametrize("save", [as_html, as_markdown, None])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_damaged_text(tmp_path, save, encoding):
    if save:
        save(tmp_path / "a", ROWS, 0)
    data = ((tmp_path / "a").read_text("utf-8") if save else csv_text(ROWS)).encode(encoding)
    rng = random.Random(2)
    assert_some_of_each([read(damaged(data, rng)[: rng.choice([30, None, None])]) for _ in range(20 * TIMES)])


def test_damaged_xls(tmp_path):
    as_xls(tmp_path / "a", ROWS, 0)
    rng, results = random.Random(3), []
    for _ in range(60 * TIMES):
        data = bytearray((tmp_path / "a").read_bytes())
        for _ in range(3):
            data[rng.randrange(8, len(data))] = rng.choice([0, 1, 127, 255])
        results.append(read(bytes(data)))
    assert_some_of_each(results)


def test_odd_values_in_json(door, tmp_path):
    door.export(to=tmp_path / "all.json")
    text, rng, results = (tmp_path / "all.json").read_text("utf-8"), random.Random(4), []
    values = list(re.finditer(r'(?<=": )("[^"]*"|\d+)', text))
    for _ in range(15 * TIMES):
        start, end = rng.choice(values).span()
        odd = rng.choice([None, -1, 10**30, 1.5, [], {}, "\ud800", *rng.sample(CELLS, 7)])
        (tmp_path / "odd.json").write_text(text[:start] + json.dumps(odd) + text[end:], "utf-8")
        results.append(imported(door, tmp_path / "odd.json"))
    assert_some_of_each(results)


def test_random_grids_through_to_the_links(tmp_path):
    rng, results = random.Random(5), []
    for batch in range(4 * TIMES):
        with fmeagraph.open(tmp_path / f"{batch}.db") as repo:
            for number in range(15):
                header = [each for each in rng.choice(HEADERS) if rng.random() < 0.9]
                header.insert(rng.randrange(len(header) + 1), rng.choice(rng.choice([*HEADERS, CELLS])))
                # A column's cells are mostly alike, or it would be given no meaning.
                pools = [rng.sample(CELLS, 2) + rng.choice([CELLS[3:7], CELLS[7:11]]) for _ in header]
                rows = [rng.choices(CELLS, k=rng.randrange(6)) for _ in range(rng.randrange(3))] + [header]
                rows += [list(map(rng.choice, pools)) for _ in range(rng.randrange(7))]
                rows.insert(rng.randrange(len(rows) + 1), rng.choices(CELLS + header, k=rng.randrange(20)))
                (tmp_path / f"{number}.csv").write_text(csv_text(rows), "utf-8")
                results.append(imported(repo, tmp_path / f"{number}.csv"))
    assert_some_of_each(results)


def test_dates_and_specifications():
    pieces = [*"0123456789 ./-+±,%°<²٣", "2025", "31", "9" * 400, "mm", "Nm", "max", " to ", "Mar", "年", "/s"]
    rng = random.Random(6)
    texts = ["".join(rng.choices(pieces, k=rng.randint(1, 9))) for _ in range(2000 * TIMES)]
    assert list(filter(None, map(find_date, texts)))
    limits = [parse_specification(text).limits for text in texts]
    assert set(map(same_limits, limits, limits[1:])) >= {False, None}


@pytest.mark.parametrize("run", [" ", "\n", "; "])
def test_a_very_long_cell(read_rows, run):
    long = f"Worn{run * 50_000}!"
    rows = [*grid("Item / Function | Failure Mode | Effect | S | Class"), [long, "Leaks", long, "8", long]]
    assert [(row.mode, row.severity) for row in read_rows(csv_text(rows))] == [("Leaks", 8)]


@pytest.mark.parametrize(
    "tail", ["<a " * 100_000, "<!--" * 100_000, f"&#{'9' * 5000};"], ids=["tags", "comments", "number"]
)
def test_html_that_is_never_closed(read_rows, tail):
    assert read_rows(f"<table><tr><td>Failure Mode<td>Effect<tr><td>Leaks<td>Fire</table>{tail}")[0].mode == "Leaks"


def test_a_rating_too_large_to_store_as_a_whole_number(read_rows):
    assert read_rows(csv_text(grid(f"{HEAD}\nSeal | Leaks | Fire | 1e99 | Worn | 3 | 4")))[0].severity == 1e99
