"""The thesaurus, the symbols, the scales and the sentence model that a repository uses.

A user's file is copied into the repository, so that everyone who opens it gets the same answers.
"""

from __future__ import annotations

import tomllib
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fmeagraph.datafiles import read_text, read_toml
from fmeagraph.model.clock import now
from fmeagraph.model.errors import BadInput
from fmeagraph.model.identity import digest
from fmeagraph.model.results import Setting
from fmeagraph.risk.scales import RatingScale, built_in_scales, parse_scales
from fmeagraph.store import Store
from fmeagraph.text.class_symbols import Symbols
from fmeagraph.text.senses import Senses
from fmeagraph.text.thesaurus import load_thesaurus

if TYPE_CHECKING:
    from fmeagraph.coverage.check import CoverageCheck
    from fmeagraph.text.sentence_model import SentenceModel

__all__ = [
    "change_setting",
    "coverage_of",
    "model_of",
    "scales_of",
    "senses_of",
    "settings_of",
    "symbols_of",
    "wording_rules",
]

_SETTINGS = "settings"
_NAMES = ("thesaurus", "symbols", "scales", "model")


def _value(store: Store, name: str) -> Any:
    return store.entries(_SETTINGS, [name]).get(name, {}).get("value")


@lru_cache(maxsize=4)
def _senses(extension: str) -> Senses:
    return Senses(load_thesaurus(extension))


def senses_of(store: Store) -> Senses:
    """The reader of failure texts."""
    return _senses(_value(store, "thesaurus") or "")


def wording_rules(store: Store) -> str:
    """Changes when the thesaurus does."""
    return digest(_value(store, "thesaurus") or "")


def symbols_of(store: Store) -> Symbols:
    """The table of special characteristic symbols."""
    return Symbols(_value(store, "symbols"))


def coverage_of(store: Store) -> CoverageCheck:
    """A look at coverage, with the repository's thesaurus and symbols."""
    from fmeagraph.coverage.check import CoverageCheck

    return CoverageCheck(store, senses_of(store), symbols_of(store))


def scales_of(store: Store) -> dict[str, RatingScale]:
    """The built-in scales and the team's own, by name. It needs no repository, and opens its own transaction."""
    tables = store.read(lambda: _value(store, "scales")) if store.exists() else None
    return built_in_scales() | parse_scales(tomllib.loads(tables or ""), "the team's scales")


def model_of(store: Store) -> SentenceModel | None:
    """The sentence model, if one was chosen."""
    from fmeagraph.text.sentence_model import load_model

    return load_model(Path(folder)) if (folder := _value(store, "model")) else None


def settings_of(store: Store) -> list[Setting]:
    """What is in use."""
    entries = store.entries(_SETTINGS)
    return [Setting(name, *map(entries.get(name, {}).get, ("source", "who", "when"))) for name in _NAMES]


def change_setting(store: Store, name: str, path: Path | None, who: str) -> None:
    """Use a file or folder, once it has proved sound; or with None, what is built in."""
    if name not in _NAMES:
        raise BadInput(f'"{name}" is not something that can be replaced. Use one of: {", ".join(_NAMES)}.')
    entry = path and {"source": str(path.resolve()), "who": who, "when": now(), "value": _checked(name, path)}
    store.put_entries(_SETTINGS, {name: entry})


def _checked(name: str, path: Path) -> Any:
    if name == "thesaurus":
        if not Senses(load_thesaurus(text := read_text(path), str(path))).thesaurus.extended:
            raise BadInput(f"{path}: it gives no SKOS label or relation. docs/linking.md has an example.")
        return text
    if name == "scales":
        if not parse_scales(read_toml(path), str(path)):
            raise BadInput(f"{path}: it has no scale. docs/method.md has an example.")
        return read_text(path)
    if name == "symbols":
        table = {part: value for part, value in read_toml(path).items() if part in ("classes", "not_special")}
        Symbols(table, str(path))
        return table
    from fmeagraph.text.sentence_model import load_model

    load_model(path)
    return str(path.resolve())
