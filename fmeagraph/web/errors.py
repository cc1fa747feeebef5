"""Turns errors into responses: JSON for the API, and an HTML page for browsers."""

from dataclasses import asdict, dataclass

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse, Response
from starlette.exceptions import HTTPException

from fmeagraph import Ambiguous, BadInput, FmeaGraphError, NotFound, Stale, StoreError
from fmeagraph.web.rendering import render, without_commands

__all__ = ["Error", "add_handlers", "error_response"]

_PROBLEMS_SHOWN = 5
_STATUSES = {
    Ambiguous: (400, "ambiguous"),
    BadInput: (400, "bad_input"),
    NotFound: (404, "not_found"),
    Stale: (409, "stale"),
    StoreError: (503, "store"),
}
_CODES = {
    400: "bad_input",
    401: "sign_in",
    403: "forbidden",
    404: "not_found",
    413: "too_large",
    429: "too_many",
    500: "fault",
}


@dataclass(frozen=True)
class Error:
    """An API error. ``error`` is a code for scripts. ``message`` explains the cause and what to do."""

    error: str
    message: str


def error_response(request: Request, status: int, message: str, code: str = "") -> Response:
    """Return the error as JSON for an API request, or as an HTML page for any other request."""
    # A lone surrogate in what the client sent cannot be encoded.
    message = message.encode(errors="replace").decode()
    if request.scope["path"].startswith(("/api/", "/openapi.json")):
        headers = {"WWW-Authenticate": "Bearer"} if status == 401 else None
        return JSONResponse(asdict(Error(code or _CODES.get(status, "refused"), message)), status, headers)
    visitor = getattr(request.state, "visitor", None)
    return HTMLResponse(render("error.html", status=status, message=message, visitor=visitor, here=""), status)


def add_handlers(app: FastAPI) -> None:
    """Register the exception handlers."""

    @app.exception_handler(FmeaGraphError)
    def expected_error(request: Request, error: FmeaGraphError) -> Response:
        status, code = next((each for kind, each in _STATUSES.items() if isinstance(error, kind)), (400, "bad_input"))
        return error_response(request, status, without_commands(str(error)), code)

    @app.exception_handler(RequestValidationError)
    def invalid_request(request: Request, error: RequestValidationError) -> Response:
        problems = [
            f"{'.'.join(map(str, each['loc'][1:])) or 'the body'}: {each['msg']}"
            for each in error.errors()[:_PROBLEMS_SHOWN]
        ]
        return error_response(request, 400, "; ".join(problems) + ".")

    @app.exception_handler(HTTPException)
    def http_error(request: Request, error: HTTPException) -> Response:
        response = error_response(request, error.status_code, error.detail)
        response.headers.update(error.headers or {})
        return response

    @app.exception_handler(Exception)
    def internal_error(request: Request, error: Exception) -> Response:
        return error_response(
            request, 500, "Internal error in fmeagraph. Unfinished changes were undone. Please report this."
        )
