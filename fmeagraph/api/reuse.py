"""Reusing what was learned: lessons, suggestions, and FMEAs that start from others."""

from __future__ import annotations

from collections.abc import Iterable

from fmeagraph.api.base import Base, listed
from fmeagraph.model.graph import Lesson
from fmeagraph.model.results import (
    LessonLearned,
    Suggestion,
    Update,
)

__all__ = ["Reuse"]


class Reuse(Base):
    """See ``Repository``."""

    def lessons(self, about: str | None = None) -> list[LessonLearned]:
        """Every lesson, or those about a failure or an item."""
        from fmeagraph.search.details import details
        from fmeagraph.search.lessons import described_lessons

        store = self._store
        if about is None:
            return self._read(lambda: described_lessons(store, store.nodes_of(Lesson)))
        return self._read(lambda: list(details(store, about).lessons))

    def add_lesson(
        self,
        problem: str,
        fix: str,
        *,
        cause: str = "",
        item: str = "",
        failures: str | Iterable[str] = (),
        programme: str = "",
        origin: str = "",
    ) -> LessonLearned:
        """Record a lesson, about an item or some failures. ``origin`` is where it came from, such as an 8D."""
        from fmeagraph.reuse.lessons import add_lesson

        cells = {"problem": problem, "fix": fix, "cause": cause, "programme": programme, "origin": origin}
        return self._write(lambda: add_lesson(self._store, cells, item, listed(failures), self._user))

    def tie_lesson(self, lesson: str, failure: str, *, undo: bool = False) -> LessonLearned:
        """Say that a lesson is about a failure, or with ``undo`` that it is not."""
        from fmeagraph.reuse.lessons import tie
        from fmeagraph.search.lessons import find_lesson

        return self._write(lambda: tie(self._store, find_lesson(self._store, lesson), [failure], not undo, self._user))

    def suggest(self, document: str) -> list[Suggestion]:
        """Modes, causes, controls, actions and lessons that similar items or steps have, and this FMEA lacks."""
        from fmeagraph.reuse.suggestions import Reuse
        from fmeagraph.settings import senses_of
        from fmeagraph.text.term_similarity import Likeness

        store = self._store
        return self._read(lambda: Reuse(store, Likeness(senses_of(store))).suggestions(self._document(document)))

    def updates(self, document: str | None = None) -> list[Update]:
        """The changes in their sources that copies are behind by. ``document`` is a copy or a source."""
        from fmeagraph.reuse.copies import updates

        return self._read(lambda: updates(self._store, self._document(document).id if document else None))

    def take_updates(self, ids: str | Iterable[str]) -> list[Update]:
        """Make these changes in the copies too."""
        from fmeagraph.reuse.copies import settle_updates

        return self._write(lambda: settle_updates(self._store, listed(ids), True, self._user))

    def decline_updates(self, ids: str | Iterable[str]) -> list[Update]:
        """Leave the copies as they are, and do not offer these changes again."""
        from fmeagraph.reuse.copies import settle_updates

        return self._write(lambda: settle_updates(self._store, listed(ids), False, self._user))
