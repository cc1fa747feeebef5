"""Normalise texts for comparison, and derive stable ids from them.

Users' link decisions and waivers are stored under these ids. Any change to the results needs a migration.
"""

import re
import unicodedata
from functools import lru_cache
from hashlib import blake2b

__all__ = ["digest", "document_id", "key", "node_id", "share_node_prefix", "tokens"]

_NODE_PREFIX_LENGTH = 8

_MARKS = "\u0300-\u036f\u0900-\u0963\u0971-\u0dff\u0e00-\u0e4e"  # Vowel signs and accents are not \w.
_TOKEN = re.compile(
    rf"[a-z]+(?![^\W\d_]|[{_MARKS}])"
    rf"|(?:[^\W\d_]|[{_MARKS}])+"
    r"|(?:(?<![\w)%°])-|(?<![\w.])\.)?\d+(?:[.,]\d+)*"
    r"|[<>≤≥≠±+%↑↓]"
)
_SIGNS = (("+/-", "±"), ("+-", "±"), ("−", "-"), ("<=", "≤"), (">=", "≥"))
_SPACE_IN_WORDS = re.compile(r"(?<!\d) | (?!\d)")


def tokens(text: str) -> list[str]:
    """Split a text into words, numbers and signs, in lower case.

    >>> tokens("O-ring gap > 1,5 mm at -40 C.")
    ['o', 'ring', 'gap', '>', '1.5', 'mm', 'at', '-40', 'c']
    """
    # MΩ (megohm) and mΩ (milliohm) differ only in case, so keep them distinct.
    folded = text.lower() if text.isascii() else unicodedata.normalize("NFKC", text).replace("MΩ", "megΩ").casefold()
    for typed, sign in _SIGNS:
        if typed in folded:
            folded = folded.replace(typed, sign)
    found = _TOKEN.findall(folded)
    return [token.replace(",", ".") for token in found] if "," in folded else found


@lru_cache(maxsize=1 << 17)
def key(text: str) -> str:
    """Return a comparison key that ignores case, spacing and punctuation, but keeps signs and decimal points.

    >>> key("O-ring  omitted.") == key("ORING OMITTED")
    True
    >>> key("Gap 1.5 mm") == key("Gap 15 mm") or key("Gap > 2") == key("Gap < 2")
    False
    """
    if text.isascii() and (letters := text.replace(" ", "")).isalpha():
        return letters.lower()  # Fast path for most texts.
    return _SPACE_IN_WORDS.sub("", " ".join(tokens(text))) or "".join(text.split())


def digest(*parts: str, length: int = 16) -> str:
    """Return a short, stable hexadecimal hash of the parts."""
    return blake2b("\x1f".join(parts).encode(errors="replace"), digest_size=length // 2).hexdigest()


def document_id(name: str, *identity: str) -> str:
    """Return a readable document id, such as ``df-210-brake-caliper-5be0c1d7``."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    slug = "-".join(re.findall(r"[a-z0-9]+", plain))[:40].strip("-")
    return f"{slug or 'document'}-{digest(*identity, length=8)}"


@lru_cache(maxsize=1 << 12)  # A mode, its effects and its controls are repeated on the following rows.
def node_id(letter: str, document: str, *identity: str) -> str:
    """Return the id of a node. A document's ids of one type share a prefix, so they are stored close together."""
    return letter + document[-_NODE_PREFIX_LENGTH:] + digest(*identity, length=12)


def share_node_prefix(one_id: str, other_id: str) -> bool:
    """Return whether two documents' node ids could collide. Node ids begin with the end of their document's id."""
    return one_id[-_NODE_PREFIX_LENGTH:] == other_id[-_NODE_PREFIX_LENGTH:]
