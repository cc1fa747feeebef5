"""Find the process flows and control plans that belong to each PFMEA, from their titles and their steps.

Such a flow or plan is called a companion of the PFMEA. In this module, "plan" means either kind.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from fmeagraph.model.graph import Step
from fmeagraph.model.registry import Kind
from fmeagraph.structure.hierarchy import Structure
from fmeagraph.structure.programmes import programmes_differ
from fmeagraph.structure.step_matching import match_steps, step_name
from fmeagraph.text.part_numbers import codes_in

__all__ = ["Companion", "find_companions"]


_MAX_PLANS_PER_KEY = 24  # A step or a code that is in more plans than this is too common to identify one.
_MAX_CANDIDATES = 24  # The number of plans compared with one PFMEA, and of PFMEAs that compete for one plan.
_INDEXED_PREFIX_LENGTH = 3
_MIN_SHARE_OF_STEPS = 0.5  # Of the steps of the shorter document.
_MIN_PARTIAL_STEPS = 3  # For a plan that covers only part of a PFMEA.
_MAX_NUMBERS_PER_MATCH = 3  # For such a plan, at least one in this many shared step numbers must be a matched step.
_OVERLAP_SHARE = 0.5  # Two matches compete if more than this share of their steps are the same.
_CLEARLY_FEWER = 0.8  # A match loses if it has less than this share of a competitor's number of steps.


class Companion(NamedTuple):
    """A flow or plan of a PFMEA. ``step_pairs`` has each matched step of the PFMEA, with the plan's step."""

    certain: bool
    step_pairs: Sequence[tuple[Step, Step]]


class _Verdict(Enum):
    """Whether a plan belongs to a PFMEA."""

    CERTAIN = auto()
    POSSIBLE = auto()
    REJECTED = auto()


class _Key(Enum):
    """The kinds of key that plans are indexed by."""

    STEP_NAME = auto()
    STEP_NUMBER_AND_WORD = auto()
    CODE = auto()
    PRODUCT = auto()
    PRODUCT_OR_ANCESTOR = auto()


_IndexKey = tuple[_Key, *tuple[str, ...]]


@dataclass
class _Candidate:
    """The evidence that one plan belongs to one PFMEA."""

    pfmea: str
    plan: str
    step_pairs: list[tuple[Step, Step]]
    enough_steps: bool
    related_items: bool
    """They are about the same item, or one item is part of the other."""
    shared_code: bool
    """Their titles or file names share a part number or a code."""

    def __post_init__(self) -> None:
        self.plan_steps = {step.id for _, step in self.step_pairs}

    @property
    def identified(self) -> bool:
        """Return whether there is evidence other than the steps."""
        return self.related_items or self.shared_code

    def loses_to(self, other: "_Candidate") -> bool:
        """Return whether another PFMEA, which matches the same steps of the plan, is clearly the better match."""
        if other.identified != self.identified:
            return other.identified
        return len(self.plan_steps) < _CLEARLY_FEWER * len(other.plan_steps)


