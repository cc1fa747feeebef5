"""Loads the known headings, labels and word lists from importers/ and from a company's own form file."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from fmeagraph.datafiles import data_path, read_toml
from fmeagraph.model.errors import BadInput
from fmeagraph.model.fields import HEADER, LEVELS, REVISED, SUBJECT_LABELS
from fmeagraph.model.lookup_words import lookup_words
from fmeagraph.model.registry import FIELDS, FMEA, FORMS, Kind

__all__ = ["IGNORE", "OWN_FORM", "Meanings", "Vocabulary", "compact", "load_vocabulary"]

IGNORE = "ignore"
"""The meaning of a heading that is recognised but has no field."""

OWN_FORM = "own form"
"""The language code given to the headings in a company's form file."""

_ENGLISH = "en"

_WORD_LISTS = {
    *("filler", "qualifiers", "revised", "groups", "ditto", "hints", "examples", "footers"),
    *("rating_words", "function_verbs", "weak_headings", "broad_headings", "answers", "class_hints"),
    *("documents", "document_words", "not_subjects", "label_endings", "other_parts", "abbreviations", "pages"),
    *("totals", "intended", "in_place", "done", "frequency", "monitoring"),
    *("initial_state", "later_state", "scales", "prepositions", "system_level"),
    *("diagnostics", "fault_classes", "integrity_levels", "before", "after"),
}

Meanings = dict[str, list[tuple[str, str]]]
"""For each form, the meanings that a heading can have there, each with its language."""


def compact(text: str) -> str:
    """Keep only the letters and digits, so that "S e v." and "FailureMode" need no entries of their own."""
    return "".join(lookup_words(text.replace("#", " no ").replace("°", "o").replace("º", "o")))


class Vocabulary:
    """The words of all languages together, because a worksheet may mix them."""

    def __init__(self) -> None:
        self.headings: dict[str, Meanings] = defaultdict(dict)
        self.labels: dict[str, str] = {}
        self.titles: dict[str, Kind] = {}
        self.words: dict[str, set[str]] = {name: set() for name in _WORD_LISTS}
        self.kind: Kind | None = None

    def add(self, path: Path, language: str) -> None:
        """Read one file. Headings in a company's form override the built-in meanings."""
        data = read_toml(path)
        if kind := data.pop("kind", None):
            self.kind = Kind(_known(path, "kind", kind, list(Kind)))
        for table, entries in data.items():
            _known(path, "table", table, ["columns", "title_block", "titles", "words", *FORMS])
            if not isinstance(entries, dict):
                raise BadInput(f"{path}: {table} must be a table, written [{table}].")
        for name, phrases in _entries(path, data, "words", _WORD_LISTS):
            self.words[name].update(" ".join(lookup_words(phrase)) or phrase for phrase in phrases)
        for name, phrases in _entries(path, data, "titles", list(Kind)):
            self.titles.update({" ".join(lookup_words(phrase)): Kind(name) for phrase in phrases})
        for name, phrases in _entries(path, data, "title_block", [*HEADER, *SUBJECT_LABELS, "kind", IGNORE]):
            for phrase in phrases:
                if language == OWN_FORM or compact(phrase) not in self.labels:
                    self.labels[compact(phrase)] = name
        self._add_headings(path, data, language)

    def _add_headings(self, path: Path, data: Mapping[str, Any], language: str) -> None:
        common = _entries(path, data, "columns", [*FIELDS, IGNORE])
        for form in FORMS:
            meanings = FORMS[form].fields
            # Where a form has no hierarchy, "Part" and "Component" are simply its item.
            named = (("item" if name in LEVELS and name not in meanings else name, phrases) for name, phrases in common)
            by_phrase = _by_phrase((name, phrases) for name, phrases in named if name in meanings or name == IGNORE)
            by_phrase.update(_by_phrase(_entries(path, data, form, [*meanings, IGNORE])))
            for phrase, names in by_phrase.items():
                known = [] if language == OWN_FORM else self.headings[phrase].get(form, [])
                self.headings[phrase][form] = known + [(name, language) for name in names]

    def add_declared_names(self) -> None:
        """Accept the registry's heading for each field, and its title for each FMEA kind, that has no other yet."""
        for form in FORMS.values():
            named = {name for by_form in self.headings.values() for name, _ in by_form.get(form.name, ())}
            # Revised ratings are recognised by the word list "revised".
            for name in sorted(form.fields.keys() - named - set(REVISED.values())):
                self.headings[compact(form.fields[name].heading)].setdefault(form.name, []).append((name, _ENGLISH))
        for kind in set(Kind) - set(self.titles.values()):
            if kind.form is FMEA:  # Other kinds are recognised by their columns.
                self.titles[" ".join(lookup_words(kind.form_title))] = kind

    @cache  # noqa: B019  (vocabularies live as long as the process)
    def pattern(self, words: str) -> re.Pattern[str]:
        """Return a pattern for any phrase of a word list. It applies to text that went through ``lookup_words``."""
        phrases = sorted(self.words[words], key=lambda phrase: (-len(phrase), phrase))
        return re.compile(rf"(?<!\S)(?:{'|'.join(map(re.escape, phrases))})(?!\S)")


def _known(path: Path, what: str, name: object, allowed: Iterable[str]) -> str:
    if not isinstance(name, str) or name not in allowed:
        raise BadInput(f'{path}: "{name}" is not a known {what}. Use one of: {", ".join(sorted(allowed))}.')
    return name


def _entries(path: Path, data: Mapping[str, Any], table: str, allowed: Iterable[str]) -> list[tuple[str, list[str]]]:
    entries = []
    for name, value in data.get(table, {}).items():
        phrases = value if isinstance(value, list) else [value]
        if not all(isinstance(phrase, str) for phrase in phrases):
            raise BadInput(f'{path}: [{table}] {name} must be a list of texts, such as ["Heading"].')
        entries.append((_known(path, f"entry of [{table}]", name, allowed), phrases))
    return entries


def _by_phrase(entries: Iterable[tuple[str, list[str]]]) -> dict[str, list[str]]:
    meanings = defaultdict(list)
    for name, phrases in entries:
        for phrase in filter(None, map(compact, phrases)):
            meanings[phrase].append(name)
    return meanings


def _built_in() -> Vocabulary:
    vocabulary = Vocabulary()
    vocabulary.add(data_path("importers", f"{_ENGLISH}.toml"), _ENGLISH)
    vocabulary.add_declared_names()
    for path in sorted(data_path("importers").glob("*.toml")):
        if path.stem != _ENGLISH:
            vocabulary.add(path, path.stem)
    return vocabulary


_shared = cache(_built_in)


def load_vocabulary(form: Path | None = None) -> Vocabulary:
    """Return the built-in vocabulary, extended by a company's form file if one is given."""
    if form is None:
        return _shared()
    vocabulary = _built_in()
    vocabulary.add(form, OWN_FORM)
    return vocabulary
