"""The demo on a real Neo4j server. It is imported once, so these tests only read."""

import pytest
from neo4j_server.fixtures import empty_database

import fmeagraph
from fmeagraph.demo import SEARCH, TRACE, WORKSHEETS
from tests.query.results import ends_of, query_both, table

pytestmark = pytest.mark.neo4j


@pytest.fixture(scope="module")
def team(server):
    with pytest.MonkeyPatch.context() as patch, fmeagraph.open(empty_database(server, patch)) as repository:
        repository.import_files(WORKSHEETS)
        yield repository


def test_the_demo_gives_the_same_answers_on_both_stores(team, demo):
    assert team.trace(TRACE).ends[0].text == "Vehicle needs far longer to stop"
    assert team.audit()
    questions = [
        lambda each: (each.documents(), each.items(), each.rows(), each.links(), each.lessons(), each.pending_links()),
        lambda each: (each.coverage(), each.coverage(reverse=True), each.audit()),
        lambda each: [each.similar(text) for text in (SEARCH, "torque too low", "seal leeks")],
        lambda each: [each.trace(row.ids.mode, suggested=True) for row in demo.rows()[::8]],
        lambda each: [each.trace(row.ids.mode, down=True) for row in demo.rows()[::8]],
        lambda each: (each.trace(TRACE), each.trace("Piston"), each.show(TRACE), each.suggest("DFMEA Piston.csv")),
    ]
    for ask in questions:
        assert ask(team) == ask(demo)


def test_cypher_and_sparql_give_the_built_in_answers(team, demo):
    asked = set()

    def ask(name, *columns, **parameters):
        asked.add(name)
        found = table(query_both(team, demo, name, **parameters), *columns)
        assert found
        return found

    hazard = demo.trace(TRACE).hazards[0].id
    for start in (TRACE, "Front Caliper", hazard):
        assert ask("trace", "id", "severity", "stops_short", start=start) == ends_of(team.trace(start))
    roots = {(end.id, end.stops_short) for end in team.trace(hazard, down=True).ends}
    assert set(ask("root-causes", "id", "stops_short", start=hazard)) == roots
    hits = [(hit.id, hit.score) for hit in team.similar(SEARCH)]
    assert list(dict.fromkeys(ask("similar", "id", "score", text=SEARCH))) == hits
    special = demo.coverage()
    assert set(ask("coverage", "id", "status", "certain")) == {(c.node, c.status, c.certain) for c in special}
    assert set(ask("carried-down", "id", "match")) == {
        (c.node, e.match) for c in special for e in c.evidence if e.match
    }
    assert set(ask("under-rated", "id")) == {
        (each.subject.id,) for each in demo.audit(rules="severity-below-end-effect")
    }
    assert set(ask("unconfirmed-links", "id")) == {(each.id,) for each in demo.links(status="suggested")}
    roots = {(each.failure.id, len(each.effects)) for each in demo.common_causes()}
    assert sorted(ask("common-causes", "id", "effects")) == sorted(roots)
    assert sorted(ask("actions-not-taken", "action")) == sorted((a.text,) for a in demo.actions() if not a.taken)
    assert ("Piston", "Front Caliper") in ask("parts", "part", "parent", item="Service Brake System")
    assert all("test" in control.lower() for (control,) in ask("controls", "control", words="TEST"))
    assert min(ask("uncontrolled", "severity", severity=8)) >= (8,)
    assert asked == {each.name for each in team.queries()}
