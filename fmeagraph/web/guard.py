"""What every request must pass: its host, its origin, its size, and who sends it.

Access is decided here, by method and path, so a new route is closed until it is listed as open.
"""

import ipaddress
from collections.abc import Collection
from dataclasses import dataclass
from urllib.parse import quote, urlsplit

from fastapi import Request
from fastapi.responses import RedirectResponse, Response
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from fmeagraph import FmeaGraphError
from fmeagraph.web.errors import refusal
from fmeagraph.web.pool import Pool

__all__ = ["COOKIE", "OPEN", "READING_POSTS", "Guard", "Visitor", "is_loopback"]

COOKIE = "fmeagraph_session"
OPEN = ("/sign-in", "/healthz", "/static/")
READING_POSTS = ("/sign-out", "/api/v1/query")
"""These change nothing, so viewers may send them."""

MAX_UPLOAD, MAX_BODY = 101 * 2**20, 2**20
_UPLOADS = ("/api/v1/imports", "/api/v1/settings/")
_HEADERS = {
    # The graph library writes its own styles into the page.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


@dataclass(frozen=True)
class Visitor:
    """With no sign-in there is no ``name``, and changes are recorded under that of whoever runs the server."""

    name: str | None
    may_edit: bool


def is_loopback(host: str) -> bool:
    """Whether only this machine can reach an address."""
    try:
        return host.lower() == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def _host_of(header: str) -> str:
    try:
        return urlsplit(f"//{header}").hostname or ""
    except ValueError:
        return ""


class Guard:
    """``shared`` is whether others can reach the server. ``hosts`` are names for it beside the loopback ones."""

    def __init__(self, app: ASGIApp, pool: Pool, shared: bool, hosts: Collection[str]) -> None:
        self._app, self._pool, self._shared, self._hosts = app, pool, shared, {each.lower() for each in hosts}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        request, path = Request(scope), scope["path"]
        limit, seen = MAX_UPLOAD if path.startswith(_UPLOADS) else MAX_BODY, 0
        too_large = f"That is larger than {limit >> 20} MB, which is the limit."

        async def counted() -> Message:
            nonlocal seen
            message = await receive()
            if (seen := seen + len(message.get("body", b""))) > limit:
                raise HTTPException(413, too_large)
            return message

        async def headed(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS | {"Cache-Control": "no-cache" if path.startswith("/static/") else "no-store"})
            await send(message)

        stated = request.headers.get("content-length", "")
        refused = self._foreign(request) or await run_in_threadpool(self._unauthorised, request)
        if not refused and stated.isascii() and stated.isdigit() and int(stated[:20]) > limit:
            refused = refusal(request, 413, too_large)
        await (refused or self._app)(scope, counted, headed)

    def _foreign(self, request: Request) -> Response | None:
        """Another site's page can send requests here, and can make its own name point here."""
        host = request.headers.get("host", "")
        name = _host_of(host)
        if not (is_loopback(name) or name in self._hosts or (self._shared and not self._hosts)):
            return refusal(
                request, 400, "This server does not answer to that name. To allow it: serve --allow-host NAME"
            )
        if request.method not in ("GET", "HEAD"):
            site, origin = request.headers.get("sec-fetch-site"), request.headers.get("origin")
            if (
                site not in ("same-origin", "none")
                if site
                else origin is not None and origin.partition("://")[2] != host
            ):
                return refusal(request, 403, "Another site may not make changes here.")
        return None

    def _unauthorised(self, request: Request) -> Response | None:
        path = request.scope["path"]
        if path in OPEN or path.startswith(OPEN[-1]):
            return None
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        secret = token if scheme.lower() == "bearer" else request.cookies.get(COOKIE, "")
        try:
            with self._pool.borrow() as repo:
                user = repo.user_of(secret) if secret else None
                free = user is None and not self._shared and not repo.users()
        except FmeaGraphError as error:
            return refusal(request, 503, str(error), "store")
        if user is None and not free:
            if path.startswith(("/api/", "/openapi.json")) or request.method != "GET":
                return refusal(request, 401, "Sign in, or send a token as: Authorization: Bearer TOKEN")
            asked = f"{quote(path)}?{request.scope['query_string'].decode('latin-1')}".rstrip("?")
            return RedirectResponse(f"/sign-in?next={quote(asked, safe='')}", 303)
        request.state.visitor = visitor = Visitor(user.name, user.role == "editor") if user else Visitor(None, True)
        if request.method not in ("GET", "HEAD") and path not in READING_POSTS and not visitor.may_edit:
            return refusal(request, 403, "You are a viewer. Only editors can make changes.")
        return None
