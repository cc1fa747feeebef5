"""Separate an effect's text from the label that shows who is affected, such as "End user:"."""

import re
from enum import StrEnum
from functools import cache, lru_cache
from typing import NamedTuple

from fmeagraph.datafiles import data_path, read_toml
from fmeagraph.model.graph import Failure, Role
from fmeagraph.model.lookup_words import joined_words

__all__ = ["AffectedParty", "Effect", "failure_words", "read_effect"]

_LABEL = re.compile(
    r"(?:^|(?<=[.,/，。] )|(?<=[，。]))(?:([^:：.,/()，。]{1,30})[:：]|[(\[]([^()\[\]]{1,30})[)\]]:?)\s*"
)
_DASHED_LABEL = re.compile(r"([^:：]{1,30}?) [-–] ")
_TRAILING_LABEL = re.compile(r"\s*\(([^()]{1,30})\)$")


class AffectedParty(StrEnum):
    """Who is affected by an effect, ordered from the furthest downstream to the nearest."""

    END_USER = "end user"
    CUSTOMER = "customer"
    PLANT = "plant"


class Effect(NamedTuple):
    """An effect's text without its label, and who is affected according to the label."""

    words: str
    party: AffectedParty | None


@cache
def _vocabulary() -> tuple[re.Pattern[str], dict[str, AffectedParty | None]]:
    data = read_toml(data_path("ontology", "effect_labels.toml"))
    parties: dict[str, AffectedParty | None] = dict.fromkeys(map(joined_words, data["fillers"]))
    parties |= {joined_words(each): AffectedParty(name) for name, phrases in data["places"].items() for each in phrases}
    return re.compile(rf"\b(?:{'|'.join(sorted(parties, key=len, reverse=True))})\b"), parties


def _party_of_label(label: str) -> AffectedParty | None:
    """Return the first party that a label names, or None if the label contains an unknown word."""
    pattern, parties = _vocabulary()
    words = joined_words(label)
    if pattern.sub("", words).strip(" 0123456789"):
        return None
    return next(filter(None, map(parties.get, pattern.findall(words))), None)


@lru_cache(maxsize=1 << 14)
def read_effect(text: str) -> Effect:
    """Remove the label from an effect. If a line has several labelled parts, keep the one furthest downstream.

    >>> [read_effect(text).words for text in ("End user: lid rattles", "Plant: scrap. OEM: no fit", "Seal: worn")]
    ['lid rattles', 'no fit', 'Seal: worn']
    """
    labels = [(found, party) for found in _LABEL.finditer(text) if (party := _party_of_label(found[1] or found[2]))]
    if not labels:
        found = _DASHED_LABEL.match(text) or _TRAILING_LABEL.search(text)
        party = _party_of_label(found[1]) if found else None
        return Effect(text.replace(found[0], "", 1) or text, party) if found and party else Effect(text, None)
    ends = [found.start() for found, _ in labels[1:]] + [len(text)]
    parts = [
        Effect(text[at.end() : end].strip(" .,/，。-•"), party) for (at, party), end in zip(labels, ends, strict=True)
    ]
    if labels[0][0].start():
        parts = [Effect(text, None)]  # There is text before the first label, so it may not be a label at all.
    furthest = min(parts, key=lambda part: list(AffectedParty).index(part.party or AffectedParty.PLANT))
    return furthest if furthest.words else Effect(text, furthest.party)


def failure_words(failure: Failure) -> str:
    """Return the text that is used to compare a failure. For an effect, the label is removed."""
    return read_effect(failure.text).words if Role.EFFECT in failure.roles else failure.text
