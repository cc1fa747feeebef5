"""Define a match between a special characteristic and a row or line, apply users' decisions, and resolve conflicts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

from fmeagraph.coverage.characteristics import DesignCharacteristic, PlanLine, ProcessRow
from fmeagraph.coverage.matching.scoring import LIKELY_MATCH, WINNING_MARGIN
from fmeagraph.coverage.matching.wording import Basis, Objection, Verdict, Wording, WordingMatcher
from fmeagraph.model.clock import now
from fmeagraph.model.links import link_id
from fmeagraph.model.locations import row_name
from fmeagraph.store import Store
from fmeagraph.structure.hierarchy import Structure

__all__ = [
    "MATCHES",
    "ConflictResolver",
    "Match",
    "MatchDecisions",
    "ResolvedMatches",
    "RowOrLine",
    "check_matches_without_limits",
    "with_uncertainty",
]

MATCHES = "characteristic matches"
"""Users' decisions by match id: whether accepted, by whom and when. The id changes if either wording does.

Those three values are followed by the ids of the characteristic and the subject, except in older repositories.
"""

_MAX_NEAREST = 3

RowOrLine = TypeVar("RowOrLine", ProcessRow, PlanLine)


class Match(NamedTuple, Generic[RowOrLine]):
    """A match between a design characteristic and a PFMEA row or a control plan line. It is a REALISES edge.

    ``subject`` is the id of the matched characteristic in the row or line, or of the row's mode if it has none.
    """

    id: str
    designed: DesignCharacteristic
    row_or_line: RowOrLine
    subject: str
    verdict: Verdict
    score: float

    @property
    def wording(self) -> Wording:
        """Return the characteristic's wording in the row or line."""
        return (
            self.row_or_line.wording
            if isinstance(self.row_or_line, PlanLine)
            else self.row_or_line.subjects[self.subject]
        )


def with_uncertainty(match: Match[RowOrLine], uncertainty: str) -> Match[RowOrLine]:
    """Mark a match as uncertain, unless a user has accepted it."""
    return (
        match
        if match.verdict.basis == Basis.PERSON
        else match._replace(verdict=match.verdict.with_uncertainty(uncertainty))
    )


class ResolvedMatches(NamedTuple, Generic[RowOrLine]):
    """The ``matches`` that count, and the ``nearest`` of those too weak to count, by design characteristic id."""

    matches: dict[str, list[Match[RowOrLine]]]
    nearest: dict[str, list[Match[RowOrLine]]]


class MatchDecisions:
    """Users' decisions to accept or reject matches."""

    def __init__(self, store: Store) -> None:
        self._store, self._stored = store, store.entries(MATCHES)
        self.proposed: dict[str, Match[ProcessRow] | Match[PlanLine]] = {}
        """Every match by id, including rejected ones."""
        self.rejected: dict[str, dict[str, str]] = defaultdict(dict)
        """A description of each rejection, by characteristic id and then match id."""
        self._subjects: dict[str, list[str]] = defaultdict(list)
        for entry in (each for each in self._stored.values() if each[3:]):
            self._subjects[entry[3]].append(entry[4])
        self._has_short_entries = any(not each[3:] for each in self._stored.values())

    def subjects(self, designed: DesignCharacteristic, related: Iterator[str]) -> list[str]:
        """List the subjects that have a decision. For entries without a subject id, search the ``related`` ones."""
        node = designed.node.id
        older = (
            [each for each in set(related) if link_id(each, node) in self._stored] if self._has_short_entries else []
        )
        return sorted({*self._subjects.get(node, ()), *older})

    def apply(
        self, designed: DesignCharacteristic, row_or_line: RowOrLine, subject: str, verdict: Verdict, score: float
    ) -> list[Match[RowOrLine]]:
        """Return a list with the match, or an empty list if a user has rejected it."""
        match = Match(link_id(subject, designed.node.id), designed, row_or_line, subject, verdict, score)
        self.proposed.setdefault(match.id, match)
        if match.id not in self._stored:
            return [match]
        accepted, who, when = self._stored[match.id][:3]
        if accepted:
            return [match._replace(verdict=Verdict(Basis.PERSON, f"{verdict.why}; accepted by {who} on {when[:10]}"))]
        place = row_name(row_or_line.document.file, row_or_line.record.sheet, row_or_line.record.row)
        self.rejected[designed.node.id].setdefault(match.id, f"{place} was rejected by {who} on {when[:10]}")
        return []

    def record(self, match: Match[ProcessRow] | Match[PlanLine], accepted: bool, who: str) -> None:
        """Store a user's decision."""
        self._store.put_entries(MATCHES, {match.id: [accepted, who, now(), match.designed.node.id, match.subject]})


