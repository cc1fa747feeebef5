"""Find the lines that deal with each special characteristic, in the control plans of the PFMEAs that do."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from fmeagraph.coverage.characteristics import CharacteristicSources, Designed, PlanLine, ProcessRow
from fmeagraph.coverage.matching.candidate_index import CandidateIndex
from fmeagraph.coverage.matching.limits import AGREEING, Agreement, agreement
from fmeagraph.coverage.matching.matches import Contest, Decisions, Found, Match, unmasked
from fmeagraph.coverage.matching.scoring import Signs
from fmeagraph.coverage.matching.shortlist import Meanings, Ranking
from fmeagraph.coverage.matching.uncertainty import UncertaintyChecks
from fmeagraph.coverage.matching.wording import OTHER_SPECIFICATION, Basis, Matcher, Verdict
from fmeagraph.model.progress import steps
from fmeagraph.structure.flows_and_plans import name_of
from fmeagraph.structure.processes import Processes

__all__ = ["LineMatcher"]

_INDEXES = 64

_Rows = Sequence[Match[ProcessRow]]


class LineMatcher:
    """``plans`` has, for each characteristic, the control plans of its PFMEAs, and whether each surely is one."""

    def __init__(
        self,
        sources: CharacteristicSources,
        processes: Processes,
        matcher: Matcher,
        meanings: Meanings,
        decisions: Decisions,
    ) -> None:
        self._sources, self._processes, self._matcher = sources, processes, matcher
        self._meanings, self._decisions, self._structure = meanings, decisions, processes.structure
        self._doubts = UncertaintyChecks(self._structure, matcher)
        lines, recent = sources.lines, lru_cache(_INDEXES)
        self._index = recent(lambda plan: CandidateIndex(matcher, ([line.wording] for line in lines[plan])))
        self._ranking = recent(lambda plan: Ranking(meanings, ((line.wording, line.topic) for line in lines[plan])))
        self._products = {plan: processes.products(plan) for plan in lines}
        self._at_step: dict[str, list[int]] = defaultdict(list)
        self._place_of: dict[tuple[str, str], int] = {}
        for plan, own in lines.items():
            for place, line in enumerate(own):
                self._at_step[line.step.id].append(place)
                self._place_of[plan, line.node.id] = place
        self.plans: dict[str, dict[str, bool]] = {}

    def find(self, rows: Mapping[str, _Rows]) -> Found[PlanLine]:
        """Match every characteristic that has some PFMEA ``rows``."""
        matches = [
            match
            for each in steps("Matching plans", self._sources.designed)
            for match in unmasked(list(self._matches(each, rows.get(each.node.id, []))))
        ]
        return Contest(self._structure, self._matcher).settle(matches)

    def _plans_of(self, rows: _Rows) -> dict[str, bool]:
        plans: dict[str, bool] = {}
        for pfmea in {match.below.document.id for match in rows}:
            for plan, sure in self._processes.companions[pfmea].items():
                if plan in self._products:
                    plans[plan] = sure or plans.get(plan, False)
        return dict(sorted(plans.items(), key=lambda each: (self._structure.documents[each[0]].file, each[0])))

    def _matches(self, designed: Designed, rows: _Rows) -> Iterator[Match[PlanLine]]:
        rows = [e for e in rows if not e.verdict.doubt] or [e for e in rows if not e.verdict.contradicted] or rows
        plans = self.plans[designed.node.id] = self._plans_of(rows)
        twins = {twin for match in rows for twin in match.below.operation.twins}
        for plan in plans:
            lines = self._sources.lines[plan]
            places = set().union(*map(self._index(plan).near, {designed.wording, *(each.wording for each in rows)}))
            decided = self._decisions.subjects(designed, (line.node.id for line in lines))
            places.update(self._place_of[plan, each] for each in decided if (plan, each) in self._place_of)
            matches = [m for place in sorted(places) for m in self._judge(designed, rows, twins, lines[place])]
            yield from matches
            if all(each.verdict.doubt for each in matches):
                for place in sorted(self._ranked(designed, rows, twins, plan) - places):
                    yield from self._judge(designed, rows, twins, lines[place])

    def _ranked(self, designed: Designed, rows: _Rows, twins: set[str], plan: str) -> set[int]:
        """Find the lines at the rows' steps, those with like figures, and those nearest in meaning."""
        ranking = self._ranking(plan)
        places = ranking.by_words(designed.topic)
        for wording in {designed.wording, *(each.wording for each in rows)}:
            places |= ranking.by_figures(wording, designed.topic)
        return places.union(*(self._at_step.get(e.id, ()) for e in self._processes.steps[plan] if e.id in twins))

    def _judge(self, designed: Designed, rows: _Rows, twins: set[str], line: PlanLine) -> list[Match[PlanLine]]:
        at_step = line.step.id in twins
        signs = self._signs(designed, rows, at_step, line)
        verdict = self._ruled(designed, rows, twins, line)
        if verdict is None or signs.elsewhere:
            verdict = self._matcher.suggestion(designed.wording, line.wording, signs.why)
        return self._decisions.apply(designed, line, line.node.id, verdict, signs.score)

    def _signs(self, designed: Designed, rows: _Rows, at_step: bool, line: PlanLine) -> Signs:
        ours, theirs = designed.wording, line.wording
        limits = agreement(ours.figures, theirs.figures)
        if limits not in AGREEING:
            # A plan follows its PFMEA, which may measure the characteristic in another way than the design.
            grades = [agreement(each.wording.figures, theirs.figures) for each in rows]
            limits = min([*grades, limits], key=lambda each: (each is Agreement.UNKNOWN, each.value))
        topics = {designed.topic, *(each.below.topic(each.subject) for each in rows)}
        numbers = {name_of(each.below.operation.step).number for each in rows} - {""}
        return Signs(
            limits,
            max(self._meanings.likeness(topic, line.topic) for topic in topics),
            same_id=ours.is_coded and ours.number == theirs.number,
            classed=line.classed,
            same_step=at_step or name_of(line.step).number in numbers,
            elsewhere=not at_step and self._makes_another(line, designed.item),
            other_side=self._matcher.senses.other_side(ours.text, theirs.text),
            unmeasured=bool(ours.limits and line.node.specification) and not theirs.figures,
        )

    def _ruled(self, designed: Designed, rows: _Rows, twins: set[str], line: PlanLine) -> Verdict | None:
        """Match by id or by wording: the design's, or at the same step the PFMEA's."""
        wordings = list(dict.fromkeys(each.wording for each in rows))
        compared = [designed.wording, *(wordings if line.step.id in twins else ())]
        verdicts = filter(None, (self._matcher.compare(each, line.wording) for each in compared))
        verdict = max(verdicts, key=lambda each: (not each.doubt, each.basis), default=None)
        if verdict is None or verdict.basis == Basis.LIKENESS:
            return None
        verdict = verdict.doubted(self._matcher.objection(designed.wording, line.wording))
        objections = (self._matcher.objection(each, line.wording) for each in wordings)
        if not designed.wording.limits and all(each == OTHER_SPECIFICATION for each in objections):
            verdict = verdict.doubted("its specification is not the PFMEA's")
        return verdict.doubted(self._doubt(designed, rows, twins, line, verdict))

    def _doubt(self, designed: Designed, rows: _Rows, twins: set[str], line: PlanLine, verdict: Verdict) -> str:
        plans, made, at_step = self.plans[designed.node.id], self._products[line.document.id], line.step.id in twins
        settled = [each.wording for each in rows if at_step and not each.verdict.doubt]
        doubt = (
            self._doubts.of_document(designed, line.document, made)
            or self._doubts.of_place(designed, line.wording, line.step.text, verdict, rows=settled)
            or self._doubts.of_line(line, plans)
        )
        if not doubt and verdict.basis == Basis.NAME and not at_step:
            doubt = self._doubts.of_shorter_name(designed, line.wording, made, line.step.text)
        if not doubt and not plans[line.document.id]:
            doubt = "this control plan may be for another process"
        if not doubt and twins and not at_step and verdict.basis < Basis.ID and not line.wording.limits:
            doubt = "it is at another step"
        return doubt

    def _makes_another(self, line: PlanLine, item: str) -> bool:
        made = {self._structure.item_of[each] for each in line.step.makes}
        made = set(filter(self._processes.is_product, made or self._processes.made_at.get(line.step.id, set())))
        return bool(made) and not self._structure.related(made, [item])
