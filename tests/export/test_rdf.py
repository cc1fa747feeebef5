import codecs
import json
import re
import shutil
import socket
from collections import Counter
from pathlib import Path

import networkx
import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st
from rdflib import OWL, RDF, RDFS, SH, SKOS
from worksheets import DOOR, LATCH, PAWL, titled

import fmeagraph
from fmeagraph import BadInput, FilesRefused
from fmeagraph.datafiles import data_path
from fmeagraph.demo import TRACE, WORKSHEETS
from fmeagraph.export.rdf import term
from fmeagraph.export.whole_graph import UNPUBLISHED
from fmeagraph.model.documents import Kind
from fmeagraph.model.graph import NODE_TYPES, Edge, EdgeKind, Role
from fmeagraph.model.links import Status
from fmeagraph.model.network import FG

fg = rdflib.Namespace(FG)

# rdflib's JSON-LD parser uses parts of rdflib that rdflib has deprecated.
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")


def turtle(path):
    return rdflib.Graph().parse(data=Path(path).read_bytes(), format="turtle")


def held(repo):
    """All the given data, and the links."""
    store = repo._store

    def work():
        documents = [
            (each, store.records(each.id), [(r, store.revision_content(each.id, r.number)) for r in store.revisions(each.id)])
            for each in store.documents()
        ]  # fmt: skip
        entries = {
            name: store.entries(name) for name in store.collections() if not name.startswith(("derived: ", "private: "))
        }
        return documents, entries, sorted(store.links())

    return store.read(work)


def put_entries(repo, collection, entries):
    repo._store.write(lambda: repo._store.put_entries(collection, entries))


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    """The demo after some work: decisions, a waiver, a lesson, a copy, and a revision that makes a link suspect."""
    folder = tmp_path_factory.mktemp("worked")
    shutil.copytree(WORKSHEETS, folder / "sheets")
    with fmeagraph.open(folder / "worked.db", user="Zoë") as repo:
        repo.import_files(folder / "sheets")
        crown, other, *_ = sorted(repo.links(status="suggested"), key=lambda each: "crown" not in each.lower.text)
        repo.accept_links(crown.id)
        repo.reject_links(other.id)
        repo.waive("Casting nodularity", "The foundry controls it")
        repo.add_lesson("Boot split", fix="Thicker boot")
        repo.new("Rear piston B3", source="DFMEA Piston.csv")
        piston = folder / "sheets" / "DFMEA Piston.csv"
        piston.write_bytes(piston.read_bytes().replace(b"crown collapse", b"crown dented"))
        repo.import_files(piston, why="Reworded")
        put_entries(repo, "from a later release", {"x": {"b": [1.5, None], "a": "\u2028"}})
        assert repo.links(status="suspect")
        repo.export(folder / "worked.ttl")
        repo.export(folder / "worked.jsonld")
        yield repo, folder


@pytest.mark.parametrize("name", ["worked.ttl", "worked.jsonld"])
def test_to_rdf_and_back_loses_nothing(worked, repo, name):
    source, folder = worked
    Path("renamed.txt").write_bytes(codecs.BOM_UTF8 + (folder / name).read_bytes())
    results = repo.import_files("renamed.txt")
    assert {(each.outcome, each.warnings) for each in results} == {("added", ())}
    assert held(repo) == held(source)
    assert (repo.rows(), repo.coverage(), repo.trace(TRACE)) == (source.rows(), source.coverage(), source.trace(TRACE))
    assert Path(repo.export(name).file).read_bytes() == (folder / name).read_bytes()
    assert {each.outcome for each in repo.import_files("renamed.txt")} == {"unchanged"}


def test_another_library_reads_both_syntaxes_alike_and_what_it_writes_is_imported(door):
    for name in ("a.ttl", "a.jsonld"):
        door.export(name)
    graph = turtle("a.ttl")
    assert set(graph) == set(rdflib.Graph().parse(data=Path("a.jsonld").read_bytes(), format="json-ld"))
    for syntax in ("turtle", "nt", "json-ld"):
        graph.serialize("theirs", format=syntax, encoding="utf-8")
        with fmeagraph.open(f"{syntax}.db") as other:
            assert other.import_files("theirs")[0].warnings == ()
            assert held(other) == held(door)


