"""Running a user's Cypher query, and rejecting any that does more than read."""

import json
from contextlib import closing

import pytest

from fmeagraph import BadInput
from fmeagraph.store import open_store
from fmeagraph.store.neo4j import cypher as neo4j_cypher

pytestmark = pytest.mark.neo4j


@pytest.fixture
def store(neo4j):
    with closing(open_store(neo4j)) as opened:
        opened.write(lambda: opened.put_entries("notes", {"a": 1}))
        yield opened


def test_a_query_runs_even_if_its_strings_contain_forbidden_keywords(store):
    text = "MATCH (n:Entry {name: $name}) CALL { RETURN 'LOAD CSV' AS `CREATE` } RETURN n.data AS data, `CREATE`"
    assert store.cypher(text, {"name": "a"}, 30) == (["data", "CREATE"], [["1", "LOAD CSV"]])
    assert store.cypher(text, {"name": "b"}, 30) == (["data", "CREATE"], [])


def test_every_kind_of_value_can_be_serialised_as_json(store, server):
    server.run("CREATE (:A {b: $b})-[:R {n: 1}]->(:B)", b=b"\xff")
    text = "MATCH p = (:A)-->() RETURN p, {on: [date('2020-01-02')]}, duration('P1D'), point({x: 1, y: 2}), 0.0 / 0.0"
    path = {
        "nodes": [{"labels": ["A"], "properties": {"b": "/w=="}}, {"labels": ["B"], "properties": {}}],
        "relationships": [{"type": "R", "properties": {"n": 1}}],
    }
    rows = json.loads(json.dumps(store.cypher(text, {}, 30).rows, allow_nan=False))
    assert rows == [[path, {"on": ["2020-01-02"]}, "P1D", [1, 2], "nan"]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("CREATE (:A)", "would change"),
        ("MATCH (n) CALL { WITH n SET n.data = '2' } RETURN 1", "would change"),
        ("PROFILE MATCH (n) DETACH DELETE n", "would change|cannot run"),
        ("RETURN 1; MATCH (n) DETACH DELETE n", "cannot run"),
        ("DROP INDEX fmea_key", "would change"),
        ("CREATE USER other SET PASSWORD 'long enough'", "would change"),
        ("SHOW USERS", "administer|about the server"),
        ("SHOW SETTINGS", "about the server"),
        ("TERMINATE TRANSACTIONS 'neo4j-transaction-1'", "other people's work"),
        ("LOAD CSV FROM 'file:///parts.csv' AS line RETURN line", "LOAD CSV can fetch"),
        ("RETURN COUNT { load/**/csv FROM 'file:///parts.csv' AS line RETURN line } AS n", "LOAD CSV can fetch"),
        ("L\\u004FAD CSV FROM 'file:///parts.csv' AS line RETURN line", "LOAD CSV can fetch|cannot run"),
        ("CALL db.labels()", "a procedure can fetch"),
        ("RETURN 'a' AS label UNION CALL db.labels() YIELD label RETURN label", "a procedure can fetch"),
        ("MATCH (n RETURN n", "cannot run the query: Invalid input"),
        ("RETURN $absent", "cannot run the query: Expected parameter"),
    ],
)
def test_a_query_that_does_more_than_read_the_graph_is_refused(store, server, text, cause):
    with pytest.raises(BadInput, match=cause):
        store.cypher(text, {}, 30)
    assert server.run("MATCH (n) RETURN count(n), collect(n.data)") == [[3, ["1"]]]


def test_the_server_refuses_a_write_even_if_plan_validation_misses_it(store, server, monkeypatch):
    monkeypatch.setattr(neo4j_cypher, "_validate_plan", lambda *_: None)
    with pytest.raises(BadInput, match="read access mode"):
        store.cypher("CREATE (:A)", {}, 30)
    assert server.run("MATCH (n:A) RETURN n") == []


@pytest.mark.parametrize(
    "text",
    [
        "RETURN `duration` . /**/ between(date(), date()) AS d",
        "MATCH (n) WHERE EXISTS { MATCH (n)-->(m) WHERE duration.between(m.a, m.b) IS NULL } RETURN n",
        "MATCH (n) RETURN CASE WHEN n.a IS NULL THEN 1 ELSE [(n)-->(m) | duration.between(m.a, m.b)] END AS d",
        "MATCH (n) RETURN n.id ORDER BY duration.between(n.a, n.b)",
    ],
)
def test_a_plugins_function_is_refused(store, monkeypatch, text):
    # The server has no plugin, so a function of its own is named as one.
    monkeypatch.setattr(neo4j_cypher, "_PLUGIN_FUNCTIONS", "RETURN 'duration.between'")
    with pytest.raises(BadInput, match="plugin's function"):
        store.cypher(text, {}, 30)


def test_a_query_is_stopped_at_its_time_limit(store):
    endless = "UNWIND range(1, 1000000) AS a UNWIND range(1, 1000000) AS b RETURN sum(a % b)"
    with pytest.raises(BadInput, match=r"stopped at its limit of 0\.5 s"):
        store.cypher(endless, {}, 0.5)
    with pytest.raises(BadInput, match="above 0"):
        store.cypher(endless, {}, 0)
    assert store.cypher("RETURN 1", {}, 30).rows == [[1]]
