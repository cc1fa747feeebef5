"""Queries on a real server: each Cypher query must agree with its SPARQL version and with the built-in command."""

import random

import pytest
from worksheets import BOM, DOOR, LATCH, PAWL, titled

import fmeagraph
from fmeagraph import BadInput
from fmeagraph.datafiles import data_path
from fmeagraph.query import inputs as query_inputs
from fmeagraph.store.neo4j import cypher as neo4j_cypher
from fmeagraph.workflows.importing import importer
from tests.query.results import ends_of, query_both, table

pytestmark = pytest.mark.neo4j

LOOPS = "the chain loops back on itself"


@pytest.fixture
def team(neo4j):
    with fmeagraph.open(neo4j) as repository:
        yield repository


def test_cypher_and_sparql_agree_on_cycles_diamonds_and_two_to_the_forty_paths(team, repo, load, neo4j):
    pick = random.Random(7)
    tangle = [[f"Fault {number}" for number in pick.sample(range(24), 3)] for _ in range(14)]
    load(
        diamond=titled("Frame", "| Left arm drops | Frame falls | 9 | Pin shears\n| Right arm drops | Frame falls | 7 | Pin shears"),
        cycle=titled("Bearing", "| Heat | Wear | 4 | Friction\n| Friction | Seizure | 8 | Wear"),
        closed=titled("Pump", "| Seal leaks | Air drawn in | 3 | Lip torn\n| Foam | Air drawn in | 6 | Air drawn in"),
        ladder=titled("Net", "\n".join(f"| {side} {i} | Stage {i + 1} | {8 if i == 39 else 5} | Stage {i}" for i in range(40) for side in "LR")),
        tangle=titled("Knot", "\n".join(f"| {a} | {b} | {pick.choice(['TBD', 3, 6, 9])} | {c}" for a, b, c in tangle)),
    )  # fmt: skip
    repo.copy(neo4j)

    def up(start):
        found = query_both(team, repo, "trace", start=start)
        assert set(ends_of(team.trace(start))) <= set(table(found, "id", "severity", "stops_short"))
        return sorted(table(found, "effect", "severity", "stops_short"))

    def down(start):
        found = query_both(team, repo, "root-causes", start=start)
        assert {(e.id, e.stops_short) for e in team.trace(start, down=True).ends} <= set(
            table(found, "id", "stops_short")
        )
        return sorted(table(found, "cause", "stops_short"))

    assert (up("Pin shears"), down("Frame falls")) == ([("Frame falls", 9, None)], [("Pin shears", None)])
    assert (up("Heat"), down("Seizure")) == (
        [("Seizure", 8, None)],
        [("Friction", LOOPS), ("Heat", LOOPS), ("Wear", LOOPS)],
    )
    assert (up("Lip torn"), down("Foam")) == ([("Air drawn in", 6, LOOPS), ("Foam", 6, LOOPS)], [("Lip torn", None)])
    assert (up("Stage 0"), down("Stage 40")) == ([("Stage 40", 8, None)], [("Stage 0", None)])
    assert len(up("Knot")) == len(team.trace("Knot").ends)
    assert down("Knot")
    rated = table(query_both(team, repo, "under-rated"), "mode", "rated", "reaches")
    assert {("Heat", 4, 8), ("Seal leaks", 3, 6), ("L 0", 5, 8)} <= set(rated)
    assert {mode for mode, *_ in rated}.isdisjoint({"Right arm drops", "L 39", "Foam"})
    assert ("Stage 0", 1) in table(query_both(team, repo, "common-causes", effects=1), "cause", "effects")


