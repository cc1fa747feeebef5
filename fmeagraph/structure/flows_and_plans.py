"""Find each PFMEA's own flows and control plans, from their titles and their steps."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from fmeagraph.model.documents import Kind
from fmeagraph.model.graph import Step
from fmeagraph.model.identity import key
from fmeagraph.model.lookup_words import lookup_words
from fmeagraph.model.outline import split_step
from fmeagraph.structure.hierarchy import Structure
from fmeagraph.structure.programmes import programmes_differ
from fmeagraph.text.part_numbers import codes_in

__all__ = ["Companion", "StepName", "find_companions", "name_of"]

_COMMON = 24  # A step or a code that more plans than this have does not pick one out.
_LEAST_SHARE = 0.5  # Of the steps of the shorter document.
_SEVERAL_STEPS = 3
_CLEARLY_FEWER = 0.8
_CODED_STEP = re.compile(r"(?P<series>[A-Z]{1,2})-?(?P<number>\d{2,4})\b[ .:-]*")
_FILLERS = frozenset(("and", "the", "for", "with", "into", "from"))
_VOWELS = frozenset("aeiou")


class StepName(NamedTuple):
    """A step's number and name, each in one spelling. Op 10, OP010, B10, 10.0 and 10 are one number."""

    number: str
    name: str
    words: frozenset[str]


class Companion(NamedTuple):
    """A flow or plan of a PFMEA. ``twins`` pairs the PFMEA's steps with its own."""

    sure: bool
    twins: Sequence[tuple[Step, Step]]


def name_of(step: Step) -> StepName:
    """Split a step into its number and the words of its name."""
    return _name_of(step.number, step.text)


@lru_cache(maxsize=1 << 14)
def _name_of(typed: str, text: str) -> StepName:
    number, rest = split_step(text)
    if not number and (coded := _CODED_STEP.match(text)):
        number, rest = coded["number"], text[coded.end() :]
    plain, inside = (key(each).lstrip("abcdefghijklmnopqrstuvwxyz").lstrip("0") for each in (typed, number))
    if plain and plain != inside:
        rest = "" if text == typed else text
    words = {word for word in lookup_words(rest) if len(word) > 2 or not word.isascii()}
    return StepName((plain or inside).removesuffix(".0") or key(typed), key(rest), frozenset(words) - _FILLERS)


def _is_same_word(one: str, other: str) -> bool:
    """Whether two words differ only in their ending, or one is short for the other."""
    short, long = sorted((one, other), key=len)
    if short[:4] == long[: min(len(short), 4)]:
        return True
    letters = iter(long)
    return short[0] == long[0] and _VOWELS.isdisjoint(short[1:]) and all(each in letters for each in short)


def _share_a_word(ours: StepName, theirs: StepName) -> bool:
    return any(_is_same_word(one, other) for one in ours.words for other in theirs.words)


def _code(step: Step) -> tuple[str, str]:
    """Read a step's series and number, as in "B10"."""
    coded = _CODED_STEP.match(step.number) or _CODED_STEP.match(step.text)
    return (coded["series"], coded["number"]) if coded else ("", "")


def _twins(ours: Sequence[Step], theirs: Sequence[Step]) -> list[tuple[Step, Step]]:
    by_number, by_name = defaultdict(list), defaultdict(list)
    for step in theirs:
        by_number[name_of(step).number].append(step)
        by_name[name_of(step).name].append(step)
    # A plan for several processes may number each in a series of its own. The series then tells like numbers apart.
    in_series = len({_code(step)[0] for step in theirs} - {""}) > 1
    pairs = []
    for step in ours:
        own = name_of(step)
        numbered = by_number[own.number] if own.number else []
        named = by_name[own.name] if own.name else []
        found = [each for each in numbered if name_of(each).name == own.name]
        if in_series and _code(step)[0]:
            found = found or [each for each in numbered if _code(each) == _code(step)]
        found = found or (named if len({name_of(each).number for each in named}) == 1 else [])
        found = found or [each for each in numbered if not own.name or _share_a_word(own, name_of(each))]
        pairs += [(step, each) for each in found]
    return pairs


@dataclass
class _Pairing:
    """What speaks for one flow or plan being a PFMEA's."""

    pfmea: str
    other: str
    twins: list[tuple[Step, Step]]
    enough: bool
    """They share enough steps."""
    related: bool
    """They are about the same or related items."""
    coded: bool
    """Their titles or file names share a part number or a code."""

    def __post_init__(self) -> None:
        self.theirs = {step.id for _, step in self.twins}

    @property
    def named(self) -> bool:
        return self.related or self.coded


