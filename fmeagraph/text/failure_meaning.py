"""Parse the meaning of a failure description with a thesaurus and simple grammar rules.

Embeddings cannot tell "too high" from "too low". These rules can, and they also recognise that "fails to open"
agrees with "stuck shut".
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from fmeagraph.text.thesaurus import (
    ABSENCE,
    COUNTERMEASURES,
    FAILURE,
    LESS,
    MORE,
    NEGATION,
    POSITION,
    UNINTENDED,
    Term,
    Thesaurus,
)
from fmeagraph.text.words import grammar, stem, words_of

__all__ = ["Sense", "SenseReader"]

_NEGATION_SCOPE = 3  # The number of terms after a negation that it can apply to.
_REVERSING_PREFIXES = ("un", "dis", "de", "non")
_FAILURE_CONCEPTS = (FAILURE, MORE, LESS, ABSENCE, UNINTENDED)
_EMPTY: frozenset[str] = frozenset()
_MIN_REVERSIBLE_LENGTH = 7  # In shorter words, such as "unit" or "dent", the prefix is usually part of the stem.

# The terms that a distinctive text needs. In Chinese and Japanese, each unknown character counts as a term.
_MIN_DISTINCTIVE_TERMS = 2
_MIN_DISTINCTIVE_TERMS_UNSPACED = 4


class Sense(NamedTuple):
    """The parsed meaning of one text. A term is a thesaurus concept, or else the stem of a word."""

    words: tuple[str, ...]
    term_names: Mapping[str, str]
    """Maps each term, in text order, to its concept or its word. Negation is resolved: "not open" gives "closed"."""
    terms: frozenset[str]
    named_things: frozenset[str]
    """The terms that name something, as opposed to a way of failing."""
    polar_concepts: frozenset[str]
    """The concepts that the text asserts and that have an opposite, such as "open" or "more"."""
    quantities: frozenset[str]
    """The things that the text describes as too high or too low."""
    negated_terms: frozenset[str]
    """The terms that are negated."""
    is_absent: bool
    """Whether something is missing or does not happen."""
    unintended: bool
    """Whether something happens that should not."""
    without: bool
    """Whether something happens without its trigger: "deploys without a crash"."""
    stems: frozenset[str]
    reversed_stems: frozenset[str]
    """The stems that follow a reversing prefix: "unlatches" gives "latch"."""

    def failure_terms(self) -> "Sense":
        """Return a copy in which ``term_names`` has only the ways of failing."""
        return self._replace(
            term_names={term: name for term, name in self.term_names.items() if term not in self.named_things}
        )

    def head(self) -> "Sense":
        """Return a copy that names only the last thing, usually the part: a "piston seal" is a seal."""
        return self._replace(
            term_names=dict([each for each in self.term_names.items() if each[0] in self.named_things][-1:])
        )


@lru_cache(maxsize=1 << 16)
def _reversed_stem(word: str) -> str:
    """Return the stem that follows a reversing prefix such as "un", or "" if there is no such prefix."""
    if len(word) < _MIN_REVERSIBLE_LENGTH:
        return ""
    return next((stem(word.removeprefix(each)) for each in _REVERSING_PREFIXES if word.startswith(each)), "")


class _Parser:
    """Reads a text's terms from left to right, tracking negation and emphasis."""

    def __init__(self, thesaurus: Thesaurus, terms: Sequence[Term]) -> None:
        self.thesaurus, self.terms = thesaurus, terms
        self.concepts_at = [thesaurus.with_ancestors(term.name) if term.concept else frozenset() for term in terms]
        """For each term, its concept and all the broader concepts."""
        self.term_names: dict[str, str] = {}
        self.negated_terms: set[str] = set()
        self.quantities: set[str] = set()
        self.emphasised: set[str] = set()
        self.unemphasised: set[str] = set()
        self.without = False
        self._negation_scope, self._in_circumstance = 0, False
        for index, term in enumerate(terms):
            self._read(index, term)

    def _read(self, index: int, term: Term) -> None:
        concepts, word = self.concepts_at[index], term.words[0]
        if NEGATION in concepts or (ABSENCE in concepts and term.words[-1] == "of"):
            self.term_names[ABSENCE] = ABSENCE
            self._negation_scope = _NEGATION_SCOPE
            self.without |= index > 0 and word in grammar("without")
        elif not term.concept and word in grammar("circumstance") and index:
            self._negation_scope, self._in_circumstance = 0, True
        elif term.concept or word not in grammar("stop"):
            self._read_content_term(index, term)
        elif word in grammar("prepositions"):
            self._negation_scope = 0

    def _read_content_term(self, index: int, term: Term) -> None:
        """Record a term that is neither a negation nor a stop word."""
        opposites, name = self.thesaurus.opposites, term.name
        polar = {each for each in self.concepts_at[index] if each in opposites}
        inverted = bool(polar) and self._is_inverted(index)
        if self._negation_scope == _NEGATION_SCOPE or inverted:
            self.negated_terms.add(name)
        if inverted:
            polar = {other for each in polar for other in opposites[each]}
            if len(opposites.get(name, ())) == 1:
                (name,) = opposites[name]
                self.term_names.pop(ABSENCE, None)
        self.term_names.setdefault(name, name if term.concept else term.words[0])
        # A countermeasure ends the negation: "undetected overpressure" is still too much pressure.
        self._negation_scope = 0 if inverted or name in COUNTERMEASURES else max(self._negation_scope - 1, 0)
        self._record_polar_concepts(index, polar)

    def _is_inverted(self, index: int) -> bool:
        """Return whether a negation turns a term into its opposite. "No low beam" does not mean "high beam"."""
        if not self._negation_scope or self.without:
            return False
        return not self._is_modifier(index) and POSITION not in self.concepts_at[index]

    def _record_polar_concepts(self, index: int, polar: set[str]) -> None:
        """Record a term's polar concepts, unless they only describe a circumstance or are part of a name."""
        before = self.terms[index - 1].words[-1] if index else ""
        if before in grammar("emphasis") or self.terms[index].words[0] in grammar("emphasis"):
            self.emphasised |= polar
        elif self._in_circumstance or (self._is_modifier(index) and self._failure_follows(index)):
            return
        else:
            self.unemphasised |= polar
        if polar & {MORE, LESS}:
            self.quantities |= self._quantities_of(index)

    def _is_thing(self, index: int) -> bool:
        term = self.terms[index]
        named = term.concept or term.words[0] not in grammar("stop")
        return named and self.concepts_at[index].isdisjoint((*_FAILURE_CONCEPTS, NEGATION))

    def _is_modifier(self, index: int) -> bool:
        """Return whether a term is part of the name that follows it, like "high" in "high pressure pump"."""
        term = self.terms[index]
        following = index + 1 < len(self.terms) and self._is_thing(index + 1)
        return following and term.words[-1] in grammar("naming") and term.words != self.terms[index + 1].words

    def _failure_follows(self, index: int) -> bool:
        return any(FAILURE in each for each in self.concepts_at[index + 2 :])

    def _quantities_of(self, index: int) -> set[str]:
        """Return what an amount refers to: the thing in the same word, or else the things on either side of it."""
        terms = self.terms
        after = [index + 1] if index + 1 < len(terms) and self._is_thing(index + 1) else []
        before = [each for each in range(index) if self._is_thing(each)][-1:]
        in_one_word = after and terms[index + 1].words == terms[index].words
        return {terms[each].name for each in (after if in_one_word else after + before)}

    def polar_concepts(self) -> frozenset[str]:
        """Return the asserted polar concepts. One with emphasis ("too high") overrides its opposite without."""
        if not self.emphasised and not self.unemphasised:
            return _EMPTY
        opposites = self.thesaurus.opposites
        found = self.emphasised | {
            concept for concept in self.unemphasised if self.emphasised.isdisjoint(opposites[concept])
        }
        # Opposites cancel each other: "too high or too low".
        return frozenset(concept for concept in found if found.isdisjoint(opposites[concept]))


