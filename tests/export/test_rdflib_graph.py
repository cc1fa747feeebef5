"""``Repository.to_rdflib``."""

import subprocess
import sys

import pytest
import rdflib
from worksheets import titled

import fmeagraph


def test_the_graph_has_the_same_triples_as_the_turtle_export(door, load):
    load(hinge=titled("Hinge", 'Hinge | Squeaks "loudly" \\ 鳴く | Noise\\nWear | 3 | No grease | 2 | 2'))
    door.reject_links(door.links()[0].id)
    exported = rdflib.Graph().parse(door.export("all.ttl").file)
    graph = door.to_rdflib()
    assert isinstance(graph, rdflib.Graph)
    assert len(graph) > 400
    assert set(graph) == set(exported)


def test_a_query_can_use_the_prefixes_without_declaring_them(door):
    (start,) = door.trace("Tooth too soft").start
    rows = door.to_rdflib().query(f"SELECT ?text WHERE {{ id:{start.id} fg:leadsTo/fg:text ?text }}")
    assert [str(row.text) for row in rows] == ["Pawl tooth shears"]


def test_the_graph_is_a_copy(door):
    graph = door.to_rdflib()
    size = len(graph)
    graph.remove((None, None, None))
    assert len(door.to_rdflib()) == size


def test_a_repository_with_no_documents_has_no_failures(repo, load):
    (imported,) = load(hinge=titled("Hinge", "Hinge | Squeaks | Noise | 3 | No grease | 2 | 2"))
    repo.remove(imported.document)
    assert not repo.to_rdflib().query("ASK { ?failure a fg:Failure }")


def test_a_missing_repository_is_an_error(repo):
    with pytest.raises(fmeagraph.StoreError):
        repo.to_rdflib()


def test_importing_fmeagraph_does_not_import_rdflib():
    subprocess.run([sys.executable, "-c", "import sys, fmeagraph; assert 'rdflib' not in sys.modules"], check=True)