class _Finder:
    def __init__(
        self,
        structure: Structure,
        steps: Mapping[str, Sequence[Step]],
        products: Mapping[str, set[str]],
        known: set[str],
    ) -> None:
        self._structure, self._steps, self._products, self._known = structure, steps, products, known
        self._codes = cache(self._codes_of)
        self._reach = cache(lambda id_: products[id_].union(*map(structure.above, products[id_])))
        self._index: dict[tuple[str, ...], list[str]] = defaultdict(list)
        for id_ in steps:
            if structure.documents[id_].kind is not Kind.PROCESS:
                items = [("is", item) for item in products[id_]] + [("in", item) for item in self._reach(id_)]
                for mark in (*self._marks(id_), *items):
                    self._index[mark].append(id_)

    def _codes_of(self, id_: str) -> set[str]:
        document = self._structure.documents[id_]
        texts = (
            document.file.rpartition(".")[0],
            *(document.header.get(name, "") for name in ("subject", "part_number")),
        )
        return set().union(*map(codes_in, texts))

    def _marks(self, id_: str) -> set[tuple[str, ...]]:
        names = list(map(name_of, self._steps[id_]))
        marks: set[tuple[str, ...]] = {("name", each.name) for each in names if each.name}
        marks |= {("step", each.number, word[:3]) for each in names if each.number for word in each.words}
        return marks | {("code", code) for code in self._codes(id_)}

    def pairings(self, pfmea: str) -> Iterator[_Pairing]:
        """Yield the flows and plans that could be a PFMEA's."""
        items = [("in", item) for item in self._products[pfmea]] + [("is", item) for item in self._reach(pfmea)]
        buckets = (self._index.get(mark, ()) for mark in self._marks(pfmea))
        shared = Counter(other for bucket in buckets if len(bucket) <= _COMMON for other in bucket)
        related = {other for mark in items for other in self._index.get(mark, ())}
        documents = self._structure.documents
        for other in sorted(related.union(sorted(shared, key=lambda each: (-shared[each], each))[:_COMMON])):
            coded = not self._codes(pfmea).isdisjoint(self._codes(other))
            programmes = (documents[each].header.get("programme", "") for each in (pfmea, other))
            apart = {pfmea, other} <= self._known or programmes_differ(*programmes)
            if apart and other not in related and not coded:
                continue
            twins = _twins(self._steps[pfmea], self._steps[other])
            count = len({ours.id for ours, _ in twins})
            share = count / min(len(self._steps[pfmea]), len(self._steps[other]))
            # A plan that spans two PFMEAs has only some of the steps of each.
            enough = share >= _LEAST_SHARE or (count >= _SEVERAL_STEPS and self._follows(pfmea, other, count))
            yield _Pairing(pfmea, other, twins, enough, other in related, coded and not apart)

    def _follows(self, pfmea: str, other: str, twins: int) -> bool:
        """Whether many of the steps that have one number have like names too."""
        ours, theirs = ({name_of(step).number for step in self._steps[each]} - {""} for each in (pfmea, other))
        return bool(ours & theirs) and twins * _SEVERAL_STEPS >= len(ours & theirs)

    def judge(self, pairing: _Pairing, rivals: Sequence[_Pairing]) -> bool | None:
        """Return True if a flow or plan is surely the PFMEA's, False if it may be, and None if it is not.

        ``rivals`` are the other PFMEAs that share enough steps with it.
        """
        subjects, pfmea, other = self._structure.subjects, pairing.pfmea, pairing.other
        if pfmea in subjects and subjects.get(other) == subjects[pfmea]:
            return bool(pairing.twins) or not rivals
        if not pairing.enough:
            return None
        same_steps = [each for each in rivals if len(each.theirs & pairing.theirs) > len(pairing.theirs) / 2]
        for rival in (each for each in same_steps if each.named >= pairing.named):
            if rival.named > pairing.named or len(pairing.theirs) < _CLEARLY_FEWER * len(rival.theirs):
                return None
        if pairing.related or any(each.named >= pairing.named for each in same_steps):
            return pairing.related
        return pairing.coded or not self._products[pfmea] or not self._products[other]


def find_companions(
    structure: Structure, steps: Mapping[str, Sequence[Step]], products: Mapping[str, set[str]], known: set[str]
) -> dict[str, dict[str, Companion]]:
    """Find the flows and plans of each PFMEA. People's answers come first.

    ``products`` are the items that each document is about. The design knows those of the ``known`` documents.
    """
    finder, decisions = _Finder(structure, steps, products, known), structure.document_decisions
    found: dict[str, dict[str, Companion]] = {id_: {} for id_ in steps if structure.documents[id_].kind is Kind.PROCESS}
    by_plan = defaultdict(list)
    for pfmea in found:
        for pairing in finder.pairings(pfmea):
            if (pairing.other, pfmea) not in decisions:
                by_plan[pairing.other].append(pairing)
    for (other, pfmea), decision in sorted(decisions.items()):
        if decision.accepted and pfmea in found and other in steps and other not in found:
            found[pfmea][other] = Companion(True, twins := _twins(steps[pfmea], steps[other]))
            by_plan[other].append(_Pairing(pfmea, other, twins, True, True, True))
    for other, pairings in sorted(by_plan.items()):
        likely = sorted((each for each in pairings if each.enough), key=lambda each: (-each.named, -len(each.theirs)))
        for pairing in (each for each in pairings if other not in found[each.pfmea]):
            sure = finder.judge(pairing, [each for each in likely[:_COMMON] if each is not pairing])
            if sure is not None:
                found[pairing.pfmea][other] = Companion(sure, pairing.twins)
    return {pfmea: dict(sorted(_without_spares(own, structure))) for pfmea, own in found.items()}


def _without_spares(own: Mapping[str, Companion], structure: Structure) -> Iterator[tuple[str, Companion]]:
    """Drop a doubtful plan or flow where a sure one of its kind has the same steps: it is a like product's."""
    taken = {
        (structure.documents[id_].kind, ours.id) for id_, each in own.items() if each.sure for ours, _ in each.twins
    }
    for id_, each in own.items():
        steps = {(structure.documents[id_].kind, ours.id) for ours, _ in each.twins}
        if each.sure or len(steps & taken) <= len(steps) / 2:
            yield id_, each
