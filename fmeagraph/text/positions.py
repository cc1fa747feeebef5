"""Where on a part a text puts something: on the left, at the drive end, in port B."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from fmeagraph.text.senses import Senses
from fmeagraph.text.specifications.limits import specified
from fmeagraph.text.words import grammar, stem, words_of

__all__ = ["Place", "places_in", "rival_places"]

Place = tuple[str, str]
"""What kind of place it is, and which one: ("end", "drive end")."""

_LABEL = re.compile(r"[a-z]|\d\d?")


def _places(text: str, features: frozenset[str], senses: Senses) -> Iterator[Place]:
    thesaurus = senses.thesaurus
    for word, following in pairwise([*words_of(specified(text).name), ""]):
        if sides := senses.sides(word):
            for side in sides if grammar("no_place").isdisjoint((word, following)) else ():
                yield min({side, *thesaurus.opposites.get(side, ())}), " ".join(thesaurus.preferred.get(side, (word,)))
        elif _LABEL.fullmatch(following) and (word in grammar("places") or stem(word) in features):
            yield stem(word), f"{word} {following}"
        elif following in grammar("places") and senses.of(word).things:
            yield following, f"{word} {following}"


def places_in(texts: Iterable[str], features: frozenset[str], senses: Senses) -> frozenset[Place]:
    """``features`` are the stems of what may go by a letter or a number, as in "bolt A"."""
    return frozenset(place for text in texts for place in _places(text, features, senses))


def rival_places(rows: Iterable[frozenset[Place]]) -> frozenset[Place]:
    """The places that tell some rows apart. A row that names both the left and the right takes no side."""
    found: dict[str, set[Place]] = defaultdict(set)
    for places in rows:
        kinds = [kind for kind, _ in places]
        for place in places:
            if kinds.count(place[0]) == 1:
                found[place[0]].add(place)
    return frozenset(place for each in found.values() if len(each) > 1 for place in each)
