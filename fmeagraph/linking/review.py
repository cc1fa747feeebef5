"""The links that await a person, those that would raise a severity most coming first."""

from collections.abc import Sequence

from fmeagraph.graph.net import Net, worst
from fmeagraph.linking.links import links_with
from fmeagraph.model.links import Status
from fmeagraph.model.results import FailureLink, PendingLink
from fmeagraph.store import Store

__all__ = ["pending_links"]

_BATCH = 20_000  # Links whose net is held at once.


def pending_links(store: Store, document: str | None) -> list[PendingLink]:
    """Suggested and suspect links, each with its lower failure's severity as it is and as it would be."""
    links = links_with(store, (Status.SUGGESTED, Status.SUSPECT), document)
    pending = [each for at in range(0, len(links), _BATCH) for each in _weighed(store, links[at : at + _BATCH])]
    return sorted(
        pending, key=lambda each: ((each.severity or 0) - (each.would_be or 0), -(each.would_be or 0), -each.score)
    )


def _weighed(store: Store, links: Sequence[FailureLink]) -> list[PendingLink]:
    net = Net(store, {end.id for link in links for end in (link.lower, link.upper)})
    reaches = net.reaches()
    pending = []
    for link in links:
        own = net.failures.get(link.lower.id)
        severity = worst([reaches.get(link.lower.id), own.severity if own else None])
        would_be = worst([severity, reaches.get(link.upper.id)])
        pending.append(
            PendingLink(link.id, link.lower, link.upper, link.status, link.by, link.score, link.why, severity, would_be)
        )
    return pending
