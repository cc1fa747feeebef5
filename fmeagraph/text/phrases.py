"""Match the text of a cell against the phrase lists in ontology/method.toml, in any inflection."""

from functools import cache, lru_cache
from typing import Any

from fmeagraph.datafiles import data_path, read_toml
from fmeagraph.text.words import stem, words_of

__all__ = ["begins_with", "class_of", "classes", "has_phrase", "is_phrase"]


@lru_cache(maxsize=1 << 14)
def _stems(text: str) -> str:
    """Return a text's stems with a space around each, so that a substring search matches whole words only."""
    return f" {' '.join(map(stem, words_of(text)))} "


@cache
def _lists() -> dict[str, Any]:
    def prepared(value: Any) -> Any:
        return (
            {name: prepared(each) for name, each in value.items()} if isinstance(value, dict) else [*map(_stems, value)]
        )

    return dict(prepared(read_toml(data_path("ontology", "method.toml"))))


@lru_cache(maxsize=1 << 14)
def has_phrase(text: str, name: str) -> bool:
    """Return whether a text contains a phrase from the list called ``name``."""
    stems = _stems(text)
    return any(phrase in stems for phrase in _lists()[name])


def begins_with(text: str, name: str) -> bool:
    """Return whether a text begins with a phrase from the list called ``name``."""
    return _stems(text).startswith(tuple(_lists()[name]))


def is_phrase(text: str, name: str) -> bool:
    """Return whether the whole text is a phrase from the list called ``name``."""
    return _stems(text) in _lists()[name]


def classes(table: str) -> list[str]:
    """Return the names of the phrase lists in a TOML table."""
    return list(_lists()[table])


@lru_cache(maxsize=1 << 14)
def class_of(text: str, table: str) -> str | None:
    """Return the name of the first list in a TOML table that has a phrase found in the text, or None.

    >>> class_of("Not yet completed", "statuses"), class_of("Line stops for a day", "losses")
    ('open', 'breakdown')
    """
    stems = _stems(text)
    return next((name for name, phrases in _lists()[table].items() if any(each in stems for each in phrases)), None)
