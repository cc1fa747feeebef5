"""Log users' answers on links, documents and items, so that each answer can be undone."""

from collections.abc import Callable, Sequence
from typing import Any

from fmeagraph.linking.decisions import KEPT_SUGGESTIONS
from fmeagraph.model.clock import now
from fmeagraph.model.errors import BadInput, NotFound
from fmeagraph.model.results import Answer
from fmeagraph.store import Store

__all__ = ["ANSWERS", "last_answer", "log_answer", "undo_answer"]

ANSWERS = "private: answers"
_ANSWERS_KEPT = 200


def log_answer(store: Store, collections: Sequence[str], who: str, answer: Callable[[], str]) -> None:
    """Call ``answer``, which returns a description of what it did, and log its changes to the given collections."""
    before = {name: store.entries(name) for name in collections}
    what = answer()
    changes = []
    for collection, old in before.items():
        new = store.entries(collection)
        changes += [[collection, n, old.get(n), new.get(n)] for n in sorted({*old, *new}) if old.get(n) != new.get(n)]
    log = store.entries(ANSWERS)
    if changes:
        name = f"{int(max(log, default=0)) + 1:09}"
        entry = {"what": what, "who": who, "when": now(), "changes": changes}
        store.put_entries(ANSWERS, {**dict.fromkeys(list(log)[: 1 - _ANSWERS_KEPT]), name: entry})


def _last(store: Store, who: str) -> tuple[str, Any] | None:
    return next((each for each in reversed(store.entries(ANSWERS).items()) if each[1]["who"] == who), None)


def last_answer(store: Store, who: str) -> Answer | None:
    """Return the answer that ``undo_answer`` would undo."""
    last = _last(store, who)
    return Answer(last[1]["what"], who, last[1]["when"]) if last else None


def undo_answer(store: Store, who: str) -> Answer:
    """Undo a user's last answer. The links change at the next update."""
    last = _last(store, who)
    if last is None:
        raise NotFound(f"There is no answer by {who} to undo.")
    name, entry = last
    changed = {(collection, each) for collection, each, _, _ in entry["changes"] if collection != KEPT_SUGGESTIONS}
    for later in (each for number, each in store.entries(ANSWERS).items() if number > name):
        if not changed.isdisjoint((collection, each) for collection, each, _, _ in later["changes"]):
            raise BadInput(
                f"Your last answer ({entry['what']}) cannot be undone: {later['who']} has answered it since."
            )
    for collection, each, old, new in entry["changes"]:
        if store.entries(collection, [each]).get(each) == new:
            store.put_entries(collection, {each: old})
    store.put_entries(ANSWERS, {name: None})
    return Answer(entry["what"], who, entry["when"])
