"""Writes the graph as Turtle and JSON-LD, using the terms of ontology/fmeagraph.ttl."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cache
from urllib.parse import quote

from fmeagraph.model.export_graph import (
    FG,
    ID,
    PREFIXES,
    RDF_TYPE,
    RDF_VERSION,
    SAME_HAZARD,
    GraphChecksum,
    Id,
    Network,
    Scalar,
    Vertex,
)
from fmeagraph.model.graph import EdgeKind
from fmeagraph.model.identity import digest

__all__ = ["Resources", "describe", "json_ld_bytes", "term", "turtle_bytes", "with_source_data"]

Resources = dict[str, dict[str, list[Scalar]]]
"""The values of each term, for each resource id. A resource's classes are under the term "a"."""

_SINGULAR = {"roles": "role", "parents": "parent"}
_QUALIFIED: Mapping[str, str] = {
    EdgeKind.LEADS_TO: "Causation",
    EdgeKind.SAME_AS: "Link",
    SAME_HAZARD: "Link",
    EdgeKind.REALISES: "Match",
}
_PLAIN_ID = re.compile(r"[A-Za-z0-9][\w-]*", re.ASCII)
_quoted = json.JSONEncoder(ensure_ascii=False).encode  # JSON escapes are also valid in Turtle.


@cache
def term(name: str) -> str:
    """Return the ontology term for a field or an edge kind.

    >>> term("LEADS_TO"), term("target_date"), term("roles")
    ('leadsTo', 'targetDate', 'role')
    """
    first, *rest = _SINGULAR.get(name, name).lower().split("_")
    return first + "".join(map(str.capitalize, rest))


def _encodable(value: Scalar) -> Scalar:
    """Escape lone surrogates. A name from the command line can contain them, but a UTF-8 file cannot."""
    if not isinstance(value, str) or value.isascii():
        return value
    return type(value)(value.encode(errors="backslashreplace").decode())


def _resource(vertex: Vertex) -> dict[str, list[Scalar]]:
    resource: dict[str, list[Scalar]] = {"a": [vertex.type]}
    for name, value in vertex.properties.items():
        resource[term(name)] = [_encodable(each) for each in ([value] if isinstance(value, Scalar) else value)]
    if vertex.type == "Failure":
        resource["a"] += [str(role).capitalize() for role in resource["role"]]
    elif vertex.type == "Item" and vertex.properties.get("machine"):
        resource["a"].append("Machine")
    return resource


def describe(network: Network) -> Resources:
    """Convert a network to RDF resources.

    A confirmed arc becomes a plain triple. Causations, links and matches also get a resource with their properties.
    """
    resources = {vertex.id: _resource(vertex) for vertex in network.vertices}
    seen: Counter[str] = Counter()
    for arc in network.arcs:
        source = resources[arc.source]
        if arc.properties.get("certain", True) and not seen[name := " ".join(arc[:3])]:
            seen[name] += 1
            source.setdefault(term(arc.kind), []).append(Id(arc.target))
        if arc.kind in _QUALIFIED:
            id_ = "e" + digest(*arc[:3], length=20)
            seen[id_] += 1  # Several rows can match one pair of characteristics.
            ends = {"from": Id(arc.source), "to": Id(arc.target)}
            qualified = Vertex(id_, _QUALIFIED[arc.kind], {**ends, **arc.properties})
            resources[id_ if seen[id_] == 1 else f"{id_}-{seen[id_]}"] = _resource(qualified)
    return resources


def with_source_data(graph: Resources, source_data: Iterable[Vertex]) -> Resources:
    """Add the data that the graph is built from, and checksums that let an import detect changes to either."""
    resources = dict(graph)
    for vertex in source_data:
        resources[vertex.id] = {**resources.get(vertex.id, {}), **_resource(vertex)}
    data, rest = GraphChecksum(), GraphChecksum()
    for subject, predicate, value in _statements(resources):
        (data if predicate == f"{FG}data" else rest).add(subject, predicate, value)
    about: dict[str, Scalar] = {"version": RDF_VERSION, "data_checksum": str(data), "graph_checksum": str(rest)}
    return {"export": _resource(Vertex("export", "Export", about)), **resources}


def _statements(resources: Resources) -> Iterator[tuple[str, str, Scalar]]:
    for id_, resource in resources.items():
        subject = ID + quote(id_)
        for name, values in resource.items():
            for value in values:
                if name == "a":
                    yield subject, RDF_TYPE, f"{FG}{value}"
                else:
                    yield subject, FG + name, ID + quote(value) if isinstance(value, Id) else value


def _decimal(number: float) -> str:
    text = format(Decimal(repr(number)), "f")
    return text if "." in text else f"{text}.0"


def _turtle(value: Scalar) -> str:
    if isinstance(value, Id):
        return f"id:{value}" if _PLAIN_ID.fullmatch(value) else f"<{ID}{quote(value)}>"
    return _decimal(value) if isinstance(value, float) else _quoted(value)


def turtle_bytes(resources: Resources) -> bytes:
    """Return Turtle, with one paragraph per resource."""
    parts = ["\n".join(f"@prefix {prefix}: <{iri}> ." for prefix, iri in PREFIXES.items())]
    for id_, resource in resources.items():
        lines = [
            f"a {', '.join(f'fg:{each}' for each in values)}"
            if name == "a"
            else f"fg:{name} {', '.join(map(_turtle, values))}"
            for name, values in resource.items()
        ]
        parts.append(f"{_turtle(Id(id_))} " + " ;\n    ".join(lines) + " .")
    return ("\n\n".join(parts) + "\n").encode()


def _json_ld_value(value: Scalar) -> object:
    if isinstance(value, Id):
        return {"@id": f"id:{quote(value)}"}
    if isinstance(value, float):
        return {"@value": _decimal(value), "@type": "xsd:decimal"}
    return value


def _json_ld(values: Sequence[Scalar]) -> object:
    found = [_json_ld_value(value) for value in values]
    return found[0] if len(found) == 1 else found


def json_ld_bytes(resources: Resources) -> bytes:
    """Return JSON-LD with an embedded context, and one line per resource."""
    context = {prefix: {"@id": iri, "@prefix": True} for prefix, iri in PREFIXES.items()}
    lines = (
        _quoted(
            {"@id": f"id:{quote(id_)}", "@type": [f"fg:{each}" for each in resource["a"]]}
            | {f"fg:{name}": _json_ld(values) for name, values in resource.items() if name != "a"}
        )
        for id_, resource in resources.items()
    )
    graph = ",\n".join(lines)
    return f'{{"@context": {_quoted({"@version": 1.1, **context})},\n"@graph": [\n{graph}\n]}}\n'.encode()
