"""A pool of repository connections for the web app's threads, with a shared cache of results."""

import datetime
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import Any, TypeVar

from fmeagraph.front_end import FrontEndRepository

__all__ = ["Pool"]

T = TypeVar("T")

_CACHE_SIZE = 48


class Pool:
    """Gives each request its own connection, so that a slow request does not block the others."""

    def __init__(self, db: str | None) -> None:
        self._db = db
        self._idle = [FrontEndRepository(db)]
        # The search index is large, so searches share one.
        self.searcher = FrontEndRepository(db)
        self._lock = threading.Lock()
        self._cache: OrderedDict[Hashable, tuple[Hashable, Future[Any]]] = OrderedDict()
        self._by_document: dict[str, dict[Any, Any]] = {}

    @contextmanager
    def borrow(self, user: str | None = None) -> Iterator[FrontEndRepository]:
        """Yield a repository that records changes as ``user``, or by default as the server's user."""
        with self._lock:
            repo = self._idle.pop() if self._idle else None
        repo = repo or FrontEndRepository(self._db)
        try:
            with repo.acting_as(user):
                yield repo
        finally:
            with self._lock:
                self._idle.append(repo)

    def cached(self, repo: FrontEndRepository, name: Hashable, work: Callable[[], T]) -> T:
        """Return the result of ``work``. It runs once for each state of the repository, even if called concurrently."""
        # The date is part of the key, because it decides which actions are overdue.
        state = (repo.stamp(), datetime.date.today())
        with self._lock:
            stored = self._cache.get(name)
            future: Future[T] = stored[1] if stored and stored[0] == state else Future()
            fresh = not stored or future is not stored[1]
            self._cache[name] = (state, future)
            self._cache.move_to_end(name)
            while len(self._cache) > _CACHE_SIZE:
                self._cache.popitem(last=False)
        if fresh:
            try:
                future.set_result(work())
            except BaseException as error:
                future.set_exception(error)
                with self._lock:
                    self._cache.pop(name, None)
        return future.result()

    def cached_per_document(self, repo: FrontEndRepository, name: str, work: Callable[[str], T]) -> list[T]:
        """Return the result of ``work`` for each document, cached separately.

        A result must depend only on its own document. After an edit, only that document's result is calculated again.
        """

        def results() -> list[T]:
            stored, settings = self._by_document.get(name, {}), (tuple(repo.settings()), datetime.date.today())
            states = [(id_, digest, settings) for id_, digest in repo.digests().items()]
            fresh = {state: stored[state] if state in stored else work(state[0]) for state in states}
            if repo.stamp() == stamp:  # Otherwise a result may be newer than its digest.
                self._by_document[name] = fresh
            return list(fresh.values())

        stamp = repo.stamp()
        return self.cached(repo, name, results)

    def cached_result(self, repo: FrontEndRepository, method: str, *args: Hashable, **kwargs: Hashable) -> Any:
        """Call a read-only ``Repository`` method, and cache the result."""
        return self.cached(
            repo, (method, args, *sorted(kwargs.items())), lambda: getattr(repo, method)(*args, **kwargs)
        )

    def close(self) -> None:
        """Close all connections."""
        for repo in (*self._idle, self.searcher):
            repo.close()
