"""Set the status of links, record users' decisions on them, and list them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence

from fmeagraph.graph.lookup import find_document
from fmeagraph.graph.refs import Refs, load_failures
from fmeagraph.linking.decisions import change_since, end_of, load_decisions, save_decisions
from fmeagraph.linking.link_counts import invalidate_counts, links_by_pair, pair_of
from fmeagraph.model.clock import now
from fmeagraph.model.errors import BadInput
from fmeagraph.model.graph import Failure, Role
from fmeagraph.model.links import CANDIDATE, Decision, Link, Status, link_id
from fmeagraph.model.progress import steps
from fmeagraph.model.results import FailureLink
from fmeagraph.model.statuses import DecidedBy
from fmeagraph.store import Store

__all__ = [
    "ID_SEPARATOR",
    "decide",
    "describe_links",
    "find_links",
    "link_between",
    "link_of",
    "links_with_status",
    "update_statuses",
]

ID_SEPARATOR = "-"

_BATCH_SIZE = 50_000


def link_of(decision: Decision) -> Link:
    """Return the link that a decision is about, without a score or reason from the rules."""
    lower, upper = decision.lower, decision.upper
    return Link(link_id(lower.id, upper.id), lower.id, upper.id, lower.document, upper.document, lower.role, upper.role)


def update_statuses(store: Store, failure_ids: Collection[str]) -> None:
    """Update the status of every link at these failures. A status depends on the links that share an end."""
    ordered = sorted(failure_ids)  # Ids sort by document, so a batch has few neighbours outside itself.
    for start in steps("Updating links", range(0, len(ordered), _BATCH_SIZE)):
        _update_batch(store, store.links_at(ordered[start : start + _BATCH_SIZE]))


def _update_batch(store: Store, links: Sequence[Link]) -> None:
    neighbours = store.links_at({end for link in links for end in (link.lower, link.upper)})
    decisions = load_decisions(store, [link.id for link in neighbours])
    ends = load_failures(store, {end.id for decision in decisions.values() for end in decision[:2]})
    assigned: dict[tuple[str, str, str], set[str]] = defaultdict(set)
    for link in neighbours:
        if link.id not in decisions or decisions[link.id].accepted:
            for slot, item in _assignments(link):
                assigned[slot].add(item)
    updated = [
        _with_decided_status(link, decisions[link.id], ends)
        if link.id in decisions
        else _with_rule_status(link, max((len(assigned[slot]) for slot, _ in _assignments(link)), default=1))
        for link in links
    ]
    changed = [new for old, new in zip(links, updated, strict=True) if new != old]
    store.put_links(changed)
    invalidate_counts(store, map(pair_of, changed))


def _assignments(link: Link) -> Iterable[tuple[tuple[str, str, str], str]]:
    """Yield the item that the link assigns to each end. Different items for the same key are a conflict."""
    for side, failure, item in (("upper", link.upper, link.lower_item), ("lower", link.lower, link.upper_item)):
        if item:
            group, _, owner = item.partition(" ")
            yield (side, failure, group), owner


def _with_rule_status(link: Link, assigned_items: int) -> Link:
    """Set the status of a link that no user has decided on. More than one assigned item is a conflict."""
    conflict = assigned_items > 1
    why = f"{link.reason}, but {assigned_items} items or steps have this wording" if conflict else link.reason
    if link.weak:
        status = CANDIDATE
    elif link.firm and not conflict:
        status = Status.LINKED
    else:
        status = Status.SUGGESTED
    return link._replace(status=status, by=DecidedBy.RULE.value, why=why)


def _with_decided_status(link: Link, decision: Decision, ends: Mapping[str, Failure]) -> Link:
    """Set a link's status from a user's decision. It is suspect if either failure has changed since."""
    why = f"{'accepted' if decision.accepted else 'rejected'} by {decision.who} on {decision.when[:10]}"
    changes = [change for end in (decision.lower, decision.upper) if (change := change_since(end, ends.get(end.id)))]
    if changes:
        return link._replace(
            status=Status.SUSPECT, by=DecidedBy.PERSON.value, why=f"{why}, but {' and '.join(changes)}"
        )
    return link._replace(
        status=Status.LINKED if decision.accepted else Status.REJECTED, by=DecidedBy.PERSON.value, why=why
    )


def decide(store: Store, links: Sequence[Link], accepted: bool, who: str) -> None:
    """Record a user's decision on some links. Their statuses change at the next update."""
    ends = load_failures(store, {end for link in links for end in (link.lower, link.upper)})
    decisions: dict[str, Decision | None] = {}
    for link in links:
        if link.lower in ends and link.upper in ends:
            lower, upper = end_of(ends[link.lower], link.lower_role), end_of(ends[link.upper], link.upper_role)
            decisions[link.id] = Decision(lower, upper, accepted, who, now())
        elif accepted:
            raise BadInput(f"{link.id} cannot be accepted: it was {link.why}. Reject it and add a new link instead.")
        else:
            decisions[link.id] = None
    save_decisions(store, decisions)


def link_between(store: Store, lower: Failure, upper: Failure) -> Link:
    """Return the stored link from one failure up to another, or else a new link that is not yet stored."""
    if lower.id == upper.id:
        raise BadInput(f'"{lower.text}" cannot be linked to itself. Name the lower failure, then the upper one.')
    new = link_of(Decision(end_of(lower, Role.MODE, Role.EFFECT), end_of(upper, Role.CAUSE), True, "", ""))
    return next(iter(store.links([new.id])), new)


def find_links(store: Store, ids: Collection[str]) -> dict[str, Link]:
    """Find links by id, skipping unknown ids. An unstored candidate's id is its two failure ids, joined."""
    found = {link.id: link for link in store.links(ids)}
    for id_ in ids:
        lower, _, upper = id_.partition(ID_SEPARATOR)
        if upper and len(ends := load_failures(store, [lower, upper])) == 2:
            found[id_] = link_between(store, ends[lower], ends[upper])
    return found


def links_with_status(store: Store, statuses: Collection[str], document: str | None) -> list[FailureLink]:
    """Return the links with the given statuses, sorted by the lower failure's file and row."""
    chosen = None if document is None else find_document(store, document).id
    found: list[FailureLink] = []
    for links in links_by_pair(store, chosen):
        if wanted := [link for link in links if link.status in statuses]:
            found += describe_links(store, wanted)
    return sorted(found, key=lambda link: (link.lower.file, link.lower.row, link.upper.file, link.id))


def describe_links(
    store: Store, links: Sequence[Link], decisions: Mapping[str, Decision] | None = None
) -> list[FailureLink]:
    """Convert stored links to public results with each failure's text and location, in the same order."""
    ends = load_failures(store, {end for link in links for end in (link.lower, link.upper)})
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
