"""Define the Neo4j schema, and convert nodes and documents to and from properties. See docs/team.md."""

import json
from collections.abc import Mapping
from dataclasses import asdict, fields
from typing import Any

from fmeagraph.model.documents import Document
from fmeagraph.model.graph import NODE_TYPES, Node
from fmeagraph.model.identity import digest, key
from fmeagraph.model.lookup_words import findable_words
from fmeagraph.model.registry import Kind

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
"""The format version. When the schema changes, increase it and migrate in ``Neo4jDatabase``."""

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
"""All the labels that a stored node can have in addition to Fmea."""

TOO_LONG = "..."
"""A placeholder in the index for text that is too long to index. Every search also checks the nodes that have it."""
_MAX_INDEXED_BYTES = 30_000

# A property cannot be a map, so these are JSON text.
_JSON_FIELDS = ("header", "header_extra", "headings")


def key_digest(text_key: str) -> str:
    """Hash a text's key for the index, which rejects long values. A cell can be very long."""
    return digest(text_key, length=32)


def node_properties(node: Node) -> dict[str, Any]:
    """Return a node's fields and its lookup properties. A space before each word allows a search by prefix."""
    properties = node._asdict()
    if findable := findable_words(node):
        properties |= {"lookup_key": key_digest(key(node.text)), "lookup_words": f" {findable}"}
        if len(findable.encode()) > _MAX_INDEXED_BYTES:
            properties |= {"lookup_words": TOO_LONG, "lookup_all_words": f" {findable}"}
    return properties


def node_from(labels: list[str], properties: Mapping[str, Any]) -> Node:
    """Convert properties back to a node. Neo4j does not store nulls, so a missing property means None."""
    kind = next(NODE_TYPES[label] for label in labels if label in NODE_TYPES)
    return kind._make(properties.get(name, kind._field_defaults.get(name)) for name in kind._fields)


def document_properties(document: Document) -> dict[str, Any]:
    """Return a document's fields as properties."""
    return {name: json.dumps(value) if name in _JSON_FIELDS else value for name, value in asdict(document).items()}


def document_from(properties: Mapping[str, Any]) -> Document:
    """Convert properties back to a document."""
    given = {each.name: properties[each.name] for each in fields(Document) if each.name in properties}
    given.update({name: json.loads(given[name]) for name in _JSON_FIELDS}, kind=Kind(given["kind"]))
    return Document(**given)
