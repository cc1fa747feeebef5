"""Split texts into the normalised words that are used to look up nodes."""

import re
import unicodedata
from functools import lru_cache

from fmeagraph.model.graph import Failure, Item, Node, Step

__all__ = ["UNSPACED", "findable_words", "joined_words", "lookup_words", "unaccented"]

UNSPACED = "\u3040-\u30ff\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff"
"""The character ranges of scripts with no spaces between words, for use in a regular expression character class."""

_WORD = rf"[{UNSPACED}]|[^\W_{UNSPACED}]+"  # Compiled on first use, because compiling it is slow.
_ASCII_WORD = re.compile(r"[a-z0-9]+")
_ACCENT = re.compile("[\u0300-\u036f]")


def unaccented(text: str) -> str:
    """Convert a text to lower case and remove its accents.

    >>> unaccented("Gravité, Größe, Możliwość, działanie")
    'gravite, grosse, mozliwosc, dzialanie'
    """
    if text.isascii():
        return text.lower()
    bare = _ACCENT.sub("", unicodedata.normalize("NFKD", text)).casefold().replace("ł", "l")
    return unicodedata.normalize("NFC", bare)


def lookup_words(text: str) -> list[str]:
    """Return a text's words in lower case, without accents. Each Chinese or Japanese character is one word."""
    if not text.isascii():
        return re.findall(_WORD, unaccented(text))
    return text.lower().split() if text.replace(" ", "").isalnum() else _ASCII_WORD.findall(text.lower())


@lru_cache(maxsize=1 << 16)
def joined_words(text: str) -> str:
    """Return the result of ``lookup_words`` joined by single spaces."""
    return " ".join(lookup_words(text))


def findable_words(node: Node) -> str:
    """Return the words that find a node: a failure's text and item, or the name and number of an item or step."""
    if isinstance(node, Failure):
        return f"{joined_words(node.text)} {joined_words(node.item)}"
    if isinstance(node, (Item, Step)):
        return f"{joined_words(node.text)} {joined_words(node.number)}"
    return ""