@settings(max_examples=6)
@given(text=st.text(st.characters(codec="utf-8") | st.sampled_from('"\\\n\r\t\x00<>'), min_size=1), rating=st.sampled_from(["7", "0.00000001", "2.5"]), suffix=st.sampled_from([".ttl", ".jsonld"]))  # fmt: skip
def test_any_text_survives(tmp_path_factory, text, rating, suffix):
    folder = tmp_path_factory.mktemp("any")
    rows = [
        {"cells": {"item": "Pin", "mode": f"m{text}", "effect": "Stops", "severity": rating}, "extra": {text: text}}
    ]
    whole = {
        "format": "fmeagraph documents",
        "version": 1,
        "documents": [{"name": "d", "kind": "design", "rows": rows}],
    }
    (folder / "in.json").write_text(json.dumps(whole))
    with fmeagraph.open(folder / "a.db") as source, fmeagraph.open(folder / "b.db") as other:
        source.import_files(folder / "in.json", why=f"{text}\udc80")
        assert other.import_files(source.export(folder / f"a{suffix}").file)[0].warnings == ()
        assert held(other) == held(source)
        assert networkx.read_graphml(source.export(folder / "a.graphml").file)


def test_secrets_are_never_exported_or_queried(door):
    put_entries(door, "private: tokens", {"ann": "hunter2"})
    put_entries(door, "notes", {"ann": "harmless"})
    for name in ("a.ttl", "a.jsonld"):
        text = Path(door.export(name).file).read_text(encoding="utf-8")
        assert ("harmless" in text, "hunter2" in text, "private" in text.replace("/private/", "")) == (
            True,
            False,
            False,
        )
    assert door.query(sparql='ASK { ?s ?p ?o FILTER CONTAINS(STR(?o), "hunter2") }').rows == ((False,),)


def test_a_file_cannot_plant_secrets_or_have_a_model_loaded(door, monkeypatch):
    put_entries(door, "private: tokens", {"mallory": "known"})
    with monkeypatch.context() as patch:
        patch.setattr("fmeagraph.export.stored_data._KEPT_BACK", ("derived: ",))
        door.export("planted.ttl")
    put_entries(door, "settings", {"model": {"value": "no/such/folder"}})
    door.export("model.ttl")
    with fmeagraph.open("other.db") as other:
        with pytest.raises(FilesRefused, match="private: tokens"):
            other.import_files("planted.ttl")
        assert "no/such/folder" in other.import_files("model.ttl")[0].warnings[0]
        assert held(other)[1] == {}


def test_an_import_adds_documents_but_overwrites_nothing(door, load):
    door.export("latch.ttl", "latch")
    door.export("pawl.ttl", "pawl")
    door.export("old.ttl")
    door.remove("latch")
    assert [each.outcome for each in door.import_files(["latch.ttl", "pawl.ttl"])] == ["added", "unchanged"]
    assert door.trace("Tooth too soft").severity == 10
    door.remove("latch")
    load(pawl=PAWL.replace("| 6 |", "| 7 |"))
    before = held(door)
    with pytest.raises(FilesRefused, match=r"old\.ttl: the repository has another version of Pawl"):
        door.import_files("old.ttl")
    assert held(door) == before


def test_an_old_export_does_not_bring_back_a_decision(door):
    link = door.links(status="linked")[0].id
    door.accept_links(link)
    door.export("old.ttl")
    assert "decisions" in door.export("one.ttl", "latch").warnings[0]
    door.reject_links(link)
    with pytest.raises(FilesRefused, match='"decisions" differ'):
        door.import_files("old.ttl")
    put_entries(door, "decisions", {link: None})
    with pytest.raises(FilesRefused, match='"decisions" differ'):
        door.import_files("old.ttl")


@pytest.mark.parametrize("name", ["all.ttl", "all.jsonld"])
def test_an_upload_is_read_from_its_bytes(door, name):
    data = Path(door.export(name).file).read_bytes()
    Path(name).unlink()
    with fmeagraph.open("other.db") as other:
        with pytest.raises(FilesRefused, match=rf"^{name}: it is not valid"):
            other.import_data(name, data[:-30])
        assert [each.outcome for each in other.import_data(name, data, dry_run=True)] == ["added"] * 4
        assert not other.exists()
        assert [(each.file, each.outcome) for each in other.import_data(name, data)] == [(name, "added")] * 4
        assert held(other) == held(door)


