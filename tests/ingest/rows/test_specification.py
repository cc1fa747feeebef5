"""Building a specification from columns of limits."""

import pytest

from fmeagraph.ingest.options import parse_options
from fmeagraph.ingest.reader import read_documents
from tests.ingest.readings import cells, sheet


@pytest.mark.parametrize(
    ("headings", "figures", "specification"),
    [
        ("Nominal | LSL | USL | Unit", "38 | 37.95 | 38.05 | mm", "37.95 to 38.05 mm"),
        ("LSL | USL | Unit", "12 | - | %", "min 12 %"),
        ("Nominal | Lower Tol | Upper Tol", "38 | -0.1 | 0.2", "38 +0.2/-0.1"),
        ("Specification | Tolerance | Unit", "120 | 0.2 | mm", "120 ±0.2 mm"),
        ("Nominal | Tolerance", "120 | ±0.2", "120 ±0.2"),
        ("Specification | LSL | USL", "24 +/- 2 Nm | 22 | 26", "24 +/- 2 Nm"),
        ("LSL | USL", "9 | 8", None),
    ],
)
def test_limits_give_a_specification(reading, headings, figures, specification):
    found = reading(f"Op | Characteristic | {headings} | Gauge\n10 | Bore | {figures} | Air gauge")
    assert cells(found, "specification") == [(specification,)]
    assert bool(found.warnings) == (specification is None)


def test_limits_survive_an_export_and_import(repo, load, tmp_path):
    (result,) = load(plan="Op | Characteristic | Specification | Tolerance | Gauge\n10 | Bore | 38 | 0.1 | Plug")
    repo.export(tmp_path / "out.csv", result.document)
    (found,) = read_documents("out.csv", (tmp_path / "out.csv").read_bytes(), parse_options())
    assert (cells(found, "specification"), found.records[0].extra) == ([("38 ±0.1",)], {"Tolerance": "0.1"})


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
def test_exponents_and_unambiguous_thousands_separators_are_removed(limits, specification):
    found = sheet("Operation | Characteristic | LSL | USL | Reaction Plan", f"Press | Force | {limits} | Stop")
    assert cells(found, "specification") == [(specification,)]
