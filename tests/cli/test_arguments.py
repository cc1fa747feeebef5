"""The entry point, shared options, invalid arguments and confirmation prompts."""

import os
import subprocess
import sys

import pytest
from worksheets import LATCH

import fmeagraph


def test_db_can_come_before_or_after_the_command_or_from_the_environment(run, write, monkeypatch):
    run("--db", "a.db", "import", write("latch.csv", LATCH))
    assert len(run("rows", "--db", "a.db", "--json").json) == 1
    monkeypatch.setenv("FMEAGRAPH_DB", "a.db")
    assert len(run("rows", "--json").json) == 1
    run("--db", "b.db", "rows", status=2)


@pytest.mark.parametrize("words", [["trace", "Tooth too soft"], ["item", "suggest"]])
def test_the_entry_point_builds_one_command_and_leaves_the_others_in_place(door, words, monkeypatch, capsys, run):
    monkeypatch.setattr("sys.argv", ["fmeagraph", *words, "--json"])
    monkeypatch.setattr("gc.set_threshold", lambda *_: None)
    with pytest.raises(SystemExit, match="0"):
        fmeagraph.cli.main()
    assert capsys.readouterr().out == run(*words, "--json").stdout
    assert "door.csv" in run("list").stdout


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


def test_a_bad_html_path_is_refused_before_any_output(door, run):
    assert run("trace", "Tooth too soft", "--html", "trace.pdf", "--json", status=2).stdout == ""


@pytest.mark.parametrize("words", [["show", "Tooth", "too", "soft"], ["action", "add", "pawl", "4", "Harden", "it"]])
def test_unquoted_words_give_a_hint_about_quotes(door, run, words):
    assert "Put a name of several words in quotes" in run(*words, status=2).stderr
