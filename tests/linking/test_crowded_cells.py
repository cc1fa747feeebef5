"""Each entry of a cause cell is a failure, and an effect's label is not part of its words."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from worksheets import BOM, HEAD, ends, pairs, titled

from fmeagraph.model.entries import split_causes
from fmeagraph.text.effect_labels import read_effect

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
def test_what_divides_a_cause_cell(cell, entries):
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
    crowded, plain = repo.rows()
    assert (crowded.cause, crowded.causes) == (
        "1. Pawl tooth shears\n2. Spring goes slack",
        ("Pawl tooth shears", "Spring goes slack"),
    )
    assert (plain.causes, plain.ids.causes) == (("Grease dry",), (plain.ids.cause,))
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


@pytest.mark.parametrize(
    ("effect", "words", "place"),
    [
        ("End user: door rattles", "door rattles", "end user"),
        ("Ship to plant - no fit", "no fit", "customer"),
        ("[Next op] jams the feeder", "jams the feeder", "plant"),
        ("Door rattles (end user)", "Door rattles", "end user"),
        ("Endkunde: Tür klappert", "Tür klappert", "end user"),
        ("Plant: scrap / End user: leak", "leak", "end user"),
        ("Bearing: runs hot", "Bearing: runs hot", None),
    ],
)
def test_a_label_says_where_an_effect_lands(effect, words, place):
    assert read_effect(effect) == (words, place)


def test_a_labelled_effect_is_linked_by_its_words_and_shown_as_typed(repo, load):
    head = HEAD.replace("Item", "Process Step")
    load(
        latch=titled("Latch", "Latch | Latch lets go | Door opens | 9"),
        line=titled(
            "Latch",
            "Rivet | Head too flat | Plant: scrap\\nEnd user: latch lets go | 6 | Tool worn",
            kind="Process",
            head=head,
        ),
    )
    assert pairs(repo) == {("Rivet", "End user: latch lets go", "Latch")}
    assert ends(repo.trace("Tool worn"))[0] == ("Door opens", 9)
