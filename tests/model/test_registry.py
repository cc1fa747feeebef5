"""A field or a kind of document is declared once. The examples in docs/contributing.md are applied to a copy of the source."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
from worksheets import BOM, DOOR, LATCH, csv_text, grid

from fmeagraph.model import fields
from fmeagraph.model.registry import FIELDS, FIGURES, Field, Form, Kind

ROOT = Path(__file__).parents[2]

# Runs several commands in one process, because starting Python for each would be slow.
RUNNER = """
import json, sys
from typer.testing import CliRunner
from fmeagraph.cli import app

results = [CliRunner().invoke(app, command, catch_exceptions=False) for command in json.load(sys.stdin)]
json.dump([[each.exit_code, each.stdout, each.stderr] for each in results], sys.stdout)
"""


@pytest.fixture(scope="module")
def extended_source(tmp_path_factory):
    copy = tmp_path_factory.mktemp("source")
    for folder in ("fmeagraph", "importers", "ontology", "queries"):
        shutil.copytree(ROOT / folder, copy / folder)
    guide = (ROOT / "docs" / "contributing.md").read_text(encoding="utf-8")
    field, form, kind, fmea_kind = re.findall(r"```python\n(.*?)```", guide, re.DOTALL)
    path = copy / "fmeagraph" / "model" / "registry" / "forms.py"
    source = path.read_text(encoding="utf-8")
    for anchor, added in [
        ("        shared.DRAFT,\n", f"        {field.strip()},\n"),
        ("class Kind(", form),
        ("    LESSONS = ", textwrap.indent(kind + fmea_kind, " " * 4)),
    ]:
        assert source.count(anchor) == 1
        source = source.replace(anchor, added + anchor)
    path.write_text(source, encoding="utf-8")
    return copy


@pytest.fixture
def run_extended(extended_source):
    """Runs commands with the extended source. Returns each one's JSON, or its error if it exits with 2."""

    def run(*commands):
        done = subprocess.run(
            [sys.executable, "-c", RUNNER],
            input=json.dumps([[*command.split("|"), "--json"] for command in commands]),
            env=os.environ | {"PYTHONPATH": str(extended_source)},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return [error if status == 2 else json.loads(output) for status, output, error in json.loads(done.stdout)]

    return run


def table_in(name):
    """The last two rows of a CSV file with one data row, as a dictionary."""
    *_, headings, row = csv.reader(Path(name).read_text(encoding="utf-8-sig").splitlines())
    return dict(zip(headings, row, strict=True))


def test_a_new_field_is_imported_edited_validated_and_exported(run_extended, write):
    write(
        "hinge.csv",
        "Item | Failure mode | Effect | S | Cause | Next review\nPin | Wears | Door sags | 6 | Too soft | 2027-01-15",
    )
    _, (row,), refusal, _, _, (again,) = run_extended(
        "import|hinge.csv",
        "rows",
        "edit|set|hinge|2|review_date=soon",
        "edit|set|hinge|2|review_date=3 March 2027",
        "export|hinge|--to|out.csv",
        "import|out.csv|--dry-run",
    )
    assert (row["cells"]["review_date"], row["extra"]) == ("2027-01-15", {})
    assert 'review_date: "soon" is not a date' in refusal
    assert table_in("out.csv")["Next Review"] == "2027-03-03"
    assert [each["meaning"] for each in again["columns"] if each["heading"] == "Next Review"] == ["review_date"]


def test_a_new_kind_is_imported_edited_validated_and_exported(run_extended, write):
    write("list.csv", "No. | Gauge name | Item | Calibration due\nG1 | Bore gauge | Housing | 2027-05-01")
    (imported,), no_gauge, bad_date, added, dropped, violations, _, _, (again,), (from_json,) = run_extended(
        "import|list.csv",
        "edit|add|list|item=Shaft",
        "edit|add|list|gauge=Ring gauge|calibration_due=later",
        "edit|add|list|gauge=Ring gauge|item=Shaft|calibration_due=2027-06-01",
        "edit|drop|list|gauge|Bore gauge",
        "validate",
        "export|list|--to|out.csv",
        "export|list|--to|out.json",
        "import|out.csv|--dry-run",
        "import|out.json|--dry-run",
    )
    assert [(each["kind"], each["rows"]) for each in (imported, again, from_json)] == [("gauges", 1)] * 3
    assert "A row of a gauge list needs gauge" in no_gauge
    assert 'calibration_due: "later" is not a date' in bad_date
    assert [each["changes"]["rows"][0]["type"] for each in (added, dropped)] == ["added", "removed"]
    assert violations == []
    assert table_in("out.csv") == {
        "ID": "",
        "Gauge Name": "Ring gauge",
        "Item": "Shaft",
        "Calibration Due": "2027-06-01",
    }


def test_a_new_kind_can_be_started_from_nothing(run_extended):
    created, added, _, (book,) = run_extended(
        "new|Line 2|--kind|gauges",
        "edit|add|Line 2|gauge=Plug gauge",
        "export|Line 2|--to|out.xlsx",
        "import|out.xlsx|--dry-run",
    )
    assert (created["kind"], added["document"]["rows"], book["kind"], book["rows"]) == ("gauges", 1, "gauges", 1)
    run_extended("template|gauges|--to|blank.csv")
    assert "ID,Gauge Name,Item,Calibration Due,Remarks" in Path("blank.csv").read_text(encoding="utf-8")


def test_a_new_kind_of_fmea_is_recognised_and_linked(run_extended):
    for name, text in {"bom": BOM, "door": DOOR, "latch": "Firmware FMEA\n" + LATCH.strip()}.items():
        Path(f"{name}.csv").write_text(csv_text(grid(text)), encoding="utf-8")
    imported, links = run_extended("import|bom.csv|door.csv|latch.csv", "links|--status|linked")
    assert {each["file"]: each["kind"] for each in imported}["latch.csv"] == "firmware"
    assert {(each["lower"]["file"], each["upper"]["file"]) for each in links} == {("latch.csv", "door.csv")}


@pytest.mark.parametrize("kind", Kind)
def test_every_kind_takes_a_row_with_its_required_fields(repo, kind):
    cells = {group[0]: f"Text {number}" for number, group in enumerate(kind.form.required)}
    document = repo.new("Hinge", kind=kind).id
    (change,) = repo.add_row(document, cells).changes.rows
    assert {cell.name: cell.after for cell in change.cells} == cells


@pytest.mark.parametrize(
    ("names", "required", "cause"),
    [
        (["gauge", "gauge"], [("gauge",)], "declares a field twice"),
        (["gauge"], [], "must require at least one field"),
        (["gauge"], [("gage",)], "does not have: gage"),
    ],
)
def test_an_incomplete_form_is_refused_when_it_is_declared(names, required, cause):
    with pytest.raises(ValueError, match=cause):
        Form("gauges", fields=[Field(name, name) for name in names], required=required)


def test_the_groups_of_fields_name_declared_fields():
    groups = (fields.RATINGS, FIGURES, fields.EFFECTS, fields.LIMITS, fields.CONTROLS, fields.ACTION_FIELDS)
    assert {name for group in groups for name in group} - FIELDS.keys() == set()


def test_the_calculated_fields_come_from_their_declarations():
    assert sorted(FIGURES) == ["action_priority", "revised_action_priority", "revised_rpn", "rpn"]