def test_an_upload_never_reads_or_names_the_path_that_it_stands_for(door, tmp_path):
    upload = Path("pawl.csv").read_bytes().replace(b",6,", b",7,")
    Path("pawl.csv").write_bytes(exported := Path(door.export("all.ttl").file).read_bytes())
    assert [each.outcome for each in door.import_data("pawl.csv", upload, revises="pawl.csv")] == ["revised"]
    assert door.rows("pawl.csv")[0].severity == 7
    for data, cause in ((exported, "the repository has another version"), (b"<urn:a> <urn:b> 1 .", "it is RDF, but")):
        with pytest.raises(FilesRefused, match=rf"^pawl\.csv: {cause}") as refusal:
            door.import_data("pawl.csv", data, revises="pawl.csv")
        assert tmp_path.name not in repr(refusal.value.results)


def test_a_dry_run_stores_nothing_and_a_folder_import_passes_rdf_over(door, write):
    write("in/door.csv", DOOR)
    door.export("in/all.ttl")
    with fmeagraph.open("other.db") as other:
        assert [each.outcome for each in other.import_files("in/all.ttl", dry_run=True)] == ["added"] * 4
        assert not other.exists()
        assert [each.outcome for each in other.import_files("in")] == ["skipped", "added"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda text: text[: text.rindex("\n\n")], "cut short"),
        (lambda text: text.replace("Tooth too soft", "Tooth too hard"), "edited"),
        (lambda text: text[:-30], "not valid Turtle: .*line"),
        (lambda text: text.replace("fg:version 1", "fg:version 2"), "newer fmeagraph"),
        (lambda text: "<urn:a> <urn:b> <urn:c> .", "not as fmeagraph exports it"),
    ],
)
def test_a_damaged_file_is_refused_whole(door, change, cause):
    file = Path(door.export("a.ttl").file)
    file.write_text(change(file.read_text(encoding="utf-8")), encoding="utf-8")
    with fmeagraph.open("other.db") as other:
        with pytest.raises(FilesRefused, match=f"a.ttl: .*{cause}"):
            other.import_files(file)
        assert not other.exists()


def test_an_edit_to_the_graph_alone_is_not_dropped_in_silence(door):
    file = Path(door.export("a.ttl").file)
    file.write_bytes(file.read_bytes().replace(b"fg:severity 6", b"fg:severity 8"))
    assert "changes were not imported" in door.import_files(file)[0].warnings[0]


@pytest.mark.parametrize("context", ['"{}"', '{{"@version": 1.1, "@import": "{}"}}'])
def test_a_remote_context_is_never_fetched(repo, context):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        address = f"http://127.0.0.1:{server.getsockname()[1]}/context"
        Path("a.jsonld").write_text(f'{{"@context": {context.format(address)}, "@id": "urn:a", "name": "b"}}')
        for use in (repo.import_files, repo.validate):
            with pytest.raises(BadInput, match="nothing is fetched"):
                use("a.jsonld")
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.parametrize(
    "text",
    [
        '{"@context":' + '{"a":{"@id":"urn:a","@context":' * 40 + "{}" + "}}" * 40 + "}",
        json.dumps({"@context": {f"t{n}": f"t{n + 1}:x" for n in range(400)}}),
        "<urn:a> <urn:b> " + "<<( <urn:a> <urn:b> " * 400 + "1" + " )>>" * 400 + " .",
    ],
    ids=["contexts", "terms", "triples"],
)
def test_nesting_that_could_crash_the_parser_is_refused(repo, text):
    Path("deep").write_text(text)
    with pytest.raises(FilesRefused, match="which is the limit"):
        repo.import_files("deep")


def test_the_demo_conforms(demo):
    assert demo.validate() == []


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        ("fg:severity 6", "fg:severity -1", "severity is -1. A severity is one number above 0."),
        ("fg:severity 6", 'fg:severity "high"', "A severity is one number above 0."),
        ("fg:occurrence 4", "fg:occurrence 11", "above the top of its document's scale"),
        ('fg:text "Tooth too soft" ;', "", "It must have one text."),
    ],
)
def test_a_bad_graph_does_not_conform(load, run, before, after, message):
    load(pawl=PAWL)
    run("export", "--to", "a.ttl")
    Path("a.ttl").write_bytes(Path("a.ttl").read_bytes().replace(before.encode(), after.encode()))
    output = run("validate", "a.ttl", "--db", "none.db", status=1).stdout
    assert message in output
    assert "pawl.csv row 4" in output