class _PlanFinder:
    """Indexes the plans, and compares them with PFMEAs. The arguments are as for ``find_companions``."""

    def __init__(
        self,
        structure: Structure,
        steps: Mapping[str, Sequence[Step]],
        products: Mapping[str, set[str]],
        in_design: set[str],
    ) -> None:
        self._structure, self._steps, self._products, self._in_design = structure, steps, products, in_design
        self._codes = cache(self._read_codes)
        self._index: dict[_IndexKey, list[str]] = defaultdict(list)
        for id_ in steps:
            if structure.documents[id_].kind is not Kind.PROCESS:
                keys = self._text_keys(id_)
                keys.update((_Key.PRODUCT, item) for item in products[id_])
                keys.update((_Key.PRODUCT_OR_ANCESTOR, item) for item in self._products_and_ancestors(id_))
                for key in keys:
                    self._index[key].append(id_)

    def _products_and_ancestors(self, document: str) -> set[str]:
        return self._products[document].union(*map(self._structure.above, self._products[document]))

    def _read_codes(self, id_: str) -> set[str]:
        """Return the part numbers and codes in a document's file name and title block."""
        document = self._structure.documents[id_]
        texts = (
            document.file.rpartition(".")[0],
            *(document.header.get(name, "") for name in ("subject", "part_number")),
        )
        return set().union(*map(codes_in, texts))

    def _text_keys(self, document: str) -> set[_IndexKey]:
        """Return the index keys for a document's steps and codes."""
        keys: set[_IndexKey] = {(_Key.CODE, code) for code in self._codes(document)}
        for number, name, words in map(step_name, self._steps[document]):
            if name:
                keys.add((_Key.STEP_NAME, name))
            if number:
                keys.update((_Key.STEP_NUMBER_AND_WORD, number, word[:_INDEXED_PREFIX_LENGTH]) for word in words)
        return keys

    def _plans_for_related_items(self, pfmea: str) -> set[str]:
        keys: list[_IndexKey] = [(_Key.PRODUCT_OR_ANCESTOR, item) for item in self._products[pfmea]]
        keys += [(_Key.PRODUCT, item) for item in self._products_and_ancestors(pfmea)]
        return {plan for key in keys for plan in self._index.get(key, ())}

    def _plans_with_similar_text(self, pfmea: str) -> list[str]:
        buckets = (self._index.get(key, ()) for key in self._text_keys(pfmea))
        shared = Counter(plan for bucket in buckets if len(bucket) <= _MAX_PLANS_PER_KEY for plan in bucket)
        return sorted(shared, key=lambda plan: (-shared[plan], plan))[:_MAX_CANDIDATES]

    def candidates(self, pfmea: str) -> Iterator[_Candidate]:
        """Yield the plans that could belong to a PFMEA."""
        related = self._plans_for_related_items(pfmea)
        for plan in sorted(related.union(self._plans_with_similar_text(pfmea))):
            shared_code = not self._codes(pfmea).isdisjoint(self._codes(plan))
            programmes = (self._structure.documents[each].header.get("programme", "") for each in (pfmea, plan))
            # If the design documents name both products, the hierarchy shows whether they are related.
            separate = {pfmea, plan} <= self._in_design or programmes_differ(*programmes)
            if separate and plan not in related and not shared_code:
                continue
            pairs = match_steps(self._steps[pfmea], self._steps[plan])
            enough = self._is_enough(pfmea, plan, len({ours.id for ours, _ in pairs}))
            yield _Candidate(pfmea, plan, pairs, enough, plan in related, shared_code and not separate)

    def _is_enough(self, pfmea: str, plan: str, matched: int) -> bool:
        """Return whether this many matched steps show that the two documents describe one process."""
        if matched / min(len(self._steps[pfmea]), len(self._steps[plan])) >= _MIN_SHARE_OF_STEPS:
            return True
        # A plan that spans two PFMEAs has only some of the steps of each.
        if matched < _MIN_PARTIAL_STEPS:
            return False
        ours, theirs = ({step_name(step).number for step in self._steps[each]} - {""} for each in (pfmea, plan))
        return 0 < len(ours & theirs) <= matched * _MAX_NUMBERS_PER_MATCH

    def decide(self, candidate: _Candidate, competitors: Sequence[_Candidate]) -> _Verdict:
        """Decide whether a plan belongs to a PFMEA. ``competitors`` are the other PFMEAs with enough of its steps."""
        subjects, pfmea, plan = self._structure.subjects, candidate.pfmea, candidate.plan
        if pfmea in subjects and subjects.get(plan) == subjects[pfmea]:
            return _Verdict.CERTAIN if candidate.step_pairs or not competitors else _Verdict.POSSIBLE
        steps = candidate.plan_steps
        overlapping = [each for each in competitors if len(each.plan_steps & steps) > len(steps) * _OVERLAP_SHARE]
        if not candidate.enough_steps or any(map(candidate.loses_to, overlapping)):
            return _Verdict.REJECTED
        if candidate.related_items:
            return _Verdict.CERTAIN
        if any(each.identified == candidate.identified for each in overlapping):
            return _Verdict.POSSIBLE
        if candidate.shared_code or not self._products[pfmea] or not self._products[plan]:
            return _Verdict.CERTAIN
        return _Verdict.POSSIBLE


def find_companions(
    structure: Structure, steps: Mapping[str, Sequence[Step]], products: Mapping[str, set[str]], in_design: set[str]
) -> dict[str, dict[str, Companion]]:
    """Return the flows and plans of each PFMEA. Manual decisions override the matching.

    ``steps`` and ``products`` have each document's steps and the items that it is about. ``in_design`` has the
    documents with a product that a design document also names.
    """
    finder, decisions = _PlanFinder(structure, steps, products, in_design), structure.document_decisions
    found: dict[str, dict[str, Companion]] = {id_: {} for id_ in steps if structure.documents[id_].kind is Kind.PROCESS}
    by_plan = defaultdict(list)
    for pfmea in found:
        for candidate in finder.candidates(pfmea):
            if (candidate.plan, pfmea) not in decisions:
                by_plan[candidate.plan].append(candidate)
    for (plan, pfmea), decision in sorted(decisions.items()):
        if decision.accepted and pfmea in found and plan in steps and plan not in found:
            pairs = match_steps(steps[pfmea], steps[plan])
            found[pfmea][plan] = Companion(True, pairs)
            by_plan[plan].append(
                _Candidate(pfmea, plan, pairs, enough_steps=True, related_items=True, shared_code=True)
            )
    for plan, candidates in sorted(by_plan.items()):
        for pfmea, companion in _assign_plan(finder, candidates):
            found[pfmea].setdefault(plan, companion)
    return {pfmea: dict(sorted(_without_duplicates(own, structure))) for pfmea, own in found.items()}


def _assign_plan(finder: _PlanFinder, candidates: Sequence[_Candidate]) -> Iterator[tuple[str, Companion]]:
    """Yield the PFMEAs that one plan belongs to, or may belong to."""
    with_enough = [each for each in candidates if each.enough_steps]
    strongest = sorted(with_enough, key=lambda each: (not each.identified, -len(each.plan_steps)))[:_MAX_CANDIDATES]
    for candidate in candidates:
        verdict = finder.decide(candidate, [each for each in strongest if each is not candidate])
        if verdict is not _Verdict.REJECTED:
            yield candidate.pfmea, Companion(verdict is _Verdict.CERTAIN, candidate.step_pairs)


def _without_duplicates(companions: Mapping[str, Companion], structure: Structure) -> Iterator[tuple[str, Companion]]:
    """Skip an uncertain plan if a certain one of the same kind has the same steps: it is for a similar product."""
    steps = {
        id_: {(structure.documents[id_].kind, ours.id) for ours, _ in each.step_pairs}
        for id_, each in companions.items()
    }
    covered = {step for id_, each in companions.items() if each.certain for step in steps[id_]}
    for id_, each in companions.items():
        if each.certain or len(steps[id_] & covered) <= len(steps[id_]) * _OVERLAP_SHARE:
            yield id_, each
