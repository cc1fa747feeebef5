"""Words and their stems."""

from collections.abc import Iterable, Iterator
from functools import cache, lru_cache

import Stemmer

from fmeagraph.datafiles import data_path, read_toml
from fmeagraph.model.lookup_words import lookup_words

__all__ = ["grammar", "parted", "stem", "words_of"]

_STEMMER = Stemmer.Stemmer("english", 0)
_CONTRACTIONS = (("can't", "cannot"), ("won't", "will not"), ("n't", " not"))


@cache
def grammar(name: str) -> frozenset[str]:
    """One of the word lists in ontology/grammar.toml."""
    return frozenset(read_toml(data_path("ontology", "grammar.toml"))[name])


@lru_cache(maxsize=1 << 16)
def stem(word: str) -> str:
    """A word without its English ending."""
    return str(_STEMMER.stemWord(word))


def parted(words: Iterable[str]) -> Iterator[str]:
    """The words, with those that may also be written as two taken apart.

    >>> list(parted(["spout", "runout"]))
    ['spout', 'run', 'out']
    """
    for word in words:
        particle = next((each for each in grammar("particles") if word[3:].endswith(each)), "")
        yield from (word.removesuffix(particle), particle) if particle else (word,)


def words_of(text: str) -> list[str]:
    """A text's words in lower case, with "n't" spelt out.

    >>> words_of("Doesn't latch")
    ['does', 'not', 'latch']
    """
    if "'" in text or "’" in text:
        text = text.replace("’", "'").lower()
        for short, full in _CONTRACTIONS:
            text = text.replace(short, full)
    return lookup_words(text)
