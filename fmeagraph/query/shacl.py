"""Validates a graph against the SHACL shapes in ontology/shapes.ttl."""

from pathlib import Path

import pyoxigraph
import pyshacl
from rdflib import RDF, SH, BNode, Graph, Literal, Namespace
from rdflib.collection import Collection
from rdflib.term import Node

from fmeagraph.datafiles import data_path, read_text
from fmeagraph.ingest.files import Source
from fmeagraph.ingest.formats.rdf_file import read_triples
from fmeagraph.ingest.sheets import Unreadable
from fmeagraph.model.errors import BadInput
from fmeagraph.model.export_graph import FG, ID
from fmeagraph.model.registry import Kind
from fmeagraph.model.results import Violation

__all__ = ["file_violations", "violations"]

_FG = Namespace(FG)


def file_violations(path: Path) -> list[Violation]:
    """Check a Turtle or JSON-LD file. rdflib never sees the file itself, as it would fetch a remote context."""
    try:
        triples = pyoxigraph.serialize(read_triples(Source(path, True)), format=pyoxigraph.RdfFormat.N_TRIPLES) or b""
    except Unreadable as error:
        raise BadInput(f"{path}: {error}.") from error
    try:
        graph = Graph().parse(data=triples, format="nt")
    except Exception as error:  # rdflib's parsers have no common error class.
        raise BadInput(f"{path}: it uses RDF that cannot be checked, such as RDF 1.2: {str(error)[:200]}") from error
    if not any(str(each).startswith(FG) for each in graph.objects(None, RDF.type)):
        raise BadInput(f"{path}: nothing in it has a class from <{FG}>, so the shapes would check nothing.")
    return _check(graph)


def violations(turtle: bytes) -> list[Violation]:
    """Check Turtle that fmeagraph wrote."""
    return _check(Graph().parse(data=turtle, format="turtle"))


def _load_shapes() -> Graph:
    """Load the shapes, and limit a document's kind to those in the registry."""
    shapes = Graph().parse(data=read_text(data_path("ontology", "shapes.ttl")), format="turtle")
    kinds = Collection(shapes, BNode(), [Literal(kind.value) for kind in Kind])
    for document_shape in shapes.subjects(SH.targetClass, _FG.Document):
        for shape in shapes.objects(document_shape, SH.property):
            if (shape, SH.path, _FG.kind) in shapes:
                shapes.add((shape, SH["in"], kinds.uri))
    return shapes


def _check(graph: Graph) -> list[Violation]:
    _, report, _ = pyshacl.validate(graph, shacl_graph=_load_shapes(), inplace=True)
    found = {_violation(graph, report, result) for result in report.objects(None, SH.result)}
    return sorted(found, key=lambda each: (each.file or "", each.row or 0, each.id, each.message, each.value or ""))


def _short(node: Node | None) -> str | None:
    return None if node is None else str(node).removeprefix(ID).removeprefix(FG)


def _violation(graph: Graph, report: Graph, result: Node) -> Violation:
    focus, path, value, message = (
        report.value(result, each) for each in (SH.focusNode, SH.resultPath, SH.value, SH.resultMessage)
    )
    if value is not None and (result, SH.sourceConstraint, None) in report:
        focus = value  # The scale shape runs once for each document. Its value is the invalid node.
    # A causation or a link has no text or row of its own.
    worded = graph.value(focus, _FG["from"]) or focus
    text, file, sheet, row = (graph.value(worded, _FG[name]) for name in ("text", "file", "sheet", "row"))
    return Violation(
        id=_short(focus) or "",
        text=_short(text),
        property=_short(path),
        value=None if value == focus else _short(value),
        message=str(message),
        file=_short(file),
        sheet=_short(sheet),
        row=row.value if isinstance(row, Literal) and type(row.value) is int else None,
    )
