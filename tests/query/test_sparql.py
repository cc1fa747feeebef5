"""Running a user's SPARQL: parameters, forbidden clauses, and limits on time and memory."""

import socket
import sys

import pytest

from fmeagraph import BadInput, NotFound
from fmeagraph.query import worker

ENDLESS = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?o ?p }"


def test_a_parameter_cannot_change_the_query_text(door):
    text = '" } . SERVICE <urn:x> { ?s ?p ?o } \\u0041 #\n'
    assert door.query(sparql="SELECT ?v { param:x fg:value ?v }", parameters={"x": text}).rows == ((text,),)


def test_construct_gives_triples(door):
    result = door.query(sparql='CONSTRUCT { ?s fg:row ?r } { ?s fg:text "Tooth too soft" ; fg:row ?r }')
    assert result.rows == ((door.trace("Tooth too soft").start[0].id, "urn:fmeagraph:ontology:row", 4),)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({}, "Give one of"),
        ({"name": "../README"}, "no query"),
        ({"name": "trace"}, 'needs the parameter "start"'),
        ({"name": "coverage", "parameters": {"item": "Door"}}, 'no parameter "item"'),
        ({"name": "uncontrolled", "parameters": {"severity": "nan"}}, "must be a number"),
        ({"name": "coverage", "seconds": 0}, "--seconds"),
        ({"sparql": "SELECT * { ?s ?p ?x }", "parameters": {"x": "1"}}, 'no parameter "x"'),
        ({"sparql": "SELECT * {\n ?s ?p }"}, "not valid SPARQL: error at 2:"),
        ({"sparql": "# needs: luck\nASK {}"}, "must name one of: coverage"),
        ({"cypher": "MATCH (n) RETURN n"}, "needs a Neo4j repository"),
        ({"cypher": "MATCH (n) RETURN n", "as_sparql": True}, "Leave it out with --cypher"),
    ],
)
def test_a_bad_request_is_refused(demo, arguments, cause):
    with pytest.raises((BadInput, NotFound), match=cause):
        demo.query(**arguments)


def test_a_query_cannot_fetch(demo):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        address = f"<http://127.0.0.1:{server.getsockname()[1]}/>"
        for text, cause in ((f"ASK {{ SERVICE {address} {{ ?s ?p ?o }} }}", "SERVICE clause"), (f"LOAD {address}", "update")):  # fmt: skip
            with pytest.raises(BadInput, match=cause):
                demo.query(sparql=text, seconds=10)
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.parametrize(
    "text",
    [
        "SELECT * { ?s ?p ?o FILTER EXISTS { sErViCe SILENT <urn:x> { ?s ?p ?o } } }",
        "PREFIX : <urn:> SELECT * { ?s ?p ?o.SERVICE:x{ ?s ?p ?o } }",
        "SELECT * { ?s ?p 1SERVICE?s{} }",
        "SELECT * { \\u0053ERVICE <urn:x> { ?s ?p ?o } }",
        "SELECT * FROM <urn:x> { ?s ?p ?o }",
        "SELECT * FROM NAMED <urn:x> { ?s ?p ?o }",
        "DELETE WHERE { ?s ?p ?o }",
        "INSERT DATA { <urn:a> <urn:b> 1 }",
    ],
)
def test_every_spelling_of_a_forbidden_clause_is_refused(text):
    with pytest.raises(worker._Refused):
        worker._check(text, {})


def test_the_forbidden_words_are_allowed_where_they_are_not_keywords(demo):
    text = 'PREFIX from: <urn:service> SELECT DISTINCT ?service { [] fg:from/fg:item ?service FILTER (?service = "Service Brake System") } # FROM <urn:x>'  # fmt: skip
    assert demo.query(sparql=text).rows == (("Service Brake System",),)


def test_an_endless_query_is_stopped(demo):
    with pytest.raises(BadInput, match=r"stopped after 0\.2 seconds"):
        demo.query(sparql=ENDLESS, seconds=0.2)


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS does not enforce the limit")
def test_a_query_that_uses_too_much_memory_is_stopped(demo, monkeypatch):
    monkeypatch.setattr("fmeagraph.query.sparql._BASE_MEMORY", 150 * 2**20)
    doubled = " ".join(f"BIND (CONCAT(?v{n}, ?v{n}) AS ?v{n + 1})" for n in range(28))
    with pytest.raises(BadInput, match="MB of memory"):
        demo.query(sparql=f'SELECT (STRLEN(?v28) AS ?n) {{ BIND ("x" AS ?v0) {doubled} }}')
