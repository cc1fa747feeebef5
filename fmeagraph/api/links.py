"""Links between failures, and the hierarchy that says where to look for them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable

from fmeagraph.api.base import Base, listed
from fmeagraph.model.errors import BadInput, NotFound
from fmeagraph.model.links import Status
from fmeagraph.model.results import (
    Details,
    FailureLink,
    ParentSuggestion,
    PendingLink,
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

    def _link_tally(self) -> Counter[str]:
        from fmeagraph.linking.counts import tally

        return self._read(lambda: tally(self._store))

    def add_link(self, lower: str, upper: str) -> list[FailureLink]:
        """Say that a lower failure and an upper one are the same. Adding a link that exists confirms it."""
        from fmeagraph.graph.lookup import find_one
        from fmeagraph.linking.links import add_link

        store = self._store
        return self._write(lambda: add_link(store, find_one(store, lower), find_one(store, upper), self._user))

    def accept_links(self, ids: str | Iterable[str]) -> list[FailureLink]:
        """Confirm links, or the matches in coverage evidence."""
        return self._decide(ids, True)

    def reject_links(self, ids: str | Iterable[str]) -> list[FailureLink]:
        """Reject links, or the matches in coverage evidence. They will not be proposed again."""
        return self._decide(ids, False)

    def _decide(self, ids: str | Iterable[str], accepted: bool) -> list[FailureLink]:
        from fmeagraph.linking.links import decide

        wanted = listed(ids)

        def work() -> list[FailureLink]:
            done = {link.id: link for link in decide(self._store, self._store.links(wanted), accepted, self._user)}
            check = self._coverage_check() if len(done) < len(wanted) else None
            for id_ in wanted:
                link = done.get(id_) or (check.decide(id_, accepted, self._user) if check else None)
                if link is None:
                    raise NotFound(f'No link has the id "{id_}", so nothing was changed. To see ids: fmeagraph links')
                done[id_] = link
            return [done[id_] for id_ in wanted]

        return self._write(work)

    def pending_links(self, document: str | None = None) -> list[PendingLink]:
        """The suggested and suspect links, those that would raise a severity most coming first."""
        from fmeagraph.linking.review import pending_links

        return self._read(lambda: pending_links(self._store, document))

    def suggested_parents(self) -> list[ParentSuggestion]:
        """The structure that shared wording implies, where no BOM or title block gives one."""
        from fmeagraph.structure.corrections import suggested_parents

        return self._read(lambda: suggested_parents(self._store))

    def set_parent(self, item: str, parent: str) -> Details:
        """Say which item another is part of. That replaces what the documents say."""
        from fmeagraph.structure.corrections import place_item

        return self._restructure(lambda: place_item(self._store, "parent", item, parent, self._user))

    def merge_items(self, item: str, other: str) -> Details:
        """Say that two names are one item."""
        from fmeagraph.structure.corrections import place_item

        return self._restructure(lambda: place_item(self._store, "same", item, other, self._user))

    def reset_item(self, item: str) -> Details:
        """Forget the parent and the other names that people have given an item."""
        from fmeagraph.structure.corrections import forget_item

        return self._restructure(lambda: forget_item(self._store, item))

    def _restructure(self, change: Callable[[], str]) -> Details:
        from fmeagraph.analysis.details import details
        from fmeagraph.model.graph import EdgeKind
        from fmeagraph.workflows.upkeep import catch_up

        def work() -> Details:
            mention = change()
            catch_up(self._store)
            return details(self._store, self._store.edges(EdgeKind.NAMES, sources=[mention])[0].target)

        return self._write(work)
