"""Whether two wordings are of one characteristic, and how surely."""

from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from fmeagraph.coverage.matching.limits import AGREEING, Agreement, agreement, bare_figures
from fmeagraph.model.identity import key, tokens
from fmeagraph.text.senses import Senses
from fmeagraph.text.specifications.designations import Designations, designations, designations_differ
from fmeagraph.text.specifications.limits import Limits, far_apart, same_limits, specified, specified_in
from fmeagraph.text.term_similarity import overlap
from fmeagraph.text.words import grammar, parted, stem

__all__ = ["ALIKE", "OTHER_SPECIFICATION", "Basis", "Matcher", "Verdict", "Wording"]

ALIKE = 0.6
_LINE_DIGITS = 5  # A step and its line, as in 110.10, have no more. An id made from a part number has.
_OTHER_ID, OTHER_SPECIFICATION = "their ids differ", "their specifications differ"


class Basis(IntEnum):
    """What a match rests on, the strongest last."""

    SHOWN_ONLY = 0  # It does not count: its PFMEA is not placed in the product, or it fits a rival better.
    LIKENESS = 1
    LINK = 2
    NAME = 3
    WORDING = 4
    ID = 5
    ID_AND_WORDING = 6
    PERSON = 7


class Verdict(NamedTuple):
    """A match. ``doubt`` is why it is not certain, if it is not."""

    basis: Basis
    why: str
    doubt: str = ""

    @property
    def contradicted(self) -> bool:
        """Whether something speaks against it, rather than too little for it."""
        return self.doubt in (_OTHER_ID, OTHER_SPECIFICATION)

    def doubted(self, doubt: str) -> "Verdict":
        return self if self.doubt or not doubt else self._replace(doubt=doubt)


class Wording(NamedTuple):
    """A characteristic as one row words it. If it is not ``named``, a failure's text stands in for it."""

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
    """It is a function's text, which may be about something else than the class is."""

    @property
    def is_coded(self) -> bool:
        """Whether its id has letters, as CC-01 has."""
        return any(map(str.isalpha, self.number))


class Matcher:
    """Only an id, or the very words, make a certain match. Synonyms and likeness make a suggested one."""

    def __init__(self, senses: Senses) -> None:
        self.senses = senses
        self.wording = lru_cache(maxsize=1 << 12)(self._wording)

    def _wording(self, text: str, specification: str = "", number: str = "", *, named: bool = True) -> Wording:
        """Prepare a characteristic for matching."""
        name, limits = specified_in(text, specification, failing=not named)
        words = parted(self.senses.thesaurus.spell_out(tokens(name)))
        # A lone letter tells "Port A" from "Port B".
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
            limits or (bare_figures(specified(specification).name or name) if named or specification else ()),
        )

    def objection(self, ours: Wording, theirs: Wording) -> str:
        """Why two wordings cannot surely be one, whatever else joins them."""
        # A control plan counts its lines 1, 2, 3. That is no rival to an id such as CC-01.
        if ours.number and theirs.number and ours.number != theirs.number and ours.is_coded == theirs.is_coded:
            return _OTHER_ID
        if designations_differ(ours.designations, theirs.designations):
            return OTHER_SPECIFICATION
        if same_limits(ours.limits, theirs.limits) is not False:
            return ""
        grade = agreement(ours.limits, theirs.limits)
        if grade in AGREEING:
            return "their limits are not quite the same"
        if grade is Agreement.OTHER_QUANTITY and (ours.implied or theirs.implied):
            return "their limits are of different quantities"
        return OTHER_SPECIFICATION

    def suggestion(self, ours: Wording, theirs: Wording, why: str, doubted: Verdict | None = None) -> Verdict:
        """Make the verdict on a match that rests on its score. It keeps the words of a rule's ``doubted`` verdict."""
        if doubted:
            return doubted._replace(basis=Basis.LIKENESS)
        objection, grade = self.objection(ours, theirs), agreement(ours.figures, theirs.figures)
        # Differently worded rows mention different codes and counts, and may measure one thing in two ways.
        if objection == OTHER_SPECIFICATION and grade is not Agreement.DIFFERENT:
            objection = "their specifications are worded differently"
        return Verdict(Basis.LIKENESS, why, objection or "the wording differs")

    def compare(self, ours: Wording, theirs: Wording) -> Verdict | None:
        """How a design's characteristic matches one further down, if it does.

        A new way to match needs its counterpart in ``CandidateIndex``, which picks the wordings that come here.
        """
        verdict = self._by_words(ours, theirs)
        same_id = ours.number and ours.number == theirs.number
        if not verdict and not same_id:
            return None
        objection = self.objection(ours, theirs)
        if same_id:
            backed = verdict is not None or ours.is_coded or sum(map(str.isdigit, ours.number)) > _LINE_DIGITS
            basis = Basis.ID_AND_WORDING if verdict else Basis.ID
            verdict = Verdict(basis, "same id", "" if backed else "a bare number may only count the lines")
            if basis == Basis.ID and not objection and self._strangers(ours, theirs):
                verdict = verdict.doubted("their names have nothing in common")
        elif verdict and objection and (verdict.basis == Basis.LIKENESS or far_apart(ours.limits, theirs.limits)):
            return None
        return verdict.doubted(objection) if verdict else None

    def _strangers(self, ours: Wording, theirs: Wording) -> bool:
        """Each document may number its characteristics from CC-1."""
        worded = ours.named and theirs.named and ours.terms and theirs.terms
        alike = same_limits(ours.limits, theirs.limits) or overlap(ours.terms, theirs.terms, self.senses.thesaurus)
        return bool(worded) and not alike

    def _by_words(self, ours: Wording, theirs: Wording) -> Verdict | None:
        senses = self.senses
        specification = same_limits(ours.limits, theirs.limits)
        also = " and specification" * bool(specification)
        if key(ours.text) == key(theirs.text) or (ours.stems and ours.stems == theirs.stems):
            return Verdict(Basis.WORDING, f"same wording{also}")
        if not (ours.limits or theirs.limits) and senses.conflict(senses.of(ours.text), senses.of(theirs.text)):
            return None
        shorter, longer = sorted((ours.stems, theirs.stems), key=len)
        if specification and len(shorter) > 1 and shorter < longer:
            return Verdict(Basis.NAME, "same specification, and one name holds the other")
        in_mode = ours.named and not theirs.named and len(ours.stems) > 1 and ours.stems < theirs.stems
        if in_mode and senses.of(theirs.text).things <= ours.terms:
            return Verdict(Basis.NAME, "the failure mode names it")
        likeness = overlap(ours.terms, theirs.terms, senses.thesaurus)
        if likeness >= ALIKE or (ours.named and not theirs.named and ours.terms and ours.terms <= theirs.terms):
            return Verdict(
                Basis.LIKENESS, f"similar wording{also.replace('and', 'and the same')}", "the wording differs"
            )
        if specification and all(each.unit for each in (*ours.limits, *theirs.limits)):
            return Verdict(Basis.LIKENESS, "same specification", "the wording differs")
        return None
