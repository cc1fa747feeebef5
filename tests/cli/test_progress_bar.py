"""The progress bar of the command."""

import sys

from worksheets import DOOR

from fmeagraph.cli.app import open_repository
from fmeagraph.cli.output.progress import ProgressBar


def test_the_bar_is_redrawn_in_place_and_then_erased(capsys):
    bar = ProgressBar()
    bar.show("Linking", 1, 3)
    bar.show("Linking", 3, 3)
    line = "Linking [##########--------------------] 33%"
    assert capsys.readouterr().err == f"\r{line}\r{' ' * len(line)}\r"


def test_a_command_draws_a_bar_only_on_a_terminal(write, capsys, monkeypatch):
    for terminal in (False, True):
        monkeypatch.setattr(sys.stderr, "isatty", lambda terminal=terminal: terminal)
        with open_repository(None) as repo:
            repo.import_files(write("door.csv", DOOR))
        assert ("Importing [" in capsys.readouterr().err) is terminal
