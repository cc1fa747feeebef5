"""Find similar past failures and lessons, with the controls and actions recorded for each."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fmeagraph.graph.refs import Refs, ref_fields
from fmeagraph.graph.rows import chains_of
from fmeagraph.model.errors import BadInput
from fmeagraph.model.graph import Failure, Lesson, Role
from fmeagraph.model.links import Status
from fmeagraph.model.results import Chain, Hit
from fmeagraph.search.context_similarity import context_similarity
from fmeagraph.search.filters import Filters, entries_in
from fmeagraph.search.index import LESSON_ROLE, ROLE_BITS, SearchIndex
from fmeagraph.search.lessons import lessons_about
from fmeagraph.search.scoring import score_wordings
from fmeagraph.store import Store
from fmeagraph.text.failure_meaning import Sense, SenseReader
from fmeagraph.text.sentence_model import SentenceModel
from fmeagraph.text.term_similarity import TermSimilarity, shared_words

__all__ = ["Searcher"]

_ITEM_BONUS = 0.2  # For query words that match the name of the failure's item.

# Reranking: each similarity's share of the new score.
_CONCEPTS_SHARE, _FAILURE_TERMS_SHARE, _HEAD_SHARE = 0.2, 0.05, 0.15
_CONTEXT_SHARE = 0.35
_EXTRA_CANDIDATES = 50  # The number of wordings to rerank in addition to the limit.

_OPPOSITE_PENALTY = 0.6
# A hit's score is multiplied by this once for each better hit from the same programme, up to the maximum.
_SAME_PROGRAMME_PENALTY, _MAX_PROGRAMME_PENALTIES = 0.95, 12

_MAX_ALSO = 20
_MAX_CHAINS = 50


class _Candidate(NamedTuple):
    """One wording, with the failures and lessons that have it."""

    score: float
    opposite: bool
    nodes: list[Failure | Lesson]

    @property
    def rank_score(self) -> float:
        return max(self.score, 0) * (_OPPOSITE_PENALTY if self.opposite else 1)


class Searcher:
    """Searches for similar failures. Caches the index, and reloads it when a document has changed."""

    def __init__(self, senses: SenseReader, model: SentenceModel | None) -> None:
        self.senses, self.model = senses, model
        self._term_similarity = TermSimilarity(senses)
        self._index = SearchIndex(())
        self._loaded_digests: list[tuple[str, str]] = []

    def _current_index(self, store: Store) -> SearchIndex:
        state = store.digests()
        if state != self._loaded_digests:
            self._index = SearchIndex(((id_, store.search_index(id_)) for id_, _ in state), self.model)
            self._loaded_digests = state
        return self._index

    def similar(self, store: Store, asked: str | Sequence[Failure], limit: int, filters: Filters) -> list[Hit]:
        """Return the best hits for a text or a failure, one for each wording. Opposites are flagged and come last."""
        if limit < 1:
            raise BadInput("The limit must be 1 or more.")
        own = [] if isinstance(asked, str) else asked
        text = asked if isinstance(asked, str) else asked[0].text
        ranked = self._reranked(self.senses.of(text), self._candidates(store, text, limit, filters, own))
        if own:
            ranked = self._reranked_by_context(store, own[0], ranked)
        ranked = _diversified(store, ranked, limit)
        refs = Refs(store, (node.document for each in ranked for node in each.nodes))
        hits = [_hit(store, refs, each) for each in ranked]
        floor = min((hit.score for hit in hits if not hit.opposite), default=1.0)
        opposites = [replace(hit, score=min(hit.score, floor)) for hit in hits if hit.opposite]
        return [hit for hit in hits if not hit.opposite] + opposites

    def _candidates(
        self, store: Store, text: str, limit: int, filters: Filters, own: Sequence[Failure]
    ) -> list[_Candidate]:
        """Return the best wordings by their index scores, without ``own`` and the failures linked to it."""
        index = self._current_index(store)
        allowed = entries_in(store, index, filters)
        if not index.documents or not self.senses.of(text).terms:
            return []
        scores = score_wordings(index, self.senses.thesaurus, text)
        entries = np.flatnonzero(scores.is_candidate.take(index.wording_of) & allowed)
        if own:
            entries = entries[~np.isin(index.ids[entries], np.array(list(_linked_ids(store, own)), "S"))]
        wordings = index.wording_of[entries]
        # Query words that are not in the failure's text may be the name of its item: "fuel tank leaking".
        unmatched = np.maximum(1 - scores.lexical.take(wordings), 0)
        item_match = scores.lexical.take(index.item_of[entries])
        totals = scores.fused.take(wordings) + _ITEM_BONUS * np.minimum(item_match, unmatched)
        groups = _best_groups(index, entries, totals, limit + _EXTRA_CANDIDATES)
        nodes = store.nodes([id_ for _, ids in groups for id_ in ids])
        return [
            _Candidate(score, False, [node for id_ in ids if isinstance(node := nodes[id_], Failure | Lesson)])
            for score, ids in groups
        ]

    def _reranked(self, query: Sense, found: list[_Candidate]) -> list[_Candidate]:
        """Rescore the candidates by their concepts, their ways of failing and their head noun (usually the part)."""
        term_similarity, senses = self._term_similarity, [self.senses.of(each.nodes[0].text) for each in found]
        vectors = term_similarity.vectors([query, *senses])
        views = [
            (share, view, view(query))
            for share, view in ((_FAILURE_TERMS_SHARE, Sense.failure_terms), (_HEAD_SHARE, Sense.head))
        ]
        ranked: list[_Candidate] = []
        first_by_terms: dict[frozenset[str], _Candidate] = {}
        for each, sense, cosine in zip(found, senses, vectors[1:] @ vectors[0], strict=True):
            first = first_by_terms.get(sense.terms)
            if (
                first
                and shared_words(sense, self.senses.of(first.nodes[0].text)) == 1
                and {node.document for node in first.nodes}.isdisjoint(node.document for node in each.nodes)
            ):
                first.nodes.extend(each.nodes)  # Another FMEA has the same words in a different order.
                continue
            score = each.score + _CONCEPTS_SHARE * (float(cosine) - each.score)
            score += sum(
                share * (term_similarity.between(own, view(sense)) - each.score)
                for share, view, own in views
                if own.term_names
            )
            if self.model:  # A sentence model's score is more reliable, so halve the adjustment.
                score = (score + each.score) / 2
            ranked.append(_Candidate(score, self.senses.opposite(query, sense), each.nodes))
            first_by_terms.setdefault(sense.terms, ranked[-1])
        return ranked

    def _reranked_by_context(self, store: Store, own: Failure, found: list[_Candidate]) -> list[_Candidate]:
        """Rescore the candidates by item, function, causes and effects, and sort each one's nodes the same way."""
        similarity = context_similarity(
            store, self._term_similarity, own, [node for each in found for node in each.nodes]
        )
        ranked = []
        for each in found:
            nodes = sorted(each.nodes, key=lambda node: -similarity[node.id])
            score = (1 - _CONTEXT_SHARE) * each.score + _CONTEXT_SHARE * similarity[nodes[0].id]
            ranked.append(_Candidate(score, each.opposite, nodes))
        return ranked


