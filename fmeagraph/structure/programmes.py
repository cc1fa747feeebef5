"""Whether two documents are about the same programme."""

import re
from functools import lru_cache

from fmeagraph.model.lookup_words import lookup_words

__all__ = ["programmes_differ"]

_YEAR = re.compile(r"(?:my)?(?:19|20)?\d\d|my")
_EVERY = {"all", "generic", "family", "foundation", "common", "various"}


@lru_cache(maxsize=4096)
def programmes_differ(one: str, other: str) -> bool:
    """True only if both name a programme and the names share nothing. Codes count above words, and words above years.

    >>> programmes_differ("C5 saloon 2026", "B2 saloon 2026"), programmes_differ("C5 2026", "C5 and C7, 2027")
    (True, False)
    """
    sides = [set(lookup_words(text)) for text in (one, other)]
    if _EVERY & (sides[0] | sides[1]):
        return False
    names = [{word for word in side if not _YEAR.fullmatch(word)} for side in sides]
    codes = [{word for word in side if any(map(str.isdigit, word))} for side in names]
    years = [{word[-2:] for word in side - named if word != "my"} for side, named in zip(sides, names, strict=True)]
    for ours, theirs in (codes, names, years):
        if ours and theirs:
            return ours.isdisjoint(theirs)
    return False
