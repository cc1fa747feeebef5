"""A document's history."""

from fmeagraph.api.editing import Editing
from fmeagraph.model.results import Diff, Edited, Impact, Revision

__all__ = ["Revisions"]


class Revisions(Editing):
    """See ``Repository``."""

    def history(self, document: str) -> list[Revision]:
        """Each import and edit, oldest first."""
        from fmeagraph.revisions.history import history

        return self._read(lambda: history(self._store, self._document(document)))

    def diff(self, document: str, before: int | None = None, after: int | None = None) -> Diff:
        """What differs between two revisions: by default, the current one and the one before."""
        from fmeagraph.revisions.history import diff

        return self._read(lambda: diff(self._store, self._document(document), before, after))

    def restore(self, document: str, revision: int, *, why: str = "", based_on: int | None = None) -> Edited:
        """Bring an earlier revision back, as a new one."""
        from fmeagraph.revisions.saving import content_at

        why = why or f"restored revision {revision}"
        return self._edit(
            document, lambda _: content_at(self._store, self._document(document), revision), why, based_on
        )

    def release(self, document: str, revision: int | None = None) -> Revision:
        """Mark a revision, by default the current one, as released."""
        from fmeagraph.revisions.history import release

        return self._write(lambda: release(self._store, self._document(document), revision, self._user))

    def impact(self, document: str, since: int | None = None) -> Impact:
        """The other FMEAs, links and control plan lines that the changes since a revision touch."""
        from fmeagraph.revisions.history import impact

        return self._read(lambda: impact(self._store, self._document(document), since, self._coverage_check()))
