"""What the store keeps of earlier revisions."""

from contextlib import closing

from worksheets import LATCH

from fmeagraph.model.documents import Content
from fmeagraph.store import open_store


def test_a_revision_keeps_the_content_that_it_replaced(door, write):
    (result,) = door.import_files(write("latch.csv", LATCH.replace("| 9 |", "| 5 |")))
    with closing(open_store("fmeagraph.db")) as store:
        revisions = store.read(lambda: store.revisions(result.document))
        first = Content.unpack(store.read(lambda: store.revision_content(result.document, 1)))
    assert [(each.number, each.who) for each in revisions] == [(1, "quality engineer"), (2, "quality engineer")]
    assert first.records[0].fields["severity"] == "9"
    assert first.digest() == revisions[0].digest
