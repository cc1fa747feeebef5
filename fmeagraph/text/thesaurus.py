"""The SKOS thesaurus of failure language: synonyms, abbreviations and opposites."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from fmeagraph.datafiles import data_path
from fmeagraph.model.errors import BadInput
from fmeagraph.text.words import grammar, stem, words_of

__all__ = [
    "ABSENCE",
    "FAILURE",
    "GUARDS",
    "LESS",
    "MORE",
    "NEGATION",
    "PLANT_LOSS",
    "UNINTENDED",
    "WHEREABOUTS",
    "Term",
    "Thesaurus",
    "load_thesaurus",
]

_OURS = "urn:fmeagraph:thesaurus:"
_SKOS = "http://www.w3.org/2004/02/skos/core#"
_OPPOSITE, _MEANS = "urn:fmeagraph:ontology:opposite", "urn:fmeagraph:ontology:means"

FAILURE, MORE, LESS, NEGATION, ABSENCE, UNINTENDED, WHEREABOUTS = (
    _OURS + name for name in ("failure", "more", "less", "negation", "absence", "unintended", "whereabouts")
)
GUARDS = frozenset(
    _OURS + name for name in ("detect", "prevent", "protect", "alarm", "notify", "monitor", "vent", "drain", "remove")
)
"""What is done about a failure. To deny one of these is not to deny the failure."""
PLANT_LOSS = _OURS + "plant-loss"

_PREFIXES = {"over": MORE, "under": LESS}


class Term(NamedTuple):
    """A word or phrase of a text. ``name`` is its concept if it has one, and otherwise its stem."""

    name: str
    words: tuple[str, ...]
    concept: bool


class Thesaurus:
    """Concepts are named by their IRIs."""

    def __init__(self, sources: Sequence[tuple[str, str]]) -> None:
        """Each source is a name and some Turtle. A later one takes over the labels that it repeats."""
        self.preferred: dict[str, tuple[str, ...]] = {}
        self.labels: dict[str, list[tuple[str, ...]]] = defaultdict(list)
        self.english: dict[str, list[tuple[str, ...]]] = defaultdict(list)
        """Each concept's labels in English, abbreviations apart. Only those have useful word vectors."""
        self.stems: dict[str, list[str]] = defaultdict(list)
        """The stems of each concept's one-word labels, against which a misspelling is measured."""
        self._means: dict[str, list[str]] = defaultdict(list)
        self.related: dict[str, set[str]] = defaultdict(set)
        self.opposites: dict[str, set[str]] = defaultdict(set)
        self._broader: dict[str, set[str]] = defaultdict(set)
        self._concepts: dict[tuple[str, ...], str] = {}
        self._longest: dict[str, int] = defaultdict(int)
        abbreviations: dict[str, str] = {}
        for name, turtle in sources:
            statements = list(_statements(name, turtle))
            self.extended = any(each[1].startswith((_SKOS, _OPPOSITE, _MEANS)) for each in statements)
            """Whether the last source says anything that is understood."""
            for concept, predicate, value, language in statements:
                self._add(concept, predicate.removeprefix(_SKOS), value, language, abbreviations)
        self._spelled = {short: self.preferred[full] for short, full in abbreviations.items() if full in self.preferred}
        self.families = lru_cache(maxsize=None)(self._families)

    def _add(self, concept: str, predicate: str, value: str, language: str, abbreviations: dict[str, str]) -> None:
        if predicate in ("prefLabel", "altLabel", "hiddenLabel") and (words := tuple(words_of(value))):
            if predicate == "prefLabel":
                self.preferred.setdefault(concept, words)
            if predicate == "hiddenLabel" and len(words) == 1:
                abbreviations[words[0]] = concept
            else:
                stems = tuple(map(stem, words))
                abbreviations.pop(" ".join(words), None)
                self._concepts[stems] = concept
                if len(stems) == 1 and language in ("", "en"):
                    self.stems[concept] += stems
                self._longest[stems[0]] = max(self._longest[stems[0]], len(stems))
            self.labels[concept].append(words)
            if predicate != "hiddenLabel" and language in ("", "en"):
                self.english[concept].append(words)
        elif predicate == _MEANS:
            self._means[concept].append(value)
        elif predicate == "broader":
            self._broader[concept].add(value)
        elif predicate == "narrower":
            self._broader[value].add(concept)
        elif predicate in ("related", _OPPOSITE):
            both = self.related if predicate == "related" else self.opposites
            both[concept].add(value)
            both[value].add(concept)

    def _families(self, concept: str) -> frozenset[str]:
        """A concept and all that are broader than it."""
        found = [concept]
        for each in found:
            found += self._broader.get(each, set()) - set(found)
        return frozenset(found)

    def spell_out(self, words: Sequence[str]) -> list[str]:
        """The words, with abbreviations in full."""
        return [full for word in words for full in self._spelled.get(word, (word,))]

    def terms(self, words: Sequence[str]) -> list[Term]:
        """The words as concepts where they are known, taking the longest phrase first."""
        stems = tuple(map(stem, words))
        terms = []
        start = 0
        while start < len(words):
            for end in range(min(start + self._longest.get(stems[start], 0), len(words)), start, -1):
                if (concept := self._concepts.get(stems[start:end])) is not None:
                    terms.append(Term(concept, tuple(words[start:end]), True))
                    start = end
                    break
            else:
                terms += self._unknown(words[start])
                start += 1
        return terms

    def meant(self, terms: Sequence[Term]) -> list[Term]:
        """The terms, with each that stands for several replaced by them: "overheats" is too much temperature."""
        meant = []
        for term in terms:
            names = self._means.get(term.name)
            meant += [Term(name, term.words, term.concept) for name in names] if names else [term]
        return meant

    def meaning_all(self, concepts: frozenset[str]) -> dict[str, list[str]]:
        """The concepts that stand for nothing but some of these, with those that they stand for."""
        return {concept: parts for concept, parts in self._means.items() if concepts.issuperset(parts)}

    def _unknown(self, word: str) -> list[Term]:
        """ "Overpressure" is too much pressure, if pressure is a known word."""
        for prefix, amount in _PREFIXES.items():
            rest = word.removeprefix(prefix)
            if rest != word and rest not in grammar("stop") and (concept := self._concepts.get((stem(rest),))):
                return [Term(amount, (prefix,), True), Term(concept, (rest,), True)]
        return [Term(stem(word), (word,), False)]


def _statements(name: str, turtle: str) -> Iterator[tuple[str, str, str, str]]:
    import pyoxigraph

    try:
        for quad in pyoxigraph.parse(turtle, pyoxigraph.RdfFormat.TURTLE, base_iri=_OURS):
            yield (
                getattr(quad.subject, "value", ""),
                quad.predicate.value,
                getattr(quad.object, "value", ""),
                getattr(quad.object, "language", None) or "",
            )
    except SyntaxError as error:
        raise BadInput(f"{name}: is not valid Turtle: {error.msg}") from error


@lru_cache(maxsize=4)
def load_thesaurus(extension: str = "", name: str = "the thesaurus") -> Thesaurus:
    """The built-in thesaurus, and a user's Turtle on top of it."""
    built_in = sorted(data_path("ontology", "thesaurus").glob("*.ttl"))
    return Thesaurus([*((path.name, path.read_text(encoding="utf-8")) for path in built_in), (name, extension)])
