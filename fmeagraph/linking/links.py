"""Settles each link's status, records people's word on links, and lists them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence

from fmeagraph.graph.lookup import find_document
from fmeagraph.graph.refs import Refs, failures
from fmeagraph.linking.counts import forget_counts, links_by_pair, pair_of
from fmeagraph.linking.decisions import change_since, end_of, load_decisions, save_decisions
from fmeagraph.model.clock import now
from fmeagraph.model.errors import BadInput
from fmeagraph.model.graph import Failure
from fmeagraph.model.links import CANDIDATE, Decision, Link, Status, link_id
from fmeagraph.model.progress import steps
from fmeagraph.model.results import FailureLink
from fmeagraph.store import Store

__all__ = ["ID_SEPARATOR", "decide", "described", "find_links", "link_between", "link_of", "links_with", "settle"]

ID_SEPARATOR = "-"

_BATCH = 50_000


def link_of(decision: Decision) -> Link:
    """The link that a decision is about, with nothing from the rules."""
    lower, upper = decision.lower, decision.upper
    return Link(link_id(lower.id, upper.id), lower.id, upper.id, lower.document, upper.document, lower.role, upper.role)


def settle(store: Store, touched: Collection[str]) -> None:
    """Give a status to every link at these failures. It depends on the links that share an end with it."""
    ordered = sorted(touched)  # Ids sort by document, so a batch has few neighbours outside itself.
    for start in steps("Settling links", range(0, len(ordered), _BATCH)):
        _settle(store, store.links_at(ordered[start : start + _BATCH]))


def _settle(store: Store, links: Sequence[Link]) -> None:
    around = store.links_at({end for link in links for end in (link.lower, link.upper)})
    decisions = load_decisions(store, [link.id for link in around])
    ends = failures(store, {end.id for decision in decisions.values() for end in decision[:2]})
    claims: dict[tuple[str, str, str], set[str]] = defaultdict(set)
    for link in around:
        if link.id not in decisions or decisions[link.id].accepted:
            for claim, item in _claims(link):
                claims[claim].add(item)
    settled = [
        _by_person(link, decisions[link.id], ends)
        if link.id in decisions
        else _by_rule(link, max((len(claims[claim]) for claim, _ in _claims(link)), default=1))
        for link in links
    ]
    changed = [new for old, new in zip(links, settled, strict=True) if new != old]
    store.put_links(changed)
    forget_counts(store, map(pair_of, changed))


def _claims(link: Link) -> Iterable[tuple[tuple[str, str, str], str]]:
    """Yield the item that the link assigns to each end."""
    for side, failure, item in (("upper", link.upper, link.lower_item), ("lower", link.lower, link.upper_item)):
        if item:
            family, _, owner = item.partition(" ")
            yield (side, failure, family), owner


def _by_rule(link: Link, claimants: int) -> Link:
    why = link.reason + (f", but {claimants} items or steps have this wording" if claimants > 1 else "")
    status = CANDIDATE if link.weak else Status.LINKED if link.firm and claimants <= 1 else Status.SUGGESTED
    return link._replace(status=status, by="rule", why=why)


def _by_person(link: Link, decision: Decision, ends: Mapping[str, Failure]) -> Link:
    why = f"{'accepted' if decision.accepted else 'rejected'} by {decision.who} on {decision.when[:10]}"
    changes = [change for end in (decision.lower, decision.upper) if (change := change_since(end, ends.get(end.id)))]
    if changes:
        return link._replace(status=Status.SUSPECT, by="person", why=f"{why}, but {' and '.join(changes)}")
    return link._replace(status=Status.LINKED if decision.accepted else Status.REJECTED, by="person", why=why)


def decide(store: Store, links: Sequence[Link], accepted: bool, who: str) -> None:
    """Record a person's answer on some links. The links take their status from it when they are next updated."""
    ends = failures(store, {end for link in links for end in (link.lower, link.upper)})
    decisions: dict[str, Decision | None] = {}
    for link in links:
        if link.lower in ends and link.upper in ends:
            lower, upper = end_of(ends[link.lower], link.lower_role), end_of(ends[link.upper], link.upper_role)
            decisions[link.id] = Decision(lower, upper, accepted, who, now())
        elif accepted:
            raise BadInput(f"{link.id} cannot be accepted: it was {link.why}. Reject it, and add a link in its place.")
        else:
            decisions[link.id] = None
    save_decisions(store, decisions)


def link_between(store: Store, lower: Failure, upper: Failure) -> Link:
    """Find the link from one failure up to another, or make a new one that is not yet stored."""
    if lower.id == upper.id:
        raise BadInput(f'"{lower.text}" cannot be linked to itself. Name the lower failure, then the upper one.')
    new = link_of(Decision(end_of(lower, "mode", "effect"), end_of(upper, "cause"), True, "", ""))
    return next(iter(store.links([new.id])), new)


def find_links(store: Store, ids: Collection[str]) -> dict[str, Link]:
    """Find links by id, where they exist. A candidate that is not stored has its two failures' ids as its own."""
    found = {link.id: link for link in store.links(ids)}
    for id_ in ids:
        lower, _, upper = id_.partition(ID_SEPARATOR)
        if upper and len(ends := failures(store, [lower, upper])) == 2:
            found[id_] = link_between(store, ends[lower], ends[upper])
    return found


def links_with(store: Store, statuses: Collection[str], document: str | None) -> list[FailureLink]:
    """Links in the order of their lower rows."""
    chosen = None if document is None else find_document(store, document).id
    found: list[FailureLink] = []
    for links in links_by_pair(store, chosen):
        if wanted := [link for link in links if link.status in statuses]:
            found += described(store, wanted)
    return sorted(found, key=lambda link: (link.lower.file, link.lower.row, link.upper.file, link.id))


def described(
    store: Store, links: Sequence[Link], decisions: Mapping[str, Decision] | None = None
) -> list[FailureLink]:
    """Links with the rows behind them, in the same order."""
    ends = failures(store, {end for link in links for end in (link.lower, link.upper)})
    refs = Refs(store, (document for link in links for document in (link.lower_document, link.upper_document)))
    if decisions is None:
        decisions = load_decisions(store, [link.id for link in links if link.status == Status.SUSPECT])
    return [
        FailureLink(
            link.id,
            refs.of(ends[link.lower], link.lower_role) if link.lower in ends else refs.of_end(decisions[link.id].lower),
            refs.of(ends[link.upper], link.upper_role) if link.upper in ends else refs.of_end(decisions[link.id].upper),
            str(link.status),
            link.by,
            1.0 if link.status == Status.LINKED else link.score,
            link.why,
        )
        for link in links
    ]
