"""Derive a characteristic's coverage status, its certainty and its evidence from its matches."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from fmeagraph.coverage.characteristics import DesignCharacteristic, PlanLine, ProcessRow
from fmeagraph.coverage.evidence import design_evidence, line_evidence, row_evidence, row_warnings
from fmeagraph.coverage.matching.matches import Match, RowOrLine
from fmeagraph.coverage.matching.plants import Plants, applies_at
from fmeagraph.coverage.matching.results import MatchResults
from fmeagraph.coverage.matching.scoring import POSSIBLE_MATCH
from fmeagraph.model.links import Waiver
from fmeagraph.model.results import Coverage, Evidence
from fmeagraph.model.statuses import CoverageStatus
from fmeagraph.structure.processes import Processes

__all__ = ["StatusEvaluator"]

_MAX_PLANS_LISTED = 3


class _Outcome(NamedTuple):
    status: CoverageStatus
    certain: bool


_PASSES = _Outcome(CoverageStatus.COVERED, True)


class StatusEvaluator:
    """Gives each characteristic its status.

    A status is certain only if no uncertain match, and no document that could not be searched, could change it.
    """

    def __init__(self, processes: Processes, found: MatchResults, waivers: Mapping[str, Waiver]) -> None:
        self._structure, self._matches, self._waivers = processes.structure, found, waivers
        self._plants = Plants(processes)

    def coverage_of(self, designed: DesignCharacteristic) -> Coverage:
        """Return one characteristic's status and the evidence for it."""
        node = designed.node
        rows, lines = self._matches.rows.get(node.id, []), self._matches.lines.get(node.id, [])
        outcome = _outcome_of(rows, lines, bool(self._matches.plans[node.id]))
        outcome, remarks = self._worst_across_plants(designed, outcome)
        if not remarks:
            remarks = list(self._search_evidence(designed, outcome.status))
            outcome = _Outcome(outcome.status, outcome.certain and all(each.certain for each in remarks))
        evidence = design_evidence(designed)
        evidence += map(row_evidence, _certain(rows) if outcome == _PASSES else rows)
        if outcome.status is not CoverageStatus.MISSING:
            evidence += map(line_evidence, _certain(lines) or lines)
        evidence += remarks
        waiver = next((self._waivers[each] for each in designed.nodes if each in self._waivers), None)
        if waiver and outcome != _PASSES:
            outcome = _Outcome(CoverageStatus.WAIVED, True)
            evidence.append(Evidence("waiver", waiver.reason, f"waived by {waiver.who} on {waiver.when[:10]}"))
        rejected = self._matches.decisions.rejected.get(node.id, {}) if outcome.status != CoverageStatus.COVERED else {}
        undoable = [
            f"{rejection}. To reverse this, run: fmeagraph link accept {id_}" for id_, rejection in rejected.items()
        ]
        return Coverage(
            characteristic=node.text,
            id=node.number or designed.mark.number or designed.stated_id or None,
            item=self._structure.items[designed.item].text,
            classification=node.classification,
            status=outcome.status.value,
            certain=outcome.certain,
            evidence=tuple(evidence),
            node=node.id,
            warnings=(*row_warnings(designed, _certain(rows)), *undoable),
        )

    def _worst_across_plants(
        self, designed: DesignCharacteristic, outcome: _Outcome
    ) -> tuple[_Outcome, list[Evidence]]:
        """Return the worst outcome among the plants that run the process, and evidence for each plant with a gap."""
        if outcome.status is not CoverageStatus.COVERED:
            return outcome, []
        rows, lines = self._matches.rows[designed.node.id], self._matches.lines.get(designed.node.id, [])
        plans = [self._structure.documents[each] for each in self._matches.plans[designed.node.id]]
        plants = self._plants.running(each.row_or_line.operation for each in _certain(rows))
        # Documents may spell one plant in two ways, so a single plant is checked only if a control plan names it.
        if len(plants) < 2 and not any(
            "plant" in each.header and applies_at(each, p) for each in plans for p in plants
        ):
            return outcome, []
        gaps = []
        for plant in plants:
            there = _outcome_of(
                _at_plant(rows, plant), _at_plant(lines, plant), any(applies_at(each, plant) for each in plans)
            )
            if there != _PASSES:
                outcome = min(outcome, there, key=lambda each: (list(CoverageStatus).index(each.status), each.certain))
                why = f"at {plant} it is {there.status.replace('_', ' ')}{'' if there.certain else '?'}"
                gaps.append(Evidence("pfmea", "", why, there.certain))
        return outcome, gaps

    def _search_evidence(self, designed: DesignCharacteristic, status: CoverageStatus) -> Iterator[Evidence]:
        """Yield evidence of where the search found nothing. Any that is uncertain makes the status uncertain."""
        if status is CoverageStatus.MISSING:
            yield from self._missing_row_evidence(designed)
        elif status is CoverageStatus.NOT_IN_CONTROL_PLAN:
            yield from self._missing_line_evidence(designed)
        elif status is not CoverageStatus.COVERED:
            better = (
                e
                for e in _possible(self._matches.nearest_rows, designed)
                if e.row_or_line.mark and e.row_or_line.controls
            )
            yield from map(row_evidence, better)
        elif not self._matches.plans[designed.node.id]:
            unplaced = self._matches.unplaced_plans(designed)
            for plan in (self._structure.documents[each] for each in unplaced[:_MAX_PLANS_LISTED]):
                why = "this control plan is not yet placed under a PFMEA, so it was not checked"
                yield Evidence("control_plan", "", why, False, plan.id, plan.file)
            if not unplaced:
                yield Evidence("control_plan", "", "no control plan is known for this process, so none was checked")

    def _missing_row_evidence(self, designed: DesignCharacteristic) -> Iterator[Evidence]:
        found, item = self._matches, self._structure.items[designed.item].text
        known = [self._structure.documents[each] for each in sorted(found.scopes.of(designed).known)]
        if not known:
            yield Evidence("pfmea", "", f"no PFMEA is placed for {item}", False)
        if designed.node.id not in found.rows:
            for pfmea in known:
                unreadable = found.has_unknown_words(pfmea.id)
                if unreadable:
                    why = f"no row for {item} was found, but few words in this PFMEA were recognised"
                else:
                    why = f"no row for {item} matches it"
                yield Evidence("pfmea", "", why, not unreadable, pfmea.id, pfmea.file)
        if known and not any(found.has_unknown_words(each.id) for each in known):
            yield from map(row_evidence, _possible(found.nearest_rows, designed))
        else:
            yield from map(row_evidence, found.nearest_rows.get(designed.node.id, ()))

    def _missing_line_evidence(self, designed: DesignCharacteristic) -> Iterator[Evidence]:
        for id_, sure in self._matches.plans[designed.node.id].items():
            if not sure or designed.node.id not in self._matches.lines:
                why = "no line matches it"
                if not sure:
                    why += ", but this control plan may be for another process"
                yield Evidence("control_plan", "", why, sure, id_, self._structure.documents[id_].file)
        yield from map(line_evidence, _possible(self._matches.nearest_lines, designed))


