"""Load one document's failures and chains as the arrays and vectors that link scoring needs."""

from collections import defaultdict
from functools import cached_property
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from fmeagraph.linking.adjacency import Adjacency
from fmeagraph.model.documents import Document
from fmeagraph.model.graph import Characteristic, EdgeKind, Failure, Function, Mention, Role
from fmeagraph.model.identity import key
from fmeagraph.model.registry import Kind
from fmeagraph.store import Store
from fmeagraph.text.batch_similarity import Ints, PreparedTexts, TermVocabulary
from fmeagraph.text.effect_labels import AffectedParty, failure_words, read_effect
from fmeagraph.text.part_numbers import codes_in
from fmeagraph.text.placeholders import is_placeholder
from fmeagraph.text.thesaurus import PLANT_LOSS
from fmeagraph.text.vectors import Floats, sum_rows, unit

__all__ = ["ROLE_BITS", "Bools", "DocumentFailures"]

Bools = NDArray[np.bool_]

ROLE_BITS = {Role.CAUSE.value: 1, Role.MODE.value: 2, Role.EFFECT.value: 4}

_MAX_EFFECT_GROUP = 12  # Larger groups of effects are skipped, since their pairs grow quadratically.
_CONTEXT_WEIGHT = 0.6  # The weight of a failure's causes, effects and function, each relative to its own words.


