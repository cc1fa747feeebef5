"""Separate an effect's words from the label that says where it lands, such as "End user:"."""

import re
from enum import StrEnum
from functools import cache, lru_cache
from typing import NamedTuple

from fmeagraph.datafiles import data_path, read_toml
from fmeagraph.model.graph import Failure, Role
from fmeagraph.model.lookup_words import joined_words

__all__ = ["Effect", "Place", "failure_words", "read_effect"]

_LABEL = re.compile(
    r"(?:^|(?<=[.,/，。] )|(?<=[，。]))(?:([^:：.,/()，。]{1,30})[:：]|[(\[]([^()\[\]]{1,30})[)\]]:?)\s*"
)
_DASHED_LABEL = re.compile(r"([^:：]{1,30}?) [-–] ")
_TRAILING_LABEL = re.compile(r"\s*\(([^()]{1,30})\)$")


class Place(StrEnum):
    """Where an effect lands, the furthest first."""

    END_USER = "end user"
    CUSTOMER = "customer"
    PLANT = "plant"


class Effect(NamedTuple):
    """An effect's own words, and where its label says that it lands."""

    words: str
    place: Place | None


@cache
def _vocabulary() -> tuple[re.Pattern[str], dict[str, Place | None]]:
    data = read_toml(data_path("ontology", "effect_labels.toml"))
    places: dict[str, Place | None] = dict.fromkeys(map(joined_words, data["fillers"]))
    places |= {joined_words(each): Place(name) for name, phrases in data["places"].items() for each in phrases}
    return re.compile(rf"\b(?:{'|'.join(sorted(places, key=len, reverse=True))})\b"), places


def _place(label: str) -> Place | None:
    pattern, places = _vocabulary()
    words = joined_words(label)
    if pattern.sub("", words).strip(" 0123456789"):
        return None
    return next(filter(None, map(places.get, pattern.findall(words))), None)


@lru_cache(maxsize=1 << 14)
def read_effect(text: str) -> Effect:
    """Take the label off an effect. Of several labelled parts on one line, keep the one that lands furthest.

    >>> [read_effect(text).words for text in ("End user: lid rattles", "Plant: scrap. OEM: no fit", "Seal: worn")]
    ['lid rattles', 'no fit', 'Seal: worn']
    """
    labels = [(found, place) for found in _LABEL.finditer(text) if (place := _place(found[1] or found[2]))]
    if not labels:
        found = _DASHED_LABEL.match(text) or _TRAILING_LABEL.search(text)
        place = _place(found[1]) if found else None
        return Effect(text.replace(found[0], "", 1) or text, place) if found and place else Effect(text, None)
    ends = [found.start() for found, _ in labels[1:]] + [len(text)]
    parts = [
        Effect(text[at.end() : end].strip(" .,/，。-•"), place) for (at, place), end in zip(labels, ends, strict=True)
    ]
    if labels[0][0].start():
        parts = [Effect(text, None)]  # Words come before the first label, so it may be no label.
    furthest = min(parts, key=lambda part: list(Place).index(part.place or Place.PLANT))
    return furthest if furthest.words else Effect(text, furthest.place)


def failure_words(failure: Failure) -> str:
    """Return the words by which a failure is compared: its text, less an effect's label."""
    return read_effect(failure.text).words if Role.EFFECT in failure.roles else failure.text
