"""One thread's turn with a repository."""

import threading
from contextvars import Token

from fmeagraph.model.progress import LISTENER, Progress

__all__ = ["Turn"]


class Turn:
    """A re-entrant lock. The work that is done while it is held reports to the repository's ``progress``."""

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
