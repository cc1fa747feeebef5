"""Behaviour that is specific to the Neo4j store, tested on a real server."""

import json
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
import yaml
from worksheets import BOM, DOOR, LATCH, PAWL, ends

import fmeagraph
from fmeagraph.demo import WORKSHEETS
from fmeagraph.store import open_store
from fmeagraph.store.neo4j import database as neo4j_database
from fmeagraph.store.neo4j import lock_timeout

pytestmark = pytest.mark.neo4j


@pytest.fixture(autouse=True)
def _on_neo4j(_own_folder, neo4j, monkeypatch):
    monkeypatch.setenv("FMEAGRAPH_DB", neo4j)


def start(*arguments):
    command = [sys.executable, "-m", "fmeagraph", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def finish(process, status=0):
    out, errors = process.communicate()
    assert process.returncode == status, errors
    return out, errors


def drop_indexes(server):
    server.run("DROP CONSTRAINT fmea_id IF EXISTS")
    for (name,) in server.run("SHOW INDEXES YIELD name WHERE name STARTS WITH 'fmea_'"):
        server.run(f"DROP INDEX {name}")


def test_the_graph_has_the_documented_labels_and_properties(door, server):
    query = """
        MATCH (cause:Fmea:Failure {text: 'Tooth too soft'})-[chain:LEADS_TO]->(mode)-[:SAME_AS {status: 'linked'}]->(up)
        MATCH (:Fmea:Mention {id: mode.place})-[:NAMES]->(:Fmea:Item)-[:PART_OF]->(parent:Item)
        MATCH (document:Fmea:Document {id: up.document})
        RETURN cause.roles, chain.occurrence, chain.detection, parent.number, document.file, document.kind
    """
    assert server.run(query) == [[["cause"], 4, 5, "D-110", "latch.csv", "design"]]
    assert server.run("MATCH (n) WHERE NOT n:Fmea OR size(labels(n)) <> 2 OR n:Missing RETURN n") == []


def test_a_read_or_a_dry_run_creates_nothing(run, write, server):
    drop_indexes(server)
    for command in (["list"], ["trace", "x"], ["remove", "x"], ["backup", "--to", "a.bak"]):
        assert f"There is no repository at {server.address}" in run(*command, status=2).stderr
    run("import", "--dry-run", write("latch.csv", LATCH))
    assert server.run("MATCH (n) RETURN n") == server.run("SHOW INDEXES WHERE type <> 'LOOKUP'") == []


def test_a_newer_format_is_refused_even_by_a_process_that_is_running(door, server, run):
    server.run("MATCH (n:Fmea:Repository) SET n.format = 99")
    assert "newer fmeagraph (format 99" in run("list", status=2).stderr
    with pytest.raises(fmeagraph.StoreError, match="newer fmeagraph"):
        door.remove("pawl.csv")


def test_a_routing_address_and_a_named_database_work(door, run, server, monkeypatch):
    monkeypatch.setenv("NEO4J_DATABASE", "neo4j")
    assert len(run("list", "--json", "--db", server.address.replace("bolt", "neo4j")).json) == 4
    monkeypatch.setenv("NEO4J_DATABASE", "other")
    assert "no such database. Check NEO4J_DATABASE" in run("list", status=2).stderr


def test_two_processes_see_each_others_writes_search_included(door, write):
    assert "Hinge squeals" not in [hit.text for hit in door.similar("hinge squeals")]
    finish(start("import", write("hinge.csv", "Item | Failure Mode | Effect\nHinge | Hinge squeals | Noise")))
    assert door.similar("hinge squeals")[0].text == "Hinge squeals"
    door.import_files(write("hinge.csv", "Item | Failure Mode | Effect\nHinge | Hinge rattles | Noise"))
    assert json.loads(finish(start("similar", "hinge rattles", "--json"))[0])[0]["text"] == "Hinge rattles"


def test_two_concurrent_importers_give_the_same_result_as_one(repo, demo, server):
    drop_indexes(server)
    files = sorted(WORKSHEETS.iterdir())
    importers = [start("import", *each, "--json") for each in (files, files[::-1])]
    outcomes = [each["outcome"] for importer in importers for each in json.loads(finish(importer)[0])]
    assert sorted(outcomes) == ["added"] * len(files) + ["unchanged"] * len(files)
    assert (repo.documents(), repo.links(), repo.coverage()) == (demo.documents(), demo.links(), demo.coverage())


def test_another_programs_data_is_not_changed(repo, load, server):
    server.run("""
        CREATE (:Document:Theirs {id: 'repository', document: ''})-[:SAME_AS {id: 'k1', status: 'linked'}]->
               (:Failure:Theirs {text: 'Tooth too soft'})-[:LEADS_TO]->(:Item:Theirs), (:Missing:Theirs)
    """)
    assert not repo.exists()
    load(bom=BOM, door=DOOR, latch=LATCH, pawl=PAWL)
    links = [link.id for link in repo.links()]
    server.run("""
        MATCH (ours:Fmea) WHERE ours.text = 'Tooth too soft' OR ours.file = 'pawl.csv'
        MATCH (theirs:Theirs:Item) CREATE (ours)-[:LEADS_TO {ticket: 7}]->(theirs)
    """)
    theirs = "MATCH (n:Theirs) OPTIONAL MATCH (n)-[r]-() RETURN elementId(n), labels(n), properties(n), properties(r)"
    before = sorted(map(repr, server.run(theirs)))
    load(pawl=PAWL.replace("| 6 |", "| 7 |"))
    assert ends(repo.trace("Tooth too soft")) == [("Occupant falls out", 10)]
    assert (len(repo.documents()), [link.id for link in repo.links()], repo.backup("a.bak").documents) == (4, links, 4)
    for each in repo.documents():
        repo.remove(each.id)
    assert sorted(map(repr, server.run(theirs))) == before
    left = "MATCH (n:Fmea) WHERE NOT n:Entry RETURN [label IN labels(n) WHERE label <> 'Fmea'][0] AS kind ORDER BY kind"
    assert server.run(left) == [["Clock"], ["Missing"], ["Missing"], ["Repository"]]


def test_another_programs_use_of_our_label_is_refused(run, write, server):
    server.run("CREATE (:Fmea:Document {title: 'theirs'})")
    assert "that fmeagraph did not make" in run("import", write("latch.csv", LATCH), status=2).stderr
    assert server.run("MATCH (n) RETURN properties(n)") == [[{"title": "theirs"}]]


@pytest.mark.parametrize(("password", "cause"), [("hunter2", "refused the user or the password"), ("", "requires a password")])  # fmt: skip
@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_a_wrong_password_gives_one_line_that_does_not_show_it(server, monkeypatch, scheme, password, cause):
    monkeypatch.setenv("NEO4J_PASSWORD", password)
    out, errors = finish(start("list", "--db", server.address.replace("bolt", scheme)), status=2)
    (line,) = errors.splitlines()
    assert cause in line
    assert "hunter2" not in out + line


def test_text_that_the_server_cannot_store_is_refused(door, write):
    with pytest.raises(fmeagraph.StoreError, match=r"broken character.*caf\\udce9"):
        door.import_files(write("latch.csv", LATCH.replace("| 9 |", "| 5 |")), why="caf\udce9")
    assert door.rows("latch.csv")[0].severity == 9


def test_a_writer_that_crashed_during_its_commit_blocks_nobody(door, server):
    server.run("MATCH (n:Fmea:Clock) SET n.begun = n.begun + 1")
    assert len(door.documents()) == 4
    assert server.run("MATCH (n:Fmea:Clock) RETURN n.begun - n.ended") == [[0]]


@pytest.mark.parametrize("new", [False, True], ids=["in use", "being created"])
def test_a_writer_times_out_waiting_for_another(neo4j, run, write, monkeypatch, new):
    latch = write("latch.csv", LATCH)
    with closing(open_store(neo4j)) as holder:

        def hold():
            holder.put_entries("notes", {"a": 1})
            with monkeypatch.context() as patch:
                patch.setattr(lock_timeout, "_WAIT_SECONDS", 0.3)
                return run("import", latch, status=2).stderr

        if not new:
            holder.write(lambda: None)
        (line,) = holder.write(hold).splitlines()
        assert f"{neo4j}: another program is writing to it, and had not finished after 0.3 seconds." in line
        assert holder.read(lambda: (holder.entries("notes"), holder.digests())) == ({"a": 1}, [])
    assert run("import", latch, "--json").json[0]["outcome"] == "added"


def test_work_that_the_driver_retries_is_applied_once(neo4j, monkeypatch):
    from neo4j.exceptions import ServiceUnavailable

    set_clock, faults = neo4j_database.Neo4jDatabase._set_clock, [ServiceUnavailable("a blip")]

    def flaky(*arguments):
        if faults:
            raise faults.pop()
        set_clock(*arguments)

    monkeypatch.setattr(neo4j_database.Neo4jDatabase, "_set_clock", flaky)
    with closing(open_store(neo4j)) as store:
        store.write(lambda: store.put_entries("count", {"n": store.entries("count").get("n", 0) + 1}))
        assert (faults, store.read(lambda: store.entries("count"))) == ([], {"n": 1})


def test_the_compose_file_names_settings_that_the_server_has(server):
    compose = yaml.safe_load((Path(__file__).parents[3] / "docker-compose.yml").read_text(encoding="utf-8"))
    given = {name for name in compose["services"]["neo4j"]["environment"] if name != "NEO4J_AUTH"}
    known = server.run("SHOW SETTINGS YIELD name")
    assert given < {"NEO4J_" + name.replace("_", "__").replace(".", "_") for (name,) in known}
