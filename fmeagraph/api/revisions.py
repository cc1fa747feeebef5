"""Lists, compares, restores and releases the revisions of a document."""

from fmeagraph.api.editing import Editing
from fmeagraph.model.results import Diff, Edited, Impact, Revision

__all__ = ["Revisions"]


class Revisions(Editing):
    """The methods of ``Repository`` for a document's history."""

    def history(self, document: str) -> list[Revision]:
        """List the revisions of a document. Each import or edit that changes it is one revision.

        Args:
            document: The document's id, number or name.

        Returns:
            The revisions, oldest first.

        Raises:
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> edited = repo.change_rows("DF-112", 9, {"occurrence": 2}, why="New grinder")
            >>> last = repo.history("DF-112")[-1]
            >>> last.number, last.who, last.why
            (2, 'design lead', 'New grinder')
        """
        from fmeagraph.revisions.history import history

        return self._read(lambda: history(self._store, self._document(document)))

    def diff(self, document: str, before: int | None = None, after: int | None = None) -> Diff:
        """Compare two revisions of a document.

        Args:
            document: The document's id, number or name.
            before: The number of the earlier revision. The default is the one before ``after``.
            after: The number of the later revision. The default is the current one.

        Returns:
            The changes to the title block and to the rows.

        Raises:
            BadInput: A revision does not exist, or there is no earlier revision to compare with.
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> edited = repo.change_rows("DF-112", 9, {"occurrence": 2})
            >>> (change,) = repo.diff("DF-112").rows
            >>> change.type, change.row, change.cells[0]
            ('re-rated', 9, CellChange(name='occurrence', before='3', after='2'))
        """
        from fmeagraph.revisions.history import diff

        return self._read(lambda: diff(self._store, self._document(document), before, after))

    def restore(self, document: str, revision: int, *, why: str = "", based_on: int | None = None) -> Edited:
        """Restore an earlier revision of a document. It is saved as a new revision, so no history is lost.

        Args:
            document: The document's id, number or name.
            revision: The number of the revision to restore.
            why: The reason to record in the document's history.
            based_on: The revision that you are editing. The edit is refused if that is not the current revision.

        Returns:
            The document after the edit, and what changed.

        Raises:
            BadInput: The revision does not exist, or another document of this kind has its number and subject.
            NotFound: No document matches.
            Ambiguous: Several documents match.
            Stale: ``based_on`` is not the current revision.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> repo.remove_rows("DF-112", [15, 16]).document.rows
            6
            >>> restored = repo.restore("DF-112", 1).document
            >>> restored.rows, restored.revision
            (8, 3)
        """
        from fmeagraph.revisions.saving import content_at

        why = why or f"restored revision {revision}"
        return self._edit(
            document, lambda _: content_at(self._store, self._document(document), revision), why, based_on
        )

    def release(self, document: str, revision: int | None = None) -> Revision:
        """Mark a revision as released. The mark cannot be removed.

        Args:
            document: The document's id, number or name.
            revision: The number of the revision. The default is the current one.

        Returns:
            The revision, with who released it and when.

        Raises:
            BadInput: The revision does not exist, or has draft rows.
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> revision = repo.release("DF-112")
            >>> revision.number, revision.released_by
            (1, 'design lead')
        """
        from fmeagraph.revisions.history import release

        return self._write(lambda: release(self._store, self._document(document), revision, self._user))

    def impact(self, document: str, since: int | None = None) -> Impact:
        """Find the other FMEAs, links and control plan lines that a document's changes affect.

        Args:
            document: The document's id, number or name.
            since: The number of the revision to compare the current one with. The default is the previous one.

        Returns:
            The changes, and the documents, failures, links and control plan lines that they affect.

        Raises:
            BadInput: The revision does not exist, or there is no earlier revision to compare with.
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> edited = repo.remove_rows("DF-112", 9)
            >>> [(each.failure.text, each.relation) for each in repo.impact("DF-112").failures[:1]]
            [('Caliper leaks brake fluid', 'above')]
        """
        from fmeagraph.revisions.history import impact

        return self._read(lambda: impact(self._store, self._document(document), since, self._coverage_check()))
