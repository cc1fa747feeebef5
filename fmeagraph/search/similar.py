"""Finds similar past failures and lessons, with what was done about each."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fmeagraph.graph.refs import Refs, fields_of
from fmeagraph.graph.rows import chains_of
from fmeagraph.model.errors import BadInput
from fmeagraph.model.graph import Failure, Lesson
from fmeagraph.model.links import Status
from fmeagraph.model.results import Chain, Hit
from fmeagraph.search.context import context_likeness
from fmeagraph.search.filters import Scope, entries_in
from fmeagraph.search.index import ROLE_BITS, SearchIndex
from fmeagraph.search.lessons import lessons_about
from fmeagraph.search.scoring import score_wordings
from fmeagraph.store import Store
from fmeagraph.text.senses import Sense, Senses
from fmeagraph.text.sentence_model import SentenceModel
from fmeagraph.text.term_similarity import Likeness, shared_words

__all__ = ["Searcher"]

_ITEM_BONUS = 0.2
_CONCEPTS_SHARE, _WAYS_SHARE, _HEAD_SHARE = 0.2, 0.05, 0.15
_CROWDING, _MOST_CROWDING = 0.95, 12
_CONTEXT_SHARE = 0.35
_OPPOSITE_SHARE = 0.6
_RERANKED = 50
_MOST_ALSO = 20
_MOST_CHAINS = 50


class _Found(NamedTuple):
    score: float
    opposite: bool
    nodes: list[Failure | Lesson]

    @property
    def worth(self) -> float:
        return max(self.score, 0) * (_OPPOSITE_SHARE if self.opposite else 1)


class Searcher:
    """Holds the index in memory between searches, and loads it again when a document has changed."""

    def __init__(self, senses: Senses, model: SentenceModel | None) -> None:
        self.senses, self.model = senses, model
        self._likeness = Likeness(senses)
        self._index = SearchIndex(())
        self._loaded: list[tuple[str, str]] = []

    def _current(self, store: Store) -> SearchIndex:
        state = store.digests()
        if state != self._loaded:
            self._index = SearchIndex(((id_, store.search_index(id_)) for id_, _ in state), self.model)
            self._loaded = state
        return self._index

    def similar(self, store: Store, asked: str | Sequence[Failure], limit: int, scope: Scope) -> list[Hit]:
        """The best hits for some words or a failure, one for each wording, with opposites flagged and last."""
        if limit < 1:
            raise BadInput("The limit must be 1 or more.")
        own = [] if isinstance(asked, str) else asked
        text = asked if isinstance(asked, str) else asked[0].text
        ranked = self._reranked(self.senses.of(text), self._candidates(store, text, limit, scope, own))
        if own:
            ranked = self._in_context(store, own[0], ranked)
        ranked = _spread(store, ranked, limit)
        refs = Refs(store, (node.document for each in ranked for node in each.nodes))
        hits = [_hit(store, refs, each) for each in ranked]
        floor = min((hit.score for hit in hits if not hit.opposite), default=1.0)
        opposites = [replace(hit, score=min(hit.score, floor)) for hit in hits if hit.opposite]
        return [hit for hit in hits if not hit.opposite] + opposites

    def _candidates(self, store: Store, text: str, limit: int, scope: Scope, own: Sequence[Failure]) -> list[_Found]:
        index = self._current(store)
        allowed = entries_in(store, index, scope)
        if not index.documents or not self.senses.of(text).terms:
            return []
        scores = score_wordings(index, self.senses.thesaurus, text)
        entries = np.flatnonzero(scores.fitting.take(index.wording_of) & allowed)
        if own:
            entries = entries[~np.isin(index.ids[entries], np.array(list(_other_names(store, own)), "S"))]
        wordings = index.wording_of[entries]
        # Words that the failure lacks may name its item: "fuel tank leaking".
        lacking = np.maximum(1 - scores.lexical.take(wordings), 0)
        named = scores.lexical.take(index.item_of[entries])
        totals = scores.fused.take(wordings) + _ITEM_BONUS * np.minimum(named, lacking)
        groups = _best_groups(index, entries, totals, limit + _RERANKED)
        nodes = store.nodes([id_ for _, ids in groups for id_ in ids])
        return [
            _Found(score, False, [node for id_ in ids if isinstance(node := nodes[id_], Failure | Lesson)])
            for score, ids in groups
        ]

    def _reranked(self, query: Sense, found: list[_Found]) -> list[_Found]:
        """A closer look at the best: by concepts, by the way of failing, and by the last thing named, the part."""
        likeness, senses = self._likeness, [self.senses.of(each.nodes[0].text) for each in found]
        vectors = likeness.vectors([query, *senses])
        views = [(share, view, view(query)) for share, view in ((_WAYS_SHARE, Sense.ways), (_HEAD_SHARE, Sense.head))]
        ranked: list[_Found] = []
        alike: dict[frozenset[str], _Found] = {}
        for each, sense, cosine in zip(found, senses, vectors[1:] @ vectors[0], strict=True):
            first = alike.get(sense.terms)
            if (
                first
                and shared_words(sense, self.senses.of(first.nodes[0].text)) == 1
                and {node.document for node in first.nodes}.isdisjoint(node.document for node in each.nodes)
            ):
                first.nodes.extend(each.nodes)  # Another FMEA says the same in another order.
                continue
            score = each.score + _CONCEPTS_SHARE * (float(cosine) - each.score)
            score += sum(
                share * (likeness.between(own, view(sense)) - each.score) for share, view, own in views if own.said
            )
            score = (score + each.score) / 2 if self.model else score  # A sentence model knows more than these do.
            ranked.append(_Found(score, self.senses.opposite(query, sense), each.nodes))
            alike.setdefault(sense.terms, ranked[-1])
        return ranked

    def _in_context(self, store: Store, own: Failure, found: list[_Found]) -> list[_Found]:
        """Of equal wordings, the one with the most alike item, function, causes and effects comes first."""
        alike = context_likeness(store, self._likeness, own, [node for each in found for node in each.nodes])
        ranked = []
        for each in found:
            nodes = sorted(each.nodes, key=lambda node: -alike[node.id])
            score = (1 - _CONTEXT_SHARE) * each.score + _CONTEXT_SHARE * alike[nodes[0].id]
            ranked.append(_Found(score, each.opposite, nodes))
        return ranked


def _spread(store: Store, found: Sequence[_Found], limit: int) -> list[_Found]:
    """The best, in order. Each further hit from one programme counts for less, so that earlier ones get a place."""
    programmes = {
        each.id: each.header.get("programme") for each in store.documents({f.nodes[0].document for f in found})
    }
    ranked = sorted(found, key=lambda each: -each.worth)
    seen: Counter[str | None] = Counter()
    worth = []
    for each in ranked:
        programme = programmes[each.nodes[0].document]
        worth.append(each.worth * _CROWDING ** min(seen[programme], _MOST_CROWDING))
        seen[programme] += 1
    return [ranked[index] for index in sorted(sorted(range(len(ranked)), key=lambda index: -worth[index])[:limit])]


def _other_names(store: Store, own: Sequence[Failure]) -> Collection[str]:
    """A failure's own ids, in the FMEAs that links join it to. It is no past failure of itself."""
    found: set[str] = set()
    fresh = {failure.id for failure in own}
    while fresh:
        found |= fresh
        links = [link for link in store.links_at(fresh) if link.status == Status.LINKED]
        fresh = {end for link in links for end in (link.lower, link.upper)} - found
    return found


