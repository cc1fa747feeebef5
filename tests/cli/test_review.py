"""The map, the review, candidates and likely paths, in the terminal."""

import os
import re
import shlex
import subprocess
import sys

import pytest
from worksheets import BOM, DOOR, LATCH, titled

from fmeagraph import DocumentInfo, DocumentLink, DocumentMap, MapLine
from fmeagraph.web.views.map_layout import layout_map
from fmeagraph.web.views.review_queue import document_topics, next_batch
from tests.cli.wiper import FOLDER, KILN, MACHINE_CAUSE, VEHICLE_EFFECT, deny_guesses


@pytest.fixture
def wiper(repo, load):
    load(**FOLDER)
    return repo


@pytest.fixture
def placed(wiper):
    """The folder with every question about documents answered."""
    right = {("motor.csv", "system.csv"), ("line.csv", "motor.csv"), ("press.csv", "line.csv")}
    for lower, upper in sorted(right):
        wiper.place_document(lower, upper)
    while questions := wiper.document_map().questions:
        wiper.place_document(questions[0].lower.id, questions[0].upper.id, under=False)
    return wiper


@pytest.fixture
def waiting(repo, load):
    """Two pairs of documents under a BOM, each with one suggestion."""
    load(
        bom=BOM,
        door=DOOR + "\nDoor | Squeaks | Annoyance | 3 | Hinge bush worn",
        latch=LATCH,
        hinge=titled("Hinge", "Hinge | Worn hinge bush | Scrap | 3"),
        pawl=titled("Pawl", "Pawl | Tooth of pawl shears | Scrap | 8"),
    )
    return repo


def commands(text, start):
    """The commands that some output offers, as arguments."""
    return [shlex.split(each) for each in re.findall(rf"fmeagraph ({start} .*)", text)]


def answered(repo, status="linked"):
    return {link.id for link in repo.links(status=status) if link.by == "person"}


def test_an_import_shows_the_map_and_how_to_place_the_rest_in_words(repo, run, write):
    files = [write(f"{name}.csv", text) for name, text in (FOLDER | {"old kiln": KILN}).items()]
    repo.import_files(files)
    deny_guesses(repo, "old kiln.csv")
    out = run("import", *files).stdout
    assert re.search(r"system\.csv .*\n\S+ motor\.csv +\(DFMEA\) +\d+% sure", out)
    assert "fmeagraph item" not in out
    assert not any(each.id in out for each in repo.documents())
    (offered,) = commands(out, "place")
    assert offered[:2] == ["place", "old kiln.csv"]
    assert "You confirmed that old kiln.csv stands under line.csv" in run(*offered[:2], "line.csv").stdout
    assert run("map", "--json").json["unplaced"] == []


def test_a_place_can_be_denied_and_forgotten(wiper, run):
    assert len(run("place", "motor", "system", "--no", "--json").json["rejected"]) == 1
    assert "motor.csv is not under system.csv" in run("map").stdout
    assert run("place", "motor", "system", "--forget", "--json").json["rejected"] == []
    assert "Nothing was changed" in run("place", "motor", "system", "--forget").stdout
    assert "not both" in run("place", "motor", "system", "--no", "--forget", status=2).stderr


def document(name):
    return DocumentInfo(name, name, "design", f"{name}.csv", (), 1, 1, None, {})


def under(lower, upper, links=1):
    return DocumentLink(document(lower), document(upper), "likely", 0.95, True, "", "", links)


def map_of(*links):
    tops = {link.upper.id for link in links} - {link.lower.id for link in links}
    lines = [MapLine(0, document(top), None, False) for top in sorted(tops)]
    return DocumentMap((*lines, *(MapLine(1, link.lower, link, False) for link in links)), (), links, ())


def test_a_document_under_several_has_one_line():
    entries = layout_map(map_of(under("pump", "car"), under("line", "car", 2), under("line", "pump", 9))).entries
    assert [(each.depth, each.document.id, [link.upper.id for link in each.also]) for each in entries] == [
        (0, "car", []), (1, "pump", []), (2, "line", ["car"]),
    ]  # fmt: skip


def test_of_a_large_map_an_import_shows_only_its_own_part():
    found = map_of(*(under(f"part {n}", "car") for n in range(300)), under("pin", "part 7"))
    shown = layout_map(found, {"part 7"})
    assert ([each.document.id for each in shown.entries], shown.hidden) == (["car", "part 7", "pin"], 299)
    assert len(layout_map(found, {"car"}).entries) == 20


