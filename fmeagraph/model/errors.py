"""Defines the exceptions that fmeagraph raises. Each message gives the place, the cause and how to fix it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fmeagraph.model.results import Imported

__all__ = ["Ambiguous", "BadInput", "FilesRefused", "FmeaGraphError", "NoRepository", "NotFound", "Stale", "StoreError"]


class FmeaGraphError(Exception):
    """Base class of all fmeagraph errors."""


class BadInput(FmeaGraphError):
    """A file or an argument cannot be used."""


class FilesRefused(BadInput):
    """Some files of an import were refused, or none was a worksheet. Any other files were imported.

    Attributes:
        results: The result for every file, including those that were imported.
    """

    def __init__(self, message: str, results: Sequence[Imported] = ()) -> None:
        super().__init__(message)
        self.results = list(results)


class NotFound(FmeaGraphError):
    """Nothing matches the id or the words. The message lists the closest matches, if there are any."""


class Ambiguous(FmeaGraphError):
    """Several things match the words. The message lists them."""


class Stale(FmeaGraphError):
    """An edit was based on a revision that is no longer the document's current one."""


class StoreError(FmeaGraphError):
    """The repository is missing, is not an fmeagraph repository, or cannot be read or written."""


class NoRepository(StoreError):
    """The repository has not been created yet."""

    @classmethod
    def at(cls, address: str) -> NoRepository:
        """Return the error for a file or a server."""
        return cls(
            f"There is no repository at {address}. Create one with: fmeagraph import YOUR-FILES, "
            "or specify another with --db."
        )
