"""A match between a special characteristic and a row or line, and how rival matches are settled."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

from fmeagraph.coverage.characteristics import Designed, PlanLine, ProcessRow
from fmeagraph.coverage.matching.scoring import CLEAR_LEAD, LIKELY_MATCH
from fmeagraph.coverage.matching.wording import OTHER_SPECIFICATION, Basis, Matcher, Verdict, Wording
from fmeagraph.model.clock import now
from fmeagraph.model.links import link_id
from fmeagraph.model.locations import row_name
from fmeagraph.store import Store
from fmeagraph.structure.hierarchy import Structure

__all__ = ["MATCHES", "Below", "Contest", "Decisions", "Found", "Match", "doubted", "unmasked"]

MATCHES = "characteristic matches"
"""People's decisions on matches, by id: whether accepted, by whom and when. An id changes with either wording.

After those three come the ids of the characteristic and of the subject. Older decisions lack them.
"""

_NEAREST = 3

Below = TypeVar("Below", ProcessRow, PlanLine)


class Match(NamedTuple, Generic[Below]):
    """A REALISES edge. ``subject`` is the id of the characteristic, or the mode, that is matched."""

    id: str
    designed: Designed
    below: Below
    subject: str
    verdict: Verdict
    score: float

    @property
    def wording(self) -> Wording:
        """How the row or line words the characteristic."""
        return self.below.wording if isinstance(self.below, PlanLine) else self.below.subjects[self.subject]


def doubted(match: Match[Below], doubt: str) -> Match[Below]:
    """Add a doubt to a match, unless a person has accepted it."""
    return match if match.verdict.basis == Basis.PERSON else match._replace(verdict=match.verdict.doubted(doubt))


class Found(NamedTuple, Generic[Below]):
    """By the id of the design's characteristic: its ``matches``, and the ``nearest`` of those too weak to count."""

    matches: dict[str, list[Match[Below]]]
    nearest: dict[str, list[Match[Below]]]


class Decisions:
    """People's decisions on matches."""

    def __init__(self, store: Store) -> None:
        self._store, self._stored = store, store.entries(MATCHES)
        self.proposed: dict[str, Match[ProcessRow] | Match[PlanLine]] = {}
        """Every match by id, the rejected ones too."""
        self.rejected: dict[str, dict[str, str]] = defaultdict(dict)
        """For each characteristic, by the id of each rejected match, who rejected which row."""
        self._subjects: dict[str, list[str]] = defaultdict(list)
        for entry in (each for each in self._stored.values() if each[3:]):
            self._subjects[entry[3]].append(entry[4])
        self._has_older = any(not each[3:] for each in self._stored.values())

    def subjects(self, designed: Designed, related: Iterator[str]) -> list[str]:
        """List the subjects that have a decision. Older decisions are sought among the ``related`` subjects."""
        node = designed.node.id
        older = [each for each in set(related) if link_id(each, node) in self._stored] if self._has_older else []
        return sorted({*self._subjects.get(node, ()), *older})

    def apply(
        self, designed: Designed, below: Below, subject: str, verdict: Verdict, score: float
    ) -> list[Match[Below]]:
        """Make a match, unless a person has rejected it."""
        match = Match(link_id(subject, designed.node.id), designed, below, subject, verdict, score)
        self.proposed.setdefault(match.id, match)
        if match.id not in self._stored:
            return [match]
        accepted, who, when = self._stored[match.id][:3]
        if accepted:
            return [match._replace(verdict=Verdict(Basis.PERSON, f"{verdict.why}; accepted by {who} on {when[:10]}"))]
        place = row_name(below.document.file, below.record.sheet, below.record.row)
        self.rejected[designed.node.id].setdefault(match.id, f"{place} was rejected by {who} on {when[:10]}")
        return []

    def record(self, match: Match[ProcessRow] | Match[PlanLine], accepted: bool, who: str) -> None:
        """Store a person's decision."""
        self._store.put_entries(MATCHES, {match.id: [accepted, who, now(), match.designed.node.id, match.subject]})


def unmasked(matches: Sequence[Match[Below]]) -> list[Match[Below]]:
    """Doubt a match that says only "per drawing", where it would hide another that gives the wrong limits."""
    if not any(each.verdict.doubt == OTHER_SPECIFICATION and each.verdict.basis > Basis.LIKENESS for each in matches):
        return list(matches)
    doubt = "it gives no limits, and another gives different ones"
    return [each if each.wording.limits or each.wording.designations else doubted(each, doubt) for each in matches]


class Contest:
    """One wording below is one characteristic. The strongest claim takes it, and equal claims are in doubt."""

    def __init__(self, structure: Structure, matcher: Matcher) -> None:
        self._structure, self._matcher = structure, matcher

    def settle(self, matches: Sequence[Match[Below]]) -> Found[Below]:
        """Sort the matches into those that count and the nearest of the rest."""
        claims: dict[str, list[Match[Below]]] = defaultdict(list)
        for match in filter(_counts, matches):
            claims[match.subject].append(match)
        kept: dict[str, list[Match[Below]]] = defaultdict(list)
        for match in matches:
            if settled := self._against_rivals(match, claims.get(match.subject, ())):
                kept[match.designed.node.id].append(settled)
        found: Found[Below] = Found({}, {})
        for node, own in kept.items():
            best = max((each.score for each in own if _counts(each) and not each.verdict.contradicted), default=0.0)
            weak: dict[str, Match[Below]] = {}
            for match in own:
                if _counts(match) and not (_is_guess(match) and match.score < best - CLEAR_LEAD):
                    found.matches.setdefault(node, []).append(match)
                else:
                    weak.setdefault(match.id, match)
            found.nearest[node] = sorted(weak.values(), key=lambda each: -each.score)[:_NEAREST]
        return found

    def _against_rivals(self, match: Match[Below], claims: Sequence[Match[Below]]) -> Match[Below] | None:
        if match.verdict.basis == Basis.PERSON:
            return match
        doubt = match.verdict.doubt
        stronger = (e for e in claims if not e.verdict.doubt or (doubt and e.score >= match.score + CLEAR_LEAD))
        rivals = [each for each in stronger if not self._agree(each.designed, match.designed)]
        if not rivals:
            return match
        rival = max(rivals, key=lambda each: each.verdict.basis)
        name = f'"{rival.designed.node.text}" of {self._structure.items[rival.designed.item].text}'
        if all(each.verdict.doubt for each in rivals) and _counts(match):
            return match._replace(verdict=Verdict(Basis.SHOWN_ONLY, match.verdict.why, f"it fits {name} better"))
        if doubt or rival.verdict.basis > match.verdict.basis:
            return None
        return doubted(match, f"it fits {name} as well" * (rival.verdict.basis == match.verdict.basis))

    def _agree(self, one: Designed, other: Designed) -> bool:
        """Whether two are the same characteristic, as an assembly's FMEA and its part's both state it."""
        if one is other:
            return True
        verdict = self._matcher.compare(one.wording._replace(number=""), other.wording)
        if verdict is None or verdict.basis != Basis.WORDING or self._matcher.objection(one.wording, other.wording):
            return False
        return self._structure.related([one.item], [other.item])


def _is_guess(match: Match[Below]) -> bool:
    return bool(match.verdict.doubt) and match.verdict.basis <= Basis.LINK


def _counts(match: Match[Below]) -> bool:
    basis = match.verdict.basis
    return basis > Basis.LIKENESS or (basis == Basis.LIKENESS and match.score >= LIKELY_MATCH)
