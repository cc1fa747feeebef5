"""Builds the nodes that several kinds of document have: functions, characteristics and controls."""

from collections.abc import Mapping
from itertools import pairwise

from fmeagraph.model.documents import Document
from fmeagraph.model.graph import Characteristic, Control, Edge, EdgeKind, Function, Graph, Node
from fmeagraph.model.identity import key, node_id
from fmeagraph.model.outline import Outline
from fmeagraph.text.placeholders import is_control, is_placeholder

__all__ = ["Builder"]

_UNRATED = Edge("", "", "")[3:]
_CHARACTERISTIC = ("characteristic_id", "characteristic", "process_characteristic", "requirement", "specification")


def _texts_and_specification(given: Mapping[str, str]) -> tuple[list[str], str]:
    """Return the characteristics' texts and their specification. A requirement replaces whichever is missing."""
    texts = [given[name] for name in ("characteristic", "process_characteristic") if name in given]
    specification = given.get("specification", "")
    if "requirement" not in given:
        return texts, specification
    if texts:
        return texts, specification or given["requirement"]
    return [given["requirement"]], specification


class Builder:
    """Collects one document's nodes and edges, each once."""

    def __init__(self, document: Document, outline: Outline) -> None:
        self.document, self.outline = document, outline
        self.nodes: dict[str, Node] = {}
        self.edges: dict[tuple[str, str, str], Edge] = {}
        self._positions: dict[str, list[int]] = {}
        self._controls: dict[tuple[str, str], str] = {}

    def id(self, letter: str, *identity: str) -> str:
        return node_id(letter, self.document.id, *identity)

    def edge(self, kind: EdgeKind, source: str, target: str) -> None:
        if source != target and (name := (kind, source, target)) not in self.edges:
            self.edges[name] = tuple.__new__(Edge, name + _UNRATED)  # Twice as fast as Edge(...).

    def function(self, text: str, place: str) -> str:
        id_ = self.id("u", place, key(text))
        if id_ not in self.nodes:
            self.nodes[id_] = Function(id_, self.document.id, text, place)
            self.edge(EdgeKind.HAS_FUNCTION, place, id_)
        return id_

    def control(self, text: str, kind: str, edge: EdgeKind, target: str) -> None:
        id_ = self._controls.get((kind, text))
        if id_ is None:
            id_ = self._controls[kind, text] = self.id("t", kind, key(text)) if is_control(text) else ""
            if id_:
                self.nodes.setdefault(id_, Control(id_, self.document.id, text, kind))
        if id_:
            self.edge(edge, id_, target)

    def characteristics(
        self, fields: Mapping[str, str], place: str, position: int, owner: str, fallback_text: str = ""
    ) -> list[str]:
        """Add a record's characteristics, and return their ids. ``fallback_text`` names one that has no text."""
        if "classification" not in fields and fields.keys().isdisjoint(_CHARACTERISTIC):
            return []
        given = {name: text for name in _CHARACTERISTIC if (text := fields.get(name)) and not is_placeholder(text)}
        number, classification = given.get("characteristic_id", ""), fields.get("classification", "")
        texts, specification = _texts_and_specification(given)
        named = bool(texts)
        if not named and (number or classification or specification):
            texts = [fallback_text or specification or number or classification]
        ids = []
        for text in texts:
            # Rows that class one characteristic differently stay apart, so that each keeps its own class.
            id_ = self.id("c", place, key(text), key(number), key(specification), key(classification))
            positions = self._positions.setdefault(id_, [])
            positions.append(position)
            if id_ not in self.nodes:
                self.nodes[id_] = Characteristic(
                    id_, self.document.id, text, place, number, specification, classification, named, positions
                )
            self.edge(EdgeKind.SPECIFIES, id_, owner)
            ids.append(id_)
        return ids

    def graph(self) -> Graph:
        """Return the collected nodes and edges, with the outline's items and steps."""
        steps = list(self.outline.steps.values())
        for before, after in pairwise(steps):
            self.edge(EdgeKind.PRECEDES, before.id, after.id)
        for step in steps:
            for kind, mentions in ((EdgeKind.MAKES, step.makes), (EdgeKind.USES, step.uses)):
                for mention in mentions:
                    self.edge(kind, step.id, mention)
        return Graph([*self.outline.mentions.values(), *steps, *self.nodes.values()], list(self.edges.values()))
