"""What a specification says beside its limits: a fit, a thread, a grade, a material."""

import re
from collections import defaultdict
from collections.abc import Iterator

from fmeagraph.text.specifications.limits import specified

__all__ = ["Designations", "designations", "designations_differ"]

Designations = frozenset[tuple[str, str]]
"""Each has its family. Only two of one family can contradict each other: H7 and H11, but not H7 and M10."""

_CODE = re.compile(r"(?<![\w.])([a-z]*)(\d(?:[a-z\d]|[.,]\d)*)")
_PITCH = re.compile(r"(?<=\d) ?[x×] ?(?=\d)")
_ROUGHNESS = re.compile(r"\br(?:[aqtz]|max)(?![^\W\d])")
# Figures in no known unit are told by the word beside them: "8 welds", "grade 10", "class A", "50 lux min".
_COUNT = re.compile(r"(?<![\w.,])(\d+) ?([a-z]{2,})\b(?: (min|max))?")
_RANK = re.compile(r"\b(class|grade|type|level|category|asil) (\d+|[a-z]|[iv]+)\b(?![.,]\d)")
_WORTH_READING = re.compile(rf"\d|{_RANK.pattern}", re.IGNORECASE)


def _found(text: str) -> Iterator[tuple[str, str]]:
    parts = specified(text)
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
    for word, limits in parts.labelled if len(parts.limits) > 1 else ():
        yield f"of {word}", " ".join(f"{each:.6g}" for each in limits.in_base_unit())


def designations(*texts: str) -> Designations:
    """Those of a characteristic's wording and specification."""
    return frozenset(each for text in texts if _WORTH_READING.search(text) for each in _found(text))


def designations_differ(ours: Designations, theirs: Designations) -> bool:
    """Whether each says something of one family that the other does not. To say less is not to differ.

    >>> [designations_differ(designations("M10x1.25"), designations(text)) for text in ("M10 x 1.5", "M10", "H7")]
    [True, False, False]
    """
    sides: dict[str, set[bool]] = defaultdict(set)
    for each in ours ^ theirs:
        sides[each[0]].add(each in ours)
    return any(len(each) == 2 for each in sides.values())
