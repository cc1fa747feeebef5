"""Extracts the subject from a title such as "DFMEA - Fuel Rail", and the rating scale from text above a table."""

import re
from collections.abc import Iterable

from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.model.fields import RATINGS
from fmeagraph.text.dates import find_date

__all__ = ["contains_form_name", "is_form_name", "scale_in", "subject_in"]

_DIVIDER = re.compile(r"\s[-–—|]\s|[:：] ?| for ")
_MAX_SUBJECT_WORDS = 6
_BRACKETED_WORDS = re.compile(r" ?\([^()\d]*\)")  # 1 (rare) to 5 (frequent)
_RANGE = re.compile(r"(?<![\d.])1 ?(?:[-–~〜]|to|a|à|bis|do|到|至) ?(\d{1,3})(?![\d.,]\d|\d)")


def contains_form_name(text: str, headings: Headings) -> bool:
    """Return whether a text contains the name of a kind of document, such as "DFMEA"."""
    return len(text) < 200 and headings.has_words(text, "documents")


def is_form_name(text: str, headings: Headings) -> bool:
    """Return whether a text is only the name of a kind of document."""
    return contains_form_name(text, headings) and not headings.without(text, "documents", "document_words")


def subject_in(title: str, headings: Headings) -> str:
    """Return the subject from a title that consists of a form's name and one other name, or else ""."""
    parts = _DIVIDER.split(title) if len(title) < 200 else []
    others = [part.strip() for part in parts if not is_form_name(part, headings)]
    if len(parts) != 2 or len(others) != 1:
        return ""
    (name,) = others
    # The subject must come last: in "Acme - DFMEA", Acme is the company. "Rev B" and "Template" are not subjects.
    if name != parts[1].strip() or len(name.split()) > _MAX_SUBJECT_WORDS or not re.search(r"[^\W\d]{3}", name):
        return ""
    if contains_form_name(name, headings) or headings.has_words(name, "not_subjects") or find_date(name):
        return ""
    return name if headings.without(name, "document_words") else ""


def _defines_a_rating(line: str, headings: Headings) -> bool:
    """Return whether a line gives a whole scale, as in "Severity: 1 to 5", but not "Severity: 1-3 minor"."""
    label, _, rest = line.partition(":")
    match = headings.match_strict(label.strip()) if _RANGE.fullmatch(rest.strip(" .")) else None
    return match is not None and not dict(match.meanings.get("fmea", ())).keys().isdisjoint(RATINGS)


def scale_in(texts: Iterable[str], headings: Headings) -> str:
    """Return the range from a line such as "Rated on a scale of 1 to 5", or "" unless exactly one is stated."""
    tops = {
        int(top)
        for text in texts
        if (found := _RANGE.findall(line := _BRACKETED_WORDS.sub("", text[:400])))
        if headings.has_words(text[:400], "scales") or _defines_a_rating(line, headings)
        for top in found
    }
    return f"1-{tops.pop()}" if len(tops) == 1 and 2 < max(tops) <= 10 else ""
