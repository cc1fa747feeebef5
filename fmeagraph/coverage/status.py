"""Turn a characteristic's matches into its status, with how certain that is and the evidence for it."""

from collections.abc import Iterator, Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple

from fmeagraph.coverage.characteristics import Designed, PlanLine, ProcessRow
from fmeagraph.coverage.evidence import design_evidence, line_evidence, row_evidence, row_warnings
from fmeagraph.coverage.matching.matches import Below, Match
from fmeagraph.coverage.matching.plants import Plants, is_at
from fmeagraph.coverage.matching.results import Findings
from fmeagraph.coverage.matching.scoring import POSSIBLE_MATCH
from fmeagraph.model.links import Waiver
from fmeagraph.model.results import Coverage, Evidence
from fmeagraph.structure.processes import Processes

__all__ = ["Judge"]

_PLANS_NAMED = 3


class CoverageStatus(StrEnum):
    """The worst first."""

    MISSING = "missing"
    UNMARKED = "unmarked"
    UNCONTROLLED = "uncontrolled"
    NOT_IN_CONTROL_PLAN = "not_in_control_plan"
    COVERED = "covered"
    WAIVED = "waived"


class _Outcome(NamedTuple):
    status: CoverageStatus
    certain: bool


_PASSES = _Outcome(CoverageStatus.COVERED, True)


class Judge:
    """An answer is certain only if no doubtful match, and no place that could not be searched, would change it."""

    def __init__(self, processes: Processes, found: Findings, waivers: Mapping[str, Waiver]) -> None:
        self._structure, self._found, self._waivers = processes.structure, found, waivers
        self._plants = Plants(processes)

    def answer(self, designed: Designed) -> Coverage:
        """Work out one characteristic's status, and what it rests on."""
        node = designed.node
        rows, lines = self._found.rows.get(node.id, []), self._found.lines.get(node.id, [])
        outcome = _judged(rows, lines, bool(self._found.plans[node.id]))
        outcome, remarks = self._at_each_plant(designed, outcome)
        if not remarks:
            remarks = list(self._absences(designed, outcome.status))
            outcome = _Outcome(outcome.status, outcome.certain and all(each.certain for each in remarks))
        evidence = design_evidence(designed)
        evidence += map(row_evidence, _sure(rows) if outcome == _PASSES else rows)
        if outcome.status is not CoverageStatus.MISSING:
            evidence += map(line_evidence, _sure(lines) or lines)
        evidence += remarks
        waiver = next((self._waivers[each] for each in designed.nodes if each in self._waivers), None)
        if waiver and outcome != _PASSES:
            outcome = _Outcome(CoverageStatus.WAIVED, True)
            evidence.append(Evidence("waiver", waiver.reason, f"waived by {waiver.who} on {waiver.when[:10]}"))
        rejected = self._found.decisions.rejected.get(node.id, {}) if outcome.status != CoverageStatus.COVERED else {}
        undoable = [f"{said}. To take that back: fmeagraph link accept {id_}" for id_, said in rejected.items()]
        return Coverage(
            characteristic=node.text,
            id=node.number or designed.mark.number or designed.stated_id or None,
            item=self._structure.items[designed.item].text,
            classification=node.classification,
            status=outcome.status.value,
            certain=outcome.certain,
            evidence=tuple(evidence),
            node=node.id,
            warnings=(*row_warnings(designed, _sure(rows)), *undoable),
        )

    def _at_each_plant(self, designed: Designed, outcome: _Outcome) -> tuple[_Outcome, list[Evidence]]:
        """Take the worst outcome among the plants that run the process."""
        if outcome.status is not CoverageStatus.COVERED:
            return outcome, []
        rows, lines = self._found.rows[designed.node.id], self._found.lines.get(designed.node.id, [])
        plans = [self._structure.documents[each] for each in self._found.plans[designed.node.id]]
        plants = self._plants.running(each.below.operation for each in _sure(rows))
        # One plant may go by two names, so a lone one counts only if a plan is in its name.
        if not plants[1:] and not any("plant" in each.header and is_at(each, p) for each in plans for p in plants):
            return outcome, []
        lacking = []
        for plant in plants:
            there = _judged(_at(rows, plant), _at(lines, plant), any(is_at(each, plant) for each in plans))
            if there != _PASSES:
                outcome = min(outcome, there, key=lambda each: (list(CoverageStatus).index(each.status), each.certain))
                why = f"at {plant} it is {there.status.replace('_', ' ')}{'?' * (not there.certain)}"
                lacking.append(Evidence("pfmea", "", why, there.certain))
        return outcome, lacking

    def _absences(self, designed: Designed, status: CoverageStatus) -> Iterator[Evidence]:
        """Where nothing was found, say where it was sought. Uncertain evidence here makes the answer uncertain."""
        if status is CoverageStatus.MISSING:
            yield from self._without_row(designed)
        elif status is CoverageStatus.NOT_IN_CONTROL_PLAN:
            yield from self._without_line(designed)
        elif status is not CoverageStatus.COVERED:
            better = (e for e in _possible(self._found.nearest_rows, designed) if e.below.mark and e.below.controls)
            yield from map(row_evidence, better)
        elif not self._found.plans[designed.node.id]:
            unplaced = self._found.unplaced_plans(designed)
            for plan in (self._structure.documents[each] for each in unplaced[:_PLANS_NAMED]):
                why = "this control plan goes with no PFMEA yet, so it was not checked"
                yield Evidence("control_plan", "", why, False, plan.id, plan.file)
            if not unplaced:
                yield Evidence("control_plan", "", "no control plan is known for this process, so none was checked")

    def _without_row(self, designed: Designed) -> Iterator[Evidence]:
        found, item = self._found, self._structure.items[designed.item].text
        known = [self._structure.documents[each] for each in sorted(found.scopes.of(designed).known)]
        if not known:
            yield Evidence("pfmea", "", f"no PFMEA is placed for {item}", False)
        for pfmea in known if designed.node.id not in found.rows else ():
            foreign = found.is_foreign(pfmea.id)
            why = f"no row for {item} was found, but few of its words are known" if foreign else ""
            yield Evidence("pfmea", "", why or f"no row for {item} deals with it", not foreign, pfmea.id, pfmea.file)
        if known and not any(found.is_foreign(each.id) for each in known):
            yield from map(row_evidence, _possible(found.nearest_rows, designed))
        else:
            yield from map(row_evidence, found.nearest_rows.get(designed.node.id, ()))

    def _without_line(self, designed: Designed) -> Iterator[Evidence]:
        for id_, sure in self._found.plans[designed.node.id].items():
            if not sure or designed.node.id not in self._found.lines:
                why = "no line has it" + ", but this control plan may be for another process" * (not sure)
                yield Evidence("control_plan", "", why, sure, id_, self._structure.documents[id_].file)
        yield from map(line_evidence, _possible(self._found.nearest_lines, designed))