def _negates(a: Sense, b: Sense) -> bool:
    """Return whether ``a`` contradicts ``b`` by a negation or a reversing prefix. This is not symmetric."""
    shared = a.polar_concepts & b.polar_concepts
    # "Lamp does not flash" and "lamp flashes unexpectedly".
    if a.is_absent and b.unintended and (a.terms | a.negated_terms) & b.terms and not shared & a.terms & b.terms:
        return True
    # "Fuse blows without a fault" and "fuse does not blow on a fault".
    if (
        a.without
        and not b.without
        and b.negated_terms & (a.terms - a.negated_terms)
        and a.negated_terms & (b.terms - b.negated_terms)
    ):
        return True
    # The same terms, negated in one text only.
    if a.negated_terms and not b.is_absent and a.terms - {ABSENCE} == b.terms and ABSENCE in a.terms:
        return True
    # "Hook fails to unlatch" and "hook fails to latch".
    if not a.reversed_stems or shared or a.is_absent != b.is_absent:
        return False
    return bool((a.reversed_stems & b.stems) - a.stems)


class SenseReader:
    """Parses and compares texts with one thesaurus. ``of(text)`` returns a text's ``Sense``, and is cached."""

    def __init__(self, thesaurus: Thesaurus) -> None:
        self.thesaurus = thesaurus
        self.of = lru_cache(maxsize=1 << 16)(self._parse)
        self.sides = lru_cache(maxsize=1 << 14)(self._sides)

    def _parse(self, text: str) -> Sense:
        thesaurus = self.thesaurus
        words = thesaurus.expand_abbreviations(words_of(text))
        parser = _Parser(thesaurus, thesaurus.expand_compounds(thesaurus.terms(words)))
        concepts = frozenset().union(*parser.concepts_at)
        return Sense(
            tuple(words),
            parser.term_names,
            frozenset(parser.term_names),
            frozenset(
                name for name in parser.term_names if thesaurus.with_ancestors(name).isdisjoint(_FAILURE_CONCEPTS)
            ),
            parser.polar_concepts(),
            frozenset(parser.quantities) or _EMPTY,
            frozenset(parser.negated_terms) or _EMPTY,
            bool(concepts & {NEGATION, ABSENCE}) and UNINTENDED not in concepts,
            UNINTENDED in concepts,
            parser.without,
            frozenset(map(stem, words)),
            frozenset(filter(None, map(_reversed_stem, words))) or _EMPTY,
        )

    def is_distinctive(self, text: str) -> bool:
        """Return whether a text is specific enough to identify a failure, unlike "Cracked" or "Mechanical failure"."""
        sense = self.of(text)
        unspaced = any(len(term) == 1 and term > "\u3000" for term in sense.terms)
        min_terms = _MIN_DISTINCTIVE_TERMS_UNSPACED if unspaced else _MIN_DISTINCTIVE_TERMS
        return bool(sense.named_things) and len(sense.terms - {FAILURE}) >= min_terms and len(sense.words) > 1

    def _sides(self, text: str) -> frozenset[str]:
        """Return the terms in a text that give a position, such as left, rear or inner."""
        return frozenset(each for each in self.of(text).terms if POSITION in self.thesaurus.with_ancestors(each))

    def on_opposite_sides(self, one: str, other: str) -> bool:
        """Return whether two texts put the same thing on opposite sides: "Bracket LH" and "Weld the right bracket"."""
        ours = self.sides(one)
        theirs = self.sides(other) if ours else ours
        opposed = any(self.thesaurus.opposites.get(each, _EMPTY) & (theirs - ours) for each in ours - theirs)
        return opposed and bool((self.of(one).named_things & self.of(other).named_things) - ours)

    def conflict(self, one: Sense, other: Sense) -> bool:
        """Return whether two texts have opposite directions, even if their subjects differ. Return True if unsure."""
        opposites = self.thesaurus.opposites
        theirs = other.polar_concepts
        if theirs and any(not theirs.isdisjoint(opposites[each]) for each in one.polar_concepts):
            return True
        return _negates(one, other) or _negates(other, one)

    def opposite(self, one: Sense, other: Sense) -> bool:
        """Return whether two texts are opposite failures of the same thing."""
        thesaurus = self.thesaurus
        if positions := [concept for concept in one.polar_concepts if POSITION in thesaurus.with_ancestors(concept)]:
            one = one._replace(polar_concepts=one.polar_concepts.difference(positions))
        if not self.conflict(one, other):
            return False
        ours, theirs = (
            {name for name in sense.named_things if name not in thesaurus.opposites} for sense in (one, other)
        )
        if ours and theirs and not self._any_related(ours, theirs):
            return False
        opposed = {
            concept
            for concept in one.polar_concepts
            if not other.polar_concepts.isdisjoint(thesaurus.opposites[concept])
        }
        if opposed and opposed <= {MORE, LESS} and one.quantities and other.quantities:
            # Too little of one thing is often too much of another: "slow response", "response time too long".
            return self._any_related(one.quantities, other.quantities)
        return True

    def _any_related(self, ours: frozenset[str] | set[str], theirs: frozenset[str] | set[str]) -> bool:
        """Return whether two sets share a term, or contain a pair of related concepts."""
        related = self.thesaurus.related
        return any(name in theirs or not theirs.isdisjoint(related.get(name, ())) for name in ours)
