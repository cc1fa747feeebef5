"""Queries and validates the graph, and converts it for networkx, rdflib and pyvis."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, cast

from fmeagraph.api.base import PathLike
from fmeagraph.api.questions import Questions
from fmeagraph.model.errors import BadInput
from fmeagraph.model.results import NamedQuery, QueryResult, Violation
from fmeagraph.store import is_file
from fmeagraph.workflows.state import is_up_to_date

if TYPE_CHECKING:
    import networkx
    import pyvis.network  # type: ignore[import-untyped]
    import rdflib

    from fmeagraph.query.catalogue import Query
    from fmeagraph.store.neo4j.store import Neo4jStore

__all__ = ["GraphAccess"]

_MAX_SECONDS, _MAX_ROWS = 86_400, 10_000_000


class GraphAccess(Questions):
    """The methods of ``Repository`` that give direct access to the graph."""

    def queries(self) -> list[NamedQuery]:
        """List the named queries that ``query`` can run. The repository does not need to exist.

        Returns:
            Each query's name, the question that it answers, and its parameters.

        Example:
            >>> [each.name for each in repo.queries() if each.parameters]
            ['common-causes', 'controls', 'parts', 'root-causes', 'similar', 'trace', 'uncontrolled']
        """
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
        """Run a named query, or your own SPARQL or Cypher. A query cannot change the repository.

        Give exactly one of ``name``, ``sparql`` and ``cypher``.

        Args:
            name: The name of a query from ``queries``.
            parameters: The values of the query's parameters, by name.
            sparql: The text of a SPARQL query.
            cypher: The text of a Cypher query. This needs a Neo4j repository.
            as_sparql: On Neo4j, run a named query in SPARQL. By default it runs in Cypher, on the server.
            seconds: The time limit, up to 86,400.
            limit: The maximum number of rows, up to 10,000,000.

        Returns:
            The columns and rows, and whether more rows were left out.

        Raises:
            BadInput: An argument, a parameter or the query is not valid, or the query needs too much time or memory.
            NotFound: No query has the name, or no failure or item matches a parameter.
            Ambiguous: Several failures or items match a parameter.
            FmeaGraphError: The process that runs SPARQL cannot be started.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> sparql = '''PREFIX fg: <urn:fmeagraph:ontology:>
            ...     SELECT ?name WHERE { ?document fg:kind "machinery" ; fg:text ?name } ORDER BY ?name'''
            >>> repo.query(sparql=sparql).rows
            (('HOT PRESS HP-2',), ('MF-304 Machining centre MC-4',))
        """
        from fmeagraph.query.catalogue import named_query, parse_user_query
        from fmeagraph.query.inputs import queried_graph
        from fmeagraph.query.parameters import bind
        from fmeagraph.query.sparql import run_sparql

        if [name, sparql, cypher].count(None) != 2:
            raise BadInput("Give one of: a query's name, --sparql or --cypher. For the names: fmeagraph query --list")
        if not (0 < seconds <= _MAX_SECONDS and 0 < limit <= _MAX_ROWS):
            raise BadInput(f"--seconds must be above 0 and at most {_MAX_SECONDS:,}, and --limit 1 to {_MAX_ROWS:,}.")
        if as_sparql and cypher is not None:
            raise BadInput("--as-sparql chooses the language of a named query. Leave it out with --cypher.")
        store, given, on_neo4j = self._store, parameters or {}, not is_file(self._address)
        if cypher is not None and not on_neo4j:
            raise BadInput("Cypher needs a Neo4j repository. On this one, use a named query or --sparql.")
        if name is None:
            query = parse_user_query(cypher or sparql or "", cypher=cypher is not None)
        else:
            query = named_query(name, cypher=on_neo4j and not as_sparql)
        if query.is_cypher:
            return self._run_cypher(query, given, seconds, limit)
        graph = self._read(lambda: queried_graph(store, query, bind(store, query, given, self.similar)))
        return run_sparql(graph, query.text, seconds, limit)

    def _run_cypher(
        self, query: Query, given: Mapping[str, str | int | float], seconds: float, limit: int
    ) -> QueryResult:
        """Look up the parameters and run the query in one transaction, so that both see the same data."""
        from fmeagraph.query.inputs import needed_values
        from fmeagraph.query.parameters import bind

        store = cast("Neo4jStore", self._store)

        def work() -> QueryResult:
            values = bind(store, query, given, self.similar) | needed_values(store, query)
            columns, rows = store.cypher(query.text, values, seconds, limit + 1)
            return QueryResult(tuple(columns), tuple(map(tuple, rows[:limit])), len(rows) > limit)

        with self._lock:
            # _read is not used: Cypher sees only committed data, so an interrupted import must be committed first.
            while not (result := store.read(lambda: work() if is_up_to_date(store) else None)):
                self._write(lambda: None)
            return result

    def validate(self, file: PathLike | None = None) -> list[Violation]:
        """Check the graph against the SHACL shapes of the ontology.

        Args:
            file: A Turtle or JSON-LD file to check instead of the repository.

        Returns:
            The violations. The list is empty if the graph is valid.

        Raises:
            BadInput: The file cannot be read as RDF, or does not use the fmeagraph ontology.
            StoreError: No file is given, and the repository is missing or cannot be read.

        Example:
            >>> repo.validate(repo.export("piston.ttl", "DF-112").file)
            []
            >>> from pathlib import Path
            >>> _ = Path("bad.ttl").write_text("<urn:fmeagraph:id:x> a <urn:fmeagraph:ontology:Item> .")
            >>> [(each.id, each.property) for each in repo.validate("bad.ttl")]
            [('x', 'text')]
        """
        from fmeagraph.export.graph_files import whole_network
        from fmeagraph.export.rdf import describe, turtle_bytes
        from fmeagraph.query.shacl import file_violations, violations

        if file is not None:
            return file_violations(Path(file).expanduser())
        return violations(turtle_bytes(describe(self._read(lambda: whole_network(self._store)))))

    def to_networkx(self) -> networkx.MultiDiGraph[str]:
        """Return a copy of the whole graph for networkx.

        Returns:
            A directed multigraph with ids as nodes. The ``label`` of a node is its class, and that of an edge is its
            kind.

        Raises:
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> graph = repo.to_networkx()
            >>> (start,) = repo.trace("Spindle bearing preload lost").start
            >>> [(kind, graph.nodes[end]["text"]) for _, end, kind in graph.out_edges(start.id, data="label")]
            [('LEADS_TO', 'Spindle run-out too high')]
        """
        from fmeagraph.export.graph_files import whole_network
        from fmeagraph.export.graphml import networkx_graph

        return networkx_graph(self._read(lambda: whole_network(self._store)))

    def to_rdflib(self) -> rdflib.Graph:
        """Return a copy of the whole graph for rdflib.

        Returns:
            A graph with the same triples as a Turtle export of the whole repository. The prefixes ``fg``, ``id`` and
            ``xsd`` are bound.

        Raises:
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> graph = repo.to_rdflib()
            >>> sparql = 'SELECT ?mode { ?cause fg:text "Spindle bearing preload lost" ; fg:leadsTo/fg:text ?mode }'
            >>> [str(row.mode) for row in graph.query(sparql)]
            ['Spindle run-out too high']
        """
        from fmeagraph.export.rdflib_graph import rdflib_graph

        return self._read(lambda: rdflib_graph(self._store))

    def to_pyvis(self, start: str, *, down: bool = False, suggested: bool = False) -> pyvis.network.Network:
        """Draw a trace as a pyvis network, to show in a notebook or save as a page.

        Arrows point from cause to effect. Boxes and arrows that depend on an unconfirmed link are dashed.
        ``generate_html``, ``write_html`` and ``show`` give one self-contained page that makes no network request. The
        select and filter menus and the templates of pyvis are not used.

        Args:
            start: A failure, item or step: its id, or words from its name.
            down: Trace down to the root causes, instead of up to the end effects.
            suggested: Follow every unconfirmed link. By default, only the likely path to each further end is drawn.

        Returns:
            A directed network with a hierarchical layout. Each node has its failure's ``text``, ``item``, ``file``,
            ``sheet`` and ``row``, and ``confirmed``.

        Raises:
            NotFound: Nothing matches ``start``, or the item or step has no failures.
            Ambiguous: Several things match ``start``.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> network = repo.to_pyvis("Spindle bearing preload lost")
            >>> [network.nodes[-1][name] for name in ("text", "file", "row")]
            ['Vehicle needs far longer to stop', 'DFMEA Service Brake System.xlsx', 10]
            >>> network.write_html("trace.html")
        """
        from fmeagraph.export.pyvis_network import pyvis_network

        return pyvis_network(self.trace(start, down=down, suggested=suggested))
