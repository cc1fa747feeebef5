"""Provides the lock that lets one thread at a time use a repository."""

import threading
from contextvars import Token

from fmeagraph.model.progress import LISTENER, Progress

__all__ = ["RepositoryLock"]


class RepositoryLock:
    """Re-entrant repository lock. While it is held, long tasks report to the repository's ``progress`` callback."""

    def __init__(self, progress: Progress | None) -> None:
        self._lock = threading.RLock()
        self._progress = progress
        self._tokens: list[Token[Progress | None]] = []

    def __enter__(self) -> None:
        self._lock.acquire()
        self._tokens.append(LISTENER.set(self._progress))

    def __exit__(self, *_: object) -> None:
        try:
            LISTENER.reset(self._tokens.pop())
        finally:
            self._lock.release()
