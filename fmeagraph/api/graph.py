"""The graph itself: queries, shapes and networkx."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, cast

from fmeagraph.api.base import PathLike
from fmeagraph.api.questions import Questions
from fmeagraph.model.errors import BadInput
from fmeagraph.model.results import NamedQuery, QueryResult, Violation
from fmeagraph.store import is_file
from fmeagraph.workflows.state import is_in_step

if TYPE_CHECKING:
    import networkx
    import pyvis.network  # type: ignore[import-untyped]
    import rdflib

    from fmeagraph.query.catalogue import Query
    from fmeagraph.store.neo4j.store import Neo4jStore

__all__ = ["OpenGraph"]

_MOST_SECONDS, _MOST_ROWS = 86_400, 10_000_000


class OpenGraph(Questions):
    """See ``Repository``."""

    def queries(self) -> list[NamedQuery]:
        """The named queries, with their parameters."""
        from fmeagraph.query.catalogue import named_queries

        return named_queries()

    def query(
        self,
        name: str | None = None,
        parameters: Mapping[str, str | int | float] | None = None,
        *,
        sparql: str | None = None,
        cypher: str | None = None,
        as_sparql: bool = False,
        seconds: float = 30,
        limit: int = 10_000,
    ) -> QueryResult:
        """Run a named query, or the text of your own. It only reads, and is stopped after some ``seconds``.

        On Neo4j a named query runs in Cypher, on the server, unless ``as_sparql``.
        """
        from fmeagraph.query.catalogue import named_query, own_query
        from fmeagraph.query.inputs import queried_graph
        from fmeagraph.query.parameters import bind
        from fmeagraph.query.sparql import run_sparql

        if [name, sparql, cypher].count(None) != 2:
            raise BadInput("Give one of: a query's name, --sparql or --cypher. For the names: fmeagraph query --list")
        if not (0 < seconds <= _MOST_SECONDS and 0 < limit <= _MOST_ROWS):
            raise BadInput(f"--seconds must be above 0 and at most {_MOST_SECONDS:,}, and --limit 1 to {_MOST_ROWS:,}.")
        if as_sparql and cypher is not None:
            raise BadInput("--as-sparql chooses the language of a named query. Leave it out with --cypher.")
        store, given, on_neo4j = self._store, parameters or {}, not is_file(self._address)
        if cypher is not None and not on_neo4j:
            raise BadInput("Cypher needs a Neo4j repository. On this one, use a named query or --sparql.")
        if name is None:
            query = own_query(cypher or sparql or "", cypher=cypher is not None)
        else:
            query = named_query(name, cypher=on_neo4j and not as_sparql)
        if query.is_cypher:
            return self._run_cypher(query, given, seconds, limit)
        graph = self._read(lambda: queried_graph(store, query, bind(store, query, given, self.similar)))
        return run_sparql(graph, query.text, seconds, limit)

    def _run_cypher(
        self, query: Query, given: Mapping[str, str | int | float], seconds: float, limit: int
    ) -> QueryResult:
        """The parameters and the answer rest on one state."""
        from fmeagraph.query.inputs import needed_values
        from fmeagraph.query.parameters import bind

        store = cast("Neo4jStore", self._store)

        def work() -> QueryResult:
            values = bind(store, query, given, self.similar) | needed_values(store, query)
            columns, rows = store.cypher(query.text, values, seconds, limit + 1)
            return QueryResult(tuple(columns), tuple(map(tuple, rows[:limit])), len(rows) > limit)

        with self._lock:
            # Not ``_read``: Cypher sees only what is committed, so an import that was cut short is finished first.
            while not (result := store.read(lambda: work() if is_in_step(store) else None)):
                self._write(lambda: None)
            return result

    def validate(self, file: PathLike | None = None) -> list[Violation]:
        """What breaks the SHACL shapes, in the repository or in a Turtle or JSON-LD file."""
        from fmeagraph.export.graph_files import whole_network
        from fmeagraph.export.rdf import describe, turtle_bytes
        from fmeagraph.query.shapes import file_violations, violations

        if file is not None:
            return file_violations(Path(file).expanduser())
        return violations(turtle_bytes(describe(self._read(lambda: whole_network(self._store)))))

    def to_networkx(self) -> networkx.MultiDiGraph[str]:
        """A copy of the whole graph, by id. Each node and edge has its class or kind as ``label``."""
        from fmeagraph.export.graph_files import whole_network
        from fmeagraph.export.graphml import networkx_graph

        return networkx_graph(self._read(lambda: whole_network(self._store)))

    def to_rdflib(self) -> rdflib.Graph:
        """Return a copy of the whole graph for rdflib, with the same triples and prefixes as the Turtle export."""
        from fmeagraph.export.rdflib_graph import rdflib_graph

        return self._read(lambda: rdflib_graph(self._store))

    def to_pyvis(self, start: str, *, down: bool = False, suggested: bool = False) -> pyvis.network.Network:
        """Return a trace as a pyvis network, to show in a notebook or save as a page."""
        from fmeagraph.export.pyvis_network import pyvis_network

        return pyvis_network(self.trace(start, down=down, suggested=suggested))
