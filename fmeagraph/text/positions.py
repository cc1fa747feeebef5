"""Find the positions on a part that a text mentions, such as "left", "drive end" or "port B"."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from fmeagraph.text.failure_meaning import SenseReader
from fmeagraph.text.specifications.limits import parse_specification
from fmeagraph.text.words import grammar, stem, words_of

__all__ = ["Position", "distinguishing_positions", "positions_in"]

Position = tuple[str, str]
"""The kind of position and its name, for example ("end", "drive end")."""

_LABEL = re.compile(r"[a-z]|\d\d?")


def _positions(text: str, features: frozenset[str], senses: SenseReader) -> Iterator[Position]:
    thesaurus = senses.thesaurus
    for word, following in pairwise([*words_of(parse_specification(text).name), ""]):
        if sides := senses.sides(word):
            if not grammar("no_place").isdisjoint((word, following)):
                continue
            for side in sides:
                yield min({side, *thesaurus.opposites.get(side, ())}), " ".join(thesaurus.preferred.get(side, (word,)))
        elif _LABEL.fullmatch(following) and (word in grammar("places") or stem(word) in features):
            yield stem(word), f"{word} {following}"
        elif following in grammar("places") and senses.of(word).named_things:
            yield following, f"{word} {following}"


def positions_in(texts: Iterable[str], features: frozenset[str], senses: SenseReader) -> frozenset[Position]:
    """Return the positions that the texts mention.

    ``features`` contains the stems of things that may be identified by a letter or a number, as in "bolt A".
    """
    return frozenset(position for text in texts for position in _positions(text, features, senses))


def distinguishing_positions(rows: Iterable[frozenset[Position]]) -> frozenset[Position]:
    """Return the positions that distinguish the rows from each other.

    If a row mentions two positions of the same kind, such as left and right, both are ignored.
    """
    found: dict[str, set[Position]] = defaultdict(set)
    for positions in rows:
        kinds = [kind for kind, _ in positions]
        for position in positions:
            if kinds.count(position[0]) == 1:
                found[position[0]].add(position)
    return frozenset(position for each in found.values() if len(each) > 1 for position in each)