def _diversified(store: Store, found: Sequence[_Candidate], limit: int) -> list[_Candidate]:
    """Select the best candidates, in order. Penalise repeated hits from a programme, so that others appear too."""
    programmes = {
        each.id: each.header.get("programme") for each in store.documents({f.nodes[0].document for f in found})
    }
    ranked = sorted(found, key=lambda each: -each.rank_score)
    seen: Counter[str | None] = Counter()
    penalised = []
    for each in ranked:
        programme = programmes[each.nodes[0].document]
        penalised.append(each.rank_score * _SAME_PROGRAMME_PENALTY ** min(seen[programme], _MAX_PROGRAMME_PENALTIES))
        seen[programme] += 1
    return [ranked[index] for index in sorted(sorted(range(len(ranked)), key=lambda index: -penalised[index])[:limit])]


def _linked_ids(store: Store, own: Sequence[Failure]) -> Collection[str]:
    """Return the ids of a failure and of all failures linked to it. They are the same failure, so they are not hits."""
    # Not networkx: it would need every link in memory, whereas this reads only the links that it reaches.
    found: set[str] = set()
    frontier = {failure.id for failure in own}
    while frontier:
        found |= frontier
        links = [link for link in store.links_at(frontier) if link.status == Status.LINKED]
        frontier = {end for link in links for end in (link.lower, link.upper)} - found
    return found


def _best_groups(
    index: SearchIndex, entries: NDArray[np.intp], totals: NDArray[np.floating], count: int
) -> list[tuple[float, list[str]]]:
    """Return the score and entry ids of the best wordings. Ids are sorted by score, then modes and lessons first."""
    best = np.zeros(len(index.counts), np.float32)
    wordings = index.wording_of[entries]
    np.maximum.at(best, wordings, totals)
    top = np.argpartition(-best, count)[:count] if count < len(best) else np.arange(len(best))
    chosen = np.isin(wordings, top[best[top] > 0])
    entries, totals = entries[chosen], np.round(totals[chosen], 4)
    is_cause_or_effect = index.roles[entries] & (ROLE_BITS[Role.MODE] | ROLE_BITS[LESSON_ROLE]) == 0
    groups: dict[int, tuple[float, list[str]]] = {}
    for place in np.lexsort((entries, is_cause_or_effect, -totals)):
        _, ids = groups.setdefault(int(index.wording_of[entries[place]]), (float(totals[place]), []))
        if len(ids) <= _MAX_ALSO:
            ids.append(index.ids[entries[place]].decode())
    return list(groups.values())


def _hit(store: Store, refs: Refs, found: _Candidate) -> Hit:
    node = found.nodes[0]
    document = refs.documents[node.document]
    if isinstance(node, Lesson):
        unrated = (None, None, None)
        chains = [
            Chain(node.row, node.text, (), node.cause or None, *unrated, (), (), None, node.fix or None, *unrated)
        ]
    else:
        chains = list(chains_of(store, document, node.positions[:_MAX_CHAINS]))
    return Hit(
        **ref_fields(refs.of(node)),
        score=round(min(found.rank_score, 1.0), 4),
        opposite=found.opposite,
        programme=(node.programme if isinstance(node, Lesson) else document.header.get("programme")) or None,
        chains=tuple(chains),
        also=tuple(refs.of(each) for each in found.nodes[1 : _MAX_ALSO + 1]),
        lessons=() if isinstance(node, Lesson) else tuple(lessons_about(store, [node.id])),
    )
