"""Builds the web app and serves it."""

import mimetypes
import socket
from collections.abc import AsyncIterator, Callable, Collection
from contextlib import asynccontextmanager
from typing import Any

from fastapi import FastAPI
from fastapi.responses import FileResponse, JSONResponse
from fastapi.staticfiles import StaticFiles

from fmeagraph import BadInput, __version__
from fmeagraph.web import api, file_routes, query_routes
from fmeagraph.web.errors import add_handlers
from fmeagraph.web.guard import Guard, is_loopback
from fmeagraph.web.pages import documents, home, linking, lists, questions, sessions, structure
from fmeagraph.web.pool import Pool
from fmeagraph.web.rendering import STATIC, graph_library

__all__ = ["create_app", "serve"]


def create_app(db: str | None, *, shared: bool = False, hosts: Collection[str] = ()) -> FastAPI:
    """Build the web app.

    Set ``shared`` if other computers can reach it. ``hosts`` are the host names that it accepts.
    """
    pool = Pool(db)
    with pool.borrow() as repo:
        needs_users = (shared or bool(hosts)) and not repo.users()
    if needs_users:
        pool.close()
        raise BadInput(
            "Other computers can reach this server, so it needs users. "
            "Add one with: fmeagraph user add NAME --role editor"
        )

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        yield
        pool.close()

    # Windows reads MIME types from its registry, which is often wrong. A browser would then reject the files.
    for kind, ending in (("text/javascript", ".js"), ("text/css", ".css"), ("image/svg+xml", ".svg")):
        mimetypes.add_type(kind, ending)
    # FastAPI's own documentation pages are disabled, because they load code from a CDN.
    app = FastAPI(title="fmeagraph", version=__version__, docs_url=None, redoc_url=None, lifespan=lifespan)
    app.state.pool = pool
    add_handlers(app)
    for router in (*api.routers(), query_routes.router, file_routes.router):
        app.include_router(router)
    for module in (home, documents, structure, questions, linking, lists, sessions):
        app.include_router(module.router, include_in_schema=False)
    app.add_api_route("/healthz", lambda: JSONResponse({"status": "ok"}), include_in_schema=False)
    app.add_api_route("/static/vis-network.js", lambda: FileResponse(graph_library()), include_in_schema=False)
    app.mount("/static", StaticFiles(directory=STATIC))
    app.add_middleware(Guard, pool=pool, shared=shared or bool(hosts), hosts=hosts)
    app.openapi = _with_tokens(app.openapi)  # type: ignore[method-assign]
    return app


def _with_tokens(describe: Callable[[], dict[str, Any]]) -> Callable[[], dict[str, Any]]:
    """Wrap the OpenAPI generator, so that the document declares bearer tokens."""

    def described() -> dict[str, Any]:
        schema = describe()
        schema["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        return schema | {"security": [{"token": []}, {}]}

    return described


def serve(db: str | None, host: str, port: int, hosts: Collection[str], started: Callable[[str], None]) -> None:
    """Serve until interrupted. ``started`` is called with the server's address."""
    import uvicorn

    app = create_app(db, shared=not is_loopback(host), hosts=hosts)
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        app.state.pool.close()
        raise BadInput(f"Cannot listen on {host} port {port} ({error.strerror}). Try another --port.") from error
    with listener:
        started(f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/")
        uvicorn.Server(uvicorn.Config(app, log_level="warning", server_header=False, ws="none")).run([listener])
