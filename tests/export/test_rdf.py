"""Exporting RDF: round trips, secrets, and agreement with the ontology."""

import codecs
import json
import re
import shutil
from pathlib import Path

import networkx
import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st
from rdflib import OWL, RDF, RDFS, SH, SKOS

import fmeagraph
from fmeagraph.datafiles import data_path
from fmeagraph.demo import TRACE, WORKSHEETS
from fmeagraph.export.rdf import term
from fmeagraph.export.whole_graph import UNPUBLISHED
from fmeagraph.model.export_graph import FG
from fmeagraph.model.graph import NODE_TYPES, Edge, EdgeKind, Role
from fmeagraph.model.links import Status
from tests.export.stored_state import put_entries, stored_state

fg = rdflib.Namespace(FG)

# rdflib's JSON-LD parser uses parts of rdflib that rdflib has deprecated.
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")


def turtle(path):
    return rdflib.Graph().parse(data=Path(path).read_bytes(), format="turtle")


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    """Yield the demo with decisions, a waiver, a lesson, a copy, and a revision that makes a link suspect."""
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
    assert stored_state(repo) == stored_state(source)
    assert (repo.rows(), repo.coverage(), repo.trace(TRACE)) == (source.rows(), source.coverage(), source.trace(TRACE))
    assert Path(repo.export(name).file).read_bytes() == (folder / name).read_bytes()
    assert {each.outcome for each in repo.import_files("renamed.txt")} == {"unchanged"}


def test_rdflib_reads_both_syntaxes_the_same_and_its_output_can_be_imported(door):
    for name in ("a.ttl", "a.jsonld"):
        door.export(name)
    graph = turtle("a.ttl")
    assert set(graph) == set(rdflib.Graph().parse(data=Path("a.jsonld").read_bytes(), format="json-ld"))
    for syntax in ("turtle", "nt", "json-ld"):
        graph.serialize("theirs", format=syntax, encoding="utf-8")
        with fmeagraph.open(f"{syntax}.db") as other:
            assert other.import_files("theirs")[0].warnings == ()
            assert stored_state(other) == stored_state(door)


@settings(max_examples=6)
@given(text=st.text(st.characters(codec="utf-8") | st.sampled_from('"\\\n\r\t\x00<>'), min_size=1), rating=st.sampled_from(["7", "0.00000001", "2.5"]), suffix=st.sampled_from([".ttl", ".jsonld"]))  # fmt: skip
def test_any_text_survives_a_round_trip(tmp_path_factory, text, rating, suffix):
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
        assert stored_state(other) == stored_state(source)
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


def terms_in_use(shapes, export):
    """Return the terms that the model, the shapes, an export, the queries and the thesaurus use."""
    fields = {name for kind in NODE_TYPES.values() for name in kind._fields} - UNPUBLISHED | set(Edge._fields[3:])
    used = {fg[term(name)] for name in fields}
    for graph in (shapes, export):
        used |= {each for triple in graph for each in triple if isinstance(each, rdflib.URIRef) and each.startswith(FG)}
    for path in (*data_path("queries").glob("*.rq"), *data_path("ontology", "thesaurus").glob("*.ttl")):
        used |= {fg[name] for name in re.findall(r"\bfg:(\w+)", path.read_text(encoding="utf-8"))}
    return used


def test_the_ontology_and_the_shapes_are_up_to_date_with_the_model(worked):
    ontology, shapes = (turtle(data_path("ontology", name)) for name in ("fmeagraph.ttl", "shapes.ttl"))
    defined = set(ontology.subjects())
    assert [each for each in defined if not (ontology.value(each, RDFS.label) and ontology.value(each, SKOS.definition))] == []  # fmt: skip
    nodes, edges = {fg[name] for name in NODE_TYPES}, {fg[term(kind)] for kind in EdgeKind}
    assert set(ontology.subjects(RDFS.subClassOf, fg.Node)) == nodes
    assert nodes <= set(shapes.objects(None, SH.targetClass))
    assert edges <= set(ontology.subjects(RDF.type, OWL.ObjectProperty)) & set(shapes.objects())
    assert terms_in_use(shapes, turtle(worked[1] / "worked.ttl")) - defined == set()
    listed = {shapes.value(shape, SH.path): set(map(str, shapes.items(head))) for shape, head in shapes.subject_objects(SH["in"])}  # fmt: skip
    assert (listed[fg.role], listed[fg.status]) == (set(Role), set(Status))
    assert {each.removeprefix("https://spec.industrialontologies.org/ontology/construct/") for each in ontology.objects(None, SKOS.closeMatch)} == {
        "FailureEffect", "RequiredFunction", "Assembly", "ManufacturingProcess", "PieceOfEquipment",
    }  # fmt: skip
