"""Load the SKOS thesaurus of failure terms (synonyms, abbreviations and opposites) and look up words in it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from fmeagraph.datafiles import data_path
from fmeagraph.model.errors import BadInput
from fmeagraph.text.words import grammar, stem, words_of

__all__ = [
    "ABSENCE",
    "COUNTERMEASURES",
    "FAILURE",
    "LESS",
    "MORE",
    "NEGATION",
    "PLANT_LOSS",
    "POSITION",
    "UNINTENDED",
    "Term",
    "Thesaurus",
    "load_thesaurus",
]

_NAMESPACE = "urn:fmeagraph:thesaurus:"
_SKOS = "http://www.w3.org/2004/02/skos/core#"
_OPPOSITE, _MEANS = "urn:fmeagraph:ontology:opposite", "urn:fmeagraph:ontology:means"

FAILURE, MORE, LESS, NEGATION, ABSENCE, UNINTENDED, POSITION = (
    _NAMESPACE + name for name in ("failure", "more", "less", "negation", "absence", "unintended", "whereabouts")
)
COUNTERMEASURES = frozenset(
    _NAMESPACE + name
    for name in ("detect", "prevent", "protect", "alarm", "notify", "monitor", "vent", "drain", "remove")
)
"""Actions against a failure. Negating one does not negate the failure: "undetected leak" is still a leak."""
PLANT_LOSS = _NAMESPACE + "plant-loss"

_PREFIXES = {"over": MORE, "under": LESS}
_ENGLISH = ("", "en")  # A label with no language tag counts as English.


class Term(NamedTuple):
    """A word or phrase in a text. ``name`` is its concept if it has one, and otherwise its stem."""

    name: str
    words: tuple[str, ...]
    concept: bool


class Thesaurus:
    """The concepts, their labels and their relations. A concept is identified by its IRI."""

    def __init__(self, sources: Sequence[tuple[str, str]]) -> None:
        """Load (name, Turtle text) sources. If a label appears twice, the later source decides its concept."""
        self.preferred: dict[str, tuple[str, ...]] = {}
        self.labels: dict[str, list[tuple[str, ...]]] = defaultdict(list)
        self.english: dict[str, list[tuple[str, ...]]] = defaultdict(list)
        """Each concept's English labels, without abbreviations. Only these have useful word vectors."""
        self.stems: dict[str, list[str]] = defaultdict(list)
        """The stems of each concept's one-word English labels, used to recognise misspellings."""
        self._means: dict[str, list[str]] = defaultdict(list)
        self.related: dict[str, set[str]] = defaultdict(set)
        self.opposites: dict[str, set[str]] = defaultdict(set)
        self._broader: dict[str, set[str]] = defaultdict(set)
        self._concepts: dict[tuple[str, ...], str] = {}
        self._longest_phrase: dict[str, int] = defaultdict(int)
        abbreviations: dict[str, str] = {}
        for name, turtle in sources:
            statements = list(_statements(name, turtle))
            self.last_source_has_terms = any(each[1].startswith((_SKOS, _OPPOSITE, _MEANS)) for each in statements)
            """Whether the last source contains any SKOS, ``opposite`` or ``means`` statement."""
            for concept, predicate, value, language in statements:
                self._add(concept, predicate.removeprefix(_SKOS), value, language, abbreviations)
        self._expansions = {
            short: self.preferred[full] for short, full in abbreviations.items() if full in self.preferred
        }
        self.with_ancestors = lru_cache(maxsize=None)(self._with_ancestors)

    def _add(self, concept: str, predicate: str, value: str, language: str, abbreviations: dict[str, str]) -> None:
        """Add one RDF statement. Unknown predicates are ignored."""
        if predicate in ("prefLabel", "altLabel", "hiddenLabel") and (words := tuple(words_of(value))):
            self._add_label(concept, predicate, words, language, abbreviations)
        elif predicate == _MEANS:
            self._means[concept].append(value)
        elif predicate == "broader":
            self._broader[concept].add(value)
        elif predicate == "narrower":
            self._broader[value].add(concept)
        elif predicate in ("related", _OPPOSITE):
            relation = self.related if predicate == "related" else self.opposites
            relation[concept].add(value)
            relation[value].add(concept)

    def _add_label(
        self, concept: str, predicate: str, words: tuple[str, ...], language: str, abbreviations: dict[str, str]
    ) -> None:
        """Index a label by its stems. A one-word hiddenLabel is an abbreviation, and must match exactly."""
        if predicate == "prefLabel":
            self.preferred.setdefault(concept, words)
        if predicate == "hiddenLabel" and len(words) == 1:
            abbreviations[words[0]] = concept
        else:
            stems = tuple(map(stem, words))
            abbreviations.pop(" ".join(words), None)
            self._concepts[stems] = concept
            if len(stems) == 1 and language in _ENGLISH:
                self.stems[concept] += stems
            self._longest_phrase[stems[0]] = max(self._longest_phrase[stems[0]], len(stems))
        self.labels[concept].append(words)
        if predicate != "hiddenLabel" and language in _ENGLISH:
            self.english[concept].append(words)

    def _with_ancestors(self, concept: str) -> frozenset[str]:
        """Return a concept and all its broader concepts, direct or indirect."""
        # Not networkx: every search runs this, and importing networkx would make one about a quarter slower.
        found = [concept]
        for each in found:
            found += self._broader.get(each, set()) - set(found)
        return frozenset(found)

    def expand_abbreviations(self, words: Sequence[str]) -> list[str]:
        """Return the words with abbreviations expanded."""
        return [full for word in words for full in self._expansions.get(word, (word,))]

    def terms(self, words: Sequence[str]) -> list[Term]:
        """Convert words to terms, matching the longest known phrase first."""
        stems = tuple(map(stem, words))
        terms = []
        start = 0
        while start < len(words):
            for end in range(min(start + self._longest_phrase.get(stems[start], 0), len(words)), start, -1):
                if (concept := self._concepts.get(stems[start:end])) is not None:
                    terms.append(Term(concept, tuple(words[start:end]), True))
                    start = end
                    break
            else:
                terms += self._terms_of_unknown_word(words[start])
                start += 1
        return terms

    def expand_compounds(self, terms: Sequence[Term]) -> list[Term]:
        """Replace each compound concept with its parts: "overheats" becomes "more" and "temperature"."""
        expanded = []
        for term in terms:
            names = self._means.get(term.name)
            expanded += [Term(name, term.words, term.concept) for name in names] if names else [term]
        return expanded

    def compounds_of(self, concepts: frozenset[str]) -> dict[str, list[str]]:
        """Return the compound concepts that consist only of the given concepts, each with its parts."""
        return {concept: parts for concept, parts in self._means.items() if concepts.issuperset(parts)}

    def _terms_of_unknown_word(self, word: str) -> list[Term]:
        """Split a word such as "overpressure" into an amount and a known concept. Otherwise return its stem."""
        for prefix, amount in _PREFIXES.items():
            rest = word.removeprefix(prefix)
            if rest != word and rest not in grammar("stop") and (concept := self._concepts.get((stem(rest),))):
                return [Term(amount, (prefix,), True), Term(concept, (rest,), True)]
        return [Term(stem(word), (word,), False)]


def _statements(name: str, turtle: str) -> Iterator[tuple[str, str, str, str]]:
    """Yield the subject, predicate, object and language of each statement in a Turtle text."""
    import pyoxigraph

    try:
        for quad in pyoxigraph.parse(turtle, pyoxigraph.RdfFormat.TURTLE, base_iri=_NAMESPACE):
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
    """Load the built-in thesaurus, extended by the user's Turtle text. ``name`` is used in error messages."""
    built_in = sorted(data_path("ontology", "thesaurus").glob("*.ttl"))
    return Thesaurus([*((path.name, path.read_text(encoding="utf-8")) for path in built_in), (name, extension)])
