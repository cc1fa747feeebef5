"""Each entry in a cell with several causes is a separate failure."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from worksheets import BOM, titled

from fmeagraph.model.entries import split_causes

LATCH = titled("Latch", "Latch | Lets go | Door opens | 9 | 1. Pawl tooth shears\\n2. Spring goes slack | 3 | 4")


@pytest.mark.parametrize(
    ("cell", "entries"),
    [
        ("Die worn; feed too fast", 2),
        ("Die worn\nfeed too fast", 2),
        ("Feed is set too fast for the\nthicker strip", 1),
        ("Too little wall\nthickness", 1),
        ("Die worn / Feed too fast", 2),
        ("Wear / Corrosion", 2),
        ("Seal cut / pinched", 1),
        ("Torque too high / too low", 1),
        ("Gap outside 0.2 / 0.3 mm", 1),
        ("Die worn, Feed too fast", 2),
        ("die worn, feed fast, strip dry", 3),
        ("Clamp load low, torque under 3 Nm", 1),
        ("Strip dry, so it galls, which tears it", 1),
        ("Noise (gear whine, bearing hum, fan roar)", 1),
        ("模具磨损、送料过快", 2),
    ],
)
def test_a_cause_cell_is_split_at_separators(cell, entries):
    assert len(split_causes(cell)) == entries


@given(
    st.lists(
        st.sampled_from(["Die worn", "feed too fast", "Wear", "of the", "0.2", ", ", " / ", "\n", "; ", "(", ")"]),
        min_size=1,
    )
)
def test_splitting_loses_no_word(parts):
    cell = " ".join(parts).strip()
    assert [c for c in "".join(split_causes(cell)) if c.isalpha()] == [c for c in cell if c.isalpha()]


def test_a_row_keeps_its_whole_cell_and_lists_the_entries(repo, load):
    load(latch=LATCH + "\nLatch | Sticks | Door stuck | 5 | Grease dry")
    crowded, normalise = repo.rows()
    assert (crowded.cause, crowded.causes) == (
        "1. Pawl tooth shears\n2. Spring goes slack",
        ("Pawl tooth shears", "Spring goes slack"),
    )
    assert (normalise.causes, normalise.ids.causes) == (("Grease dry",), (normalise.ids.cause,))
    for id_ in (crowded.ids.cause, *crowded.ids.causes):
        (end,) = repo.trace(id_).ends
        assert [ref.id for ref in end.path] == [id_, crowded.ids.mode, *crowded.ids.effects]


def test_the_entries_are_the_root_causes_and_the_hits_of_a_search(repo, load):
    load(latch=LATCH)
    roots = ["Pawl tooth shears", "Spring goes slack"]
    assert sorted(end.text for end in repo.trace("Door opens", down=True).ends) == roots
    assert sorted(each.failure.text for each in repo.single_points()) == roots
    assert repo.similar("slack spring")[0].text == repo.trace("slack").start[0].text == "Spring goes slack"


def test_each_entry_has_a_link_of_its_own(repo, load):
    load(
        bom=BOM,
        latch=LATCH,
        pawl=titled("Pawl", "| Pawl tooth shears | Scrap | 5"),
        spring=titled("Spring", "| Spring goes slack | Scrap | 5"),
    )
    assert {(each.lower.item, each.upper.text) for each in repo.links(status="linked")} == {
        ("Pawl", "Pawl tooth shears"), ("Spring", "Spring goes slack"),
    }  # fmt: skip
