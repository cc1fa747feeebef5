"""List the links that are waiting for review, and what accepting each one would change."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from fmeagraph.graph.net import Net, worst
from fmeagraph.graph.refs import document_info
from fmeagraph.linking.links import links_with_status
from fmeagraph.model.graph import Role
from fmeagraph.model.links import NEAR_CERTAIN, Status
from fmeagraph.model.results import FailureLink, PendingLink, ReviewPair
from fmeagraph.store import Store

__all__ = ["pending_links", "review_pairs"]

_BATCH_SIZE = 20_000  # Limits how much of the failure net is in memory at once.

_LinkImpact = tuple[PendingLink, frozenset[str]]
"""A link, and the modes that would trace differently if it were accepted."""


def pending_links(store: Store, document: str | None) -> list[PendingLink]:
    """List the suggested and suspect links. Those that would raise a severity most come first."""
    return sorted((link for link, _ in _pending(store, document)), key=_by_severity)


def review_pairs(store: Store, document: str | None) -> list[ReviewPair]:
    """Group the pending links by their two documents. Pairs and links that change most traces come first."""
    grouped: dict[tuple[str, str], list[_LinkImpact]] = defaultdict(list)
    for each in _pending(store, document):
        grouped[each[0].lower.document, each[0].upper.document].append(each)
    documents = {each.id: document_info(each) for each in store.documents({id_ for pair in grouped for id_ in pair})}
    pairs = [
        ReviewPair(
            documents[lower],
            documents[upper],
            tuple(sorted((link for link, _ in own), key=lambda link: (-link.changes, *_by_severity(link)))),
            len(frozenset().union(*(modes for _, modes in own))),
        )
        for (lower, upper), own in grouped.items()
    ]
    return sorted(pairs, key=lambda pair: (-pair.changes, pair.lower.file, pair.upper.file))


def _by_severity(link: PendingLink) -> tuple[float, float, float]:
    return (link.severity or 0) - (link.would_be or 0), -(link.would_be or 0), -link.score


def _pending(store: Store, document: str | None) -> list[_LinkImpact]:
    links = links_with_status(store, (Status.SUGGESTED, Status.SUSPECT), document)
    return [
        each for at in range(0, len(links), _BATCH_SIZE) for each in _with_impact(store, links[at : at + _BATCH_SIZE])
    ]


def _modes_below(store: Store, failures: set[str]) -> Mapping[str, frozenset[str]]:
    """Return, for each failure, the modes that lead to it through links or suggestions, itself included."""
    net = Net(store, failures, down=True, suggested=True)
    below: dict[str, frozenset[str]] = {}
    for id_ in reversed(net.order):
        own = frozenset([id_] if Role.MODE in net.failures[id_].roles else [])
        below[id_] = own.union(*(below.get(hop.to, ()) for hop in net.hops[id_]))
    return below


def _with_impact(store: Store, links: Sequence[FailureLink]) -> list[_LinkImpact]:
    net = Net(store, {end.id for link in links for end in (link.lower, link.upper)})
    reaches, below = net.propagated_severities(), _modes_below(store, {link.lower.id for link in links})
    # A link with evidence against it, or with a conflict, must not be accepted in bulk: a user should read its reason.
    needs_own_review = {
        link.id for link in store.links([each.id for each in links]) if link.has_counter_evidence or link.firm
    }
    pending = []
    for link in links:
        own, modes = net.failures.get(link.lower.id), below.get(link.lower.id, frozenset())
        severity = worst([reaches.get(link.lower.id), own.severity if own else None])
        would_be = worst([severity, reaches.get(link.upper.id)])
        near_certain = (
            link.status == Status.SUGGESTED and link.score >= NEAR_CERTAIN and link.id not in needs_own_review
        )
        fields = (link.id, link.lower, link.upper, link.status, link.by, link.score, link.why)
        pending.append((PendingLink(*fields, severity, would_be, len(modes), near_certain), modes))
    return pending
