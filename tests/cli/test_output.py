"""What the commands print: text, tables and JSON."""

import re

import pytest
from worksheets import HEAD, grid, write_xlsx

REF = {"id", "text", "role", "item", "document", "file", "sheet", "row"}


def test_json_has_the_promised_fields(run, door):
    row = run("rows", "latch", "--json").json[0]
    assert {name: row[name] for name in ("file", "sheet", "row", "item", "function", "mode", "effects", "cause")} == {
        "file": "latch.csv", "sheet": "", "row": 4, "item": "Latch", "function": None, "mode": "Latch lets go",
        "effects": ["Door opens while driving"], "cause": "Pawl tooth shears",
    }  # fmt: skip
    ratings = ("severity", "occurrence", "detection", "rpn", "action_priority", "classification")
    assert [row[name] for name in ratings] == [9, 3, 4, 108, "L", None]
    link = run("links", "--json").json[0]
    assert (set(link), set(link["lower"])) == ({"id", "lower", "upper", "status", "by", "score", "why"}, REF)
    trace = run("trace", row["ids"]["mode"], "--json").json
    assert set(trace["start"][0]) == set(trace["ends"][0]["path"][0]) == REF
    assert set(trace["ends"][0]) >= REF | {"severity"}
    assert set(run("similar", "latch", "--limit", 1, "--json").json[0]) >= REF | {"score", "opposite"}
    assert run("link", "reject", link["id"], "--json").json[0]["status"] == "rejected"
    assert run("link", "accept", link["id"], "--json").json[0]["status"] == "linked"


def test_a_trace_is_a_tree_with_sources(run, door):
    assert run("trace", "Tooth", "too", "soft").stdout.splitlines()[:3] == [
        "Tooth too soft  (Pawl, pawl.csv row 4, rated S 6)  reaches S 10",
        "└─ Pawl tooth shears  (Pawl, pawl.csv row 4)",
        "   │  = cause in Latch, latch.csv row 4",
    ]


@pytest.mark.parametrize(
    ("command", "shown"),
    [
        (["list"], "DFMEA"), (["list", "--items"], "├─ Pawl  D-111"), (["rows"], "Tooth too soft"),
        (["show", "pawl.csv"], "Subject: Pawl"), (["show", "Pawl"], "Part of: Latch"), (["show", "bom"], "Hinge"),
        (["show", "Tooth too soft"], "Latch lets go"), (["links"], "Pawl is part of Latch"),
        (["similar", "soft tooth"], "Mode:       Pawl tooth shears"), (["coverage"], "nothing was checked"),
        (["remove", "bom"], "Removed bom"), (["trace", "Door", "--down"], "1 root cause"),
    ],
)  # fmt: skip
def test_commands_print_readable_text(run, door, command, shown):
    assert shown in run(*command).stdout


def test_worksheet_text_is_never_markup_or_a_control_code(run, load):
    load(a=f"{HEAD}\n[bold]A[/red] | \x1b[2J Jams [/] | Stuck")
    for command in (["rows"], ["trace", "jams"], ["similar", "jams"]):
        shown = run(*command).stdout
        assert "Jams [/]" in shown
        assert "\x1b" not in shown


def test_an_import_prints_the_current_link_count_after_decisions_and_removals(door, run):
    def counted():
        return int(re.search(r"(\d+) links? in the repository", run("import", "door.csv").stdout)[1])

    assert counted() == len(door.links(status="linked")) == 5
    door.reject_links(door.links(document="door.csv")[0].id)
    assert counted() == 4
    door.remove("pawl.csv")
    assert counted() == 1


def test_fmeas_in_one_workbook_are_named_by_sheet(repo, run, tmp_path):
    sheets = {name: grid(f"{HEAD}\n{name} | Sags | Rubs | 4 | Worn | 2 | 3") for name in ("Hinge", "Catch")}
    repo.import_files(write_xlsx(tmp_path / "door.xlsx", sheets))
    assert "door.xlsx [Hinge]\n" in run("rank").stdout
    assert "door.xlsx [Hinge]: Its header" in run("audit").stdout


def test_a_narrow_terminal_does_not_split_words(door, run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "50")
    assert run("rows", "latch").stdout.splitlines()[1:4] == [
        "Row 4, Item Latch, S 9, O 3, D 4, RPN 108, AP L", "  Mode:    Latch lets go", "  Effects: Door opens while driving",
    ]  # fmt: skip
