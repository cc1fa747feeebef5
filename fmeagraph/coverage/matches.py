"""Finds the PFMEA rows and the control plan lines that deal with each special characteristic of the design."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache, partial
from typing import Generic, NamedTuple, TypeVar

from fmeagraph.coverage.candidate_index import CandidateIndex
from fmeagraph.coverage.characteristics import CharacteristicSources, Designed, PlanLine, ProcessRow
from fmeagraph.coverage.uncertainty import UncertaintyChecks
from fmeagraph.coverage.wording import OTHER_SPECIFICATION, Basis, Matcher, Verdict, Wording
from fmeagraph.model.links import CANDIDATE, Link, Status, link_id
from fmeagraph.model.places import row_name
from fmeagraph.model.progress import steps
from fmeagraph.store import Store
from fmeagraph.structure.processes import Processes
from fmeagraph.text.specifications import same_limits

__all__ = ["MATCHES", "Below", "Match", "Matches"]

MATCHES = "characteristic matches"
"""People's decisions on matches, by id: whether accepted, by whom and when. An id changes with either wording."""

_SIEVES = 64  # Characteristics come by document, so those that follow each other need the same few.

Below = TypeVar("Below", ProcessRow, PlanLine)


class Match(NamedTuple, Generic[Below]):
    """A REALISES edge. ``subject`` is the id of the characteristic, or the mode, that is matched."""

    id: str
    designed: Designed
    below: Below
    subject: str
    verdict: Verdict


def _unmasked(matches: Sequence[Match[Below]]) -> Iterator[Match[Below]]:
    """One that says only "per drawing" must not hide another that gives the wrong limits."""
    wrong = any(each.verdict.doubt == OTHER_SPECIFICATION for each in matches)
    for each in matches:
        wording = each.below.wording if isinstance(each.below, PlanLine) else each.below.subjects[each.subject]
        masks = wrong and not (wording.limits or wording.designations) and each.verdict.basis != Basis.PERSON
        yield each._replace(
            verdict=each.verdict.doubted("it gives no limits, and another gives different ones" * masks)
        )


