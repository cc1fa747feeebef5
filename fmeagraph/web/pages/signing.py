"""Signing in and out."""

import re
import threading
import time
from typing import Annotated

from fastapi import APIRouter, Form
from fastapi.responses import HTMLResponse, RedirectResponse, Response

from fmeagraph.web.context import Visit
from fmeagraph.web.guard import COOKIE

__all__ = ["router"]

router = APIRouter()

_TRIES, _WINDOW_SECONDS = 5, 60
_OWN_PAGE = re.compile(r"/(?![/\\])[!-~]*")

# A password takes time and memory to check on purpose, so only a few are checked at once.
_checking = threading.Semaphore(2)
_lock = threading.Lock()
_tried: list[tuple[float, str, str]] = []


def _may_try(attempt: tuple[float, str, str]) -> bool:
    """Counted by name and address, so that a stranger cannot lock a user out."""
    with _lock:
        _tried[:] = [each for each in _tried if each[0] > attempt[0] - _WINDOW_SECONDS]
        allowed = sum(each[1:] == attempt[1:] for each in _tried) < _TRIES
        _tried.extend([attempt] * allowed)
    return allowed


@router.get("/sign-in")
def sign_in_page(visit: Visit, next: str = "/") -> HTMLResponse:
    return visit.page("sign_in.html", next=next, message="")


@router.post("/sign-in")
def sign_in(
    visit: Visit,
    name: Annotated[str, Form()] = "",
    password: Annotated[str, Form()] = "",
    next: Annotated[str, Form()] = "/",
) -> Response:
    attempt = (time.monotonic(), name[:100], visit.request.client.host if visit.request.client else "")
    session, allowed = None, _may_try(attempt)
    if allowed:
        with _checking:
            session = visit.repo.sign_in(name, password)
    if session is None:
        page = visit.page(
            "sign_in.html",
            next=next,
            message="The name or the password is wrong." if allowed else "Too many tries. Wait a minute.",
        )
        page.status_code = 401 if allowed else 429
        return page
    with _lock:
        _tried[:] = [each for each in _tried if each[1:] != attempt[1:]]
    response = RedirectResponse(next if _OWN_PAGE.fullmatch(next) else "/", 303)
    response.set_cookie(COOKIE, session, httponly=True, samesite="lax", secure=visit.request.url.scheme == "https")
    return response


@router.post("/sign-out")
def sign_out() -> Response:
    response = RedirectResponse("/sign-in", 303)
    response.delete_cookie(COOKIE)
    return response
