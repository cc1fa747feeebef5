"""Reuses earlier work: lessons, suggestions from similar FMEAs, and updates to copied FMEAs."""

from __future__ import annotations

from collections.abc import Iterable

from fmeagraph.api.base import Base, unique_ids
from fmeagraph.model.graph import Lesson
from fmeagraph.model.results import (
    LessonLearned,
    Suggestion,
    Update,
)

__all__ = ["Reuse"]


class Reuse(Base):
    """The methods of ``Repository`` for lessons, suggestions and updates."""

    def lessons(self, about: str | None = None) -> list[LessonLearned]:
        """List the lessons learned.

        Args:
            about: Only lessons about this failure, item or step: its id, or words from its name.

        Returns:
            The lessons, each with the failures that it is tied to.

        Raises:
            NotFound: Nothing matches ``about``.
            Ambiguous: Several things match ``about``.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> [(each.number, each.fix) for each in repo.lessons("Rear piston")]
            [('LL-08', 'Run corrosion tests with worn pads and a working brake')]
        """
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
        """Record a lesson learned. It is stored in a document named "Added lessons".

        Args:
            problem: What went wrong.
            fix: What solved it.
            cause: Why it went wrong.
            item: The item that it is about: its id, name or part number. The default is the item of the first failure.
            failures: A failure to tie it to, or several: ids, or words from their text.
            programme: The programme in which it happened.
            origin: Where the lesson came from, such as an 8D report.

        Returns:
            The new lesson.

        Raises:
            BadInput: The problem or the fix is empty.
            NotFound: The item or a failure is not found.
            Ambiguous: Several items or failures match.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> lesson = repo.add_lesson("Pistons split", "Anneal them", failures="Wall thinned at the draw")
            >>> lesson.item, [each.text for each in lesson.failures]
            ('Piston', ['Wall thinned at the draw radius'])
        """
        from fmeagraph.reuse.lessons import add_lesson

        cells = {"problem": problem, "fix": fix, "cause": cause, "programme": programme, "origin": origin}
        return self._write(lambda: add_lesson(self._store, cells, item, unique_ids(failures), self._user))

    def tie_lesson(self, lesson: str, failure: str, *, undo: bool = False) -> LessonLearned:
        """Tie a lesson to a failure that it is about.

        Args:
            lesson: The lesson's id or number, or words from its problem.
            failure: The failure's id, or words from its text.
            undo: Record instead that the lesson is not about this failure.

        Returns:
            The lesson after the change.

        Raises:
            NotFound: The lesson or the failure is not found.
            Ambiguous: Several lessons or failures match.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> [each.text for each in repo.tie_lesson("LL-13", "Spindle bearing preload lost").failures]
            ['Spindle bearing preload lost']
        """
        from fmeagraph.reuse.lessons import tie
        from fmeagraph.search.lessons import find_lesson

        return self._write(lambda: tie(self._store, find_lesson(self._store, lesson), [failure], not undo, self._user))

    def suggest(self, document: str) -> list[Suggestion]:
        """Suggest modes, causes, controls, actions and lessons that similar items or steps have and an FMEA lacks.

        Args:
            document: The FMEA's id, number or name.

        Returns:
            The suggestions. Lessons come first, then the highest risks.

        Raises:
            BadInput: The document is not an FMEA.
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> [each.text for each in repo.suggest("DF-112") if each.type == "mode"][:1]
            ['Piston sticks after two winters on salted roads']
        """
        from fmeagraph.reuse.suggestions import Suggester
        from fmeagraph.settings import senses_of
        from fmeagraph.text.term_similarity import TermSimilarity

        store = self._store
        return self._read(
            lambda: Suggester(store, TermSimilarity(senses_of(store))).suggestions(self._document(document))
        )

    def updates(self, document: str | None = None) -> list[Update]:
        """List the changes to source documents that have not been applied to their copies.

        Args:
            document: Only the changes for this copy, or from this source: its id, number or name.

        Returns:
            One update for each changed row and each copy.

        Raises:
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> copy = repo.new("Truck piston", source="DF-112")
            >>> edited = repo.change_rows("DF-112", 9, {"occurrence": 2})
            >>> [(each.type, each.text, each.conflict) for each in repo.updates(copy.id)]
            [('re-rated', 'Piston scores the seal lip', None)]
        """
        from fmeagraph.reuse.copies import updates

        return self._read(lambda: updates(self._store, self._document(document).id if document else None))

    def take_updates(self, ids: str | Iterable[str]) -> list[Update]:
        """Apply updates to the copies. Where an update conflicts with a copy's own change, the update wins.

        Args:
            ids: The id of an update from ``updates``, or several.

        Returns:
            The updates that were applied.

        Raises:
            NotFound: An id is not found. Nothing is changed.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> copy = repo.new("Truck piston", source="DF-112")
            >>> edited = repo.change_rows("DF-112", 9, {"occurrence": 2})
            >>> taken = repo.take_updates(each.id for each in repo.updates())
            >>> repo.rows(copy.id)[0].occurrence
            2
        """
        from fmeagraph.reuse.copies import resolve_updates

        return self._write(lambda: resolve_updates(self._store, unique_ids(ids), True, self._user))

    def decline_updates(self, ids: str | Iterable[str]) -> list[Update]:
        """Decline updates. The copies do not change, and these updates are not listed again.

        Args:
            ids: The id of an update from ``updates``, or several.

        Returns:
            The updates that were declined.

        Raises:
            NotFound: An id is not found. Nothing is changed.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> copy = repo.new("Truck piston", source="DF-112")
            >>> edited = repo.change_rows("DF-112", 9, {"occurrence": 2})
            >>> declined = repo.decline_updates(each.id for each in repo.updates())
            >>> repo.rows(copy.id)[0].occurrence, repo.updates()
            (3, [])
        """
        from fmeagraph.reuse.copies import resolve_updates

        return self._write(lambda: resolve_updates(self._store, unique_ids(ids), False, self._user))
