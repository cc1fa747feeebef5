"""Opens a repository's store, and runs the transactions that all the other methods use."""

from __future__ import annotations

import getpass
import os
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Self, TypeVar

from fmeagraph.api.lock import RepositoryLock
from fmeagraph.model.progress import Progress
from fmeagraph.store import open_store
from fmeagraph.workflows.state import is_up_to_date, renew_stamp

if TYPE_CHECKING:
    from fmeagraph.coverage.check import CoverageCheck
    from fmeagraph.model.documents import Document
    from fmeagraph.risk.scales import RatingScale
    from fmeagraph.search.similar import Searcher

__all__ = ["Base", "PathLike", "unique_ids"]

T = TypeVar("T")
PathLike = str | os.PathLike[str]


def unique_ids(ids: str | Iterable[str]) -> list[str]:
    """Return one id or several as a list, without duplicates."""
    return [ids] if isinstance(ids, str) else list(dict.fromkeys(ids))


class Base:
    """Base class of every part of ``Repository``."""

    def __init__(
        self, db: PathLike | None = None, *, user: str | None = None, progress: Progress | None = None
    ) -> None:
        self._address = os.fspath(db or os.environ.get("FMEAGRAPH_DB") or "fmeagraph.db")
        self._store = open_store(self._address)
        self._user = user or os.environ.get("FMEAGRAPH_USER") or _login_name()
        self._lock = RepositoryLock(progress)
        self._searcher: Searcher | None = None
        try:
            self._store.exists()  # Fail early if the file is not a repository.
        except BaseException:
            self._store.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the repository. It cannot be used afterwards. A ``with`` block calls this for you.

        Example:
            >>> repo.close()
            >>> with fmeagraph.open("demo.db") as reopened:
            ...     len(reopened.documents())
            19
        """
        with self._lock:
            self._store.close()

    def exists(self) -> bool:
        """Check whether the repository has been created. The first import creates it.

        Returns:
            True if the repository exists.

        Raises:
            StoreError: The repository is closed or cannot be read.

        Example:
            >>> repo.exists()
            True
            >>> with fmeagraph.open("new.db") as new:
            ...     new.exists()
            False
        """
        with self._lock:
            return self._store.exists()

    def _read(self, work: Callable[[], T]) -> T:
        """Run ``work`` in a read transaction, or in a write transaction if the derived data must be updated first."""
        with self._lock:
            # The list tells a result of None apart from no result.
            results = self._store.read(lambda: [work()] if is_up_to_date(self._store) else [])
            return results[0] if results else self._write(work)

    def _write(self, work: Callable[[], T], *, create: bool = False) -> T:
        """Run ``work`` in a write transaction. The repository must exist, unless ``create`` is true.

        If an import was interrupted, it is finished first.
        """

        def update_then_work() -> T:
            if not is_up_to_date(self._store):
                from fmeagraph.workflows.rebuild import update_derived_data

                update_derived_data(self._store)
            renew_stamp(self._store)
            return work()

        with self._lock:
            if not create:
                self._store.read(lambda: None)  # Raises StoreError if the repository does not exist.
            return self._store.write(update_then_work)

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


def _login_name() -> str:
    """Return the operating system's login name."""
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "unknown user"
