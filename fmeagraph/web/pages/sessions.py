"""Routes for signing in and out."""

import re
import threading
import time
from typing import Annotated

from fastapi import APIRouter, Form
from fastapi.responses import HTMLResponse, RedirectResponse, Response

from fmeagraph.web.context import CurrentContext
from fmeagraph.web.guard import COOKIE

__all__ = ["router"]

router = APIRouter()

_MAX_ATTEMPTS, _WINDOW_SECONDS = 5, 60
_LOCAL_PATH = re.compile(r"/(?![/\\])[!-~]*")

# Password hashing is deliberately slow and uses much memory, so only a few passwords are checked at once.
_MAX_CONCURRENT_CHECKS = 2
_checking = threading.Semaphore(_MAX_CONCURRENT_CHECKS)
_lock = threading.Lock()
_attempts: list[tuple[float, str, str]] = []


def _may_try(attempt: tuple[float, str, str]) -> bool:
    """Record a sign-in attempt, and return whether it is within the rate limit.

    Attempts are counted by name and address together, so that someone else cannot lock a user out.
    """
    with _lock:
        _attempts[:] = [each for each in _attempts if each[0] > attempt[0] - _WINDOW_SECONDS]
        allowed = sum(each[1:] == attempt[1:] for each in _attempts) < _MAX_ATTEMPTS
        if allowed:
            _attempts.append(attempt)
    return allowed


@router.get("/sign-in")
def sign_in_page(context: CurrentContext, next: str = "/") -> HTMLResponse:
    return context.page("sign_in.html", next=next, message="")


@router.post("/sign-in")
def sign_in(
    context: CurrentContext,
    name: Annotated[str, Form()] = "",
    password: Annotated[str, Form()] = "",
    next: Annotated[str, Form()] = "/",
) -> Response:
    attempt = (time.monotonic(), name[:100], context.request.client.host if context.request.client else "")
    session, allowed = None, _may_try(attempt)
    if allowed:
        with _checking:
            session = context.repo.sign_in(name, password)
    if session is None:
        page = context.page(
            "sign_in.html",
            next=next,
            message="The name or the password is wrong."
            if allowed
            else "Too many attempts. Wait one minute, and try again.",
        )
        page.status_code = 401 if allowed else 429
        return page
    with _lock:
        _attempts[:] = [each for each in _attempts if each[1:] != attempt[1:]]
    response = RedirectResponse(next if _LOCAL_PATH.fullmatch(next) else "/", 303)
    response.set_cookie(COOKIE, session, httponly=True, samesite="lax", secure=context.request.url.scheme == "https")
    return response


@router.post("/sign-out")
def sign_out() -> Response:
    response = RedirectResponse("/sign-in", 303)
    response.delete_cookie(COOKIE)
    return response
