"""Records a reviewer's answers in the undo log, and updates the other links after each answer."""

from collections.abc import Callable, Mapping, Sequence

from fmeagraph.coverage.matching.matches import MATCHES
from fmeagraph.linking.decisions import DECISIONS, KEPT_SUGGESTIONS, load_decisions
from fmeagraph.linking.documents.map_description import documents_to_place
from fmeagraph.linking.links import decide, describe_links
from fmeagraph.linking.undo_log import log_answer, undo_answer
from fmeagraph.model.errors import NotFound
from fmeagraph.model.graph import EdgeKind
from fmeagraph.model.links import Link, Status
from fmeagraph.model.results import Answer, FailureLink
from fmeagraph.settings import coverage_of
from fmeagraph.store import Store
from fmeagraph.structure.document_map import DOCUMENT_DECISIONS, decide_documents
from fmeagraph.structure.item_decisions import PLACEMENTS
from fmeagraph.workflows.rebuild import relink

__all__ = ["answer_documents", "answer_items", "answer_links", "undo"]

_COLLECTIONS = (DECISIONS, DOCUMENT_DECISIONS, PLACEMENTS, MATCHES, KEPT_SUGGESTIONS)


def _record_answer(store: Store, who: str, record: Callable[[], str], *, keep: bool = True) -> None:
    """Run ``record``, which stores the answer and returns its description. ``keep`` is passed to ``update_links``."""

    def record_and_relink() -> str:
        what = record()
        relink(store, keep=keep)
        return what

    log_answer(store, _COLLECTIONS, who, record_and_relink)


def answer_links(store: Store, wanted: Mapping[str, Link | None], accepted: bool, who: str) -> list[FailureLink]:
    """Accept or reject links, and return their new state. An id that has no link may be that of a coverage match."""
    links = list({link.id: link for link in wanted.values() if link}.values())
    before = load_decisions(store, [link.id for link in links])
    results = {link.id: link for link in describe_links(store, links, before)}

    def record() -> str:
        decide(store, links, accepted, who)
        others = [id_ for id_, link in wanted.items() if link is None]
        check = coverage_of(store) if others else None
        for id_ in others:
            if not check or not (match := check.decide(id_, accepted, who)):
                raise NotFound(f'No link has the id "{id_}", so nothing was changed. To see ids: fmeagraph links')
            results[id_] = match
        pairs = [f'"{each.lower.text}" as "{each.upper.text}"' for each in results.values()]
        return f"{'accepted' if accepted else 'rejected'} {pairs[0] if len(pairs) == 1 else f'{len(pairs)} links'}"

    _record_answer(store, who, record)
    # A link with a missing end is deleted when it is rejected, so the store may not return it.
    after = {link.id: link._replace(status=Status.REJECTED) for link in links}
    after |= {link.id: link for link in store.links(after)}
    results |= {link.id: link for link in describe_links(store, list(after.values()), before)}
    return [results[link.id if link else id_] for id_, link in wanted.items()]


def answer_documents(store: Store, pairs: Sequence[tuple[str, str]], under: bool | None, who: str) -> None:
    """Record whether the lower document of each pair is under the upper one. Documents are given by name."""

    def record() -> str:
        found = [documents_to_place(store, lower, upper, under) for lower, upper in pairs]
        decide_documents(store, ((lower.id, upper.id) for lower, upper in found), under, who)
        if len(found) != 1:
            return f"confirmed the places of {len(found)} documents"
        verb = {True: "confirmed that", False: "rejected the suggestion that", None: "cleared the answer on whether"}[
            under
        ]
        return f"{verb} {found[0][0].file} is under {found[0][1].file}"

    _record_answer(store, who, record, keep=under is not None)


def answer_items(store: Store, change: Callable[[], str], verb: str, who: str, *, keep: bool) -> str:
    """Run ``change``, which edits the hierarchy and returns a mention of the changed item. Return that item's id."""
    mentions = []

    def record() -> str:
        mentions.append(change())
        return f"{verb} {store.nodes(mentions)[mentions[0]].text or 'an item'}"

    _record_answer(store, who, record, keep=keep)
    return store.edges(EdgeKind.NAMES, sources=mentions)[0].target


def undo(store: Store, who: str) -> Answer:
    """Undo a user's last answer and everything that resulted from it."""
    undone = undo_answer(store, who)
    relink(store)
    return undone