def test_a_narrowed_review_never_confirms_places_that_it_does_not_show():
    found = map_of(under("pump", "car"), under("rotor", "pump"), under("seat", "car"))
    assert len(next_batch(document_topics(found, None), "", (), ()).asked) == 3
    assert len(next_batch(document_topics(found, "pump"), "", (), ()).asked) == 1


def test_review_asks_about_documents_in_words_before_any_link(wiper, run):
    batch = next_batch(document_topics(wiper.document_map(), None), "", (), ())
    out = " ".join(run("link", "review", typed="y\n").stdout.split())
    assert all(each.question in out for each in batch.asked)
    assert f"{len(batch.asked)} place" in out
    assert sum(line.link is not None and line.link.status == "confirmed" for line in wiper.document_map().lines) >= 1
    assert answered(wiper) == set()


@pytest.mark.parametrize(
    ("typed", "statuses"),
    [
        ("x\na\nr\n", ["linked", "rejected"]),
        ("n\ny\n", ["rejected", "linked"]),
        ("s\na\n", ["suggested", "linked"]),
        ("p\na\n", ["suggested", "linked"]),
        ("a\n", ["linked", "suggested"]),
        ("a\nq\na\n", ["linked", "suggested"]),
        ("u\nr\nu\na\n", ["linked", "suggested"]),
    ],
)
def test_review_saves_each_answer_as_it_is_given(waiting, run, typed, statuses):
    ids = [link.id for pair in waiting.review_pairs() for link in pair.links]
    run("link", "review", typed=typed)
    status = {link.id: link.status for link in waiting.links()}
    assert [status[id_] for id_ in ids] == statuses


def test_review_shows_both_rows_side_by_side_and_what_would_rise(waiting, run):
    out = run("link", "review", "--document", "pawl", typed="s\n").stdout
    assert re.search(r"Tooth of pawl shears +\| Pawl tooth shears", out)
    assert re.search(r"Effect: Scrap +Mode: Latch lets go", out)
    assert "It would raise the lower failure from S 8 to S 10." in out
    assert "hinge" not in out.lower()


def test_for_scripts_review_lists_first_what_would_raise_a_severity_most(waiting, run):
    assert [(e["lower"]["text"], e["severity"], e["would_be"]) for e in run("link", "review", "--json").json] == [
        ("Tooth of pawl shears", 8, 10), ("Worn hinge bush", 3, 3),
    ]  # fmt: skip


def near_certain(repo):
    ids = [link.id for link in repo.review_pairs()[0].links if link.near_certain]
    assert len(ids) > 1
    return ids


def test_a_pairs_near_certain_links_are_accepted_and_undone_in_one_step(placed, run):
    ids = near_certain(placed)
    assert f"{len(ids)} accepted, 0 rejected" in run("link", "review", typed="y\n").stdout
    assert answered(placed) == set(ids)
    assert f"Undone: you had accepted {len(ids)} links." in run("link", "undo").stdout
    assert answered(placed) == set()


def test_no_to_the_near_certain_links_rejects_none_of_them(placed, run):
    near_certain(placed)
    assert "The same failure?" in run("link", "review", typed="n\n").stdout
    assert answered(placed, "rejected") == set()


def test_a_doubted_near_certain_link_is_asked_alone(placed, run):
    ids = near_certain(placed)
    run("link", "review", typed="99\n2\nn\n")
    assert answered(placed, "rejected") == {ids[1]}


def test_with_no_answer_there_is_nothing_to_undo(wiper, run):
    assert "no answer" in run("link", "undo", status=2).stderr


def test_a_trace_shows_its_likely_path_apart_and_the_command_confirms_it(wiper, run):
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


def test_any_candidate_can_be_taken(wiper, run):
    found = run("link", "candidates", "Connector latch breaks", "--limit", "2", "--json").json
    assert [each["lower"]["text"] for each in found] == ["Connector latch breaks"] * 2
    run(*commands(run("link", "candidates", "Connector", "latch", "breaks").stdout, "link accept")[0])
    assert len(answered(wiper)) == 1
    below = run("link", "candidates", "Blades sweep too slowly", "--down", "--json").json
    assert below[0]["lower"]["text"] == "Blades sweep slowly"


@pytest.mark.parametrize("words", [["map"], ["link", "review"], ["trace", MACHINE_CAUSE]])
def test_the_output_survives_a_windows_code_page(wiper, words):
    line, narrow = [sys.executable, "-m", "fmeagraph", *words], os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(line, input=b"p\n", capture_output=True, env=narrow, timeout=120, check=True)
    assert done.stdout.isascii()
    assert b"\\u" not in done.stdout
