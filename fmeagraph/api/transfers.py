"""Copying, backing up and restoring a whole repository."""

from __future__ import annotations

import os

from fmeagraph.api.base import Base, PathLike
from fmeagraph.model.results import Copied

__all__ = ["Transfers"]


class Transfers(Base):
    """See ``Repository``."""

    def copy(self, to: PathLike) -> Copied:
        """Copy everything, history and decisions included, to a file or a Neo4j address that has no documents."""
        from fmeagraph.workflows.transfers import copy_to

        with self._lock:
            return copy_to(self._store, os.fspath(to))

    def backup(self, to: PathLike, *, force: bool = False) -> Copied:
        """Write one consistent state to a repository file, whole or not at all. ``force`` replaces a file."""
        from fmeagraph.workflows.transfers import back_up

        with self._lock:
            return back_up(self._store, os.fspath(to), force=force)

    def restore_backup(self, file: PathLike) -> Copied:
        """Fill this repository, which must have no documents, from a backup."""
        from fmeagraph.workflows.transfers import restore_from

        with self._lock:
            return restore_from(os.fspath(file), self._store, self._address)
