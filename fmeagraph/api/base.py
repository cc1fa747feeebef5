"""What every part of the repository needs: its store, its user, and transactions."""

from __future__ import annotations

import getpass
import os
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Self, TypeVar

from fmeagraph.api.lock import Turn
from fmeagraph.model.progress import Progress
from fmeagraph.store import open_store
from fmeagraph.workflows.state import is_in_step, restamp

if TYPE_CHECKING:
    from fmeagraph.coverage.check import CoverageCheck
    from fmeagraph.model.documents import Document
    from fmeagraph.risk.scales import RatingScale
    from fmeagraph.search.similar import Searcher

__all__ = ["Base", "PathLike", "listed"]

T = TypeVar("T")
PathLike = str | os.PathLike[str]


def listed(ids: str | Iterable[str]) -> list[str]:
    """One id or several, each once."""
    return [ids] if isinstance(ids, str) else list(dict.fromkeys(ids))


class Base:
    """Opens and closes."""

    def __init__(
        self, db: PathLike | None = None, *, user: str | None = None, progress: Progress | None = None
    ) -> None:
        self._address = os.fspath(db or os.environ.get("FMEAGRAPH_DB") or "fmeagraph.db")
        self._store = open_store(self._address)
        self._user = user or os.environ.get("FMEAGRAPH_USER") or _login()
        self._lock = Turn(progress)
        self._searcher: Searcher | None = None
        try:
            self._store.exists()  # Refuses now a file that is not ours.
        except BaseException:
            self._store.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Let go of the repository."""
        with self._lock:
            self._store.close()

    def exists(self) -> bool:
        """Whether the repository has been created. The first import creates it."""
        with self._lock:
            return self._store.exists()

    def _read(self, work: Callable[[], T]) -> T:
        with self._lock:
            done = self._store.read(lambda: [work()] if is_in_step(self._store) else [])
            return done[0] if done else self._write(work)

    def _write(self, work: Callable[[], T], *, create: bool = False) -> T:
        """Change a repository, which must exist unless ``create``. An import that was cut short is finished first."""

        def in_step() -> T:
            if not is_in_step(self._store):
                from fmeagraph.workflows.rebuild import catch_up

                catch_up(self._store)
            restamp(self._store)
            return work()

        with self._lock:
            if not create:
                self._store.read(lambda: None)
            return self._store.write(in_step)

    def _document(self, words: str) -> Document:
        from fmeagraph.graph.lookup import find_document

        return find_document(self._store, words)

    def _scales(self) -> dict[str, RatingScale]:
        from fmeagraph.settings import scales_of

        with self._lock:
            return scales_of(self._store)

    def _coverage_check(self) -> CoverageCheck:
        from fmeagraph.settings import coverage_of

        return coverage_of(self._store)


def _login() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "unknown user"