class Matches:
    """``rows`` and ``lines`` have the matches by the design characteristic's id. ``plans`` are those that apply."""

    def __init__(self, store: Store, carriers: CharacteristicSources, processes: Processes, matcher: Matcher) -> None:
        self._carriers, self._processes, self._matcher = carriers, processes, matcher
        self._structure = processes.structure
        self._doubts = UncertaintyChecks(self._structure, matcher)
        self._decisions = store.entries(MATCHES)
        self._links: dict[str, dict[str, Link]] = defaultdict(dict)
        for link in store.links_at({failure for each in carriers.designed for failure in each.failures}):
            if link.status not in (Status.REJECTED, CANDIDATE):
                self._links[link.lower][link.upper] = link
        self._making: dict[str, list[ProcessRow]] = defaultdict(list)
        self._linked: dict[tuple[str, str], list[int]] = defaultdict(list)
        """For an item and an upper failure, the places in ``_making`` of the rows with a link to that failure."""
        for row in carriers.rows:
            uppers = [upper for lower in (row.mode, *row.effects) for upper in self._links.get(lower, ())]
            for item in row.operation.makes or ("",):
                for upper in uppers:
                    self._linked[item, upper].append(len(self._making[item]))
                self._making[item].append(row)
        recent = lru_cache(_SIEVES)
        self._row_sieve = recent(
            lambda item: CandidateIndex(matcher, (row.subjects.values() for row in self._making[item]))
        )
        self._line_sieve = recent(
            lambda plan: CandidateIndex(matcher, ([line.wording] for line in carriers.lines[plan]))
        )
        self._plain_in = recent(self._plain_under)
        self._products = {plan: processes.products(plan) for plan in carriers.lines}
        self._plans_of: dict[str, set[str]] = defaultdict(set)
        for plan, products in self._products.items():
            for item in products:
                self._plans_of[item].add(plan)
        self._plan_order = {plan: place for place, plan in enumerate(self._products)}
        accompanying = set().union(*processes.companions.values())
        self._unplaced = {
            plan
            for plan, products in self._products.items()
            if plan not in accompanying and not any(map(processes.is_product, products))
        }
        self.proposed: dict[str, Match[ProcessRow] | Match[PlanLine]] = {}
        """Every match by id, the rejected ones too."""
        self.rejected: dict[str, dict[str, str]] = defaultdict(dict)
        """For each characteristic, by the id of each rejected match, who rejected which row."""
        self.plans: dict[str, dict[str, bool]] = {}
        self.rows = self._uncontested(
            [
                match
                for each in steps("Matching PFMEAs", carriers.designed)
                for match in self._placed(each, list(_unmasked(list(self._in_pfmeas(each)))))
            ]
        )
        self.lines = self._uncontested(
            [
                match
                for each in steps("Matching plans", carriers.designed)
                for match in _unmasked(list(self._in_plans(each)))
            ]
        )

    def _decided(self, designed: Designed, below: Below, subject: str, verdict: Verdict) -> Iterator[Match[Below]]:
        id_ = link_id(subject, designed.node.id)
        match = Match(id_, designed, below, subject, verdict)
        self.proposed.setdefault(id_, match)
        if id_ not in self._decisions:
            yield match
        elif (decision := self._decisions[id_])[0]:
            why = f"{verdict.why}; accepted by {decision[1]} on {decision[2][:10]}"
            yield match._replace(verdict=Verdict(Basis.PERSON, why))
        else:
            place = row_name(below.document.file, below.record.sheet, below.record.row)
            self.rejected[designed.node.id].setdefault(
                id_, f"{place} was rejected by {decision[1]} on {decision[2][:10]}"
            )

    def _rows_near(self, designed: Designed) -> Iterator[ProcessRow]:
        """The rows for related items that may match by their wording or by a link."""
        for item in (*self._structure.lineage(designed.item), ""):
            if item in self._making:
                linked = (place for failure in designed.failures for place in self._linked.get((item, failure), ()))
                places = self._row_sieve(item).near(designed.wording).union(linked)
                yield from (self._making[item][place] for place in sorted(places))

    def _plain_under(self, makes: frozenset[str]) -> tuple[list[tuple[str, Wording]], CandidateIndex]:
        """The characteristics that are not special, of some items and their parts, or else of all items."""
        items = {each for item in makes for each in (item, *self._structure.below(item))} or self._carriers.plain
        found = [(item, each) for item in sorted(items) for each in self._carriers.plain.get(item, ())]
        return found, CandidateIndex(self._matcher, ([wording] for _, wording in found))

    def _in_pfmeas(self, designed: Designed) -> Iterator[Match[ProcessRow]]:
        compare = cache(partial(self._matcher.compare, designed.wording))  # A wording recurs on each cause's row.
        for row in {id(row): row for row in self._rows_near(designed)}.values():
            for subject, wording in row.subjects.items():
                step, mode = row.operation.step.text, row.record.fields["mode"]
                verdicts = [compare(wording), linked := self._by_link(designed, row, subject)]
                if any(verdicts):
                    verdict = max(filter(None, verdicts), key=lambda each: (not each.doubt, each.basis))
                    doubt = (
                        self._doubts.of_document(designed, row.document, row.operation.makes)
                        or self._scope_doubt(designed, row, subject)
                        or self._doubts.of_place(designed, wording, step, verdict, mode)
                        or self._doubts.of_row(row)
                    )
                    if not doubt and verdict.basis == Basis.NAME and not (linked and not linked.doubt):
                        doubt = self._doubts.of_shorter_name(designed, wording, row.operation.makes, step, mode)
                    yield from self._decided(designed, row, subject, verdict.doubted(doubt))

    def _placed(self, designed: Designed, matches: Sequence[Match[ProcessRow]]) -> Iterator[Match[ProcessRow]]:
        covering = [
            each.below for each in matches if not each.verdict.doubt and each.below.mark and each.below.controls
        ]
        doubt = self._doubts.of_places(designed, covering)
        for each in matches:
            yield each._replace(verdict=each.verdict.doubted(doubt)) if each.verdict.basis != Basis.PERSON else each

    def _scope_doubt(self, designed: Designed, row: ProcessRow, subject: str) -> str:
        """Where the step is not known to make this very item, its row might be about another."""
        makes, wording = row.operation.makes, row.subjects[subject]
        if designed.item in makes:
            return ""
        if not makes:
            unnumbered = self._matcher.compare(designed.wording._replace(number=""), wording)
            telling = len(wording.stems) > 1 and (wording.limits or wording.number or len(wording.stems) > 2)
            if not unnumbered or not (telling or unnumbered.basis == Basis.NAME):
                return "nothing says what this PFMEA makes"
        others, sieve = self._plain_in(frozenset(makes))
        for item, plain in (others[place] for place in sorted(sieve.near(wording))):
            verdict = self._matcher.compare(plain, wording) if item != designed.item else None
            if verdict and not verdict.doubt and not (wording.number and wording.number == designed.wording.number):
                return f"{self._structure.items[item].text} has such a characteristic too"
        return ""

    def _by_link(self, designed: Designed, row: ProcessRow, subject: str) -> Verdict | None:
        """The PFMEA's mode is linked to the failure that this characteristic guards against."""
        wording = row.subjects[subject]
        lowers = [row.mode] if designed.wording.named else [row.mode, *row.effects]
        links = [
            link for lower in lowers for upper, link in self._links.get(lower, {}).items() if upper in designed.failures
        ]
        if not links:
            return None
        link = max(links, key=lambda each: (each.status == Status.LINKED, each.lower == row.mode))
        verdict = Verdict(Basis.LINK, "their failures are linked", self._matcher.objection(designed.wording, wording))
        if link.status != Status.LINKED:
            return Verdict(Basis.LIKENESS, "their failures may be the same", f"link {link.id} is {link.status}")
        if link.lower != row.mode:
            return verdict.doubted("it is only this row's effect that is linked")
        if (
            not self._matcher.senses.is_distinctive(row.record.fields["mode"])
            and not wording.named
            and designed.wording.named
        ):
            return verdict.doubted("wording this general could be about another characteristic")
        if wording.named and designed.wording.named and not same_limits(designed.wording.limits, wording.limits):
            return verdict.doubted("the row words its characteristic differently")
        return verdict.doubted(self._doubts.of_cause(designed, wording))

    def _applying(self, designed: Designed, rows: Sequence[Match[ProcessRow]]) -> dict[str, bool]:
        """The control plans of the process, and whether each surely is."""
        companions = [self._processes.companions[each] for each in {match.below.document.id for match in rows}]
        related = {plan for item in self._structure.lineage(designed.item) for plan in self._plans_of.get(item, ())}
        known = {plan for each in companions for plan in each if plan in self._products}
        return {
            plan: plan in related or any(each.get(plan) for each in companions)
            for plan in sorted(known | related | self._unplaced, key=self._plan_order.__getitem__)
        }

    def _in_plans(self, designed: Designed) -> Iterator[Match[PlanLine]]:
        rows = self.rows.get(designed.node.id, [])
        rows = [match for match in rows if not match.verdict.doubt] or rows
        plans = self.plans[designed.node.id] = self._applying(designed, rows) if rows else {}
        twins = {twin for match in rows for twin in match.below.operation.twins}
        wordings = dict.fromkeys(match.below.subjects[match.subject] for match in rows)
        settled = [match.below.subjects[match.subject] for match in rows if not match.verdict.doubt]
        for plan, sure in plans.items():
            places = set().union(*map(self._line_sieve(plan).near, {designed.wording, *wordings}))
            for line in (self._carriers.lines[plan][place] for place in sorted(places)):
                verdicts = [self._matcher.compare(designed.wording, line.wording)]
                if line.step.id in twins:
                    verdicts += [self._matcher.compare(each, line.wording) for each in wordings]
                verdict = max(filter(None, verdicts), key=lambda each: (not each.doubt, each.basis), default=None)
                if verdict is None or (line.step.id not in twins and self._makes_another(line, designed.item)):
                    continue
                verdict = verdict.doubted(self._matcher.objection(designed.wording, line.wording))
                if not designed.wording.limits and all(
                    self._matcher.objection(each, line.wording) == OTHER_SPECIFICATION for each in wordings
                ):
                    verdict = verdict.doubted("its specification is not the PFMEA's")
                verdict = verdict.doubted(
                    self._doubts.of_document(designed, line.document, self._products[plan])
                    or self._doubts.of_place(
                        designed, line.wording, line.step.text, verdict, rows=settled * (line.step.id in twins)
                    )
                    or self._doubts.of_line(line, plans)
                )
                if verdict.basis == Basis.NAME and line.step.id not in twins:
                    verdict = verdict.doubted(
                        self._doubts.of_shorter_name(designed, line.wording, self._products[plan], line.step.text)
                    )
                verdict = verdict.doubted("" if sure else "this control plan may be for another process")
                if twins and line.step.id not in twins and verdict.basis < Basis.ID and not line.wording.limits:
                    verdict = verdict.doubted("it is at another step")
                yield from self._decided(designed, line, line.node.id, verdict)

    def _makes_another(self, line: PlanLine, item: str) -> bool:
        made = {self._structure.item_of[each] for each in line.step.makes}
        made = made or self._processes.made_at.get(line.step.id, set())
        return bool(made) and not self._structure.related(made, [item])

    def _uncontested(self, matches: Sequence[Match[Below]]) -> Mapping[str, list[Match[Below]]]:
        """One wording below is one characteristic. Its strongest sure claim takes it; equal claims are in doubt."""
        sure: dict[str, list[Match[Below]]] = defaultdict(list)
        for match in matches:
            if not match.verdict.doubt:
                sure[match.subject].append(match)
        kept: dict[str, list[Match[Below]]] = defaultdict(list)
        for match in matches:
            rivals = [each for each in sure[match.subject] if not self._agree(each.designed, match.designed)]
            strongest = max((each.verdict.basis for each in rivals), default=None)
            if strongest is not None and match.verdict.basis != Basis.PERSON:
                backed = [each for each in rivals if each.verdict.basis == strongest]
                if strongest > match.verdict.basis or match.verdict.doubt:
                    continue
                if strongest == match.verdict.basis:
                    name = f'"{backed[0].designed.node.text}" of {self._structure.items[backed[0].designed.item].text}'
                    match = match._replace(verdict=match.verdict.doubted(f"it fits {name} as well"))
            kept[match.designed.node.id].append(match)
        return kept

    def _agree(self, one: Designed, other: Designed) -> bool:
        """Whether two are the same characteristic, as an assembly's FMEA and its part's both state it."""
        if one is other:
            return True
        verdict = self._matcher.compare(one.wording._replace(number=""), other.wording)
        if verdict is None or verdict.basis != Basis.WORDING or self._matcher.objection(one.wording, other.wording):
            return False
        return self._structure.related([one.item], [other.item])
