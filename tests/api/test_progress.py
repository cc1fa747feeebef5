import sys

from worksheets import BOM, DOOR, LATCH

import fmeagraph
from fmeagraph.cli.app import opened
from fmeagraph.cli.output.progress import Bar


def test_an_import_reports_its_files_and_then_its_linking(write):
    heard = []
    with fmeagraph.open(progress=lambda *step: heard.append(step)) as repo:
        repo.import_files([write("bom.csv", BOM), write("door.csv", DOOR), write("latch.csv", LATCH)])
    assert heard[:8] == [(task, done, 3) for task in ("Importing", "Linking") for done in range(4)]


def test_one_repository_does_not_hear_of_anothers_work(write, load):
    heard = []
    with fmeagraph.open("other.db", progress=lambda *step: heard.append(step)) as other:
        other.exists()
        load(door=DOOR)
    assert heard == []


def test_the_bar_is_drawn_in_place_and_wiped(capsys):
    bar = Bar()
    bar.show("Linking", 1, 3)
    bar.show("Linking", 3, 3)
    line = "Linking [##########--------------------] 33%"
    assert capsys.readouterr().err == f"\r{line}\r{' ' * len(line)}\r"


def test_a_command_draws_a_bar_only_on_a_terminal(write, capsys, monkeypatch):
    for terminal in (False, True):
        monkeypatch.setattr(sys.stderr, "isatty", lambda terminal=terminal: terminal)
        with opened(None) as repo:
            repo.import_files(write("door.csv", DOOR))
        assert ("Importing [" in capsys.readouterr().err) is terminal