def _best_groups(
    index: SearchIndex, entries: NDArray[np.intp], totals: NDArray[np.floating], count: int
) -> list[tuple[float, list[str]]]:
    """The best wordings, each with its score and its entries: the best first, then modes and lessons."""
    best = np.zeros(len(index.counts), np.float32)
    wordings = index.wording_of[entries]
    np.maximum.at(best, wordings, totals)
    top = np.argpartition(-best, count)[:count] if count < len(best) else np.arange(len(best))
    chosen = np.isin(wordings, top[best[top] > 0])
    entries, totals = entries[chosen], np.round(totals[chosen], 4)
    minor = index.roles[entries] & (ROLE_BITS["mode"] | ROLE_BITS["lesson"]) == 0
    groups: dict[int, tuple[float, list[str]]] = {}
    for place in np.lexsort((entries, minor, -totals)):
        _, ids = groups.setdefault(int(index.wording_of[entries[place]]), (float(totals[place]), []))
        if len(ids) <= _MOST_ALSO:
            ids.append(index.ids[entries[place]].decode())
    return list(groups.values())


def _hit(store: Store, refs: Refs, found: _Found) -> Hit:
    node = found.nodes[0]
    document = refs.documents[node.document]
    if isinstance(node, Lesson):
        unrated = (None, None, None)
        chains = [
            Chain(node.row, node.text, (), node.cause or None, *unrated, (), (), None, node.fix or None, *unrated)
        ]
    else:
        chains = list(chains_of(store, document, node.positions[:_MOST_CHAINS]))
    return Hit(
        **fields_of(refs.of(node)),
        score=round(min(found.worth, 1.0), 4),
        opposite=found.opposite,
        programme=(node.programme if isinstance(node, Lesson) else document.header.get("programme")) or None,
        chains=tuple(chains),
        also=tuple(refs.of(each) for each in found.nodes[1 : _MOST_ALSO + 1]),
        lessons=() if isinstance(node, Lesson) else tuple(lessons_about(store, [node.id])),
    )
