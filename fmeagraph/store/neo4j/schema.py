"""The Neo4j format: its version, its indexes, and the model as properties. docs/team.md describes it."""

import json
from collections.abc import Mapping
from dataclasses import asdict, fields
from typing import Any

from fmeagraph.model.documents import Document, Kind
from fmeagraph.model.graph import NODE_TYPES, Node
from fmeagraph.model.identity import digest, key
from fmeagraph.model.lookup_words import findable_words

__all__ = [
    "FORMAT",
    "INDEXES",
    "KINDS",
    "TOO_LONG",
    "document_from",
    "document_properties",
    "key_digest",
    "node_from",
    "node_properties",
]

FORMAT = 1
"""Raise this, and migrate in ``Neo4jDatabase``, when what is stored changes shape. A newer format is refused."""

INDEXES = {
    "fmea_id": "CREATE CONSTRAINT fmea_id IF NOT EXISTS FOR (n:Fmea) REQUIRE n.id IS UNIQUE",
    "fmea_document": "CREATE INDEX fmea_document IF NOT EXISTS FOR (n:Fmea) ON (n.document)",
    "fmea_of": "CREATE INDEX fmea_of IF NOT EXISTS FOR (n:Fmea) ON (n.of)",
    "fmea_collection": "CREATE INDEX fmea_collection IF NOT EXISTS FOR (n:Fmea) ON (n.collection)",
    "fmea_key": "CREATE INDEX fmea_key IF NOT EXISTS FOR (n:Fmea) ON (n.lookup_key)",
    "fmea_words": "CREATE TEXT INDEX fmea_words IF NOT EXISTS FOR (n:Fmea) ON (n.lookup_words)",
    "fmea_link": "CREATE INDEX fmea_link IF NOT EXISTS FOR ()-[r:SAME_AS]-() ON (r.id)",
    "fmea_pair": "CREATE INDEX fmea_pair IF NOT EXISTS FOR ()-[r:SAME_AS]-() ON (r.lower_document, r.upper_document)",
}

KINDS = ":".join(["Document", "Record", "Revision", "SearchBlock", "Entry", "Missing", *NODE_TYPES])
"""Every label that a stored thing can have beside Fmea."""

TOO_LONG = "..."
"""Stands in the index for words that it would refuse. Every search looks at such nodes too."""
_LONGEST_INDEXED = 30_000

# A property cannot be a map, so these are JSON text.
_MAPS = ("header", "header_extra", "headings")


def key_digest(worded: str) -> str:
    """A text's key as it is indexed. An index refuses a long value, and a cell can be very long."""
    return digest(worded, length=32)


def node_properties(node: Node) -> dict[str, Any]:
    """A node's fields, and what it is looked up by. A space before each word lets a search ask for its beginning."""
    properties = node._asdict()
    if findable := findable_words(node):
        properties |= {"lookup_key": key_digest(key(node.text)), "lookup_words": f" {findable}"}
        if len(findable.encode()) > _LONGEST_INDEXED:
            properties |= {"lookup_words": TOO_LONG, "lookup_all_words": f" {findable}"}
    return properties


def node_from(labels: list[str], properties: Mapping[str, Any]) -> Node:
    """The reverse of ``node_properties``. Neo4j keeps no null, so a field that is absent was None."""
    kind = next(NODE_TYPES[label] for label in labels if label in NODE_TYPES)
    return kind._make(properties.get(name, kind._field_defaults.get(name)) for name in kind._fields)


def document_properties(document: Document) -> dict[str, Any]:
    """A document's fields."""
    return {name: json.dumps(value) if name in _MAPS else value for name, value in asdict(document).items()}


def document_from(properties: Mapping[str, Any]) -> Document:
    """The reverse of ``document_properties``."""
    given = {each.name: properties[each.name] for each in fields(Document) if each.name in properties}
    given.update({name: json.loads(given[name]) for name in _MAPS}, kind=Kind(given["kind"]))
    return Document(**given)
