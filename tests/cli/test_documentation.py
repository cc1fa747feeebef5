"""The manual covers every command, method and rule, and its examples run."""

import re
import shlex
from pathlib import Path

import pytest
import typer.main
from typer.testing import CliRunner

import fmeagraph
from fmeagraph.cli import app
from tests.cli.command_list import commands

ROOT = Path(__file__).parents[2]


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


@pytest.mark.parametrize(
    "page", ["../README", "linking", "reuse", "method", "editing", "importing", "web", "trace", "similar", "coverage"]
)
def test_the_manuals_commands_run_on_the_demo(demo, page):
    demo.copy("fmeagraph.db")
    blocks = re.findall(r"```\w*\n(.*?)```", (ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8"), re.DOTALL)
    # Skip commands that wait for input, or that need one of the reader's own ids or files.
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
