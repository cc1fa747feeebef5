"""API routes that query or validate the whole graph.

Users cannot send their own Cypher, because it would run with the server's database permissions.
"""

import threading
from typing import Annotated

from fastapi import Body
from fastapi.responses import JSONResponse
from pydantic import Field

from fmeagraph import BadInput, QueryResult, Violation
from fmeagraph.model.results import to_json
from fmeagraph.web.api import new_router
from fmeagraph.web.context import CurrentContext
from fmeagraph.web.method_routes import Limit, Offset, Page, Strict

__all__ = ["router"]

router = new_router("Graph")

# Each running query keeps a copy of the graph in memory, and any viewer can start one.
_MAX_CONCURRENT_QUERIES = 2
_running = threading.Semaphore(_MAX_CONCURRENT_QUERIES)


class QueryRequest(Strict):
    """Specify either the `name` of a named query, or your own `sparql`."""

    name: str | None = None
    sparql: str | None = None
    parameters: dict[str, str | int | Annotated[float, Field(allow_inf_nan=False)]] | None = None
    seconds: float = Field(30, gt=0, le=60)
    limit: int = Field(10_000, ge=1, le=100_000)


@router.post("/query", operation_id="query", response_model=QueryResult, summary="Run a named query, or SPARQL.")
def query(context: CurrentContext, body: Annotated[QueryRequest, Body()]) -> JSONResponse:
    if (body.name is None) == (body.sparql is None):
        raise BadInput("Specify either name or sparql. /api/v1/queries lists the names.")
    with _running:
        return JSONResponse(to_json(context.repo.query(**dict(body))))


@router.get(
    "/validate",
    operation_id="validate",
    response_model=Page[Violation],
    summary="Check the graph against the SHACL shapes.",
)
def validate(context: CurrentContext, limit: Limit = 100, offset: Offset = 0) -> JSONResponse:
    with _running:
        found = context.cached_call("validate")
    return JSONResponse(to_json(Page(found[offset : offset + limit], len(found), offset, limit)))
