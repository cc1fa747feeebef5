"""A Neo4j server that stops during an import.

This file is named to run last, because the server is slow for a while after a restart.
"""

import pytest
from worksheets import BOM, DOOR, LATCH, PAWL, ends, pairs

import fmeagraph
from fmeagraph.workflows import rebuild as rebuilding

pytestmark = pytest.mark.neo4j


@pytest.fixture
def repo(neo4j):
    with fmeagraph.open(neo4j) as repository:
        yield repository


def test_a_server_that_stops_during_an_import_gives_one_line_and_no_partial_data(
    repo, load, write, server, monkeypatch
):
    load(bom=BOM, door=DOOR)
    files = [write("latch.csv", LATCH), write("pawl.csv", PAWL)]
    try:
        with monkeypatch.context() as patch:
            # By then the pawl's records and graph have been sent, and not committed.
            patch.setattr(rebuilding, "follow_revision", lambda _, document, *__: "pawl" in document and server.stop())
            with pytest.raises(fmeagraph.StoreError, match=r"^[^\n]*connection to the server was lost[^\n]*$"):
                repo.import_files(files)
    finally:
        server.stop()
        server.start()
    assert server.run("MATCH (n) WHERE n.of CONTAINS 'pawl' OR n.document CONTAINS 'pawl' RETURN n") == []
    assert {each.file for each in repo.documents()} == {"bom.csv", "door.csv", "latch.csv"}
    assert ("Latch", "Latch lets go", "Door") in pairs(repo)
    assert [each.outcome for each in repo.import_files(files)] == ["unchanged", "added"]
    assert ends(repo.trace("Tooth too soft")) == [("Occupant falls out", 10)]