def check_matches_without_limits(matches: Sequence[Match[RowOrLine]]) -> list[Match[RowOrLine]]:
    """Mark matches without limits ("per drawing") as uncertain if another match has the wrong limits."""
    if not any(
        each.verdict.uncertainty == Objection.SPECIFICATIONS_DIFFER and each.verdict.basis > Basis.SIMILARITY
        for each in matches
    ):
        return list(matches)
    uncertainty = "it has no limits, and another match has different limits"
    return [
        each if each.wording.limits or each.wording.designations else with_uncertainty(each, uncertainty)
        for each in matches
    ]


class ConflictResolver:
    """Resolves conflicts where several characteristics match one row or line.

    The strongest match wins. Equally strong matches all become uncertain.
    """

    def __init__(self, structure: Structure, matcher: WordingMatcher) -> None:
        self._structure, self._matcher = structure, matcher

    def resolve(self, matches: Sequence[Match[RowOrLine]]) -> ResolvedMatches[RowOrLine]:
        """Split the matches into those that count for the status and the nearest of the rest."""
        by_subject: dict[str, list[Match[RowOrLine]]] = defaultdict(list)
        for match in filter(_counts_for_status, matches):
            by_subject[match.subject].append(match)
        kept: dict[str, list[Match[RowOrLine]]] = defaultdict(list)
        for match in matches:
            if resolved := self._resolve_one(match, by_subject.get(match.subject, ())):
                kept[match.designed.node.id].append(resolved)
        found: ResolvedMatches[RowOrLine] = ResolvedMatches({}, {})
        for node, own in kept.items():
            best = max(
                (each.score for each in own if _counts_for_status(each) and not each.verdict.contradicted), default=0.0
            )
            weak: dict[str, Match[RowOrLine]] = {}
            for match in own:
                if _counts_for_status(match) and not (_is_weak(match) and match.score < best - WINNING_MARGIN):
                    found.matches.setdefault(node, []).append(match)
                else:
                    weak.setdefault(match.id, match)
            found.nearest[node] = sorted(weak.values(), key=lambda each: -each.score)[:_MAX_NEAREST]
        return found

    def _resolve_one(self, match: Match[RowOrLine], others: Sequence[Match[RowOrLine]]) -> Match[RowOrLine] | None:
        """Keep, weaken or drop a match, given the ``others`` that have the same subject."""
        if match.verdict.basis == Basis.PERSON:
            return match
        uncertainty = match.verdict.uncertainty
        stronger = (
            e for e in others if not e.verdict.uncertainty or (uncertainty and e.score >= match.score + WINNING_MARGIN)
        )
        competitors = [each for each in stronger if not self._are_same_characteristic(each.designed, match.designed)]
        if not competitors:
            return match
        strongest = max(competitors, key=lambda each: each.verdict.basis)
        name = f'"{strongest.designed.node.text}" of {self._structure.items[strongest.designed.item].text}'
        if all(each.verdict.uncertainty for each in competitors) and _counts_for_status(match):
            return match._replace(verdict=Verdict(Basis.SHOWN_ONLY, match.verdict.why, f"it matches {name} better"))
        if uncertainty or strongest.verdict.basis > match.verdict.basis:
            return None
        if strongest.verdict.basis == match.verdict.basis:
            return with_uncertainty(match, f"it also matches {name}")
        return match

    def _are_same_characteristic(self, one: DesignCharacteristic, other: DesignCharacteristic) -> bool:
        """Check whether two are one characteristic that, for example, an assembly's and a part's FMEA both state."""
        if one is other:
            return True
        verdict = self._matcher.compare(one.wording._replace(number=""), other.wording)
        if verdict is None or verdict.basis != Basis.WORDING or self._matcher.objection(one.wording, other.wording):
            return False
        return self._structure.related([one.item], [other.item])


def _is_weak(match: Match[RowOrLine]) -> bool:
    return bool(match.verdict.uncertainty) and match.verdict.basis <= Basis.LINK


def _counts_for_status(match: Match[RowOrLine]) -> bool:
    basis = match.verdict.basis
    return basis > Basis.SIMILARITY or (basis == Basis.SIMILARITY and match.score >= LIKELY_MATCH)
