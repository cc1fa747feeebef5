"""Find and compare the designations in a specification, such as a fit, a thread, a grade or a material."""

import re
from collections import defaultdict
from collections.abc import Iterator

from fmeagraph.text.specifications.limits import parse_specification

__all__ = ["Designations", "designations", "designations_differ"]

Designations = frozenset[tuple[str, str]]
"""Pairs of (family, value). Only values of the same family can conflict: H7 and H11, but not H7 and M10."""

_CODE = re.compile(r"(?<![\w.])([a-z]*)(\d(?:[a-z\d]|[.,]\d)*)")
_PITCH = re.compile(r"(?<=\d) ?[x×] ?(?=\d)")
_ROUGHNESS = re.compile(r"\br(?:[aqtz]|max)(?![^\W\d])")
# A value with no known unit is identified by the word next to it: "8 welds", "grade 10", "class A", "50 lux min".
_COUNT = re.compile(r"(?<![\w.,])(\d+) ?([a-z]{2,})\b(?: (min|max))?")
_RANK = re.compile(r"\b(class|grade|type|level|category|asil) (\d+|[a-z]|[iv]+)\b(?![.,]\d)")
_MAY_HAVE_DESIGNATION = re.compile(rf"\d|{_RANK.pattern}", re.IGNORECASE)


def _find_designations(text: str) -> Iterator[tuple[str, str]]:
    parts = parse_specification(text)
    name = _PITCH.sub(" x", parts.name)
    yield from (("roughness", each) for each in _ROUGHNESS.findall(name))
    for letters, rest in _CODE.findall(_ROUGHNESS.sub(" ", name)):
        rest = rest.replace(",", ".")
        if not letters and re.fullmatch(r"\d+\.\d+", rest):
            yield "decimal", f"{float(rest):g}"
        else:
            yield letters or re.sub(r"\d", "9", rest), rest
    for count, word, bound in _COUNT.findall(name):
        yield f"count of {word}", count
        if bound:
            yield f"bound of {count} {word}", bound
    yield from _RANK.findall(name)
    if len(parts.limits) > 1:
        for word, limits in parts.labelled:
            yield f"of {word}", " ".join(f"{each:.6g}" for each in limits.in_base_unit())


def designations(*texts: str) -> Designations:
    """Return the designations in the texts, usually a characteristic's name and specification."""
    return frozenset(each for text in texts if _MAY_HAVE_DESIGNATION.search(text) for each in _find_designations(text))


def designations_differ(ours: Designations, theirs: Designations) -> bool:
    """Return whether, in some family, each set has a value that the other lacks. Omitting a value is no conflict.

    >>> [designations_differ(designations("M10x1.25"), designations(text)) for text in ("M10 x 1.5", "M10", "H7")]
    [True, False, False]
    """
    sides: dict[str, set[bool]] = defaultdict(set)
    for each in ours ^ theirs:
        sides[each[0]].add(each in ours)
    return any(len(each) == 2 for each in sides.values())
