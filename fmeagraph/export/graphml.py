"""Converts the graph to a networkx graph, or writes it as GraphML."""

from __future__ import annotations

import re
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from itertools import count
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import networkx

from fmeagraph.model.export_graph import Arc, Network, Scalar

__all__ = ["graphml_chunks", "networkx_graph"]

_START = '<?xml version="1.0" encoding="utf-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _certain(arcs: Iterable[Arc]) -> Iterator[Arc]:
    """Skip unconfirmed links and matches, because a graph algorithm would follow them like any other edge."""
    return (arc for arc in arcs if arc.properties.get("certain", True))


def _attributes(label: str, properties: Mapping[str, Scalar | Sequence[Scalar]]) -> dict[str, Any]:
    return {"label": str(label)} | {
        name: str(value) if isinstance(value, str) else value if isinstance(value, Scalar) else list(map(str, value))
        for name, value in properties.items()
    }


def networkx_graph(network: Network) -> networkx.MultiDiGraph[str]:
    """Build a networkx graph. Each node and edge has its class or kind in the attribute ``label``."""
    graph: networkx.MultiDiGraph[str] = networkx.MultiDiGraph()
    graph.add_nodes_from((each.id, _attributes(each.type, each.properties)) for each in network.vertices)
    for arc in _certain(network.arcs):
        graph.add_edge(arc.source, arc.target, **_attributes(arc.kind, arc.properties))
    return graph


def graphml_chunks(chunks: Iterable[Network]) -> Iterator[bytes]:
    """Yield the graph as GraphML. networkx's writer keeps two copies in memory, which is 3 GB at 100,000 rows.

    The keys must be written first but are known only at the end, so the nodes and edges are buffered on disk.
    """
    types: dict[tuple[str, str], set[type]] = defaultdict(set)
    numbers = count()

    def element(tag: str, attributes: str, values: Mapping[str, Any]) -> str:
        for name, value in values.items():
            types[tag, name].add(type(value))
        data = "".join(f'<data key="{tag}-{name}">{_text(value)}</data>' for name, value in values.items())
        return f"<{tag} {attributes}>{data}</{tag}>\n"

    with tempfile.TemporaryFile() as body:
        for chunk in chunks:
            lines = [
                element("node", f"id={quoteattr(e.id)}", _attributes(e.type, e.properties)) for e in chunk.vertices
            ]
            for arc in _certain(chunk.arcs):
                ends = f'id="e{next(numbers)}" source={quoteattr(arc.source)} target={quoteattr(arc.target)}'
                lines.append(element("edge", ends, _attributes(arc.kind, arc.properties)))
            body.write("".join(lines).encode())
        keys = "".join(
            f'<key id="{tag}-{name}" for="{tag}" attr.name="{name}" attr.type="{_type(found)}"/>\n'
            for (tag, name), found in sorted(types.items())
        )
        yield f'{_START}{keys}<graph edgedefault="directed">\n'.encode()
        body.seek(0)
        yield from iter(lambda: body.read(1 << 20), b"")
    yield b"</graph>\n</graphml>\n"


def _text(value: object) -> str:
    """Format a value for GraphML. It has no list type, so lists are joined with spaces."""
    if isinstance(value, str | list):
        return escape(_NOT_IN_XML.sub(" ", value if isinstance(value, str) else " ".join(value)))
    return str(value).lower()


def _type(found: Set[type]) -> str:
    if found <= {int, float}:
        return "double" if float in found else "long"
    return "boolean" if found == {bool} else "string"
