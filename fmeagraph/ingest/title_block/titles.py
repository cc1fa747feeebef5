"""What a title such as "DFMEA - Fuel Rail" says."""

import re
from collections.abc import Iterable

from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.model.fields import RATINGS
from fmeagraph.text.dates import find_date

__all__ = ["is_form_name", "names_a_form", "scale_in", "subject_in"]

_DIVIDER = re.compile(r"\s[-–—|]\s|[:：] ?| for ")
_LONGEST_SUBJECT = 6
_ASIDE = re.compile(r" ?\([^()\d]*\)")  # 1 (rare) to 5 (frequent)
_RANGE = re.compile(r"(?<![\d.])1 ?(?:[-–~〜]|to|a|à|bis|do|到|至) ?(\d{1,3})(?![\d.,]\d|\d)")


def names_a_form(text: str, headings: Headings) -> bool:
    """Whether a text has the name of a kind of document in it."""
    return len(text) < 200 and headings.has_words(text, "documents")


def is_form_name(text: str, headings: Headings) -> bool:
    """Whether a text is the name of a kind of document, and no more."""
    return names_a_form(text, headings) and not headings.without(text, "documents", "document_words")


def subject_in(title: str, headings: Headings) -> str:
    """The subject, if a title is just a form's name and one other."""
    parts = _DIVIDER.split(title) if len(title) < 200 else []
    others = [part.strip() for part in parts if not is_form_name(part, headings)]
    if len(parts) != 2 or len(others) != 1:
        return ""
    (name,) = others
    # After a company's name or a number, the form's name is only a title. "Rev B" and "Template" name nothing.
    if name != parts[1].strip() or len(name.split()) > _LONGEST_SUBJECT or not re.search(r"[^\W\d]{3}", name):
        return ""
    if names_a_form(name, headings) or headings.has_words(name, "not_subjects") or find_date(name):
        return ""
    return name if headings.without(name, "document_words") else ""


def _defines_a_rating(line: str, headings: Headings) -> bool:
    """ "Severity: 1 to 5" gives the whole scale. "Severity: 1-3 minor, 4-6 major" does not."""
    label, _, rest = line.partition(":")
    match = headings.sure(label.strip()) if _RANGE.fullmatch(rest.strip(" .")) else None
    return match is not None and not dict(match.senses.get("fmea", ())).keys().isdisjoint(RATINGS)


def scale_in(texts: Iterable[str], headings: Headings) -> str:
    """The range that a line such as "Rated on a scale of 1 to 5" states, if the lines state just one."""
    tops = {
        int(top)
        for text in texts
        if (found := _RANGE.findall(line := _ASIDE.sub("", text[:400])))
        if headings.has_words(text[:400], "scales") or _defines_a_rating(line, headings)
        for top in found
    }
    return f"1-{tops.pop()}" if len(tops) == 1 and 2 < max(tops) <= 10 else ""
