"""Repositories for the web app's threads, and the answers that they have already given."""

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

_REMEMBERED = 48


class Pool:
    """Each request borrows a connection of its own, so a long one does not hold up the rest."""

    def __init__(self, db: str | None) -> None:
        self._db = db
        self._idle = [FrontEndRepository(db)]
        # The search index is large, so searches share one.
        self.searcher = FrontEndRepository(db)
        self._lock = threading.Lock()
        self._answers: OrderedDict[Hashable, tuple[Hashable, Future[Any]]] = OrderedDict()
        self._by_document: dict[str, dict[Any, Any]] = {}

    @contextmanager
    def borrow(self, user: str | None = None) -> Iterator[FrontEndRepository]:
        """A repository that records changes under a user's name, or with none under the server's."""
        with self._lock:
            repo = self._idle.pop() if self._idle else None
        repo = repo or FrontEndRepository(self._db)
        try:
            with repo.acting_as(user):
                yield repo
        finally:
            with self._lock:
                self._idle.append(repo)

    def remembered(self, repo: FrontEndRepository, name: Hashable, work: Callable[[], T]) -> T:
        """An answer, worked out once for each state of the repository, however many ask at the same time."""
        # What is overdue depends on the day.
        state = (repo.stamp(), datetime.date.today())
        with self._lock:
            known = self._answers.get(name)
            future: Future[T] = known[1] if known and known[0] == state else Future()
            fresh = not known or future is not known[1]
            self._answers[name] = (state, future)
            self._answers.move_to_end(name)
            while len(self._answers) > _REMEMBERED:
                self._answers.popitem(last=False)
        if fresh:
            try:
                future.set_result(work())
            except BaseException as error:
                future.set_exception(error)
                with self._lock:
                    self._answers.pop(name, None)
        return future.result()

    def by_document(self, repo: FrontEndRepository, name: str, work: Callable[[str], T]) -> list[T]:
        """An answer for each document. It rests on no other, so an edit costs only that document's."""

        def answers() -> list[T]:
            known, settings = self._by_document.get(name, {}), (tuple(repo.settings()), datetime.date.today())
            states = [(id_, digest, settings) for id_, digest in repo.digests().items()]
            fresh = {state: known[state] if state in known else work(state[0]) for state in states}
            if repo.stamp() == stamp:  # Otherwise an answer may be of a later state than its digest.
                self._by_document[name] = fresh
            return list(fresh.values())

        stamp = repo.stamp()
        return self.remembered(repo, name, answers)

    def ask(self, repo: FrontEndRepository, method: str, *args: Hashable, **kwargs: Hashable) -> Any:
        """What a method that only reads returns."""
        return self.remembered(
            repo, (method, args, *sorted(kwargs.items())), lambda: getattr(repo, method)(*args, **kwargs)
        )

    def close(self) -> None:
        """Let go of the repository."""
        for repo in (*self._idle, self.searcher):
            repo.close()
