"""The named queries give the same results as the built-in commands."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from worksheets import HEAD, PAWL, csv_text, grid, titled

import fmeagraph
from fmeagraph.datafiles import data_path
from fmeagraph.demo import SEARCH, TRACE
from fmeagraph.query.catalogue import named_queries, named_query
from tests.query.results import table


@pytest.mark.parametrize("start", [TRACE, "Front Caliper", "Master Cylinder", "Plate piston"])
def test_trace_gives_the_built_in_ends(demo, start):
    found = table(
        demo.query("trace", {"start": start}), "id", "effect", "severity", "item", "file", "row", "stops_short"
    )
    assert found == [(e.id, e.text, e.severity, e.item, e.file, e.row, e.stops_short) for e in demo.trace(start).ends]


@settings(max_examples=12)
@given(st.lists(st.tuples(*[st.sampled_from(["Bent", "Worn", "Loose", "Hot", "Wet", "Torn"])] * 3, st.sampled_from(["", "3", "6", "9"])), min_size=1, max_size=4))  # fmt: skip
def test_trace_agrees_on_any_net_even_with_loops(tmp_path_factory, rows):
    sheet = tmp_path_factory.mktemp("net") / "net.csv"
    lines = [
        f"Pin | {mode} | {effect} | {severity or 'TBD'} | {cause} | 2 | 2" for cause, mode, effect, severity in rows
    ]
    sheet.write_text(csv_text(grid("\n".join([HEAD, *lines]))))
    with fmeagraph.open(sheet.with_suffix(".db")) as repo:
        repo.import_files(sheet)
        start = repo.rows()[0].ids.cause
        found = set(table(repo.query("trace", {"start": start}), "id", "severity", "stops_short"))
        ends = {(each.id, each.severity, each.stops_short) for each in repo.trace(start).ends}
    assert ends <= found
    assert {each[1:] for each in found - ends} <= {each[1:] for each in ends if "loops" in (each[2] or "")}


def test_trace_does_not_follow_a_rejected_link(door):
    door.reject_links([link.id for link in door.links() if link.upper.item == "Door"])
    (end,) = door.trace("Tooth too soft").ends
    found = table(door.query("trace", {"start": "Tooth too soft"}), "effect", "severity", "stops_short")
    assert found == [("Door opens while driving", 9, end.stops_short)]
    assert end.stops_short


@pytest.mark.parametrize("top", ["ends", "hazards"])
def test_root_causes_are_the_built_in_ones(demo, top):
    start = getattr(demo.trace(TRACE), top)[0].id
    found = table(demo.query("root-causes", {"start": start}), "id", "stops_short")
    assert sorted(found) == sorted((each.id, each.stops_short) for each in demo.trace(start, down=True).ends)


def test_similar_gives_the_built_in_hits_and_their_fixes(demo):
    result, hits = demo.query("similar", {"text": SEARCH}), demo.similar(SEARCH)
    assert list(dict.fromkeys(table(result, "id", "score", "opposite"))) == [(h.id, h.score, h.opposite) for h in hits]
    fixes = {(hit.id, chain.action_taken) for hit in hits for chain in hit.chains if chain.action_taken}
    assert fixes
    assert fixes <= set(table(result, "id", "fix"))


def test_coverage_gives_the_built_in_statuses_and_evidence(demo):
    answers = demo.coverage()
    found = table(demo.query("coverage"), "id", "characteristic", "number", "item", "class", "status", "certain")
    assert set(found) == {
        (c.node, c.characteristic, c.id, c.item, c.classification, c.status, c.certain) for c in answers
    }
    assert found[-1][5:] == ("covered", True) != found[0][5:]
    evidence = {(c.node, e.source, e.match, e.row, e.certain) for c in answers for e in c.evidence if e.match}
    assert set(table(demo.query("carried-down"), "id", "in", "match", "row", "certain")) == evidence


def test_under_rated_and_unconfirmed_links_agree_with_audit_and_links(demo):
    flagged = {each.subject.id for each in demo.audit() if each.rule == "severity-below-end-effect"}
    assert {id_ for (id_,) in table(demo.query("under-rated"), "id")} == flagged != set()
    waiting = {(each.id, each.score) for each in demo.links(status="suggested")}
    assert set(table(demo.query("unconfirmed-links"), "id", "score")) == waiting != set()


def test_under_rated_compares_only_ratings_on_one_scale(door, write):
    assert table(door.query("under-rated"), "mode", "rated") == [("Latch lets go", 9), ("Pawl tooth shears", 6)]
    door.import_files(write("pawl.csv", PAWL.replace("| 6 |", "| 4 |")), scale="1-5")
    assert table(door.query("under-rated"), "mode", "rated") == [("Latch lets go", 9)]


def test_the_remaining_named_queries_return_the_expected_rows(door, load):
    rows = """
        Hinge | Seizes | Door is stiff | 4 | Rust | Salt test | Add a seal | Seal added
        Hinge | Snaps | Door drops | 9 | Rust | Salt test | Thicken the leaf |
        Hinge | Sags | Door drops | 9 | Pin worn | None | |
        Hinge | Creaks | Noise | 2 | Dry | Ear | Add grease | TBD
        Hinge | Dulls | Looks old | 2 | Sun | Eye | None: risk accepted |
    """
    load(hinge=titled("Hinge", rows, head="Item | Failure Mode | Effect | S | Cause | Detection Controls | Recommended Action | Action Taken"))  # fmt: skip
    assert table(door.query("parts", {"item": "D-110"}), "part", "parent", "modes") == [("Pawl", "Latch", 1), ("Spring", "Latch", 0)]  # fmt: skip
    assert table(door.query("uncontrolled"), "cause") == [("Latch lets go",), ("Pin worn",), ("Pawl tooth shears",)]
    assert table(door.query("actions-not-taken"), "action", "failure", "row") == [("Thicken the leaf", "Rust", 5), ("Add grease", "Dry", 7)]  # fmt: skip
    assert table(door.query("common-causes"), "cause", "effects") == [("Rust", 2)]
    assert table(door.query("controls", {"words": "SALT"}), "failure", "control") == [("Rust", "Salt test")]


def test_actions_not_taken_and_common_causes_are_the_built_in_ones(demo):
    waiting = sorted((each.text, each.failure.file, each.failure.row) for each in demo.actions() if not each.taken)
    assert sorted(table(demo.query("actions-not-taken"), "action", "file", "row")) == waiting != []
    roots = [(each.failure.id, len(each.effects)) for each in demo.common_causes()]
    assert sorted(table(demo.query("common-causes"), "id", "effects")) == sorted(roots) != []


def test_a_loop_with_no_way_in_or_out_is_an_end(door):
    door.add_link("Occupant falls out", "Tooth too soft")
    flagged = {each.subject.text for each in door.audit(rules="severity-below-end-effect")}
    found = table(door.query("under-rated"), "mode", "rated", "reaches")
    assert found == [("Latch lets go", 9, 10), ("Pawl tooth shears", 6, 10)]
    assert flagged == {"Latch lets go", "Pawl tooth shears"}
    (end,) = door.trace("Tooth too soft", down=True).ends
    roots = table(door.query("root-causes", {"start": "Tooth too soft"}), "id", "stops_short")
    assert (end.id, "the chain loops back on itself") in roots
    assert {each[1] for each in roots} == {end.stops_short}


def test_every_named_query_has_a_cypher_version_with_the_same_question_and_parameters():
    names = [each.name for each in named_queries()]
    assert sorted(path.stem for path in data_path("queries").glob("*.cypher")) == names
    for name in names:
        sparql, cypher = (named_query(name, cypher=each) for each in (False, True))
        assert cypher.parameters == sparql.parameters
        assert cypher.text.splitlines()[0].removeprefix("//") == sparql.text.splitlines()[0].removeprefix("#")


def test_the_command_lists_queries_runs_them_and_limits_the_rows(door, run):
    listed = run("query", "--list", "--json").json
    docs = (Path(__file__).parents[2] / "docs" / "formats.md").read_text(encoding="utf-8")
    assert len(listed) >= 10
    assert [each["name"] for each in listed if f"| `{each['name']}` |" not in docs] == []
    assert "severity=9" in run("query", "--list").stdout
    assert "Occupant falls out" in run("query", "trace", "--param", "start=Tooth too soft").stdout
    Path("mine.rq").write_text("# param: least number\nSELECT ?t { param:least fg:value ?n . [] a fg:Mode ; fg:text ?t ; fg:severity ?s FILTER (?s >= ?n) } ORDER BY ?t", encoding="utf-16")  # fmt: skip
    result = run("query", "--sparql", "mine.rq", "--param", "least=9", "--limit", "1", "--json")
    assert result.json == {"columns": ["t"], "rows": [["Door opens while driving"]], "truncated": True}
    assert "raise --limit" in result.stderr
    assert "lost.rq: cannot be read" in run("query", "--sparql", "lost.rq", status=2).stderr
