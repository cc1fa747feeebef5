"""Split text into words, stem them, and load the word lists in ontology/grammar.toml."""

from collections.abc import Iterable, Iterator
from functools import cache, lru_cache

import Stemmer

from fmeagraph.datafiles import data_path, read_toml
from fmeagraph.model.lookup_words import lookup_words

__all__ = ["grammar", "split_particles", "stem", "words_of"]

_STEMMER = Stemmer.Stemmer("english", 0)
_CONTRACTIONS = (("can't", "cannot"), ("won't", "will not"), ("n't", " not"))
_MIN_LETTERS_BEFORE_PARTICLE = 3


@cache
def grammar(name: str) -> frozenset[str]:
    """Return one of the word lists in ontology/grammar.toml."""
    return frozenset(read_toml(data_path("ontology", "grammar.toml"))[name])


@lru_cache(maxsize=1 << 16)
def stem(word: str) -> str:
    """Return the English stem of a word."""
    return str(_STEMMER.stemWord(word))


def split_particles(words: Iterable[str]) -> Iterator[str]:
    """Yield the words, splitting off a final particle such as "out" or "off".

    >>> list(split_particles(["spout", "runout"]))
    ['spout', 'run', 'out']
    """
    for word in words:
        ending = word[_MIN_LETTERS_BEFORE_PARTICLE:]
        particle = next((each for each in grammar("particles") if ending.endswith(each)), "")
        yield from (word.removesuffix(particle), particle) if particle else (word,)


def words_of(text: str) -> list[str]:
    """Return a text's words in lower case, with "n't" expanded to "not".

    >>> words_of("Doesn't latch")
    ['does', 'not', 'latch']
    """
    if "'" in text or "’" in text:
        text = text.replace("’", "'").lower()
        for short, full in _CONTRACTIONS:
            text = text.replace(short, full)
    return lookup_words(text)
