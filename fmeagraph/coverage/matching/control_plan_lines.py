"""Find the control plan lines that match each special characteristic, in the plans of its matching PFMEAs."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from fmeagraph.coverage.characteristics import CharacteristicSources, DesignCharacteristic, PlanLine, ProcessRow
from fmeagraph.coverage.matching.candidate_index import CandidateIndex
from fmeagraph.coverage.matching.limits import AGREEING, Agreement, agreement
from fmeagraph.coverage.matching.matches import (
    ConflictResolver,
    Match,
    MatchDecisions,
    ResolvedMatches,
    check_matches_without_limits,
)
from fmeagraph.coverage.matching.scoring import MatchEvidence
from fmeagraph.coverage.matching.shortlist import ShortlistIndex, TopicVectors
from fmeagraph.coverage.matching.uncertainty import UncertaintyChecks
from fmeagraph.coverage.matching.wording import Basis, Objection, Verdict, WordingMatcher
from fmeagraph.model.progress import steps
from fmeagraph.structure.processes import Processes
from fmeagraph.structure.step_matching import step_name

__all__ = ["LineMatcher"]

_CACHED_INDEXES = 64

_Rows = Sequence[Match[ProcessRow]]


def _most_certain(rows: _Rows) -> _Rows:
    """Return the certain matches, or else those that are not contradicted, or else all."""
    return [e for e in rows if not e.verdict.uncertainty] or [e for e in rows if not e.verdict.contradicted] or rows


class LineMatcher:
    """Matches characteristics to control plan lines.

    After ``find``, ``plans`` has each characteristic's control plans, and whether each certainly belongs to its PFMEA.
    """

    def __init__(
        self,
        sources: CharacteristicSources,
        processes: Processes,
        matcher: WordingMatcher,
        topic_vectors: TopicVectors,
        decisions: MatchDecisions,
    ) -> None:
        self._sources, self._processes, self._matcher = sources, processes, matcher
        self._topic_vectors, self._decisions, self._structure = topic_vectors, decisions, processes.structure
        self._checks = UncertaintyChecks(self._structure, matcher)
        lines, cached = sources.lines, lru_cache(_CACHED_INDEXES)
        self._index = cached(lambda plan: CandidateIndex(matcher, ([line.wording] for line in lines[plan])))
        self._ranking = cached(
            lambda plan: ShortlistIndex(topic_vectors, ((line.wording, line.topic) for line in lines[plan]))
        )
        self._products = {plan: processes.products(plan) for plan in lines}
        self._at_step: dict[str, list[int]] = defaultdict(list)
        self._position_of: dict[tuple[str, str], int] = {}
        for plan, own in lines.items():
            for position, line in enumerate(own):
                self._at_step[line.step.id].append(position)
                self._position_of[plan, line.node.id] = position
        self.plans: dict[str, dict[str, bool]] = {}

    def find(self, rows: Mapping[str, _Rows]) -> ResolvedMatches[PlanLine]:
        """Match every characteristic, given its matching PFMEA ``rows``."""
        matches = [
            match
            for each in steps("Matching plans", self._sources.designed)
            for match in check_matches_without_limits(list(self._matches(each, rows.get(each.node.id, []))))
        ]
        return ConflictResolver(self._structure, self._matcher).resolve(matches)

    def _plans_of(self, rows: _Rows) -> dict[str, bool]:
        plans: dict[str, bool] = {}
        for pfmea in {match.row_or_line.document.id for match in rows}:
            for plan, sure in self._processes.companions[pfmea].items():
                if plan in self._products:
                    plans[plan] = sure or plans.get(plan, False)
        return dict(sorted(plans.items(), key=lambda each: (self._structure.documents[each[0]].file, each[0])))

    def _matches(self, designed: DesignCharacteristic, rows: _Rows) -> Iterator[Match[PlanLine]]:
        rows = _most_certain(rows)
        plans = self.plans[designed.node.id] = self._plans_of(rows)
        plan_steps = {step_id for match in rows for step_id in match.row_or_line.operation.matching_steps}
        for plan in plans:
            lines = self._sources.lines[plan]
            positions = set().union(*map(self._index(plan).near, {designed.wording, *(each.wording for each in rows)}))
            decided = self._decisions.subjects(designed, (line.node.id for line in lines))
            positions.update(self._position_of[plan, each] for each in decided if (plan, each) in self._position_of)
            matches = [
                m for position in sorted(positions) for m in self._evaluate(designed, rows, plan_steps, lines[position])
            ]
            yield from matches
            if all(each.verdict.uncertainty for each in matches):
                for position in sorted(self._ranked_candidates(designed, rows, plan_steps, plan) - positions):
                    yield from self._evaluate(designed, rows, plan_steps, lines[position])

    def _ranked_candidates(
        self, designed: DesignCharacteristic, rows: _Rows, plan_steps: set[str], plan: str
    ) -> set[int]:
        """Find the lines at the rows' steps, those with similar figures, and those nearest in meaning."""
        ranking = self._ranking(plan)
        positions = ranking.by_words(designed.topic)
        for wording in {designed.wording, *(each.wording for each in rows)}:
            positions |= ranking.by_figures(wording, designed.topic)
        return positions.union(
            *(self._at_step.get(e.id, ()) for e in self._processes.steps[plan] if e.id in plan_steps)
        )

    def _evaluate(
        self, designed: DesignCharacteristic, rows: _Rows, plan_steps: set[str], line: PlanLine
    ) -> list[Match[PlanLine]]:
        at_step = line.step.id in plan_steps
        evidence = self._evidence(designed, rows, at_step, line)
        verdict = self._rule_verdict(designed, rows, plan_steps, line)
        if verdict is None or evidence.elsewhere:
            verdict = self._matcher.suggestion(designed.wording, line.wording, evidence.why)
        return self._decisions.apply(designed, line, line.node.id, verdict, evidence.score)

    def _evidence(self, designed: DesignCharacteristic, rows: _Rows, at_step: bool, line: PlanLine) -> MatchEvidence:
        ours, theirs = designed.wording, line.wording
        limits = agreement(ours.figures, theirs.figures)
        if limits not in AGREEING:
            # A plan follows its PFMEA, which may measure the characteristic differently from the design.
            grades = [agreement(each.wording.figures, theirs.figures) for each in rows]
            limits = min([*grades, limits], key=lambda each: (each is Agreement.UNKNOWN, each.value))
        topics = {designed.topic, *(each.row_or_line.topic(each.subject) for each in rows)}
        numbers = {step_name(each.row_or_line.operation.step).number for each in rows} - {""}
        return MatchEvidence(
            limits,
            max(self._topic_vectors.similarity(topic, line.topic) for topic in topics),
            same_id=ours.is_coded and ours.number == theirs.number,
            classed=line.classed,
            same_step=at_step or step_name(line.step).number in numbers,
            elsewhere=not at_step and self._makes_another_item(line, designed.item),
            on_opposite_sides=self._matcher.senses.on_opposite_sides(ours.text, theirs.text),
            unmeasured=bool(ours.limits and line.node.specification) and not theirs.figures,
        )

    def _rule_verdict(
        self, designed: DesignCharacteristic, rows: _Rows, plan_steps: set[str], line: PlanLine
    ) -> Verdict | None:
        """Match by id or by the design's wording. At the PFMEA row's step, the PFMEA's wording counts too."""
        wordings = list(dict.fromkeys(each.wording for each in rows))
        compared = [designed.wording, *(wordings if line.step.id in plan_steps else ())]
        verdicts = filter(None, (self._matcher.compare(each, line.wording) for each in compared))
        verdict = max(verdicts, key=lambda each: (not each.uncertainty, each.basis), default=None)
        if verdict is None or verdict.basis == Basis.SIMILARITY:
            return None
        verdict = verdict.with_uncertainty(self._matcher.objection(designed.wording, line.wording))
        objections = (self._matcher.objection(each, line.wording) for each in wordings)
        if not designed.wording.limits and all(each == Objection.SPECIFICATIONS_DIFFER for each in objections):
            verdict = verdict.with_uncertainty("its specification differs from the PFMEA's")
        return verdict.with_uncertainty(self._uncertainty(designed, rows, plan_steps, line, verdict))

    def _uncertainty(
        self, designed: DesignCharacteristic, rows: _Rows, plan_steps: set[str], line: PlanLine, verdict: Verdict
    ) -> str:
        """Return the first reason why a line that matches by rule is still uncertain, or an empty string."""
        plans, made = self.plans[designed.node.id], self._products[line.document.id]
        at_step = line.step.id in plan_steps
        certain_wordings = [each.wording for each in rows if at_step and not each.verdict.uncertainty]
        uncertainty = (
            self._checks.check_document(designed, line.document, made)
            or self._checks.check_position(designed, line.wording, line.step.text, verdict, rows=certain_wordings)
            or self._checks.check_line(line, plans)
        )
        if not uncertainty and verdict.basis == Basis.NAME and not at_step:
            uncertainty = self._checks.check_shorter_name(designed, line.wording, made, line.step.text)
        if not uncertainty and not plans[line.document.id]:
            uncertainty = "this control plan may be for another process"
        if not uncertainty and plan_steps and not at_step and verdict.basis < Basis.ID and not line.wording.limits:
            uncertainty = "it is at another step"
        return uncertainty

    def _makes_another_item(self, line: PlanLine, item: str) -> bool:
        made = {self._structure.item_of[each] for each in line.step.makes}
        made = set(filter(self._processes.is_product, made or self._processes.made_at.get(line.step.id, set())))
        return bool(made) and not self._structure.related(made, [item])
