"""Find the PFMEA rows that deal with each special characteristic of the design."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain

from fmeagraph.coverage.characteristics import CharacteristicSources, Designed, ProcessRow
from fmeagraph.coverage.matching.candidate_index import CandidateIndex
from fmeagraph.coverage.matching.limits import agreement
from fmeagraph.coverage.matching.matches import Contest, Decisions, Found, Match, doubted, unmasked
from fmeagraph.coverage.matching.scope import Scope, Scopes
from fmeagraph.coverage.matching.scoring import Signs
from fmeagraph.coverage.matching.shortlist import Meanings, Ranking
from fmeagraph.coverage.matching.uncertainty import UncertaintyChecks
from fmeagraph.coverage.matching.wording import Basis, Matcher, Verdict, Wording
from fmeagraph.model.links import Link, Status
from fmeagraph.model.progress import steps
from fmeagraph.store import Store
from fmeagraph.structure.document_map import load_map
from fmeagraph.structure.processes import Processes
from fmeagraph.text.specifications.limits import far_apart, same_limits

__all__ = ["RowMatcher"]

_INDEXES = 64  # Characteristics come by document, so those that follow each other need the same few.

_Candidate = tuple[ProcessRow, str]
"""A row, and the id of one of its subjects."""


class RowMatcher:
    """Rules make the certain matches. Where they find none that covers, the scores suggest some."""

    def __init__(
        self,
        store: Store,
        sources: CharacteristicSources,
        processes: Processes,
        matcher: Matcher,
        meanings: Meanings,
        decisions: Decisions,
    ) -> None:
        self._sources, self._processes, self._matcher = sources, processes, matcher
        self._meanings, self._decisions, self._structure = meanings, decisions, processes.structure
        self._doubts = UncertaintyChecks(self._structure, matcher)
        self.scopes = Scopes(processes, load_map(store))
        self._links: dict[str, dict[str, Link]] = defaultdict(dict)
        for link in store.links_at({failure for each in sources.designed for failure in each.chain}):
            if link.status != Status.REJECTED:
                self._links[link.lower][link.upper] = link
        self._making: dict[str, list[ProcessRow]] = defaultdict(list)
        self._in_pfmea: dict[str, list[_Candidate]] = defaultdict(list)
        self._of_subject: dict[str, list[_Candidate]] = defaultdict(list)
        self._linked: dict[str, list[ProcessRow]] = defaultdict(list)
        for row in sources.rows:
            self._add(row)
        recent = lru_cache(_INDEXES)
        self._index = recent(lambda item: CandidateIndex(matcher, (e.subjects.values() for e in self._making[item])))
        self._ranking = recent(self._rank)
        self._plain_in = recent(self._plain_under)

    def _add(self, row: ProcessRow) -> None:
        for upper in {upper for lower in (row.mode, *row.effects) for upper in self._links.get(lower, ())}:
            self._linked[upper].append(row)
        for item in row.operation.makes or ("",):
            self._making[item].append(row)
        for subject in row.subjects:
            self._in_pfmea[row.document.id].append(candidate := (row, subject))
            self._of_subject[subject].append(candidate)

    def find(self) -> Found[ProcessRow]:
        """Match every characteristic."""
        matches = [match for each in steps("Matching PFMEAs", self._sources.designed) for match in self._matches(each)]
        return Contest(self._structure, self._matcher).settle(matches)

    def _matches(self, designed: Designed) -> list[Match[ProcessRow]]:
        scope, seen = self.scopes.of(designed), set()

        def judge(candidates: Iterable[_Candidate]) -> Iterator[Match[ProcessRow]]:
            for row, subject in candidates:
                if (id(row), subject) not in seen:
                    seen.add((id(row), subject))
                    yield from self._judge(designed, scope, row, subject)

        matches = list(judge(chain(self._decided(designed), self._by_rule(designed, scope))))
        if not _covering(matches):
            matches += judge(self._ranked(designed, scope))
        matches = unmasked(sorted(matches, key=lambda each: (each.below.document.file, *each.below.record[:2])))
        doubt = self._doubts.of_places(designed, _covering(matches))
        matches = [doubted(each, doubt) for each in matches]
        # A step's function stands beside all its modes, so a class on only some of them may be for something else.
        implied = [each for each in matches if each.wording.implied and not each.verdict.doubt]
        if 0 < len(_covering(implied)) < len(implied):
            doubt = "only some rows of that function have a class and a control"
            return [doubted(each, doubt) if each.wording.implied else each for each in matches]
        return matches

    def _decided(self, designed: Designed) -> Iterator[_Candidate]:
        """Yield the rows on which a person has decided, however unlike they are."""
        items = (*self._structure.lineage(designed.item), "")
        related = (subject for item in items for row in self._making.get(item, ()) for subject in row.subjects)
        for subject in self._decisions.subjects(designed, related):
            yield from self._of_subject.get(subject, ())

    def _by_rule(self, designed: Designed, scope: Scope) -> Iterator[_Candidate]:
        """Yield the rows that may match by their wording or by a link."""
        rows = [row for each in sorted(designed.chain) for row in self._linked.get(each, ())]
        for item in (*self._structure.lineage(designed.item), ""):
            if item in self._making:
                rows += (self._making[item][place] for place in sorted(self._index(item).near(designed.wording)))
        for row in rows:
            if row.document.id in scope.product or self._is_unplaced(row, scope):
                yield from ((row, subject) for subject in row.subjects)

    def _is_unplaced(self, row: ProcessRow, scope: Scope) -> bool:
        return row.document.id in self.scopes.unplaced and row.document.id not in scope.refused

    def _rank(self, pfmeas: frozenset[str]) -> tuple[list[_Candidate], Ranking]:
        rows = [each for pfmea in sorted(pfmeas) for each in self._in_pfmea.get(pfmea, ())]
        return rows, Ranking(self._meanings, ((row.subjects[subject], row.topic(subject)) for row, subject in rows))

    def _ranked(self, designed: Designed, scope: Scope) -> Iterator[_Candidate]:
        """Yield the rows with like figures, and those nearest in meaning."""
        unplaced = self.scopes.unplaced - scope.refused if scope.refused else self.scopes.unplaced
        by_words = [scope.own] if scope.known else [scope.product, unplaced]
        for rows, ranking in map(self._ranking, filter(None, by_words)):
            yield from (rows[place] for place in sorted(ranking.by_words(designed.topic)))
        for rows, ranking in map(self._ranking, filter(None, (scope.product, unplaced))):
            yield from (rows[place] for place in sorted(ranking.by_figures(designed.wording, designed.topic)))

    def _judge(self, designed: Designed, scope: Scope, row: ProcessRow, subject: str) -> list[Match[ProcessRow]]:
        wording, signs = row.subjects[subject], self._signs(designed, scope, row, subject)
        verdict = self._ruled(designed, scope, row, subject)
        if verdict is None or (verdict.doubt and (verdict.basis == Basis.LINK or signs.elsewhere)):
            verdict = self._matcher.suggestion(designed.wording, wording, signs.why, verdict)
        if row.document.id not in scope.product and row.operation.makes:
            names = (self._structure.items[each].text for each in (min(row.operation.makes), designed.item))
            doubt = "it is about {}, which is not known to hold {}".format(*names)
            verdict = Verdict(Basis.SHOWN_ONLY, verdict.why, doubt)
        return self._decisions.apply(designed, row, subject, verdict, signs.score)

    def _signs(self, designed: Designed, scope: Scope, row: ProcessRow, subject: str) -> Signs:
        ours, theirs = designed.wording, row.subjects[subject]
        causes, others = [0.0], [0.0]
        for lower in (row.mode, *row.effects):
            for upper, link in self._links.get(lower, {}).items():
                if upper in designed.chain:
                    own = lower == row.mode and upper in designed.failures
                    (causes if own else others).append(1.0 if link.status == Status.LINKED else link.score)
        return Signs(
            agreement(ours.figures, theirs.figures),
            self._meanings.likeness(designed.topic, row.topic(subject)),
            same_id=ours.is_coded and ours.number == theirs.number,
            classed=row.mark is not None,
            cause_link=max(causes),
            mode_link=max(others),
            elsewhere=row.document.id not in scope.own and (bool(scope.own) or row.document.id not in scope.product),
            other_side=self._matcher.senses.other_side(ours.text, theirs.text),
            other_size=far_apart(ours.limits, theirs.limits),
            unmeasured=bool(ours.limits) and theirs.named and not theirs.figures,
        )

    def _ruled(self, designed: Designed, scope: Scope, row: ProcessRow, subject: str) -> Verdict | None:
        """Match by id, by wording or by a confirmed link, with any reason to doubt it."""
        wording, step, mode = row.subjects[subject], row.operation.step.text, row.record.fields["mode"]
        linked = self._by_link(designed, row, subject)
        verdicts = filter(None, (self._matcher.compare(designed.wording, wording), linked))
        verdict = max(verdicts, key=lambda each: (not each.doubt, each.basis), default=None)
        if verdict is None or verdict.basis == Basis.LIKENESS:
            return None
        doubt = (
            self._doubts.of_document(designed, row.document, row.operation.makes)
            or self._scope_doubt(designed, scope, row, subject)
            or self._doubts.of_place(designed, wording, step, verdict, mode)
            or self._doubts.of_row(row)
            or designed.doubt
        )
        if not doubt and verdict.basis == Basis.NAME and not (linked and not linked.doubt):
            doubt = self._doubts.of_shorter_name(designed, wording, row.operation.makes, step, mode)
        return verdict.doubted(doubt)

    def _plain_under(self, makes: frozenset[str]) -> tuple[list[tuple[str, Wording]], CandidateIndex]:
        """Index the characteristics that are not special, of some items and their parts, or else of all items."""
        items = {each for item in makes for each in (item, *self._structure.below(item))} or self._sources.plain
        found = [(item, each) for item in sorted(items) for each in self._sources.plain.get(item, ())]
        return found, CandidateIndex(self._matcher, ([wording] for _, wording in found))

    def _scope_doubt(self, designed: Designed, scope: Scope, row: ProcessRow, subject: str) -> str:
        """Where the step is not known to make this very item, its row might be about another."""
        makes, wording = row.operation.makes, row.subjects[subject]
        if designed.item in makes:
            return ""
        if not self._structure.related(makes, [designed.item]):
            if doubt := self._unrelated_doubt(designed, scope, row, wording):
                return doubt
            makes = set()
        others, index = self._plain_in(frozenset(makes))
        for item, plain in (others[place] for place in sorted(index.near(wording))):
            verdict = self._matcher.compare(plain, wording) if item != designed.item else None
            if verdict and not verdict.doubt and not (wording.number and wording.number == designed.wording.number):
                return f"{self._structure.items[item].text} has such a characteristic too"
        return ""

    def _unrelated_doubt(self, designed: Designed, scope: Scope, row: ProcessRow, wording: Wording) -> str:
        if made := sorted(filter(self._processes.is_product, row.operation.makes)):
            return f"its step makes {self._structure.items[made[0]].text}"
        if row.document.id not in scope.known:
            return f"this PFMEA is not known to make {self._structure.items[designed.item].text}"
        unnumbered = self._matcher.compare(designed.wording._replace(number=""), wording)
        telling = len(wording.stems) > 1 and (wording.limits or wording.number or len(wording.stems) > 2)
        if not unnumbered or not (telling or unnumbered.basis == Basis.NAME):
            return "nothing says which part this step makes"
        return ""

    def _by_link(self, designed: Designed, row: ProcessRow, subject: str) -> Verdict | None:
        """Match a row whose mode has a confirmed link to the failure that this characteristic guards against."""
        ours, theirs = designed.wording, row.subjects[subject]
        links = self._links.get(row.mode, {})
        if not any(link.status == Status.LINKED and upper in designed.failures for upper, link in links.items()):
            return None
        verdict = Verdict(Basis.LINK, "their failures are linked", self._matcher.objection(ours, theirs))
        if ours.named and not theirs.named and not self._matcher.senses.is_distinctive(row.record.fields["mode"]):
            return verdict.doubted("wording this general could be about another characteristic")
        if theirs.named and ours.named and not same_limits(ours.limits, theirs.limits):
            return verdict.doubted("the row words its characteristic differently")
        return verdict.doubted(self._doubts.of_cause(designed, theirs))


def _covering(matches: Iterable[Match[ProcessRow]]) -> list[ProcessRow]:
    return [each.below for each in matches if not each.verdict.doubt and each.below.mark and each.below.controls]
