"""Likely paths and link candidates in the terminal."""

import re

from tests.cli.printed_commands import commands
from tests.cli.wiper import KILN, MACHINE_CAUSE, VEHICLE_EFFECT, answered


def test_a_trace_shows_its_likely_path_separately_with_a_command_to_confirm_it(wiper, run):
    confirmed, likely = run("trace", MACHINE_CAUSE).stdout.split("LIKELY, NOT CONFIRMED")
    assert VEHICLE_EFFECT not in confirmed
    assert re.search(rf"1\. {VEHICLE_EFFECT} +\(would be S 9; depends on \d unconfirmed link", likely)
    first, *others = commands(likely, "link accept")
    assert not [each for each in others if len(each) == 3 and each[2] in first]
    run(*first)
    assert "Propagated severity: 9." in run("trace", MACHINE_CAUSE).stdout


def test_going_down_shows_the_likely_causes(wiper, run):
    likely = run("trace", VEHICLE_EFFECT, "--down").stdout.split("LIKELY, NOT CONFIRMED")[1]
    assert MACHINE_CAUSE in likely
    assert "would be S" not in likely


def test_a_stop_with_no_candidate_points_to_the_search_for_them(load, run):
    load(kiln=KILN)
    (offered,) = commands(run("trace", "Flame goes out").stdout, "link candidates")
    assert "No candidate" in run(*offered).stdout


def test_any_candidate_can_be_accepted(wiper, run):
    found = run("link", "candidates", "Connector latch breaks", "--limit", "2", "--json").json
    assert [each["lower"]["text"] for each in found] == ["Connector latch breaks"] * 2
    run(*commands(run("link", "candidates", "Connector", "latch", "breaks").stdout, "link accept")[0])
    assert len(answered(wiper)) == 1
    below = run("link", "candidates", "Blades sweep too slowly", "--down", "--json").json
    assert below[0]["lower"]["text"] == "Blades sweep slowly"
