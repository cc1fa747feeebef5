"""A label such as "End user:" is not part of an effect's wording."""

import pytest
from worksheets import HEAD, ends, pairs, titled

from fmeagraph.text.effect_labels import read_effect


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
def test_a_label_gives_the_location_of_an_effect(effect, words, place):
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
