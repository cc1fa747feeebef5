"""The layout of the map of documents, and the order of review questions."""

from fmeagraph import DocumentInfo, DocumentLink, DocumentMap, MapLine
from fmeagraph.web.views.map_layout import layout_map
from fmeagraph.web.views.review_queue import document_topics, next_batch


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


def test_an_import_shows_only_its_own_part_of_a_large_map():
    found = map_of(*(under(f"part {n}", "car") for n in range(300)), under("pin", "part 7"))
    shown = layout_map(found, {"part 7"})
    assert ([each.document.id for each in shown.entries], shown.hidden) == (["car", "part 7", "pin"], 299)
    assert len(layout_map(found, {"car"}).entries) == 20


def test_a_filtered_review_never_confirms_places_that_it_does_not_show():
    found = map_of(under("pump", "car"), under("rotor", "pump"), under("seat", "car"))
    assert len(next_batch(document_topics(found, None), "", (), ()).asked) == 3
    assert len(next_batch(document_topics(found, "pump"), "", (), ()).asked) == 1
