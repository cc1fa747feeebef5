"""Reads the labelled values above a table into a document's header."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.ingest.formats.markdown import without_tags
from fmeagraph.ingest.sheets import ERROR_VALUE, Line
from fmeagraph.ingest.title_block.checkboxes import without_boxes
from fmeagraph.ingest.title_block.titles import contains_form_name, is_form_name
from fmeagraph.ingest.vocabulary import IGNORE, compact
from fmeagraph.model.fields import HEADER_DATES, SUBJECT_LABELS
from fmeagraph.text.dates import find_date
from fmeagraph.text.placeholders import is_placeholder

__all__ = ["TitleBlock", "is_label_with_value", "label_of", "read_title_block"]

_LABELLED = re.compile(r"([^:：\n]{1,60})(?!(?<=\d):\d)[:：](?!//)(.*)", re.DOTALL)
_BRACKETS = re.compile(r"\([^()]*\)")
_TRANSLATIONS = re.compile(r"\s*[/\n]\s*")
_UNDERSCORES = re.compile(r"_{2,}")
# In "Date (Orig.) 2025-01-22 (Rev.) 2025-02-14", a value that begins with a digit needs no colon.
_LABEL_AND_NUMBER = re.compile(r"(\D{2,40}?)[\s:：_]+(\d[^\s_]*)[\s_]*")
_UNFILLED = re.compile(r"\[[^\[\]]*\]|<[^<>]*>|\{[^{}]*\}|[Xx\-/. ]+")

# The labels with a value that may state the kind of document.
_KIND_LABELS = ("title", "level", "kind")
_MAX_SUBJECT_WORDS = 14


class TitleBlock(NamedTuple):
    """A parsed title block.

    ``header`` has the recognised fields, and ``extra`` the other labelled values. ``texts`` is used to detect the kind
    of document.
    """

    header: dict[str, str]
    extra: dict[str, str]
    texts: list[str]


def label_of(text: str, headings: Headings) -> str | None:
    """Return the header field that a label names, or None."""
    if len(text) > 70:
        return None
    labels = headings.vocabulary.labels
    if name := labels.get(compact(text)) or labels.get(compact(_BRACKETS.sub("", text))):
        return name
    first, *others = {labels.get(compact(each)) for each in _TRANSLATIONS.split(text.strip(), maxsplit=1)}
    if first and not others:
        return first
    return "part_number" if labels.get(compact(headings.without_initials(text))) == "part_number" else None


def is_label_with_value(text: str, headings: Headings) -> bool:
    """Return whether a cell is a label with its value ("Part Name: Shaft"), and not a heading with an instruction."""
    inline = _LABELLED.match(text)
    named = bool(inline and 0 < len(inline[2].split()) < 6 and label_of(inline[1], headings))
    return named and "?" not in text and not headings.starts_with(text.partition(":")[2], "hints")


def _is_label(text: str, headings: Headings) -> bool:
    if text.endswith((":", "：")):
        return True
    inline = _LABELLED.match(text)
    return label_of(inline[1] if inline else text, headings) is not None


def _looks_like_label(text: str, headings: Headings) -> bool:
    """Return whether a text looks like a label, even an unknown one such as "Supplier Code"."""
    if _is_label(text, headings):
        return True
    words = _BRACKETS.sub("", text).replace("/", " ").split() if len(text) < 70 else []
    return len(words) > 1 and not any(map(str.isdigit, text)) and headings.is_word(words[-1], "label_endings")


def _labelled_numbers(text: str, headings: Headings) -> list[tuple[str, str]]:
    """Return the labels and values in a cell that contains only labelled dates and numbers."""
    pairs = _LABEL_AND_NUMBER.findall(text) if len(text) < 120 and not _LABEL_AND_NUMBER.sub("", text) else []
    figures = (*HEADER_DATES, "number", "revision", "part_number")
    return pairs if all(label_of(label, headings) in figures for label, _ in pairs) else []


def _has_values_below(cells: Sequence[tuple[int, str]], following: Line, headings: Headings) -> bool:
    """Return whether a line consists of labels that have their values on the next line."""
    labels = sum(
        _looks_like_label(text, headings) and not _LABELLED.fullmatch(text.rstrip(":： ")) for _, text in cells
    )
    below = [(column, text) for column, text in following.filled() if not is_form_name(text, headings)]
    aligned = bool(below) and {column for column, _ in below} <= {column for column, _ in cells}
    return labels > max(len(cells) / 2, 1) and aligned and not any(_is_label(text, headings) for _, text in below)


def _label_columns(lines: Sequence[Line], headings: Headings) -> set[tuple[int, int]]:
    """Return the pairs of columns where some line has two labels with room for a value between them."""
    return {
        (left, right)
        for line, following in pairwise([*lines, Line(0, [])])
        for (left, first), (right, second) in pairwise(line.filled())
        if right > left + 1 and label_of(first, headings) and label_of(second, headings)
        if not _has_values_below(line.filled(), following, headings)
    }


def _pairs(lines: Sequence[Line], headings: Headings) -> Iterator[tuple[str, str]]:
    """Yield each label with its value. Text with no label gets an empty label."""
    used: set[tuple[int, int]] = set()
    firsts = [cells[0][1] for line in lines if len(cells := line.filled()) == 2]
    two_columns = sum(label_of(text, headings) is not None for text in firsts) > 1
    label_columns = _label_columns(lines, headings)
    for index, line in enumerate(lines):
        cells = [(column, without_tags(text).strip()) for column, text in line.filled()]
        if two_columns and len(cells) == 2 and not any(_is_label(text, headings) for _, text in cells):
            yield cells[0][1], cells[1][1]  # In a two-column table of labels and values, accept unknown labels too.
            continue
        following = lines[index + 1] if index + 1 < len(lines) else Line(0, [])
        if _has_values_below(cells, following, headings):
            for column, text in cells:
                if is_form_name(text, headings) or is_form_name(following.at(column), headings):
                    yield "", text
                else:
                    used.add((index + 1, column))
                    yield text.rstrip(":： "), following.at(column)
            continue
        for position, (column, text) in enumerate(cells):
            if (index, column) in used or not text:
                continue
            first, _, rest = text.partition("\n")
            inline = _LABELLED.match(text)
            if numbers := _labelled_numbers(text, headings):
                yield from numbers
            elif inline and is_form_name(inline[1], headings) and not label_of(inline[1], headings):
                yield "", text
            elif inline and _UNDERSCORES.sub("", inline[2]).strip():
                yield from _inline_pairs(text, headings)
            elif rest and label_of(first, headings) and not label_of(text, headings):
                yield first, rest
            elif inline or label_of(text, headings):
                label = inline[1] if inline else text
                beside = cells[position + 1] if position + 1 < len(cells) else None
                if beside and label_of(label, headings) not in _KIND_LABELS and is_form_name(beside[1], headings):
                    beside = None  # This is the form's title, next to a label that has no value.
                if beside and (column, beside[0]) in label_columns and not any(map(str.isdigit, beside[1])):
                    beside = None  # This is an unknown label, in the same column as known ones.
                # After a colon, the value may be a word that is also a label, such as "Machine".
                if beside and not (
                    beside[1].endswith((":", "：")) if inline else _looks_like_label(beside[1], headings)
                ):
                    if not (inline and _LABELLED.match(beside[1]) and _is_label(beside[1], headings)):
                        used.add((index, beside[0]))
                        yield label, beside[1]
                elif not inline:
                    yield "", text
            else:
                yield "", text


def _inline_pairs(text: str, headings: Headings) -> Iterator[tuple[str, str]]:
    """Yield the labels and values in one cell, which may have several: "Item: Caliper    Date: 2025-03-04"."""
    label, value = "", ""
    for piece in re.split(r"\n|\t| {3,}| \| ", text):
        inline = _LABELLED.match(piece)
        if inline and (not label or label_of(inline[1], headings)):
            if label or value:
                yield label, value
            label, value = inline[1], inline[2]
        else:
            value = f"{value} {piece}"
    yield label, value


def read_title_block(lines: Sequence[Line], headings: Headings) -> TitleBlock:
    """Parse the lines above a table into header fields."""
    lines, ticked = without_boxes([line.clipped() for line in lines])
    block = TitleBlock({}, {}, [f"{choice} FMEA" for choice in ticked])
    pairs = list(_pairs(lines, headings))
    # The title is the unlabelled text that names the form. The first text may only be the company's name.
    title = next((pair for pair in pairs if not pair[0] and contains_form_name(pair[1], headings)), None)
    if title and lines[0].number:  # In a text file, the first line stays the title.
        first = next(index for index, (label, _) in enumerate(pairs) if not label)
        pairs.insert(first, pairs.pop(pairs.index(title)))
    for label, typed in pairs:
        label, value = " ".join(label.split()), " ".join(_UNDERSCORES.sub(" ", typed).split())
        name = label_of(label, headings) if label else "title"
        block.texts.append(label if name and label else f"{label} {value}")
        if name in ("title", "level"):
            block.texts.append(f"{value} FMEA" if name == "level" and compact(value) != "system" else value)
        if name == "kind":
            block.texts.insert(0, value)
            continue
        if is_placeholder(value) or _UNFILLED.fullmatch(value) or ERROR_VALUE.fullmatch(value):
            continue
        if name == "revision" and (date := find_date(value)) and not date.rest and not value.isdigit():
            name = "revision_date"  # The "(Rev.)" that follows "Date (Orig.)".
        if name in SUBJECT_LABELS and len(value.split()) > _MAX_SUBJECT_WORDS:
            name = None  # A long sentence describes the scope, and is not the subject's name.
        if name and name != IGNORE and name not in block.header:
            block.header[name] = value
        elif block.header.get(name or "") != value:
            label = label or "Note"
            if value not in block.extra.get(label, ""):
                block.extra[label] = f"{block.extra[label]}; {value}" if label in block.extra else value
    _choose_subject(block)
    return block


def _choose_subject(block: TitleBlock) -> None:
    """Set the subject and its parent. If both a system and a component are named, the component is the subject."""
    named = {label: block.header.pop(label) for label in SUBJECT_LABELS if label in block.header}
    if not named:
        return
    level, subject = next(iter(named.items()))
    del named[level]
    block.header["subject"] = subject
    if level != "subject":
        block.header.setdefault("level", level)
    above = next((label for label in ("subsystem", "machine", "system") if label in named), None)
    if above and "parent" not in block.header and compact(named[above]) != compact(subject):
        block.header["parent"] = named.pop(above)
    block.extra.update({label.capitalize(): value for label, value in named.items()})
