"""Prepares a query's input: the whole graph for SPARQL, or the computed values that a Cypher query needs."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from fmeagraph.export.graph_files import whole_network
from fmeagraph.export.rdf import describe, turtle_bytes
from fmeagraph.export.whole_graph import match_arcs, special_properties
from fmeagraph.model.export_graph import Id, Vertex, non_empty
from fmeagraph.model.graph import Action
from fmeagraph.query.catalogue import Need, Query
from fmeagraph.query.sparql import PARAMETER
from fmeagraph.search.lessons import LESSONS_BY_FAILURE
from fmeagraph.settings import coverage_of
from fmeagraph.store import Store
from fmeagraph.structure.document_map import STOP_REASONS
from fmeagraph.text.placeholders import declines_action, is_placeholder

__all__ = ["needed_values", "queried_graph"]


def queried_graph(store: Store, query: Query, values: Mapping[str, Any]) -> bytes:
    """Return the graph as Turtle. Parameters are added as triples, so they are never inserted into the query text."""
    network = whole_network(store, coverage=Need.COVERAGE in query.needs)
    if Need.PLACEHOLDERS in query.needs:
        values = {**values, Need.PLACEHOLDERS.value: _placeholders(store)}
    network.vertices.extend(vertex for name, value in values.items() for vertex in _parameter(name, value))
    return turtle_bytes(describe(network))


def _parameter(name: str, value: Any) -> Iterator[Vertex]:
    values = list(value) if isinstance(value, list) else [value]
    for index, each in enumerate(values):
        if isinstance(each, dict):
            values[index] = Id(f"hit-{name}-{index}")
            yield Vertex(values[index], "Hit", each)
    yield Vertex(PARAMETER + name, "Parameter", non_empty(value=values))


def needed_values(store: Store, query: Query) -> dict[str, Any]:
    """Compute each value that a Cypher query ``needs``, as a parameter of the same name."""
    sources: dict[str, Callable[[], object]] = {
        Need.COVERAGE: lambda: _coverage(store),
        Need.LESSONS: lambda: store.entries(LESSONS_BY_FAILURE),
        Need.PLACEHOLDERS: lambda: _placeholders(store),
        Need.STOP_REASONS: lambda: store.entries(STOP_REASONS),
    }
    return {name: sources[name]() for name in query.needs}


def _placeholders(store: Store) -> list[str]:
    """Return the texts in action cells that are not actions, such as "TBD" and "None: risk accepted"."""
    texts = {text for action in store.nodes_of(Action) for text in (action.text, action.taken)}
    return sorted(text for text in texts if is_placeholder(text) or declines_action(text))


def _coverage(store: Store) -> list[dict[str, Any]]:
    check = coverage_of(store)
    matches = defaultdict(list)
    for arc in match_arcs(check):
        matches[arc.target].append({"from": arc.source, **arc.properties})
    return [{"id": id_, **found, "matches": matches[id_]} for id_, found in special_properties(check).items()]