def test_cypher_and_sparql_agree_on_rejected_links_lost_ends_lessons_and_other_programs_relationships(
    team, door, write, neo4j, server
):
    links = {link.lower.text: link.id for link in door.links()}
    door.reject_links([link.id for link in door.links() if link.upper.item == "Door"])
    door.accept_links(links["Pawl tooth shears"])
    door.import_files(write("pawl.csv", PAWL.replace("Pawl | Pawl tooth shears", "Spring | Coil rusts")))
    lesson = door.add_lesson("Latch froze", fix="Drain hole", failures=["Coil rusts"])
    door.copy(neo4j)
    ((lost,),) = server.run("MATCH (n:Missing)-[r:SAME_AS {status: 'suspect'}]-() RETURN r.id")
    server.run("MATCH (n:Fmea:Failure) CREATE (n)-[:LEADS_TO]->(:Failure)-[:SAME_AS]->(n)")
    (end,) = door.trace("Pawl tooth shears").ends
    assert "door.csv" in end.stops_short
    found = query_both(team, door, "trace", start="Pawl tooth shears")
    assert table(found, "effect", "stops_short") == [("Door opens while driving", end.stops_short)]
    roots = table(query_both(team, door, "root-causes", start=end.id), "cause", "file")
    assert roots == [("Pawl tooth shears", "latch.csv"), ("Tooth too soft", "pawl.csv")]
    fixes = table(query_both(team, door, "similar", text="coil rusts, latch froze"), "failure", "fix")
    assert {("Coil rusts", "Drain hole"), (lesson.text, "Drain hole")} <= set(fixes)
    waiting = {(link.id,) for link in door.links() if link.status in ("suggested", "suspect")}
    assert set(table(query_both(team, door, "unconfirmed-links"), "id")) == waiting - {(lost,)} != set()


def test_an_interrupted_import_is_finished_before_cypher_answers(team, write, monkeypatch):
    monkeypatch.setattr(importer, "update_derived_data", lambda _: None)
    team.import_files([write(f"{n}.csv", text) for n, text in enumerate((BOM, DOOR, LATCH, PAWL))])
    assert table(team.query("trace", {"start": "Tooth too soft"}), "effect") == [("Occupant falls out",)]


def test_the_parameters_and_the_result_come_from_one_consistent_state(team, door, neo4j, monkeypatch):
    door.copy(neo4j)
    needed, waiting = query_inputs.needed_values, ["door.csv"]

    def interrupted(*arguments):
        values = needed(*arguments)
        while waiting:
            with fmeagraph.open(neo4j) as other:
                other.remove(waiting.pop())
        return values

    monkeypatch.setattr(query_inputs, "needed_values", interrupted)
    found = table(team.query("trace", {"start": "Pawl"}), "id", "severity", "stops_short")
    assert (waiting, found) == ([], ends_of(team.trace("Pawl")))


def test_the_command_runs_cypher_unless_asked_for_sparql(door, run, neo4j, server, monkeypatch):
    door.copy(neo4j)
    monkeypatch.setenv("FMEAGRAPH_DB", neo4j)
    sent, validate = [], neo4j_cypher._validate_plan
    monkeypatch.setattr(
        neo4j_cypher, "_validate_plan", lambda plan, names: (sent.append(plan.query), validate(plan, names))
    )
    start = ("--param", "start=Tooth too soft", "--json")
    answer = run("query", "trace", "--as-sparql", *start).json
    assert (answer["rows"][0][1], sent) == ("Occupant falls out", [])
    assert run("query", "trace", *start).json == answer
    assert sent == ["EXPLAIN " + (file := data_path("queries", "trace.cypher")).read_text(encoding="utf-8")]
    assert run("query", "--cypher", file, *start).json == answer

    own = "// param: n number\nRETURN $n + 1 AS n, $word AS word, 'US$M' AS unit, [{a: 1}] AS nested // not $this"
    given = ("--cypher", own, "--param", "n=3", "--param", "word=7")
    assert run("query", *given, "--json").json["rows"] == [[4, "7", "US$M", [{"a": 1}]]]
    assert "US$M" in run("query", *given).stdout

    endless = "UNWIND range(1, 1000000) AS a UNWIND range(1, 1000000) AS b RETURN "
    first = run("query", "--cypher", endless + "b", "--limit", "2", "--json").json
    assert first == {"columns": ["b"], "rows": [[1], [2]], "truncated": True}
    assert (
        "stopped at its limit" in run("query", "--cypher", endless + "sum(a % b)", "--seconds", "0.2", status=2).stderr
    )
    before = server.run("MATCH (n) RETURN count(n)")
    for text, cause in (
        ("MATCH (n) DETACH DELETE n", "would change"),
        ("LOAD CSV FROM 'file:///parts.csv' AS line RETURN line", "LOAD CSV can fetch"),
        ("CALL db.labels()", "a procedure can fetch"),
        ("", "cannot run"),
    ):
        with pytest.raises(BadInput, match=cause), fmeagraph.open(neo4j) as team:
            team.query(cypher=text)
    assert server.run("MATCH (n) RETURN count(n)") == before
