"""Lists and reviews links between failures, the map of documents, and the hierarchy of items."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from fmeagraph.api.base import Base, unique_ids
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
    """The methods of ``Repository`` for links, the map and the hierarchy."""

    def links(self, *, status: str | None = None, document: str | None = None) -> list[FailureLink]:
        """List the links between failures.

        Args:
            status: Only links with this status: ``linked``, ``suggested``, ``rejected`` or ``suspect``.
            document: Only links that have an end in this document: its id, number or name.

        Returns:
            The links, in the order of their lower failures' files and rows.

        Raises:
            BadInput: The status is not known.
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> link = repo.links(status="linked", document="MF-304")[0]
            >>> link.lower.text, link.lower.item, link.upper.item
            ('Chatter marks in the seal groove', 'Spindle', 'Caliper Housing')
        """
        from fmeagraph.linking.links import links_with_status

        if status not in (None, *Status):
            raise BadInput(f'"{status}" is not a status. Use one of: {", ".join(Status)}.')
        return self._read(lambda: links_with_status(self._store, [status] if status else list(Status), document))

    def link_candidates(self, failure: str, *, down: bool = False, limit: int = 5) -> list[FailureLink]:
        """Find the failures in other documents that are most likely to be the same as a given failure.

        The result includes matches that are too weak to suggest. They have the status ``candidate``. ``accept_links``
        accepts the id of any of them.

        Args:
            failure: The failure's id, or words from its text.
            down: Search the documents below the failure, instead of above it. For a failure that is only a cause, the
                search is always below.
            limit: The maximum number of results.

        Returns:
            Existing and possible links: confirmed links first, then by score.

        Raises:
            BadInput: The limit is less than 1.
            NotFound: No failure matches.
            Ambiguous: Several failures match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> [(each.upper.text, each.status) for each in repo.link_candidates("PADS NOT FULLY CURED", limit=1)]
            [('Resin undercured', 'suggested')]
        """
        from fmeagraph.graph.lookup import find
        from fmeagraph.linking.best_candidates import link_candidates
        from fmeagraph.workflows.rebuild import current_linker

        if limit < 1:
            raise BadInput(f"The limit must be 1 or more, and is {limit}.")

        def work() -> list[FailureLink]:
            start = [each for each in find(self._store, failure, (Failure,), "failure") if isinstance(each, Failure)]
            return link_candidates(self._store, current_linker(self._store), start, down, limit)

        return self._read(work)

    def add_link(self, lower: str, upper: str) -> list[FailureLink]:
        """Link two failures as the same failure. If the link already exists, it is confirmed.

        Args:
            lower: The failure in the lower document, usually a mode or an effect: its id, or words from its text.
            upper: The same failure in the upper document, usually a cause or a mode: its id, or words from its text.

        Returns:
            A list that contains the link.

        Raises:
            BadInput: ``lower`` and ``upper`` are one failure in one document.
            NotFound: No failure matches ``lower`` or ``upper``.
            Ambiguous: Several failures match ``lower`` or ``upper``.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> (link,) = repo.add_link("Piston crown collapse", "Piston crown collapses")
            >>> link.status, link.by
            ('linked', 'person')
        """
        from fmeagraph.graph.lookup import find_one_failure
        from fmeagraph.linking.links import link_between
        from fmeagraph.workflows.review_answers import answer_links

        def work() -> list[FailureLink]:
            link = link_between(self._store, find_one_failure(self._store, lower), find_one_failure(self._store, upper))
            return answer_links(self._store, {link.id: link}, True, self._user)

        return self._write(work)

    def accept_links(self, ids: str | Iterable[str]) -> list[FailureLink]:
        """Confirm links between failures, or matches in coverage evidence.

        Args:
            ids: The id of a link, a candidate or a coverage match, or several ids.

        Returns:
            The links, with their new status.

        Raises:
            BadInput: A failure of a link no longer exists.
            NotFound: An id is not found. Nothing is changed.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> pending = repo.pending_links("DF-112")
            >>> [each.status for each in repo.accept_links(pending[0].id)]
            ['linked']
        """
        return self._decide_links(ids, accepted=True)

    def reject_links(self, ids: str | Iterable[str]) -> list[FailureLink]:
        """Reject links between failures, or matches in coverage evidence. They will not be suggested again.

        Args:
            ids: The id of a link, a candidate or a coverage match, or several ids.

        Returns:
            The links, with their new status.

        Raises:
            NotFound: An id is not found. Nothing is changed.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> pending = repo.pending_links("DF-112")
            >>> [each.status for each in repo.reject_links(pending[0].id)]
            ['rejected']
        """
        return self._decide_links(ids, accepted=False)

    def _decide_links(self, ids: str | Iterable[str], *, accepted: bool) -> list[FailureLink]:
        from fmeagraph.linking.links import find_links
        from fmeagraph.workflows.review_answers import answer_links

        wanted = dict.fromkeys(unique_ids(ids))
        return self._write(
            lambda: answer_links(self._store, wanted | find_links(self._store, wanted), accepted, self._user)
        )

    def pending_links(self, document: str | None = None) -> list[PendingLink]:
        """List the links that are waiting for review: the suggested and the suspect links.

        Args:
            document: Only links that have an end in this document: its id, number or name.

        Returns:
            The links. Those that would raise a severity the most come first.

        Raises:
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> link = repo.pending_links()[0]
            >>> link.lower.text, link.upper.text, link.severity, link.would_be
            ('PADS NOT FULLY CURED', 'Resin undercured', 8, 9)
        """
        from fmeagraph.linking.review import pending_links

        return self._read(lambda: pending_links(self._store, document))

    def review_pairs(self, document: str | None = None) -> list[ReviewPair]:
        """List the links that are waiting for review, grouped by their two documents.

        Args:
            document: Only links that have an end in this document: its id, number or name.

        Returns:
            The pairs of documents, with their links. Those that affect the most traces come first.

        Raises:
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> [(each.lower.file, each.upper.file) for each in repo.review_pairs("HP-2")]
            [('HP2 MAINT FMEA.csv', 'pfmea pad line 2 FINAL.csv')]
        """
        from fmeagraph.linking.review import review_pairs

        return self._read(lambda: review_pairs(self._store, document))

    def document_map(self) -> DocumentMap:
        """Return the map of documents: which document is under which, and how certain that is.

        Returns:
            The map as a tree, the documents that have no place, and the questions for a person to answer.

        Raises:
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> [(each.depth, each.document.name) for each in repo.document_map().lines[:2]]
            [(0, 'DF-100 Service Brake System'), (1, 'Flex line assy frt BR-1400-C')]
        """
        from fmeagraph.linking.documents.map_description import describe_map

        return self._read(lambda: describe_map(self._store))

    def place_document(self, lower: str, upper: str, *, under: bool | None = True) -> DocumentMap:
        """Record whether one document is under another. A control plan or process flow is under its PFMEA.

        Args:
            lower: The lower document's id, number or name.
            upper: The upper document's id, number or name.
            under: True if it is under the other, and False if it is not. None removes the earlier answer, so that the
                evidence decides again.

        Returns:
            The map after the change.

        Raises:
            BadInput: The two are the same document, their kinds do not allow this order, or it would make a loop.
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> changed = repo.place_document("DF-047", "DF-110", under=False)
            >>> [(each.lower.name, each.upper.name) for each in changed.rejected]
            [('DF-047 Rear Caliper', 'DF-110 Front Caliper')]
        """
        from fmeagraph.linking.documents.map_description import describe_map
        from fmeagraph.workflows.review_answers import answer_documents

        def work() -> DocumentMap:
            answer_documents(self._store, [(lower, upper)], under, self._user)
            return describe_map(self._store)

        return self._write(work)

    def confirm_map(self) -> DocumentMap:
        """Answer yes to all the near-certain questions of the map, as one answer that can be undone.

        Returns:
            The map after the change.

        Raises:
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> any(each.near_certain for each in repo.document_map().questions)
            True
            >>> any(each.near_certain for each in repo.confirm_map().questions)
            False
        """
        from fmeagraph.linking.documents.map_description import describe_map
        from fmeagraph.workflows.review_answers import answer_documents

        def work() -> DocumentMap:
            pairs = [
                (each.lower.id, each.upper.id) for each in describe_map(self._store).questions if each.near_certain
            ]
            answer_documents(self._store, pairs, True, self._user)
            return describe_map(self._store)

        return self._write(work)

    def last_answer(self) -> Answer | None:
        """Return your last answer on links, documents or items. This is the one that ``undo_answer`` would undo.

        Returns:
            The answer, or None if there is nothing to undo.

        Raises:
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> repo.last_answer() is None
            True
            >>> rejected = repo.reject_links(repo.pending_links()[0].id)
            >>> repo.last_answer().who
            'design lead'
        """
        from fmeagraph.linking.undo_log import last_answer

        return self._read(lambda: last_answer(self._store, self._user))

    def undo_answer(self) -> Answer:
        """Undo your last answer on links, documents or items. Each call undoes one earlier answer.

        Returns:
            The answer that was undone.

        Raises:
            BadInput: Someone else has answered the same question since.
            NotFound: You have no answer to undo.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> rejected = repo.reject_links(repo.pending_links()[0].id)
            >>> repo.undo_answer().who
            'design lead'
            >>> repo.links(status="rejected")
            []
        """
        from fmeagraph.workflows.review_answers import undo

        return self._write(lambda: undo(self._store, self._user))

    def suggested_parents(self) -> list[ParentSuggestion]:
        """Suggest parents for items from the map of documents, where no BOM or title block gives one.

        Returns:
            The suggestions. Those with the most supporting links come first.

        Raises:
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> first = repo.suggested_parents()[0]
            >>> first.item, first.relation, first.other
            ('Flex line assy frt BR-1400-C', 'parent', 'Service Brake System')
        """
        from fmeagraph.linking.documents.parent_suggestions import suggested_parents

        return self._read(lambda: suggested_parents(self._store))

    def set_parent(self, item: str, parent: str) -> Details:
        """Set the parent of an item. This overrides the imported documents.

        Args:
            item: The item's id, name or part number.
            parent: The item that it is a part of: its id, name or part number.

        Returns:
            The item's details after the change.

        Raises:
            BadInput: The two are the same item, or the change would make a loop.
            NotFound: An item is not found.
            Ambiguous: Several items match one name.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> repo.set_parent("Rear Caliper", "Service Brake System").parents
            ('Service Brake System',)
        """
        from fmeagraph.structure.corrections import place_item
        from fmeagraph.structure.item_decisions import PlacementKind

        return self._change_hierarchy(
            lambda: place_item(self._store, PlacementKind.PARENT, item, parent, self._user), "set the parent of"
        )

    def merge_items(self, item: str, other: str) -> Details:
        """Record that two names mean the same item.

        Args:
            item: The item's id, name or part number.
            other: The same item under another name: its id, name or part number.

        Returns:
            The details of the merged item.

        Raises:
            BadInput: The two are already one item, or one is a part of the other.
            NotFound: An item is not found.
            Ambiguous: Several items match one name.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> repo.merge_items("Flex line assy frt", "Brake Hose").parents
            ('Service Brake System',)
        """
        from fmeagraph.structure.corrections import place_item
        from fmeagraph.structure.item_decisions import PlacementKind

        return self._change_hierarchy(
            lambda: place_item(self._store, PlacementKind.SAME, item, other, self._user), "gave another name to"
        )

    def reset_item(self, item: str) -> Details:
        """Remove the changes that ``set_parent`` and ``merge_items`` made to an item.

        Args:
            item: The item's id, name or part number.

        Returns:
            The item's details after the change.

        Raises:
            NotFound: No item matches, or it has no such changes.
            Ambiguous: Several items match.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> repo.set_parent("Guide Pin", "Caliper Housing").parents
            ('Caliper Housing',)
            >>> repo.reset_item("Guide Pin").parents
            ('Front Caliper',)
        """
        from fmeagraph.structure.corrections import delete_item_corrections

        return self._change_hierarchy(lambda: delete_item_corrections(self._store, item), "reset", keep=False)

    def _change_hierarchy(self, change: Callable[[], str], verb: str, *, keep: bool = True) -> Details:
        """Apply a change to the hierarchy, log it for undo with ``verb``, and return the item's details."""
        from fmeagraph.search.details import details
        from fmeagraph.workflows.review_answers import answer_items

        return self._write(lambda: details(self._store, answer_items(self._store, change, verb, self._user, keep=keep)))
