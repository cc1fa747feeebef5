"""The words by which a person can ask for a node."""

import re
import unicodedata
from functools import lru_cache

from fmeagraph.model.graph import Failure, Item, Node, Step

__all__ = ["UNSPACED", "findable_words", "joined_words", "lookup_words", "unaccented"]

UNSPACED = "\u3040-\u30ff\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff"
"""Scripts that put no space between words, as the inside of a character class."""

_WORD = rf"[{UNSPACED}]|[^\W_{UNSPACED}]+"  # Slow to compile, so that waits until it is needed.
_ASCII_WORD = re.compile(r"[a-z0-9]+")
_ACCENT = re.compile("[\u0300-\u036f]")


def unaccented(text: str) -> str:
    """In lower case and without accents, as people type in a hurry.

    >>> unaccented("Gravité, Größe, Możliwość, działanie")
    'gravite, grosse, mozliwosc, dzialanie'
    """
    if text.isascii():
        return text.lower()
    bare = _ACCENT.sub("", unicodedata.normalize("NFKD", text)).casefold().replace("ł", "l")
    return unicodedata.normalize("NFC", bare)


def lookup_words(text: str) -> list[str]:
    """The words of a text. Each Chinese or Japanese character counts as one."""
    if not text.isascii():
        return re.findall(_WORD, unaccented(text))
    return text.lower().split() if text.replace(" ", "").isalnum() else _ASCII_WORD.findall(text.lower())


@lru_cache(maxsize=1 << 16)
def joined_words(text: str) -> str:
    """``lookup_words``, with a space between each two."""
    return " ".join(lookup_words(text))


def findable_words(node: Node) -> str:
    """A failure is found by its own words and its item's; an item or step by its name and number."""
    if isinstance(node, Failure):
        return f"{joined_words(node.text)} {joined_words(node.item)}"
    if isinstance(node, (Item, Step)):
        return f"{joined_words(node.text)} {joined_words(node.number)}"
    return ""
