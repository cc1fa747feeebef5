"""Compare the programme names in two title blocks."""

import re
from functools import lru_cache

from fmeagraph.model.lookup_words import lookup_words

__all__ = ["programmes_differ"]

_YEAR = re.compile(r"(?:my)?(?:19|20)?\d\d|my")  # "MY" is short for model year.
_ANY_PROGRAMME = {"all", "generic", "family", "foundation", "common", "various"}


@lru_cache(maxsize=4096)
def programmes_differ(one: str, other: str) -> bool:
    """Return True only if both texts name a programme, and the names have nothing in common.

    Codes such as C5 are compared if both texts have one. Otherwise words are compared, and failing that, years.

    >>> programmes_differ("C5 saloon 2026", "B2 saloon 2026"), programmes_differ("C5 2026", "C5 and C7, 2027")
    (True, False)
    """
    sides = [set(lookup_words(text)) for text in (one, other)]
    if _ANY_PROGRAMME & (sides[0] | sides[1]):
        return False
    names = [{word for word in side if not _YEAR.fullmatch(word)} for side in sides]
    codes = [{word for word in side if any(map(str.isdigit, word))} for side in names]
    years = [{word[-2:] for word in side - named if word != "my"} for side, named in zip(sides, names, strict=True)]
    for ours, theirs in (codes, names, years):
        if ours and theirs:
            return ours.isdisjoint(theirs)
    return False
