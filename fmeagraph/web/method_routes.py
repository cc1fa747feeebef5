"""Builds an HTTP route from the signature and docstring of a ``Repository`` method, so that the two always agree."""

import inspect
import re
import types
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Generic, NamedTuple, TypeVar, get_args, get_origin, get_type_hints

from fastapi import APIRouter, Body, Path, Query
from fastapi.responses import JSONResponse
from pydantic import BaseModel, ConfigDict, Field, create_model, model_validator

from fmeagraph import Repository
from fmeagraph.model.results import to_json
from fmeagraph.web.context import CurrentContext
from fmeagraph.web.docstrings import parse_docstring

__all__ = ["Limit", "Offset", "Page", "Strict", "expose"]

T = TypeVar("T")

_MAX_PAGE_SIZE = 1000
_DEFAULT_PAGE_SIZE = 100
_BUILT_IN_LISTS = ("scales", "rate", "rules", "queries")
"""The methods that have results before the first import."""

_Integer = Annotated[int, Field(ge=-(2**31), le=2**31)]
_FiniteFloat = Annotated[float, Field(allow_inf_nan=False)]
Limit = Annotated[int, Query(ge=1, le=_MAX_PAGE_SIZE, description="The maximum number of results.")]
Offset = Annotated[int, Query(ge=0, le=10**8, description="The number of results to skip.")]


class _Parameter(NamedTuple):
    """A parameter of a route. It is required if its default is ``...``."""

    hint: Any
    default: Any = ...

    def annotated(self, metadata: object) -> "_Parameter":
        return self._replace(hint=Annotated[self.hint, metadata])


_PAGING = {"limit": _Parameter(Limit, _DEFAULT_PAGE_SIZE), "offset": _Parameter(Offset, 0)}


@dataclass(frozen=True)
class Page(Generic[T]):
    """One page of a list. Request a higher ``offset`` to get the next page."""

    items: list[T]
    total: int
    offset: int
    limit: int


class Strict(BaseModel):
    """A request body that refuses unknown fields and invalid Unicode."""

    model_config = ConfigDict(extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _check_unicode(cls, body: object) -> object:
        try:
            _encode_all_text(body)
        except UnicodeError:
            raise ValueError("it contains invalid Unicode (half of a surrogate pair)") from None
        return body


def _encode_all_text(value: object) -> None:
    """Raise ``UnicodeError`` if any key or text in a JSON value cannot be encoded as UTF-8."""
    if isinstance(value, str):
        value.encode()
    elif isinstance(value, dict):
        for each in (*value, *value.values()):
            _encode_all_text(each)
    elif isinstance(value, list):
        for each in value:
            _encode_all_text(each)


def expose(router: APIRouter, verb: str, path: str, name: str) -> None:
    """Add a route that calls the method ``name``.

    Arguments that are not in the path go in the query of a GET or DELETE, and otherwise in a JSON body.
    """
    method = getattr(Repository, name)
    docstring, returns = parse_docstring(method), get_type_hints(method)["return"]
    arguments, in_path = _arguments_of(method), re.findall(r"{(\w+)}", path)
    paged = verb == "GET" and get_origin(returns) is list
    # A search has its own limit, which is set from the page that is requested.
    is_search = arguments.pop("limit", None) is not None
    empty_before_import = paged and not in_path and name not in _BUILT_IN_LISTS

    def route(
        context: CurrentContext, body: BaseModel | None = None, limit: int = 0, offset: int = 0, **given: Any
    ) -> JSONResponse:
        given |= dict(body or {})
        if empty_before_import and not context.repo.exists():
            result = []
        elif is_search:
            result = getattr(context.pool.searcher, name)(**given, limit=min(offset + limit, _MAX_PAGE_SIZE))
        elif verb == "GET":
            hashable = {each: tuple(value) if isinstance(value, list) else value for each, value in given.items()}
            result = context.cached_call(name, **hashable)
        else:
            result = getattr(context.repo, name)(**given)
        return JSONResponse(
            to_json(Page(result[offset : offset + limit], len(result), offset, limit) if paged else result)
        )

    parameters = {
        "context": _Parameter(CurrentContext),
        **_route_parameters(name, verb, in_path, arguments, docstring.arguments),
    }
    _set_signature(route, parameters | _PAGING if paged else parameters)
    router.add_api_route(
        path,
        route,
        methods=[verb],
        operation_id=name,
        name=name,
        summary=docstring.summary,
        description=docstring.description,
        response_description=docstring.returns,
        response_model=Page[get_args(returns)[0]] if paged else returns,  # type: ignore[misc]
    )


def _arguments_of(method: Callable[..., object]) -> dict[str, _Parameter]:
    """Return a method's arguments, with types and defaults that JSON can express."""
    hints, arguments = get_type_hints(method), {}
    for each in list(inspect.signature(method).parameters.values())[1:]:
        if each.name == "based_on":  # Over HTTP, an edit must give the revision that it is based on.
            arguments[each.name] = _Parameter(_Integer)
        elif each.default is each.empty:
            arguments[each.name] = _Parameter(_json_type(hints[each.name]))
        else:
            arguments[each.name] = _Parameter(_json_type(hints[each.name]), [] if each.default == () else each.default)
    return arguments


def _json_type(hint: Any) -> Any:
    """Convert an argument's type to one that JSON can express, with limits on numbers."""
    options = get_args(hint) if isinstance(hint, types.UnionType) else (hint,)
    for option in options:
        if get_origin(option) is Iterable:
            return list[get_args(option)[0]]  # type: ignore[misc]
        if get_origin(option) is Mapping:
            cells = dict[str, str | int | _FiniteFloat | None] if get_args(option)[1] is object else option
            return cells | None if type(None) in options else cells
    for plain, bounded in ((int, _Integer), (float, _FiniteFloat)):
        if set(options) <= {plain, type(None)}:
            return bounded | None if type(None) in options else bounded
    return hint


def _route_parameters(
    name: str, verb: str, in_path: Iterable[str], arguments: Mapping[str, _Parameter], descriptions: Mapping[str, str]
) -> dict[str, _Parameter]:
    """Put each argument, with its description, in the path, the query or the body."""
    parameters = {each: arguments[each].annotated(Path(description=descriptions.get(each))) for each in in_path}
    others = [each for each in arguments if each not in parameters]
    if verb in ("GET", "DELETE"):
        parameters |= {each: arguments[each].annotated(Query(description=descriptions.get(each))) for each in others}
    elif others:
        fields: dict[str, Any] = {
            each: tuple(arguments[each].annotated(Field(description=descriptions.get(each)))) for each in others
        }
        model = create_model(name.title().replace("_", "") + "Request", __base__=Strict, **fields)
        parameters["body"] = _Parameter(model).annotated(Body())
    return parameters


def _set_signature(route: Callable[..., object], parameters: Mapping[str, _Parameter]) -> None:
    """Set the signature from which FastAPI reads a route's parameters."""
    kind, empty = inspect.Parameter.KEYWORD_ONLY, inspect.Parameter.empty
    route.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
        [
            inspect.Parameter(name, kind, annotation=hint, default=empty if default is ... else default)
            for name, (hint, default) in parameters.items()
        ]
    )
