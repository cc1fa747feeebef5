"""Run a Cypher query from a file or a user, but only if the server's plan shows that it only reads the graph."""

import base64
import math
import re
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any, NamedTuple

import neo4j
from neo4j import exceptions, graph, spatial, time

from fmeagraph.model.errors import BadInput
from fmeagraph.store.neo4j.connection import Server

__all__ = ["Table", "run_query"]

# The server treats these operators as read-only, but they are not safe. Each has the reason to show.
_FORBIDDEN_OPERATORS = {
    "LoadCSV": "LOAD CSV can fetch addresses and files",
    "ProcedureCall": "a procedure can fetch addresses and files",
    "Show": "SHOW asks about the server",
    "Terminate": "it would stop other people's work",
    "Transaction": "it opens transactions of its own",
}
_PLUGIN_FUNCTIONS = "SHOW USER DEFINED FUNCTIONS YIELD name"


class Table(NamedTuple):
    """A query's result. The values can be serialised as JSON."""

    columns: list[str]
    rows: list[list[Any]]


def run_query(server: Server, text: str, parameters: Mapping[str, Any], seconds: float, limit: int | None) -> Table:
    """Validate a query's plan, and then run it in a read-only transaction with a time limit."""
    if not 0 < seconds < math.inf:  # To the server, 0 means no limit.
        raise BadInput(f"A query's time limit cannot be {seconds:g} seconds. Specify a number above 0.")
    try:
        with server.session(neo4j.READ_ACCESS) as session:
            functions = session.run(_PLUGIN_FUNCTIONS).value()
            with session.begin_transaction(timeout=seconds) as transaction:
                _validate_plan(transaction.run(f"EXPLAIN {text}", dict(parameters)).consume(), functions)
                result = transaction.run(text, dict(parameters))
                return Table(list(result.keys()), [[_to_json(value) for value in row] for row in islice(result, limit)])
    except exceptions.Neo4jError as error:
        code = error.code or ""
        if "TransactionTimedOut" in code:
            raise BadInput(
                f"The query was stopped at its limit of {seconds:g} s. Narrow it, or allow more time."
            ) from error
        if code.startswith("Neo.ClientError.") and ".Security." not in code:
            raise BadInput(f"Neo4j cannot run the query: {error.message}") from error
        raise


def _validate_plan(summary: neo4j.ResultSummary, functions: list[str]) -> None:
    """Raise BadInput if the plan does more than read the graph. ``functions`` are the names of plugins' functions."""
    if summary.query_type != "r" or not summary.plan:
        raise _rejection("it would change or administer the database")
    for step in _operators(summary.plan):
        for operator, cause in _FORBIDDEN_OPERATORS.items():
            if step["operatorType"].startswith(operator):
                raise _rejection(cause)
        # The plan shows each function call in a normalised form, however it was typed.
        details = str(step.get("args", {}).get("Details", "")).replace("`", "")
        for name in functions:
            if re.search(rf"(?<![\w.]){re.escape(name)}\(", details, re.IGNORECASE):
                raise _rejection(f"{name} is a plugin's function, and those can fetch addresses and files")
    if summary.database == "system":
        raise _rejection("it asks about the server")


def _rejection(cause: str) -> BadInput:
    return BadInput(f"The query was not run: {cause}. A query may only read the graph, with MATCH and RETURN.")


def _operators(plan: Mapping[str, Any]) -> Iterator[Mapping[str, Any]]:
    yield plan
    for child in plan.get("children", ()):
        yield from _operators(child)


def _to_json(value: Any) -> Any:
    """Convert a value from the driver to one that can be serialised as JSON."""
    match value:
        case graph.Node():
            return {"labels": sorted(value.labels), "properties": _to_json(dict(value))}
        case graph.Relationship():
            return {"type": value.type, "properties": _to_json(dict(value))}
        case graph.Path():
            return {"nodes": _to_json(value.nodes), "relationships": _to_json(value.relationships)}
        case time.Duration():
            return value.iso_format()
        case dict():
            return {name: _to_json(each) for name, each in value.items()}
        case list() | tuple() | spatial.Point():
            return [_to_json(each) for each in value]
        case bytes() | bytearray():
            return base64.b64encode(value).decode()
        case float() if not math.isfinite(value):
            return str(value)
        case None | str() | int() | float():
            return value
        case _:
            return str(value)
