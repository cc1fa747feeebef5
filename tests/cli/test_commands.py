"""The command line, and the JSON that scripts rely on."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
import typer.main
from typer.testing import CliRunner
from worksheets import HEAD, LATCH, PAWL, grid, write_xlsx

import fmeagraph
from fmeagraph.cli import app
from tests.cli.command_list import commands

ROOT = Path(__file__).parents[2]
REF = {"id", "text", "role", "item", "document", "file", "sheet", "row"}


def test_db_may_stand_before_or_after_the_command_or_in_the_environment(run, write, monkeypatch):
    run("--db", "a.db", "import", write("latch.csv", LATCH))
    assert len(run("rows", "--db", "a.db", "--json").json) == 1
    monkeypatch.setenv("FMEAGRAPH_DB", "a.db")
    assert len(run("rows", "--json").json) == 1
    run("--db", "b.db", "rows", status=2)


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
def test_commands_print_for_people(run, door, command, shown):
    assert shown in run(*command).stdout


def test_warnings_go_to_standard_error(run, write):
    result = run("import", write("a.csv", f"{HEAD} | RPN\nA | Jams | Stuck | 7 | Ice | 2 | 2 | 30"), "--json")
    assert result.json[0]["warnings"] == ["cell H2: states 30, but 7 x 2 x 2 is 28."]
    assert "a.csv, cell H2" in result.stderr


def test_worksheet_text_is_never_markup_or_a_control_code(run, load):
    load(a=f"{HEAD}\n[bold]A[/red] | \x1b[2J Jams [/] | Stuck")
    for command in (["rows"], ["trace", "jams"], ["similar", "jams"]):
        shown = run(*command).stdout
        assert "Jams [/]" in shown
        assert "\x1b" not in shown


def test_every_command_flag_and_method_is_documented():
    reference = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    for name, command in commands(typer.main.get_command(app)):
        (line,) = re.findall(rf"^\| `{name}[ `].*", reference, re.MULTILINE)
        flags = {flag for parameter in command.params for flag in parameter.opts if flag.startswith("--")}
        assert {flag for flag in flags - {"--db", "--json"} if flag not in line} == set(), name
    public = [name for name in (*dir(fmeagraph.Repository), *fmeagraph.__all__) if not name.startswith("_")]
    assert [name for name in public if not re.search(rf"`(fmeagraph\.)?{name}\b", reference)] == []


def test_the_readmes_python_runs(run, capsys):
    run("demo", "--copy-to", "worksheets")
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.DOTALL)
    exec(code, {})
    assert "Vehicle needs far longer to stop 10" in capsys.readouterr().out


@pytest.mark.parametrize("page", ["../README", "linking", "reuse", "method", "editing", "importing", "web"])
def test_the_manuals_commands_run_on_the_demo(demo, page):
    demo.copy("fmeagraph.db")
    blocks = re.findall(r"```\w*\n(.*?)```", (ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8"), re.DOTALL)
    # Left out are those that wait for a person, or name an id or a file of the reader's own.
    own = re.compile(r"serve|review|user |\.\.\.|waive|my-worksheets|pump|ours\.|all-our")
    lines = [
        each for block in blocks for each in block.splitlines() if each.startswith("fmeagraph") and not own.search(each)
    ]
    assert lines
    assert [
        each
        for each in lines
        if CliRunner().invoke(app, shlex.split(each, comments=True)[1:], catch_exceptions=False).exit_code > 1
    ] == []


def test_every_audit_rule_is_documented(repo):
    manual = (ROOT / "docs" / "method.md").read_text(encoding="utf-8")
    assert [
        each.name for each in repo.rules() if f"| `{each.name}` | {each.level} | {each.summary} |" not in manual
    ] == []


@pytest.mark.parametrize("words", [["trace", "Tooth too soft"], ["item", "suggest"]])
def test_the_entry_point_builds_one_command_and_leaves_the_others_in_place(door, words, monkeypatch, capsys, run):
    monkeypatch.setattr("sys.argv", ["fmeagraph", *words, "--json"])
    monkeypatch.setattr("gc.set_threshold", lambda *_: None)
    with pytest.raises(SystemExit, match="0"):
        fmeagraph.cli.main()
    assert capsys.readouterr().out == run(*words, "--json").stdout
    assert "door.csv" in run("list").stdout


def test_an_import_counts_the_links_as_they_stand_after_decisions_and_removals(door, run):
    def counted():
        return int(re.search(r"(\d+) links? in the repository", run("import", "door.csv").stdout)[1])

    assert counted() == len(door.links(status="linked")) == 5
    door.reject_links(door.links(document="door.csv")[0].id)
    assert counted() == 4
    door.remove("pawl.csv")
    assert counted() == 1


@pytest.mark.skipif(sys.platform == "win32", reason="It needs a pseudo-terminal.")
@pytest.mark.parametrize(("typed", "status", "left"), [(b"\n", 2, 4), (b"y\n", 0, 3)])
def test_at_a_terminal_remove_asks_first(door, typed, status, left):
    ours, theirs = os.openpty()
    os.write(ours, typed)
    line = [sys.executable, "-m", "fmeagraph", "remove", "paw"]
    done = subprocess.run(line, stdin=theirs, stdout=theirs, stderr=subprocess.PIPE, text=True, timeout=60)
    os.close(ours), os.close(theirs)
    assert "Permanently remove Pawl (pawl.csv) and its 1 revision?" in done.stderr
    assert (done.returncode, len(door.documents())) == (status, left)


def test_a_trace_says_when_its_answer_rests_on_a_suggestion(door, load, run):
    assert "on unconfirmed links" not in run("trace", "Tooth too soft", "--suggested").stdout
    load(pawl=PAWL.replace("Pawl tooth shears | Latch lets go", "Tooth of the pawl shears | Pawl is useless"))
    assert "1 of these depends on unconfirmed links" in run("trace", "Tooth too soft", "--suggested").stdout


def test_a_page_that_cannot_be_written_is_refused_before_any_answer(door, run):
    assert run("trace", "Tooth too soft", "--html", "trace.pdf", "--json", status=2).stdout == ""


@pytest.mark.parametrize("words", [["show", "Tooth", "too", "soft"], ["action", "add", "pawl", "4", "Harden", "it"]])
def test_words_without_quotes_are_told_so(door, run, words):
    assert "Put a name of several words in quotes" in run(*words, status=2).stderr


def test_the_fmeas_of_one_workbook_are_told_apart(repo, run, tmp_path):
    sheets = {name: grid(f"{HEAD}\n{name} | Sags | Rubs | 4 | Worn | 2 | 3") for name in ("Hinge", "Catch")}
    repo.import_files(write_xlsx(tmp_path / "door.xlsx", sheets))
    assert "door.xlsx [Hinge]\n" in run("rank").stdout
    assert "door.xlsx [Hinge]: Its header" in run("audit").stdout


def test_a_narrow_terminal_gets_whole_words(door, run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "50")
    assert run("rows", "latch").stdout.splitlines()[1:4] == [
        "Row 4, Item Latch, S 9, O 3, D 4, RPN 108, AP L", "  Mode:    Latch lets go", "  Effects: Door opens while driving",
    ]  # fmt: skip


def test_rerating_one_row_of_a_failure_names_the_others(load, run):
    load(a=f"{HEAD}\nPawl | Shears | Lets go | 6 | Too soft | 4 | 5\nPawl | Shears | Lets go | 6 | Too thin | 2 | 5")
    assert "a different severity in row 3." in run("edit", "set", "a.csv", "2", "s=9").stderr
    assert run("edit", "set", "a.csv", "3", "s=9").stderr == ""


def test_what_could_not_be_judged_is_said(repo, load, run):
    load(a=f"{HEAD}\nPawl | Shears | Lets go | 6 | Too soft | 4 | 5\nSpring | Sags | Rattles | | Too hot | |")
    assert "1 chain has no S or no O" in run("rank").stderr
    repo.remove("a.csv")
    assert "nothing was checked" in run("audit").stderr
