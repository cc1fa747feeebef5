"""Reviewing the suggested links."""

import pytest
from worksheets import BOM, DOOR, LATCH, titled


def pawl(rows):
    return titled("Pawl", rows)


@pytest.fixture
def waiting(repo, load):
    """Two suggestions. The one with the closer wording would not raise any severity."""
    load(
        bom=BOM,
        door=DOOR + "\nDoor | Squeaks | Annoyance | 3 | Hinge bush worn",
        latch=LATCH,
        hinge=titled("Hinge", "Hinge | Worn hinge bush | Squeaks | 3"),
        pawl=pawl("Pawl | Tooth sheared off | Scrap | 4"),
    )
    return repo


def test_review_puts_first_what_would_raise_a_severity_most(waiting):
    assert [(each.lower.text, each.severity, each.would_be) for each in waiting.pending_links()] == [
        ("Tooth sheared off", 4, 10), ("Worn hinge bush", 3, 3),
    ]  # fmt: skip


def test_an_accepted_suggestion_survives_imports_until_an_end_changes(waiting, load):
    waiting.accept_links(waiting.pending_links()[0].id)
    load(pawl=pawl("Pawl | Rattles | Noise | 2\nPawl | Tooth sheared off | Scrap | 5"))
    assert waiting.trace("Tooth sheared off").severity == 10
    load(pawl=pawl("Pawl | Rattles | Noise | 2\nPawl | Tooth bent | Scrap | 5"))
    assert [link.lower.text for link in waiting.links(status="suspect")] == ["Tooth bent"]


def test_review_starts_with_the_pair_that_changes_most_traces(horn):
    pairs = horn.review_pairs()
    assert [each.changes for each in pairs] == sorted((each.changes for each in pairs), reverse=True)
    dead = next(link for pair in pairs for link in pair.links if link.lower.text == "Horn does not work at all")
    assert dead.changes == 3  # The mode itself, and two of the line's.
    assert sorted(link.id for pair in pairs for link in pair.links) == sorted(each.id for each in horn.pending_links())
