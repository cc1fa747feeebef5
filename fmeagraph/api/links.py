"""Links between failures, the map of documents, and corrections to the hierarchy."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from fmeagraph.api.base import Base, listed
from fmeagraph.model.errors import BadInput
from fmeagraph.model.graph import Failure
from fmeagraph.model.links import Status
from fmeagraph.model.results import (
    Answer,
    Details,
    DocumentMap,
    FailureLink,
    ParentSuggestion,
    PendingLink,
    ReviewPair,
)

__all__ = ["Links"]


class Links(Base):
    """See ``Repository``."""

    def links(self, *, status: str | None = None, document: str | None = None) -> list[FailureLink]:
        """The links between failures, or those with one status, or with an end in one document."""
        from fmeagraph.linking.links import links_with

        if status not in (None, *Status):
            raise BadInput(f'"{status}" is not a status. Use one of: {", ".join(Status)}.')
        return self._read(lambda: links_with(self._store, [status] if status else list(Status), document))

    def link_candidates(self, failure: str, *, down: bool = False, limit: int = 5) -> list[FailureLink]:
        """A failure's likeliest counterparts in other documents, best first, even if none is good enough to suggest.

        They are sought above it, or with ``down`` below it. One that is not suggested has the status ``candidate``.
        ``accept_links`` takes the id of any of them.
        """
        from fmeagraph.graph.lookup import find
        from fmeagraph.linking.counterparts import link_candidates
        from fmeagraph.workflows.rebuild import current_linker

        if limit < 1:
            raise BadInput(f"The limit must be 1 or more, and is {limit}.")

        def work() -> list[FailureLink]:
            start = [each for each in find(self._store, failure, (Failure,), "failure") if isinstance(each, Failure)]
            return link_candidates(self._store, current_linker(self._store), start, down, limit)

        return self._read(work)

    def add_link(self, lower: str, upper: str) -> list[FailureLink]:
        """Say that a lower failure and an upper one are the same. Adding a link that exists confirms it."""
        from fmeagraph.graph.lookup import find_one
        from fmeagraph.linking.links import link_between
        from fmeagraph.workflows.answers import answer_links

        def work() -> list[FailureLink]:
            link = link_between(self._store, find_one(self._store, lower), find_one(self._store, upper))
            return answer_links(self._store, {link.id: link}, True, self._user)

        return self._write(work)

    def accept_links(self, ids: str | Iterable[str]) -> list[FailureLink]:
        """Confirm links, or the matches in coverage evidence."""
        return self._decide(ids, True)

    def reject_links(self, ids: str | Iterable[str]) -> list[FailureLink]:
        """Reject links, or the matches in coverage evidence. They will not be proposed again."""
        return self._decide(ids, False)

    def _decide(self, ids: str | Iterable[str], accepted: bool) -> list[FailureLink]:
        from fmeagraph.linking.links import find_links
        from fmeagraph.workflows.answers import answer_links

        wanted = dict.fromkeys(listed(ids))
        return self._write(
            lambda: answer_links(self._store, wanted | find_links(self._store, wanted), accepted, self._user)
        )

    def pending_links(self, document: str | None = None) -> list[PendingLink]:
        """The suggested and suspect links, those that would raise a severity most coming first."""
        from fmeagraph.linking.review import pending_links

        return self._read(lambda: pending_links(self._store, document))

    def review_pairs(self, document: str | None = None) -> list[ReviewPair]:
        """The suggested and suspect links by pair of documents, those that change most traces coming first."""
        from fmeagraph.linking.review import review_pairs

        return self._read(lambda: review_pairs(self._store, document))

    def document_map(self) -> DocumentMap:
        """Which document stands under which, how sure that is, what is unplaced, and what to ask a person."""
        from fmeagraph.linking.documents.map_description import describe_map

        return self._read(lambda: describe_map(self._store))

    def place_document(self, lower: str, upper: str, *, under: bool | None = True) -> DocumentMap:
        """Say that one document stands under another, or goes with it. False says that it does not.

        None forgets the answer, so that the evidence decides again.
        """
        from fmeagraph.linking.documents.map_description import describe_map
        from fmeagraph.workflows.answers import answer_documents

        def work() -> DocumentMap:
            answer_documents(self._store, [(lower, upper)], under, self._user)
            return describe_map(self._store)

        return self._write(work)

    def confirm_map(self) -> DocumentMap:
        """Answer yes to each of the map's questions that is near-certain, in one step."""
        from fmeagraph.linking.documents.map_description import describe_map
        from fmeagraph.workflows.answers import answer_documents

        def work() -> DocumentMap:
            pairs = [
                (each.lower.id, each.upper.id) for each in describe_map(self._store).questions if each.near_certain
            ]
            answer_documents(self._store, pairs, True, self._user)
            return describe_map(self._store)

        return self._write(work)

    def last_answer(self) -> Answer | None:
        """The answer that ``undo_answer`` would take back, if there is one."""
        from fmeagraph.linking.undo_log import last_answer

        return self._read(lambda: last_answer(self._store, self._user))

    def undo_answer(self) -> Answer:
        """Take back your last answer on links, documents or items. Each call goes one answer further back."""
        from fmeagraph.workflows.answers import undo

        return self._write(lambda: undo(self._store, self._user))

    def suggested_parents(self) -> list[ParentSuggestion]:
        """The parents that the map of documents implies, where no BOM or title block gives one."""
        from fmeagraph.linking.documents.parent_suggestions import suggested_parents

        return self._read(lambda: suggested_parents(self._store))

    def set_parent(self, item: str, parent: str) -> Details:
        """Say which item another is part of. That replaces what the documents say."""
        from fmeagraph.structure.corrections import place_item

        return self._restructure(
            lambda: place_item(self._store, "parent", item, parent, self._user), "set the parent of"
        )

    def merge_items(self, item: str, other: str) -> Details:
        """Say that two names are one item."""
        from fmeagraph.structure.corrections import place_item

        return self._restructure(
            lambda: place_item(self._store, "same", item, other, self._user), "gave another name to"
        )

    def reset_item(self, item: str) -> Details:
        """Forget the parent and the other names that people have given an item."""
        from fmeagraph.structure.corrections import forget_item

        return self._restructure(lambda: forget_item(self._store, item), "reset", keep=False)

    def _restructure(self, change: Callable[[], str], verb: str, *, keep: bool = True) -> Details:
        from fmeagraph.search.details import details
        from fmeagraph.workflows.answers import answer_items

        return self._write(lambda: details(self._store, answer_items(self._store, change, verb, self._user, keep=keep)))
