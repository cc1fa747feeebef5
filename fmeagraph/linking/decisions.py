"""Store users' decisions to accept or reject links. A decision is kept even if its rows change or are deleted."""

from collections.abc import Collection, Mapping, Sequence

from fmeagraph.graph.refs import main_role
from fmeagraph.model.graph import Failure
from fmeagraph.model.identity import key
from fmeagraph.model.links import Decision, End, link_id
from fmeagraph.store import Store

__all__ = [
    "DECISIONS",
    "KEPT_SUGGESTIONS",
    "change_since",
    "end_of",
    "follow_revision",
    "load_decisions",
    "save_decisions",
]

DECISIONS = "decisions"

KEPT_SUGGESTIONS = "kept suggestions"
"""For each document, the suggestions that rescoring after a user's answer would have dropped. They stay answerable."""

# How well a new failure matches one that has disappeared. Otherwise the score is the text similarity, from 0 to 1.
_SAME_TEXT_AND_ITEM_SCORE, _SAME_TEXT_SCORE = 3, 1
_SAME_ROW_BONUS = 0.6
_MIN_REPLACEMENT_SCORE = 0.6


def load_decisions(store: Store, ids: Collection[str] | None = None) -> dict[str, Decision]:
    """Return the stored decisions by link id."""
    entries = store.entries(DECISIONS, ids)
    return {id_: Decision(End(*lower), End(*upper), *rest) for id_, (lower, upper, *rest) in entries.items()}


def save_decisions(store: Store, decisions: Mapping[str, Decision | None]) -> None:
    """Store decisions by link id. A value of None deletes the decision."""
    store.put_entries(DECISIONS, dict(decisions))


def end_of(failure: Failure, *roles: str) -> End:
    """Return a snapshot of a failure's current text and location, to store with a decision."""
    index = failure.roles.index(main_role(failure, *roles))
    place = (failure.sheets[index], failure.rows[index])
    return End(failure.id, failure.document, failure.text, failure.roles[index], failure.item, *place)


def change_since(end: End, failure: Failure | None) -> str:
    """Describe how a failure has changed since the decision. Return an empty string if it has not."""
    if failure is None:
        return f'"{end.text}" is no longer in its FMEA'
    if key(failure.text) != key(end.text):
        return f'"{end.text}" now reads "{failure.text}"'
    if key(failure.item) != key(end.item):
        return f'"{end.text}" has moved from {end.item or "no item"} to {failure.item or "no item"}'
    return ""


def follow_revision(store: Store, document: str, before: Collection[str], after: Sequence[Failure]) -> None:
    """Move the decisions on a document's reworded failures to the failures' new ids.

    A moved decision keeps the old wording, so its link becomes suspect. ``before`` has the previous failure ids.
    """
    present = {failure.id for failure in after}
    added = [failure for failure in after if failure.id not in before]
    if not added:
        return
    decisions = load_decisions(store)

    def moved(end: End) -> End:
        replacement = _find_replacement(end, added) if end.document == document and end.id not in present else None
        return end._replace(id=replacement.id) if replacement else end

    changes: dict[str, Decision | None] = {}
    for id_, decision in decisions.items():
        lower, upper = moved(decision.lower), moved(decision.upper)
        new_id = link_id(lower.id, upper.id)
        if new_id not in decisions and new_id not in changes and lower.id != upper.id:
            changes |= {id_: None, new_id: decision._replace(lower=lower, upper=upper)}
    save_decisions(store, changes)


def _find_replacement(end: End, added: Sequence[Failure]) -> Failure | None:
    """Find the added failure that is most likely a new wording of ``end``."""
    from rapidfuzz import fuzz

    def score(failure: Failure) -> float:
        if end.role not in failure.roles:
            return 0
        same_item = key(failure.item) == key(end.item)
        if key(failure.text) == key(end.text):
            return _SAME_TEXT_AND_ITEM_SCORE if same_item else _SAME_TEXT_SCORE
        if not same_item:
            return 0
        similarity = fuzz.token_set_ratio(failure.text.lower(), end.text.lower()) / 100
        same_row = failure.rows[failure.roles.index(end.role)] == end.row
        return similarity + _SAME_ROW_BONUS if same_row else similarity

    best = max(added, key=score, default=None)
    return best if best and score(best) >= _MIN_REPLACEMENT_SCORE else None
