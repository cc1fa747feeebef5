"""Detects the kind of a document. The kinds of FMEA share one form, so titles and names matter more than columns."""

import re
from collections.abc import Collection, Iterable, Mapping
from enum import StrEnum

from fmeagraph.ingest.vocabulary import Vocabulary
from fmeagraph.model.lookup_words import lookup_words
from fmeagraph.model.registry import FMEA, Kind

__all__ = ["KindEvidence", "detect_kind"]

_LETTERS_THEN_DIGITS = re.compile(r"(?<=[A-Za-z])(?=\d)")


class KindEvidence(StrEnum):
    """What showed a document's kind. The value is used in a note to the user."""

    TITLE_BLOCK = "its title block"
    HEADINGS = "its headings"
    SHEET_NAME = "the sheet's name"
    FILE_NAME = "the file's name"
    PROCESS_SUBJECT = "its subject, which is a process"
    COLUMNS = "its columns"
    STEP_COLUMN = "its column of process steps"
    MACHINE_COLUMN = "its column of machines"
    EFFECT_LEVELS = "its levels of effect"


def _named(texts: Iterable[str], form: str, vocabulary: Vocabulary) -> Kind | None:
    """Return the kind named by the first text that names exactly one."""
    spaced = [f" {' '.join(lookup_words(_LETTERS_THEN_DIGITS.sub(' ', text[:300])))} " for text in texts]
    for text in spaced:
        found = {
            each: kind for each, kind in vocabulary.titles.items() if f" {each} " in text and kind.form.name == form
        }
        kinds = {kind for each, kind in found.items() if not any(each in other != each for other in found)}
        if len(kinds) > 1:
            kinds.discard(Kind.FMECA)  # A "process FMECA" is a process FMEA.
        if len(kinds) == 1:
            return kinds.pop()
    return None


def detect_kind(
    form: str, clues: Mapping[KindEvidence, Iterable[str]], meanings: Collection[str], vocabulary: Vocabulary
) -> tuple[Kind, KindEvidence | None]:
    """Return the kind and the evidence for it. ``clues`` has texts by their source, the most reliable first."""
    if form != FMEA.name:
        return next(kind for kind in Kind if kind.form.name == form), KindEvidence.COLUMNS
    has_steps = "step" in meanings or "step_number" in meanings
    for where, texts in clues.items():
        kind = _named(texts, form, vocabulary)
        if kind and not (has_steps and kind is Kind.FMECA):
            return kind, where
    if has_steps:
        return Kind.PROCESS, KindEvidence.STEP_COLUMN
    if "machine" in meanings:
        return Kind.MACHINERY, KindEvidence.MACHINE_COLUMN
    if "local_effect" in meanings and ("end_effect" in meanings or "next_effect" in meanings):
        return Kind.FMECA, KindEvidence.EFFECT_LEVELS
    return Kind.DESIGN, None
