"""Copies, backs up and restores a whole repository."""

from __future__ import annotations

import os

from fmeagraph.api.base import Base, PathLike
from fmeagraph.model.results import Copied

__all__ = ["Transfers"]


class Transfers(Base):
    """The methods of ``Repository`` for copies and backups."""

    def copy(self, to: PathLike) -> Copied:
        """Copy the whole repository, with its history and decisions, to a file or a Neo4j database.

        Args:
            to: The path of a repository file, or a Neo4j address. It must contain no documents.

        Returns:
            Where the copy is, and how many documents and revisions it has.

        Raises:
            BadInput: The target contains documents, or the file cannot be written.
            StoreError: This repository is missing or cannot be read, or the target cannot be used as a repository.

        Example:
            >>> repo.copy("copy.db")
            Copied(to='copy.db', documents=19, revisions=19, warnings=())
        """
        from fmeagraph.workflows.transfers import copy_to

        with self._lock:
            return copy_to(self._store, os.fspath(to))

    def backup(self, to: PathLike, *, force: bool = False) -> Copied:
        """Write a consistent backup of the whole repository. The file appears only when it is complete.

        Args:
            to: The file to write. It is an ordinary repository file.
            force: Replace the file if it exists.

        Returns:
            Where the backup is, and how many documents and revisions it has.

        Raises:
            BadInput: ``to`` is a folder or a server address, or the file needs ``force``, is in use, or cannot be
                written.
            StoreError: The repository is missing or cannot be read, or the backup cannot be stored.

        Example:
            >>> repo.backup("backup.db")
            Copied(to='backup.db', documents=19, revisions=19, warnings=())
        """
        from fmeagraph.workflows.transfers import back_up

        with self._lock:
            return back_up(self._store, os.fspath(to), force=force)

    def restore_backup(self, file: PathLike) -> Copied:
        """Restore a backup into this repository, which must contain no documents.

        Args:
            file: A file that ``backup`` wrote.

        Returns:
            This repository's address, and how many documents and revisions were restored.

        Raises:
            BadInput: There is no backup at that path, or this repository contains documents.
            StoreError: The file is not a repository, or this repository cannot be written.

        Example:
            >>> backup = repo.backup("backup.db")
            >>> with fmeagraph.open("restored.db") as restored:
            ...     restored.restore_backup("backup.db").documents
            19
        """
        from fmeagraph.workflows.transfers import restore_from

        with self._lock:
            return restore_from(os.fspath(file), self._store, self._address)