def _possible(nearest: Mapping[str, Sequence[Match[Below]]], designed: Designed) -> list[Match[Below]]:
    return [each for each in nearest.get(designed.node.id, ()) if each.score >= POSSIBLE_MATCH]


def _sure(matches: Sequence[Match[Below]]) -> list[Match[Below]]:
    return [each for each in matches if not each.verdict.doubt]


def _at(matches: Sequence[Match[Below]], plant: str) -> list[Match[Below]]:
    return [each for each in matches if is_at(each.below.document, plant)]


def _judged(rows: Sequence[Match[ProcessRow]], lines: Sequence[Match[PlanLine]], planned: bool) -> _Outcome:
    sure_rows, sure_lines = _sure(rows), _sure(lines)
    # Suggested matches count only where there is no sure one, and then they make the answer uncertain.
    # One with another id or specification does not count at all until a person accepts it.
    likely_rows = sure_rows or [each for each in rows if not each.verdict.contradicted]
    likely_lines = sure_lines or [each for each in lines if not each.verdict.contradicted]
    certain = _status(rows, lines, planned) == _status(sure_rows, sure_lines, planned)
    return _Outcome(_status(likely_rows, likely_lines, planned), certain)


def _status(rows: Sequence[Match[ProcessRow]], lines: Sequence[Match[PlanLine]], planned: bool) -> CoverageStatus:
    if not rows:
        return CoverageStatus.MISSING
    if not any(match.below.mark for match in rows):
        return CoverageStatus.UNMARKED
    if not any(match.below.controls for match in rows):
        return CoverageStatus.UNCONTROLLED
    return CoverageStatus.NOT_IN_CONTROL_PLAN if planned and not lines else CoverageStatus.COVERED
