"""Define the generic form of the graph for export: vertices and arcs with properties, and the RDF namespaces."""

from collections.abc import Iterable, Mapping, Sequence
from hashlib import blake2b
from typing import NamedTuple

__all__ = [
    "FG",
    "ID",
    "PREFIXES",
    "RDF_TYPE",
    "RDF_VERSION",
    "SAME_HAZARD",
    "Arc",
    "GraphChecksum",
    "Id",
    "Network",
    "Scalar",
    "Vertex",
    "non_empty",
]

FG = "urn:fmeagraph:ontology:"
ID = "urn:fmeagraph:id:"
PREFIXES = {"fg": FG, "id": ID, "xsd": "http://www.w3.org/2001/XMLSchema#"}
RDF_TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"

RDF_VERSION = 1
"""Increase this when an older fmeagraph could no longer import an RDF export."""

SAME_HAZARD = "SAME_HAZARD"
"""A link to a hazard analysis. That uses another severity scale, so a trace must not follow it like SAME_AS."""

Scalar = str | int | float | bool


class Id(str):
    """A property value that is the id of a vertex."""

    __slots__ = ()


class Vertex(NamedTuple):
    """A document, a graph node or a piece of stored source data. ``type`` is its class in the ontology."""

    id: str
    type: str
    properties: Mapping[str, Scalar | Sequence[Scalar]]


class Arc(NamedTuple):
    """An edge, a link or a match. If its ``certain`` property is false, no result may depend on it."""

    kind: str
    source: str
    target: str
    properties: Mapping[str, Scalar | Sequence[Scalar]]


class Network(NamedTuple):
    """Vertices and arcs. Both ends of every arc are in ``vertices``."""

    vertices: list[Vertex]
    arcs: list[Arc]


def non_empty(**values: Scalar | Sequence[Scalar] | None) -> dict[str, Scalar | Sequence[Scalar]]:
    """Return the arguments as a dict of properties, without the empty ones.

    >>> non_empty(text="Leaks", number="", severity=None, roles=[], machine=False, order=0)
    {'text': 'Leaks', 'machine': False, 'order': 0}
    """
    return {name: value for name, value in values.items() if value is not None and value not in ("", [], ())}


class GraphChecksum:
    """A checksum of RDF statements, independent of their order and syntax.

    It detects accidental changes. It is not a signature.
    """

    def __init__(self, statements: Iterable[tuple[str, str, Scalar]] = ()) -> None:
        self._hashes: set[bytes] = set()
        for statement in statements:
            self.add(*statement)

    def add(self, subject: str, predicate: str, value: Scalar) -> None:
        """Add a statement. Numbers are hashed by value, because RDF tools may reformat them."""
        text = value if isinstance(value, str) else repr(float(value))
        self._hashes.add(blake2b(f"{subject} {predicate} {text}".encode(), digest_size=12).digest())

    def __str__(self) -> str:
        return blake2b(b"".join(sorted(self._hashes)), digest_size=16).hexdigest()