class DocumentFailures:
    """One document's failures. Each is identified by its index in ``failures``, which also indexes every array."""

    def __init__(self, store: Store, document: Document, vocabulary: TermVocabulary) -> None:
        self._store, self.document, self.vocabulary = store, document, vocabulary
        self.failures = [f for f in store.nodes_of(Failure, [document.id]) if not is_placeholder(failure_words(f))]
        self.index = {failure.id: index for index, failure in enumerate(self.failures)}
        self.words = [failure_words(failure) for failure in self.failures]
        self.keys = [key(words) for words in self.words]
        self.roles: Ints = np.array([sum(map(ROLE_BITS.__getitem__, f.roles)) for f in self.failures], np.int64)
        self.is_list: Bools = np.array([failure.is_cause_list for failure in self.failures], bool)
        self.severities: Floats = np.array([failure.severity or 0 for failure in self.failures], np.float32)
        self.places = {place: index for index, place in enumerate(sorted({each.place for each in self.failures}))}
        self.place_of: Ints = np.array([self.places[failure.place] for failure in self.failures], np.int64)

    def has_role(self, *roles: str) -> Bools:
        """Return a mask of the failures that have any of the given roles."""
        return np.asarray(self.roles & sum(map(ROLE_BITS.__getitem__, roles)) != 0)

    def effect_words(self, index: int) -> list[str]:
        """Return the wordings of the failures that one failure leads to."""
        return [self.words[each] for each in self.successors.of(index)]

    @cached_property
    def texts(self) -> PreparedTexts:
        """Return the failures' wordings, prepared for comparison."""
        return self.vocabulary.prepare(self.words)

    @cached_property
    def mentions(self) -> list[Mention]:
        """Return the document's mentions of items."""
        return self._store.nodes_of(Mention, [self.document.id])

    @cached_property
    def titles(self) -> list[str]:
        """Return the document's subject, its item if it has only one, and its file name."""
        items = {each.item for each in self.failures if Role.MODE in each.roles}
        file = self.document.file.rpartition(".")[0].replace("_", " ")
        return list(filter(None, (self.document.header.get("subject"), *(items if len(items) == 1 else ()), file)))

    @cached_property
    def names(self) -> list[str]:
        """Return the titles and the names of all items and steps."""
        named = {*self.titles, *(each.text for each in self.mentions), *(each.item for each in self.failures)}
        return sorted(named - {""})

    @cached_property
    def codes(self) -> set[str]:
        """Return the part numbers and product codes in the names and the title block."""
        numbers = (each.number for each in self.mentions)
        return {
            code for text in (*self.names, *numbers, *self.document.header_extra.values()) for code in codes_in(text)
        }

    @cached_property
    def wording_ids(self) -> Ints:
        """Return a number for each failure. Failures with the same wording get the same number."""
        numbers: dict[str, int] = {}
        return np.array([numbers.setdefault(each, len(numbers)) for each in self.keys], np.int64)

    @cached_property
    def successors(self) -> Adjacency:
        """Return what each failure leads to. An entry of a cause cell leads directly to the cell's mode."""
        stored = self._store.edges(EdgeKind.LEADS_TO, sources=self.index)
        direct = Adjacency(
            len(self.failures), ((self.index[e.source], self.index[e.target]) for e in stored if e.target in self.index)
        )
        edges = [(a, c) for a, b in direct.edges for c in (direct.of(b) if self.is_list[b] else [b])]
        return Adjacency(direct.size, edges)

    @cached_property
    def predecessors(self) -> Adjacency:
        """Return what leads to each failure. Effects with the same wording under several items share their causes."""
        by_wording = defaultdict(list)
        for index in np.flatnonzero(self.roles == ROLE_BITS[Role.EFFECT]).tolist():
            by_wording[self.keys[index]].append(index)
        same = {index: group for group in by_wording.values() if len(group) <= _MAX_EFFECT_GROUP for index in group}
        edges = (
            (duplicate, a) for a, b in self.successors.edges if not self.is_list[a] for duplicate in same.get(b, [b])
        )
        return Adjacency(len(self.failures), edges)

    @cached_property
    def sibling_effects(self) -> Adjacency:
        """Return, for each effect, the other effects of the same mode."""
        effect = self.has_role(Role.EFFECT)
        groups = (
            [each for each in group if effect[each]]
            for group in self.successors.groups()
            if len(group) <= _MAX_EFFECT_GROUP
        )
        return Adjacency(len(self.failures), (pair for group in groups for pair in permutations(group, 2)))

    @cached_property
    def effect_meaning(self) -> Floats:
        """Return a unit vector for what each failure leads to, excluding plant losses."""
        groups = [[each for each in group if not self.is_plant_loss[each]] for group in self.successors.groups()]
        return unit(sum_rows(self.texts.meaning, groups))

    @cached_property
    def cause_meaning(self) -> Floats:
        """Return a unit vector for what leads to each failure."""
        return unit(sum_rows(self.texts.meaning, self.predecessors.groups()))

    @cached_property
    def is_plant_loss(self) -> Bools:
        """Return a mask of plant losses, such as scrap. They are costs, not failures of the product."""
        with_ancestors = self.vocabulary.senses.thesaurus.with_ancestors
        terms = {term for sense in self.texts.senses for term in sense.terms}
        losses = {term for term in terms if PLANT_LOSS in with_ancestors(term)}
        return np.array([not losses.isdisjoint(sense.terms) for sense in self.texts.senses], bool)

    @cached_property
    def is_plant_effect(self) -> Bools:
        """Return a mask of plant losses, and of PFMEA effects that are labelled as effects on the plant."""
        process = self.document.kind is Kind.PROCESS
        labelled = [
            process and Role.EFFECT in f.roles and read_effect(f.text).party is AffectedParty.PLANT
            for f in self.failures
        ]
        return np.asarray(np.array(labelled, bool) | self.is_plant_loss)

    @cached_property
    def has_only_plant_effects(self) -> Bools:
        """Return a mask of the failures that lead only to effects on the plant."""
        return np.array([bool(group) and self.is_plant_effect[group].all() for group in self.successors.groups()], bool)

    @cached_property
    def context(self) -> tuple[Ints, Floats]:
        """Return the terms and the vector of each failure's item and function, which its wording often omits."""
        edges = sorted(self._store.edges(EdgeKind.FAILS, sources=self.index), key=lambda edge: edge[:3])
        nodes = self._store.nodes({edge.target for edge in edges})
        functions = {
            e.source: nodes[e.target].text for e in edges if isinstance(nodes[e.target], Function | Characteristic)
        }
        texts = [f"{each.item}, {functions.get(each.id, '')}" for each in self.failures]
        numbers = {text: index for index, text in enumerate(dict.fromkeys(texts))}
        senses, rows = [self.vocabulary.sense(text) for text in numbers], [numbers[text] for text in texts]
        return self.vocabulary.term_numbers(senses)[rows], self.vocabulary.meanings(senses)[rows]

    @cached_property
    def row_meaning(self) -> Floats:
        """Return a unit vector for each failure together with its causes, effects, item and function."""
        around = self.effect_meaning + self.cause_meaning + self.context[1]
        return unit(np.asarray(self.texts.meaning + _CONTEXT_WEIGHT * around, np.float32))
