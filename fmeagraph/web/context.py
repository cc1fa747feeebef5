"""The context that each route receives: a repository, cached reads, paging and template rendering."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Generic, TypeVar
from urllib.parse import urlencode

from fastapi import Depends, Request
from fastapi.responses import HTMLResponse

from fmeagraph import DocumentInfo, NotFound
from fmeagraph.front_end import FrontEndRepository
from fmeagraph.model.errors import NoRepository
from fmeagraph.web.pool import Pool
from fmeagraph.web.rendering import render

__all__ = ["Context", "CurrentContext", "Paged"]

T = TypeVar("T")

_PAGE_SIZE = 50


@dataclass(frozen=True)
class Paged(Generic[T]):
    """One page of a long list. ``number`` counts from 1."""

    items: Sequence[T]
    number: int
    pages: int
    total: int
    first: int


class Context:
    """The repository and the cache for one request."""

    def __init__(self, request: Request, pool: Pool, repo: FrontEndRepository) -> None:
        self.request, self.pool, self.repo = request, pool, repo

    def cached_call(self, method: str, *args: Hashable, **kwargs: Hashable) -> Any:
        """Call a read-only ``Repository`` method. The result is cached until the repository changes."""
        return self.pool.cached_result(self.repo, method, *args, **kwargs)

    def cached_list(self, method: str, *args: Hashable, **kwargs: Hashable) -> list[Any]:
        """Call and cache a method that returns a list. Return an empty list if the repository does not exist yet."""
        return list(self.cached_call(method, *args, **kwargs)) if self.repo.exists() else []

    def cached(self, name: Hashable, work: Callable[[], T]) -> T:
        """Return the result of ``work``, cached under ``name`` until the repository changes."""
        return self.pool.cached(self.repo, name, work)

    def document(self, id_: str) -> DocumentInfo:
        """Return the document with this id, or raise ``NotFound``."""
        for each in self.cached_list("documents"):
            if each.id == id_:
                assert isinstance(each, DocumentInfo)
                return each
        raise NotFound("There is no such document. It may have been removed.")

    def paged(self, items: Sequence[T], number: int, size: int = _PAGE_SIZE) -> Paged[T]:
        """Return one page of a list. A number past the end gives the last page."""
        pages = max(-(-len(items) // size), 1)
        number = min(max(number, 1), pages)
        return Paged(items[(number - 1) * size : number * size], number, pages, len(items), (number - 1) * size + 1)

    def page(self, template: str, **values: object) -> HTMLResponse:
        """Render a template as a response."""
        asked = dict(self.request.query_params)

        def query(**changes: object) -> str:
            """Return this page's query string with some parameters changed."""
            kept = {name: text for name, text in asked.items() if name not in ("page", "row", "part")}
            return "?" + urlencode({name: value for name, value in (kept | changes).items() if value not in (None, "")})

        visitor = getattr(self.request.state, "visitor", None)
        return HTMLResponse(
            render(template, visitor=visitor, here=self.request.url.path, asked=asked, query=query, **values)
        )


def _request_context(request: Request) -> Iterator[Context]:
    pool: Pool = request.app.state.pool
    visitor = getattr(request.state, "visitor", None)
    with pool.borrow(visitor.name if visitor else None) as repo:
        try:
            yield Context(request, pool, repo)
        except NoRepository as error:
            # A repository that does not exist yet is not a server error.
            raise NotFound("There are no documents yet. Import some documents first.") from error


CurrentContext = Annotated[Context, Depends(_request_context)]
