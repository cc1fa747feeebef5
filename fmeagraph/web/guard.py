"""Middleware that checks each request's host, origin, size and user.

All access is decided here, by method and path. A new route needs sign-in unless it is listed in ``OPEN``.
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
from fmeagraph.model.statuses import UserRole
from fmeagraph.web.errors import error_response
from fmeagraph.web.pool import Pool

__all__ = ["COOKIE", "OPEN", "READING_POSTS", "Guard", "Visitor", "is_loopback"]

COOKIE = "fmeagraph_session"
OPEN = ("/sign-in", "/healthz", "/static/")
READING_POSTS = ("/sign-out", "/api/v1/query")
"""POST routes that change nothing, so viewers may use them."""

MAX_UPLOAD, MAX_BODY = 101 * 2**20, 2**20
_READING_METHODS = ("GET", "HEAD")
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
    """The sender of a request. Without sign-in, ``name`` is None and changes are recorded as the server's user."""

    name: str | None
    may_edit: bool


def is_loopback(host: str) -> bool:
    """Return whether only this computer can reach an address."""
    try:
        return host.lower() == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def _host_of(header: str) -> str:
    try:
        return urlsplit(f"//{header}").hostname or ""
    except ValueError:
        return ""


def _is_cross_site(request: Request, host: str) -> bool:
    if site := request.headers.get("sec-fetch-site"):
        return site not in ("same-origin", "none")
    origin = request.headers.get("origin")
    return origin is not None and origin.partition("://")[2] != host


def _require_sign_in(request: Request) -> Response:
    """Redirect a request for a page to the sign-in page. Give any other request a 401 error."""
    path = request.scope["path"]
    if path.startswith(("/api/", "/openapi.json")) or request.method != "GET":
        return error_response(request, 401, "Sign in, or send a token as: Authorization: Bearer TOKEN")
    target = f"{quote(path)}?{request.scope['query_string'].decode('latin-1')}".rstrip("?")
    return RedirectResponse(f"/sign-in?next={quote(target, safe='')}", 303)


class Guard:
    """The middleware. Set ``shared`` if other computers can reach the server. ``hosts`` are its non-loopback names."""

    def __init__(self, app: ASGIApp, pool: Pool, shared: bool, hosts: Collection[str]) -> None:
        self._app, self._pool, self._shared, self._hosts = app, pool, shared, {each.lower() for each in hosts}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        request, path = Request(scope), scope["path"]
        limit, seen = MAX_UPLOAD if path.startswith(_UPLOADS) else MAX_BODY, 0
        too_large = f"The request is larger than the limit of {limit >> 20} MB."

        async def receive_limited() -> Message:
            nonlocal seen
            message = await receive()
            if (seen := seen + len(message.get("body", b""))) > limit:
                raise HTTPException(413, too_large)
            return message

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS | {"Cache-Control": "no-cache" if path.startswith("/static/") else "no-store"})
            await send(message)

        stated = request.headers.get("content-length", "")
        refused = self._check_origin(request) or await run_in_threadpool(self._check_access, request)
        if not refused and stated.isascii() and stated.isdigit() and int(stated[:20]) > limit:
            refused = error_response(request, 413, too_large)
        await (refused or self._app)(scope, receive_limited, send_with_headers)

    def _check_origin(self, request: Request) -> Response | None:
        """Reject an unknown host name (DNS rebinding) and a write from another site (cross-site request forgery)."""
        host = request.headers.get("host", "")
        name = _host_of(host)
        if not (is_loopback(name) or name in self._hosts or (self._shared and not self._hosts)):
            return error_response(
                request, 400, "This server does not accept that host name. To allow it: serve --allow-host NAME"
            )
        if request.method not in _READING_METHODS and _is_cross_site(request, host):
            return error_response(request, 403, "Changes from another website are not allowed.")
        return None

    def _check_access(self, request: Request) -> Response | None:
        """Identify the visitor. Return an error or a redirect if they may not make this request."""
        path = request.scope["path"]
        if path in OPEN or path.startswith(OPEN[-1]):
            return None
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        secret = token if scheme.lower() == "bearer" else request.cookies.get(COOKIE, "")
        try:
            with self._pool.borrow() as repo:
                user = repo.user_of(secret) if secret else None
                no_sign_in = user is None and not self._shared and not repo.users()
        except FmeaGraphError as error:
            return error_response(request, 503, str(error), "store")
        if user is None and not no_sign_in:
            return _require_sign_in(request)
        request.state.visitor = visitor = (
            Visitor(user.name, user.role == UserRole.EDITOR) if user else Visitor(None, True)
        )
        if request.method not in _READING_METHODS and path not in READING_POSTS and not visitor.may_edit:
            return error_response(request, 403, "You are a viewer. Only editors can make changes.")
        return None
