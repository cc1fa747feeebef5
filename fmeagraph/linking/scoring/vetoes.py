"""Detect pairs of texts that cannot be the same failure, however similar they are."""

import re
from functools import lru_cache

from fmeagraph.model.identity import tokens
from fmeagraph.text.failure_meaning import Sense, SenseReader
from fmeagraph.text.specifications.limits import parse_specification, same_limits
from fmeagraph.text.term_similarity import overlap

__all__ = ["is_vetoed"]

_SIGN = re.compile(
    r"(?P<up>(?<![-=])[>≥↑]|(?<![\w/])\+(?=\d)|(?<=\b[A-Z])\+(?!\w))"
    r"|(?P<down>[<≤↓]|(?<![\w/+])[-−](?=\d)|(?<=\b[A-Z])[-−](?!\w))"
)
_MIN_TERM_OVERLAP = 0.6


@lru_cache(maxsize=1 << 14)
def _signs(text: str) -> set[str | None]:
    return {each.lastgroup for each in _SIGN.finditer(text)}


@lru_cache(maxsize=1 << 14)
def _numbers(text: str) -> set[str]:
    return {token for token in tokens(text) if token[-1].isdigit()}


def _numbers_differ(one: str, other: str) -> bool:
    ours, theirs = _numbers(one), _numbers(other)
    return bool(ours - theirs and theirs - ours) and not same_limits(
        parse_specification(one).limits, parse_specification(other).limits
    )


def _are_opposite(one: Sense, other: Sense, senses: SenseReader) -> bool:
    """Check for opposites more strictly than ``SenseReader.opposite``, which is tuned for warnings."""
    if one.is_absent and other.is_absent:
        # "No locking" is "Locking absent". "Does not lock" is not "Does not unlock".
        return bool(
            one.negated_terms and other.negated_terms and one.negated_terms != other.negated_terms
        ) and senses.opposite(one, other)
    # Ignore negating prefixes: "Unbalance" negates "balance", yet means "Out of balance".
    return senses.opposite(one._replace(reversed_stems=frozenset()), other._replace(reversed_stems=frozenset()))


def is_vetoed(texts: tuple[str, str], read: tuple[Sense, Sense], senses: SenseReader) -> bool:
    """Check whether two texts are opposites, have opposite sides or signs, or are similar with different numbers."""
    signs = _signs(texts[0]), _signs(texts[1])
    if (
        _are_opposite(*read, senses)
        or (all(signs) and signs[0].isdisjoint(signs[1]))
        or senses.on_opposite_sides(*texts)
    ):
        return True
    words = [{term for term in each.terms if not term.isdigit()} for each in read]
    return _numbers_differ(*texts) and overlap(words[0], words[1], senses.thesaurus) >= _MIN_TERM_OVERLAP
