"""What the command line and the web app need beyond the public API. Other programs must not rely on it."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from fmeagraph.model.results import Risk, User
from fmeagraph.model.statuses import ActionStatus
from fmeagraph.repository import Repository
from fmeagraph.workflows.state import stamp

__all__ = ["FrontEndRepository"]


class FrontEndRepository(Repository):
    """A ``Repository`` with sign-in, cache keys and summaries. These methods may change in any release."""

    @contextmanager
    def acting_as(self, user: str | None) -> Iterator[None]:
        """Record changes under this user's name, inside the block. None keeps the current name."""
        previous, self._user = self._user, user or self._user
        try:
            yield
        finally:
            self._user = previous

    def sign_in(self, name: str, password: str) -> str | None:
        """Return a session secret, or None if the name or the password is wrong."""
        from fmeagraph.users import session_for_password

        with self._lock:
            return session_for_password(self._store, name, password) if self._store.exists() else None

    def user_of(self, secret: str) -> User | None:
        """Return the user that a session secret or a token belongs to."""
        from fmeagraph.users import user_for_secret

        with self._lock:
            return self._store.read(lambda: user_for_secret(self._store, secret)) if self._store.exists() else None

    def stamp(self) -> str:
        """Return a cache key that changes with every write, in any process."""
        with self._lock:
            return self._store.read(lambda: stamp(self._store)) if self._store.exists() else ""

    def digests(self) -> dict[str, str]:
        """Return a cache key for each document, by id. It changes with the document's content or file name."""
        return self._read(lambda: {each.id: f"{each.digest} {each.file}" for each in self._store.documents()})

    def link_counts(self) -> Counter[str]:
        """Count the links of each status, without loading them."""
        from fmeagraph.linking.link_counts import total_counts

        return self._read(lambda: total_counts(self._store))

    def current_risks(self, document: str) -> list[Risk]:
        """Return an FMEA's risks as they are today.

        Revised ratings are often a forecast. They are used only if all the chain's re-rated actions are completed.
        """
        from fmeagraph.risk.ranking import is_rerated

        before = self.rank(document)
        if not any(each.revised for each in before):
            return before
        rerated = list(filter(is_rerated, self.actions(document)))
        done = {(each.failure.id, each.cause) for each in rerated if each.status == ActionStatus.COMPLETED}
        done -= {(each.failure.id, each.cause) for each in rerated if each.status != ActionStatus.COMPLETED}
        after = [each for each in self.rank(document, after=True) if (each.failure.id, each.cause) in done]
        return [each for each in before if (each.failure.id, each.cause) not in done] + after
