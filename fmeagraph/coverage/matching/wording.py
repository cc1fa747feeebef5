"""Decide whether two wordings describe the same characteristic, and how certain that is."""

from enum import IntEnum, StrEnum
from functools import lru_cache
from typing import NamedTuple

from fmeagraph.coverage.matching.limits import AGREEING, Agreement, agreement, bare_figures
from fmeagraph.model.identity import key, tokens
from fmeagraph.text.failure_meaning import SenseReader
from fmeagraph.text.specifications.designations import Designations, designations, designations_differ
from fmeagraph.text.specifications.limits import (
    Limits,
    far_apart,
    parse_characteristic,
    parse_specification,
    same_limits,
)
from fmeagraph.text.term_similarity import overlap
from fmeagraph.text.words import grammar, split_particles, stem

__all__ = ["MIN_SIMILARITY", "Basis", "Objection", "Verdict", "Wording", "WordingMatcher"]

MIN_SIMILARITY = 0.6
_MAX_LINE_NUMBER_DIGITS = 5  # As in 110.10. An id with more digits is probably based on a part number.
_WORDING_DIFFERS = "the wording differs"


class Objection(StrEnum):
    """A difference in ids or specifications that prevents a certain match. The values are shown to users."""

    IDS_DIFFER = "their ids differ"
    SPECIFICATIONS_DIFFER = "their specifications differ"
    SPECIFICATIONS_REWORDED = "their specifications are worded differently"
    LIMITS_NOT_EXACT = "their limits are not exactly the same"
    QUANTITIES_DIFFER = "their limits are for different quantities"


class Basis(IntEnum):
    """What a match is based on, from weakest to strongest."""

    SHOWN_ONLY = 0  # Does not count: its PFMEA is outside the product, or it matches another characteristic better.
    SIMILARITY = 1
    LINK = 2
    NAME = 3
    WORDING = 4
    ID = 5
    ID_AND_WORDING = 6
    PERSON = 7


class Verdict(NamedTuple):
    """The result of a comparison that found a match. ``uncertainty`` is a reason, or empty for a certain match."""

    basis: Basis
    why: str
    uncertainty: str = ""

    @property
    def contradicted(self) -> bool:
        """Return whether there is evidence against the match, and not merely too little for it."""
        return self.uncertainty in (Objection.IDS_DIFFER, Objection.SPECIFICATIONS_DIFFER)

    def with_uncertainty(self, uncertainty: str) -> "Verdict":
        """Return the verdict with this reason for uncertainty, unless it already has one."""
        return self if self.uncertainty or not uncertainty else self._replace(uncertainty=uncertainty)


class Wording(NamedTuple):
    """A characteristic as one row states it. If it is not ``named``, a failure's text is used in its place."""

    text: str
    number: str
    named: bool
    stems: frozenset[str]
    terms: frozenset[str]
    limits: tuple[Limits, ...]
    designations: Designations
    name: str
    """The text without its limits."""
    figures: tuple[Limits, ...]
    """Its limits, or else any bare figures in it."""
    implied: bool = False
    """The text comes from a function, so the row's class may be for something else."""

    @property
    def is_coded(self) -> bool:
        """Return whether the id contains letters, like CC-01."""
        return any(map(str.isalpha, self.number))


