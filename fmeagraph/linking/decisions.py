"""What people have decided about links. A decision outlasts the rows that it was about."""

from collections.abc import Collection, Mapping, Sequence

from fmeagraph.graph.refs import main_role
from fmeagraph.model.graph import Failure
from fmeagraph.model.identity import key
from fmeagraph.model.links import Decision, End, link_id
from fmeagraph.store import Store

__all__ = ["DECISIONS", "KEPT", "change_since", "end_of", "follow_revision", "load_decisions", "save_decisions"]

DECISIONS = "decisions"

KEPT = "kept suggestions"
"""For each document, the suggestions that stood when a person gave an answer, and would have gone by it."""


def load_decisions(store: Store, ids: Collection[str] | None = None) -> dict[str, Decision]:
    """Decisions by link id."""
    entries = store.entries(DECISIONS, ids)
    return {id_: Decision(End(*lower), End(*upper), *rest) for id_, (lower, upper, *rest) in entries.items()}


def save_decisions(store: Store, decisions: Mapping[str, Decision | None]) -> None:
    """Keep decisions by link id. None forgets one."""
    store.put_entries(DECISIONS, dict(decisions))


def end_of(failure: Failure, *roles: str) -> End:
    """A failure as it now reads."""
    index = failure.roles.index(main_role(failure, *roles))
    place = (failure.sheets[index], failure.rows[index])
    return End(failure.id, failure.document, failure.text, failure.roles[index], failure.item, *place)


def change_since(end: End, failure: Failure | None) -> str:
    """How an end differs from what the person saw, if it does."""
    if failure is None:
        return f'"{end.text}" is no longer in its FMEA'
    if key(failure.text) != key(end.text):
        return f'"{end.text}" now reads "{failure.text}"'
    if key(failure.item) != key(end.item):
        return f'"{end.text}" has moved from {end.item or "no item"} to {failure.item or "no item"}'
    return ""


def follow_revision(store: Store, document: str, before: Collection[str], after: Sequence[Failure]) -> None:
    """Move the decisions on a document's reworded failures to their new ids. They keep the old words, and so turn
    suspect. ``before`` has the ids that the document's failures had."""
    present = {failure.id for failure in after}
    fresh = [failure for failure in after if failure.id not in before]
    if not fresh:
        return
    decisions = load_decisions(store)

    def moved(end: End) -> End:
        successor = _successor(end, fresh) if end.document == document and end.id not in present else None
        return end._replace(id=successor.id) if successor else end

    changes: dict[str, Decision | None] = {}
    for id_, decision in decisions.items():
        lower, upper = moved(decision.lower), moved(decision.upper)
        new_id = link_id(lower.id, upper.id)
        if new_id not in decisions and new_id not in changes and lower.id != upper.id:
            changes |= {id_: None, new_id: decision._replace(lower=lower, upper=upper)}
    save_decisions(store, changes)


def _successor(end: End, fresh: Sequence[Failure]) -> Failure | None:
    from rapidfuzz import fuzz

    def likeness(failure: Failure) -> float:
        if end.role not in failure.roles:
            return 0
        same_item = key(failure.item) == key(end.item)
        if key(failure.text) == key(end.text):
            return 3 if same_item else 1
        same_row = failure.rows[failure.roles.index(end.role)] == end.row
        return same_item * (fuzz.token_set_ratio(failure.text.lower(), end.text.lower()) / 100 + 0.6 * same_row)

    best = max(fresh, key=likeness, default=None)
    return best if best and likeness(best) >= 0.6 else None