def test_validate_checks_the_repository_and_refuses_a_file_with_nothing_to_check(load, run):
    load(latch=LATCH)
    assert run("validate", "--json").json == []
    load(pin=titled("Pin", "Pin | Bent | Jams | 12 | Too thin | 2 | 3"))
    assert {each["text"] for each in run("validate", "--json", status=1).json} == {"Bent", "Jams", "Too thin"}
    Path("other.ttl").write_text("<urn:a> a <urn:b> .")
    assert "would check nothing" in run("validate", "other.ttl", status=2).stderr
    assert "none.ttl: it cannot be read" in run("validate", "none.ttl", status=2).stderr


def test_networkx_and_graphml_have_only_the_links_that_hold(door):
    for link in door.links():
        if link.upper.item == "Door":
            door.reject_links(link.id)
    written = networkx.read_graphml(door.export("a.graphml").file, force_multigraph=True)
    (start,) = door.trace("Tooth too soft").start
    for graph in (door.to_networkx(), written):
        reached = {graph.nodes[each]["text"] for each in networkx.descendants(graph, start.id)}
        assert ("Door opens while driving" in reached, "Occupant falls out" in reached) == (True, False)
        ((*_, edge),) = graph.out_edges(start.id, data=True)
        assert (edge["label"], edge["occurrence"], graph.nodes[start.id]["file"]) == ("LEADS_TO", 4, "pawl.csv")
    ids = re.findall(r'<edge [^>]*id="(\w+)"', Path("a.graphml").read_text(encoding="utf-8"))
    assert len(set(ids)) == door.to_networkx().number_of_edges()


def test_graphml_says_all_that_the_networkx_graph_does(demo):
    def flat(data):
        return sorted((name, " ".join(each) if isinstance(each, list) else each) for name, each in data.items())

    ours, written = demo.to_networkx(), networkx.read_graphml(demo.export("a.graphml").file, force_multigraph=True)
    assert {id_: flat(data) for id_, data in written.nodes(data=True)} == {
        id_: flat(data) for id_, data in ours.nodes(data=True)
    }
    edges = [Counter((*ends, *flat(data)) for *ends, data in each.edges(data=True)) for each in (ours, written)]
    assert edges[0] == edges[1]


def test_the_ontology_and_the_shapes_keep_in_step_with_the_model(worked):
    ontology, shapes = (turtle(data_path("ontology", name)) for name in ("fmeagraph.ttl", "shapes.ttl"))
    defined = set(ontology.subjects())
    assert [each for each in defined if not (ontology.value(each, RDFS.label) and ontology.value(each, SKOS.definition))] == []  # fmt: skip
    nodes, edges = {fg[name] for name in NODE_TYPES}, {fg[term(kind)] for kind in EdgeKind}
    assert set(ontology.subjects(RDFS.subClassOf, fg.Node)) == nodes
    assert nodes <= set(shapes.objects(None, SH.targetClass))
    assert edges <= set(ontology.subjects(RDF.type, OWL.ObjectProperty)) & set(shapes.objects())
    fields = {name for kind in NODE_TYPES.values() for name in kind._fields} - UNPUBLISHED | set(Edge._fields[3:])
    used = {fg[term(name)] for name in fields}
    for graph in (shapes, turtle(worked[1] / "worked.ttl")):
        used |= {each for triple in graph for each in triple if isinstance(each, rdflib.URIRef) and each.startswith(FG)}
    for path in (*data_path("queries").glob("*.rq"), *data_path("ontology", "thesaurus").glob("*.ttl")):
        used |= {fg[name] for name in re.findall(r"\bfg:(\w+)", path.read_text(encoding="utf-8"))}
    assert used - defined == set()
    listed = {shapes.value(shape, SH.path): set(map(str, shapes.items(head))) for shape, head in shapes.subject_objects(SH["in"])}  # fmt: skip
    assert (listed[fg.kind], listed[fg.role], listed[fg.status]) == (set(Kind), set(Role), set(Status))
    assert {each.removeprefix("https://spec.industrialontologies.org/ontology/construct/") for each in ontology.objects(None, SKOS.closeMatch)} == {
        "FailureEffect", "RequiredFunction", "Assembly", "ManufacturingProcess", "PieceOfEquipment",
    }  # fmt: skip