class WordingMatcher:
    """Compares wordings. Only the same id or the same words give a certain match; similar words give a suggestion."""

    def __init__(self, senses: SenseReader) -> None:
        self.senses = senses
        self.wording = lru_cache(maxsize=1 << 12)(self._wording)

    def _wording(self, text: str, specification: str = "", number: str = "", *, named: bool = True) -> Wording:
        """Prepare a characteristic for matching."""
        name, limits = parse_characteristic(text, specification, failing=not named)
        words = split_particles(self.senses.thesaurus.expand_abbreviations(tokens(name)))
        # A lone letter distinguishes "Port A" from "Port B".
        stems = frozenset(stem(word) for word in words if word not in grammar("stop") or len(word) == 1)
        number = "|".join(token.lstrip("-0") or "0" for token in tokens(number))
        return Wording(
            text,
            number,
            named,
            stems,
            self.senses.of(name).terms,
            limits,
            designations(text if named else "", specification),
            name,
            limits or (bare_figures(parse_specification(specification).name or name) if named or specification else ()),
        )

    def objection(self, ours: Wording, theirs: Wording) -> str:
        """Return the ``Objection`` that prevents a certain match whatever the other evidence, or an empty string."""
        # A control plan numbers its lines 1, 2, 3. Those numbers do not conflict with an id such as CC-01.
        if ours.number and theirs.number and ours.number != theirs.number and ours.is_coded == theirs.is_coded:
            return Objection.IDS_DIFFER
        if designations_differ(ours.designations, theirs.designations):
            return Objection.SPECIFICATIONS_DIFFER
        if same_limits(ours.limits, theirs.limits) is not False:
            return ""
        grade = agreement(ours.limits, theirs.limits)
        if grade in AGREEING:
            return Objection.LIMITS_NOT_EXACT
        if grade is Agreement.OTHER_QUANTITY and (ours.implied or theirs.implied):
            return Objection.QUANTITIES_DIFFER
        return Objection.SPECIFICATIONS_DIFFER

    def suggestion(self, ours: Wording, theirs: Wording, why: str, by_rule: Verdict | None = None) -> Verdict:
        """Return the verdict for a match that depends on its score. An uncertain verdict ``by_rule`` keeps its text."""
        if by_rule:
            return by_rule._replace(basis=Basis.SIMILARITY)
        objection, grade = self.objection(ours, theirs), agreement(ours.figures, theirs.figures)
        # Differently worded rows mention different codes and counts, and may measure one thing in two ways.
        if objection == Objection.SPECIFICATIONS_DIFFER and grade is not Agreement.DIFFERENT:
            objection = Objection.SPECIFICATIONS_REWORDED
        return Verdict(Basis.SIMILARITY, why, objection or _WORDING_DIFFERS)

    def compare(self, ours: Wording, theirs: Wording) -> Verdict | None:
        """Compare a design characteristic with one in a PFMEA or control plan. Return None if they do not match.

        If you add a way to match, add it to ``CandidateIndex`` too: that selects the wordings that are compared here.
        """
        verdict = self._by_words(ours, theirs)
        same_id = ours.number and ours.number == theirs.number
        if not verdict and not same_id:
            return None
        objection = self.objection(ours, theirs)
        if same_id:
            reliable = (
                verdict is not None or ours.is_coded or sum(map(str.isdigit, ours.number)) > _MAX_LINE_NUMBER_DIGITS
            )
            basis = Basis.ID_AND_WORDING if verdict else Basis.ID
            verdict = Verdict(basis, "same id", "" if reliable else "an id without letters may be only a line number")
            if basis == Basis.ID and not objection and self._names_unrelated(ours, theirs):
                verdict = verdict.with_uncertainty("their names have nothing in common")
        elif verdict and objection and (verdict.basis == Basis.SIMILARITY or far_apart(ours.limits, theirs.limits)):
            return None
        return verdict.with_uncertainty(objection) if verdict else None

    def _names_unrelated(self, ours: Wording, theirs: Wording) -> bool:
        """Check whether two names have nothing in common. Each document may start its own numbering at CC-1."""
        both_named = ours.named and theirs.named and ours.terms and theirs.terms
        similar = same_limits(ours.limits, theirs.limits) or overlap(ours.terms, theirs.terms, self.senses.thesaurus)
        return bool(both_named) and not similar

    def _by_words(self, ours: Wording, theirs: Wording) -> Verdict | None:
        """Try the same wording, then a contained name, then similarity."""
        senses = self.senses
        same_specification = bool(same_limits(ours.limits, theirs.limits))
        if key(ours.text) == key(theirs.text) or (ours.stems and ours.stems == theirs.stems):
            return Verdict(Basis.WORDING, "same wording and specification" if same_specification else "same wording")
        if not (ours.limits or theirs.limits) and senses.conflict(senses.of(ours.text), senses.of(theirs.text)):
            return None
        by_name = self._by_contained_name(ours, theirs, same_specification)
        return by_name or self._by_similarity(ours, theirs, same_specification)

    def _by_contained_name(self, ours: Wording, theirs: Wording, same_specification: bool) -> Verdict | None:
        shorter, longer = sorted((ours.stems, theirs.stems), key=len)
        if same_specification and len(shorter) > 1 and shorter < longer:
            return Verdict(Basis.NAME, "same specification, and one name contains the other")
        in_mode = ours.named and not theirs.named and len(ours.stems) > 1 and ours.stems < theirs.stems
        if in_mode and self.senses.of(theirs.text).named_things <= ours.terms:
            return Verdict(Basis.NAME, "the failure mode names it")
        return None

    def _by_similarity(self, ours: Wording, theirs: Wording, same_specification: bool) -> Verdict | None:
        similar = overlap(ours.terms, theirs.terms, self.senses.thesaurus) >= MIN_SIMILARITY
        if similar or (ours.named and not theirs.named and ours.terms and ours.terms <= theirs.terms):
            why = "similar wording and the same specification" if same_specification else "similar wording"
            return Verdict(Basis.SIMILARITY, why, _WORDING_DIFFERS)
        if same_specification and all(each.unit for each in (*ours.limits, *theirs.limits)):
            return Verdict(Basis.SIMILARITY, "same specification", _WORDING_DIFFERS)
        return None
