"""Loads and changes a repository's settings: the thesaurus, the symbols, the scales and the sentence model.

A user's file is copied into the repository, so that everyone who opens it gets the same results.
"""

from __future__ import annotations

import tomllib
from enum import StrEnum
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
from fmeagraph.text.failure_meaning import SenseReader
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
    "thesaurus_digest",
]

_SETTINGS = "settings"


class _SettingName(StrEnum):
    THESAURUS = "thesaurus"
    SYMBOLS = "symbols"
    SCALES = "scales"
    MODEL = "model"


_NAMES = tuple(each.value for each in _SettingName)


def _value(store: Store, name: _SettingName) -> Any:
    return store.entries(_SETTINGS, [name.value]).get(name.value, {}).get("value")


@lru_cache(maxsize=4)
def _senses(extension: str) -> SenseReader:
    return SenseReader(load_thesaurus(extension))


def senses_of(store: Store) -> SenseReader:
    """Return a ``SenseReader``, which parses failure texts, with the repository's thesaurus."""
    return _senses(_value(store, _SettingName.THESAURUS) or "")


def thesaurus_digest(store: Store) -> str:
    """Return a digest that changes when the repository's thesaurus changes."""
    return digest(_value(store, _SettingName.THESAURUS) or "")


def symbols_of(store: Store) -> Symbols:
    """Return the table of special characteristic symbols."""
    return Symbols(_value(store, _SettingName.SYMBOLS))


def coverage_of(store: Store) -> CoverageCheck:
    """Return a coverage check that uses the repository's thesaurus and symbols."""
    from fmeagraph.coverage.check import CoverageCheck

    return CoverageCheck(store, senses_of(store), symbols_of(store))


def scales_of(store: Store) -> dict[str, RatingScale]:
    """Return the built-in and the team's scales, by name. Opens its own transaction, if the repository exists."""
    tables = store.read(lambda: _value(store, _SettingName.SCALES)) if store.exists() else None
    return built_in_scales() | parse_scales(tomllib.loads(tables or ""), "the team's scales")


def model_of(store: Store) -> SentenceModel | None:
    """Return the sentence model, if one was chosen."""
    from fmeagraph.text.sentence_model import load_model

    return load_model(Path(folder)) if (folder := _value(store, _SettingName.MODEL)) else None


def settings_of(store: Store) -> list[Setting]:
    """List each setting, with its source and who set it."""
    entries = store.entries(_SETTINGS)
    return [Setting(name, *map(entries.get(name, {}).get, ("source", "who", "when"))) for name in _NAMES]


def change_setting(store: Store, name: str, path: Path | None, who: str) -> None:
    """Validate a file or folder and use it for a setting. With None, return to the built-in default."""
    if name not in _NAMES:
        raise BadInput(f'"{name}" is not a setting. Use one of: {", ".join(_NAMES)}.')
    entry = None
    if path is not None:
        entry = {"source": str(path.resolve()), "who": who, "when": now(), "value": _load_validated(name, path)}
    store.put_entries(_SETTINGS, {name: entry})


def _load_validated(name: str, path: Path) -> Any:
    """Validate a setting's file or folder, and return the value to store."""
    if name == _SettingName.THESAURUS:
        if not SenseReader(load_thesaurus(text := read_text(path), str(path))).thesaurus.last_source_has_terms:
            raise BadInput(f"{path}: it gives no SKOS label or relation. docs/linking.md has an example.")
        return text
    if name == _SettingName.SCALES:
        if not parse_scales(read_toml(path), str(path)):
            raise BadInput(f"{path}: it has no scale. docs/method.md has an example.")
        return read_text(path)
    if name == _SettingName.SYMBOLS:
        table = {part: value for part, value in read_toml(path).items() if part in ("classes", "not_special")}
        Symbols(table, str(path))
        return table
    from fmeagraph.text.sentence_model import load_model

    load_model(path)
    return str(path.resolve())
