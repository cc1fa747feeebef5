"""What a route is given: a repository, and ways to answer."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Generic, TypeVar
from urllib.parse import urlencode

from fastapi import Depends, Request
from fastapi.responses import HTMLResponse

from fmeagraph import DocumentInfo, NotFound, StoreError
from fmeagraph.front_end import FrontEndRepository
from fmeagraph.web.pool import Pool
from fmeagraph.web.rendering import render

__all__ = ["Context", "Paged", "Visit"]

T = TypeVar("T")


@dataclass(frozen=True)
class Paged(Generic[T]):
    """One page of a long list. ``number`` counts from 1."""

    items: Sequence[T]
    number: int
    pages: int
    total: int
    first: int


class Context:
    """One request."""

    def __init__(self, request: Request, pool: Pool, repo: FrontEndRepository) -> None:
        self.request, self.pool, self.repo = request, pool, repo

    def ask(self, method: str, *args: Hashable, **kwargs: Hashable) -> Any:
        """What a method that only reads returns, remembered until the repository changes."""
        return self.pool.ask(self.repo, method, *args, **kwargs)

    def listed(self, method: str, *args: Hashable, **kwargs: Hashable) -> list[Any]:
        """The same for a list, which is empty until there is a repository."""
        return list(self.ask(method, *args, **kwargs)) if self.repo.exists() else []

    def remembered(self, name: Hashable, work: Callable[[], T]) -> T:
        """Something that a page works out, remembered likewise."""
        return self.pool.remembered(self.repo, name, work)

    def document(self, id_: str) -> DocumentInfo:
        """The document with an id."""
        for each in self.listed("documents"):
            if each.id == id_:
                assert isinstance(each, DocumentInfo)
                return each
        raise NotFound("There is no such document. It may have been removed.")

    def paged(self, items: Sequence[T], number: int, size: int = 50) -> Paged[T]:
        """A page of a list; past its end, the last."""
        pages = max(-(-len(items) // size), 1)
        number = min(max(number, 1), pages)
        return Paged(items[(number - 1) * size : number * size], number, pages, len(items), (number - 1) * size + 1)

    def page(self, template: str, **values: object) -> HTMLResponse:
        """A page, or part of one."""
        asked = dict(self.request.query_params)

        def query(**changes: object) -> str:
            """This page's address with other parameters."""
            kept = {name: text for name, text in asked.items() if name not in ("page", "row", "part")}
            return "?" + urlencode({name: value for name, value in (kept | changes).items() if value not in (None, "")})

        visitor = getattr(self.request.state, "visitor", None)
        return HTMLResponse(
            render(template, visitor=visitor, here=self.request.url.path, asked=asked, query=query, **values)
        )


def _visit(request: Request) -> Iterator[Context]:
    pool: Pool = request.app.state.pool
    visitor = getattr(request.state, "visitor", None)
    with pool.borrow(visitor.name if visitor else None) as repo:
        try:
            yield Context(request, pool, repo)
        except StoreError as error:
            # That nothing has been imported yet is no failure of the server's.
            if str(error).startswith("There is no repository"):
                raise NotFound("There are no documents yet. Import some first.") from error
            raise


Visit = Annotated[Context, Depends(_visit)]
