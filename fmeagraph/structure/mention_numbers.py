"""Read the part number of each mention, and find the mentions that the numbers show to be one item."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

from fmeagraph.model.graph import Mention
from fmeagraph.model.identity import key
from fmeagraph.text.part_numbers import number_in, without_revision
from fmeagraph.text.placeholders import is_placeholder

__all__ = ["part_number", "revision_pairs", "same_number_pairs", "with_numbers"]

_LINE_NUMBER = re.compile(r"\d{3}|\d\d?(?:\.\d\d?)+|0+|x+")
_MIN_NUMBER_LENGTH = 3


def part_number(mention: Mention) -> str:
    """Return the normalised part number, or "" if there is none. A line number such as 3 or 1.2 does not count."""
    return _part_number(mention.number)


@lru_cache(maxsize=1 << 16)
def _part_number(text: str) -> str:
    number = key(text)
    if len(number) < _MIN_NUMBER_LENGTH or _LINE_NUMBER.fullmatch(number) or is_placeholder(text):
        return ""
    return number


def with_numbers(mentions: Sequence[Mention]) -> list[Mention]:
    """Give each mention that has no part number the number found in its name.

    If a document has one number in the names of several items, that is their assembly's number, so it is not used.
    """
    found = {each.id: number for each in mentions if not each.number and (number := number_in(each.text))}
    names: dict[tuple[str, str], set[str]] = defaultdict(set)
    for each in mentions:
        if each.id in found and not each.subject:
            names[each.document, found[each.id]].add(key(each.text))
    return [
        each._replace(number=found[each.id])
        if each.id in found and (each.subject or len(names[each.document, found[each.id]]) == 1)
        else each
        for each in mentions
    ]


def same_number_pairs(numbered: Sequence[Mention]) -> Iterator[tuple[str, str]]:
    """Yield pairs of mention ids that have the same part number. Machines and parts are numbered separately."""
    first: dict[tuple[bool, str], str] = {}
    for each in numbered:
        yield first.setdefault((each.machine, part_number(each)), each.id), each.id


def revision_pairs(numbered: Sequence[Mention]) -> Iterator[tuple[str, str]]:
    """Yield pairs of mention ids with part numbers that differ only by a revision suffix.

    They are not paired if one document lists two of the suffixes, or if there are two numeric suffixes, which may
    be two variants.
    """
    by_base_number: dict[tuple[bool, str], list[Mention]] = defaultdict(list)
    for each in numbered:
        by_base_number[each.machine, key(without_revision(each.number))].append(each)
    for (_, base), mentions in by_base_number.items():
        suffixed = {(each.document, part_number(each)) for each in mentions if part_number(each) != base}
        one_per_document = len(suffixed) == len(dict(suffixed))
        numeric = {number for _, number in suffixed if number.removeprefix(base).strip(" .-").isdigit()}
        if one_per_document and len(numeric) <= 1:
            yield from ((mentions[0].id, each.id) for each in mentions[1:])
