"""The map and place commands."""

import os
import re
import subprocess
import sys

import pytest

from tests.cli.printed_commands import commands
from tests.cli.wiper import FOLDER, KILN, MACHINE_CAUSE, reject_guesses


def test_an_import_shows_the_map_and_a_place_command_that_uses_file_names(repo, run, write):
    files = [write(f"{name}.csv", text) for name, text in (FOLDER | {"old kiln": KILN}).items()]
    repo.import_files(files)
    reject_guesses(repo, "old kiln.csv")
    out = run("import", *files).stdout
    assert re.search(r"system\.csv .*\n\S+ motor\.csv +\(DFMEA\) +\d+% sure", out)
    assert "fmeagraph item" not in out
    assert not any(each.id in out for each in repo.documents())
    (offered,) = commands(out, "place")
    assert offered[:2] == ["place", "old kiln.csv"]
    assert "You confirmed that old kiln.csv is under line.csv" in run(*offered[:2], "line.csv").stdout
    assert run("map", "--json").json["unplaced"] == []


def test_a_place_can_be_rejected_and_the_answer_removed(wiper, run):
    assert len(run("place", "motor", "system", "--no", "--json").json["rejected"]) == 1
    assert "motor.csv is not under system.csv" in run("map").stdout
    assert run("place", "motor", "system", "--forget", "--json").json["rejected"] == []
    assert "Nothing was changed" in run("place", "motor", "system", "--forget").stdout
    assert "not both" in run("place", "motor", "system", "--no", "--forget", status=2).stderr


@pytest.mark.parametrize("words", [["map"], ["link", "review"], ["trace", MACHINE_CAUSE]])
def test_the_output_survives_a_windows_code_page(wiper, words):
    line, narrow = [sys.executable, "-m", "fmeagraph", *words], os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(line, input=b"p\n", capture_output=True, env=narrow, timeout=120, check=True)
    assert done.stdout.isascii()
    assert b"\\u" not in done.stdout
