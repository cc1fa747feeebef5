"""The interactive review of the map and of suggested links."""

import re

import pytest
from worksheets import BOM, DOOR, LATCH, titled

from fmeagraph.web.views.review_queue import document_topics, next_batch
from tests.cli.wiper import answered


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


def test_review_asks_about_documents_before_any_link(wiper, run):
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


def test_review_shows_both_rows_side_by_side_and_the_severity_change(waiting, run):
    out = run("link", "review", "--document", "pawl", typed="s\n").stdout
    assert re.search(r"Tooth of pawl shears +\| Pawl tooth shears", out)
    assert re.search(r"Effect: Scrap +Mode: Latch lets go", out)
    assert "It would raise the lower failure from S 8 to S 10." in out
    assert "hinge" not in out.lower()


def test_review_json_lists_the_largest_severity_increase_first(waiting, run):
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


def test_a_near_certain_link_chosen_by_number_is_asked_separately(placed, run):
    ids = near_certain(placed)
    run("link", "review", typed="99\n2\nn\n")
    assert answered(placed, "rejected") == {ids[1]}


def test_with_no_answer_there_is_nothing_to_undo(wiper, run):
    assert "no answer" in run("link", "undo", status=2).stderr