def _possible(
    nearest: Mapping[str, Sequence[Match[RowOrLine]]], designed: DesignCharacteristic
) -> list[Match[RowOrLine]]:
    return [each for each in nearest.get(designed.node.id, ()) if each.score >= POSSIBLE_MATCH]


def _certain(matches: Sequence[Match[RowOrLine]]) -> list[Match[RowOrLine]]:
    return [each for each in matches if not each.verdict.uncertainty]


def _at_plant(matches: Sequence[Match[RowOrLine]], plant: str) -> list[Match[RowOrLine]]:
    return [each for each in matches if applies_at(each.row_or_line.document, plant)]


def _outcome_of(rows: Sequence[Match[ProcessRow]], lines: Sequence[Match[PlanLine]], has_plan: bool) -> _Outcome:
    certain_rows, certain_lines = _certain(rows), _certain(lines)
    # Suggested matches count only if there is no certain one, and then they make the status uncertain.
    # A match with a different id or specification does not count until a user accepts it.
    likely_rows = certain_rows or [each for each in rows if not each.verdict.contradicted]
    likely_lines = certain_lines or [each for each in lines if not each.verdict.contradicted]
    certain = _status(rows, lines, has_plan) == _status(certain_rows, certain_lines, has_plan)
    return _Outcome(_status(likely_rows, likely_lines, has_plan), certain)


def _status(rows: Sequence[Match[ProcessRow]], lines: Sequence[Match[PlanLine]], has_plan: bool) -> CoverageStatus:
    if not rows:
        return CoverageStatus.MISSING
    if not any(match.row_or_line.mark for match in rows):
        return CoverageStatus.UNMARKED
    if not any(match.row_or_line.controls for match in rows):
        return CoverageStatus.UNCONTROLLED
    return CoverageStatus.NOT_IN_CONTROL_PLAN if has_plan and not lines else CoverageStatus.COVERED
