"""Find the PFMEA rows that match each special characteristic of the design."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain

from fmeagraph.coverage.characteristics import CharacteristicSources, DesignCharacteristic, ProcessRow
from fmeagraph.coverage.matching.candidate_index import CandidateIndex
from fmeagraph.coverage.matching.limits import agreement
from fmeagraph.coverage.matching.matches import (
    ConflictResolver,
    Match,
    MatchDecisions,
    ResolvedMatches,
    check_matches_without_limits,
    with_uncertainty,
)
from fmeagraph.coverage.matching.scope import Scope, ScopeFinder
from fmeagraph.coverage.matching.scoring import MatchEvidence
from fmeagraph.coverage.matching.shortlist import ShortlistIndex, TopicVectors
from fmeagraph.coverage.matching.uncertainty import UncertaintyChecks
from fmeagraph.coverage.matching.wording import Basis, Verdict, Wording, WordingMatcher
from fmeagraph.model.links import Link, Status
from fmeagraph.model.progress import steps
from fmeagraph.store import Store
from fmeagraph.structure.document_map import load_map
from fmeagraph.structure.processes import Processes
from fmeagraph.text.specifications.limits import far_apart, same_limits

__all__ = ["RowMatcher"]

_CACHED_INDEXES = 64  # Characteristics are ordered by document, so consecutive ones use the same few indexes.
_DISTINCTIVE_WORDS = 3  # A name this long identifies a feature even without limits or an id.

_Candidate = tuple[ProcessRow, str]
"""A row, and the id of one of its subjects."""


class RowMatcher:
    """Matches characteristics to PFMEA rows. Rules make certain matches; if none covers, scores suggest some."""

    def __init__(
        self,
        store: Store,
        sources: CharacteristicSources,
        processes: Processes,
        matcher: WordingMatcher,
        topic_vectors: TopicVectors,
        decisions: MatchDecisions,
    ) -> None:
        self._sources, self._processes, self._matcher = sources, processes, matcher
        self._topic_vectors, self._decisions, self._structure = topic_vectors, decisions, processes.structure
        self._checks = UncertaintyChecks(self._structure, matcher)
        self.scopes = ScopeFinder(processes, load_map(store))
        self._links: dict[str, dict[str, Link]] = defaultdict(dict)
        for link in store.links_at({failure for each in sources.designed for failure in each.chain}):
            if link.status != Status.REJECTED:
                self._links[link.lower][link.upper] = link
        self._rows_by_item: dict[str, list[ProcessRow]] = defaultdict(list)
        self._by_pfmea: dict[str, list[_Candidate]] = defaultdict(list)
        self._by_subject: dict[str, list[_Candidate]] = defaultdict(list)
        self._rows_by_linked_failure: dict[str, list[ProcessRow]] = defaultdict(list)
        for row in sources.rows:
            self._add(row)
        cached = lru_cache(_CACHED_INDEXES)
        self._index = cached(
            lambda item: CandidateIndex(matcher, (e.subjects.values() for e in self._rows_by_item[item]))
        )
        self._ranking = cached(self._rank)
        self._non_special_index = cached(self._index_non_special)

    def _add(self, row: ProcessRow) -> None:
        for upper in {upper for lower in (row.mode, *row.effects) for upper in self._links.get(lower, ())}:
            self._rows_by_linked_failure[upper].append(row)
        for item in row.operation.makes or ("",):
            self._rows_by_item[item].append(row)
        for subject in row.subjects:
            self._by_pfmea[row.document.id].append(candidate := (row, subject))
            self._by_subject[subject].append(candidate)

    def find(self) -> ResolvedMatches[ProcessRow]:
        """Match every characteristic."""
        matches = [match for each in steps("Matching PFMEAs", self._sources.designed) for match in self._matches(each)]
        return ConflictResolver(self._structure, self._matcher).resolve(matches)

    def _matches(self, designed: DesignCharacteristic) -> list[Match[ProcessRow]]:
        scope, seen = self.scopes.of(designed), set()

        def evaluate_new(candidates: Iterable[_Candidate]) -> Iterator[Match[ProcessRow]]:
            for row, subject in candidates:
                if (id(row), subject) not in seen:
                    seen.add((id(row), subject))
                    yield from self._evaluate(designed, scope, row, subject)

        matches = list(evaluate_new(chain(self._decided_candidates(designed), self._rule_candidates(designed, scope))))
        if not _covering(matches):
            matches += evaluate_new(self._ranked_candidates(designed, scope))
        matches = check_matches_without_limits(
            sorted(matches, key=lambda each: (each.row_or_line.document.file, *each.row_or_line.record[:2]))
        )
        uncertainty = self._checks.check_all_positions(designed, _covering(matches))
        matches = [with_uncertainty(each, uncertainty) for each in matches]
        # A step's function is repeated for all its modes, so a class on only some of them may be for something else.
        implied = [each for each in matches if each.wording.implied and not each.verdict.uncertainty]
        if 0 < len(_covering(implied)) < len(implied):
            uncertainty = "only some rows of that function have a class and a control"
            return [with_uncertainty(each, uncertainty) if each.wording.implied else each for each in matches]
        return matches

    def _decided_candidates(self, designed: DesignCharacteristic) -> Iterator[_Candidate]:
        """Yield the rows that a user has accepted or rejected, however different they are."""
        items = (*self._structure.lineage(designed.item), "")
        related = (subject for item in items for row in self._rows_by_item.get(item, ()) for subject in row.subjects)
        for subject in self._decisions.subjects(designed, related):
            yield from self._by_subject.get(subject, ())

    def _rule_candidates(self, designed: DesignCharacteristic, scope: Scope) -> Iterator[_Candidate]:
        """Yield the rows that may match by their wording or by a link."""
        rows = [row for each in sorted(designed.chain) for row in self._rows_by_linked_failure.get(each, ())]
        for item in (*self._structure.lineage(designed.item), ""):
            if item in self._rows_by_item:
                rows += (
                    self._rows_by_item[item][position] for position in sorted(self._index(item).near(designed.wording))
                )
        for row in rows:
            if row.document.id in scope.product or self._is_unplaced(row, scope):
                yield from ((row, subject) for subject in row.subjects)

    def _is_unplaced(self, row: ProcessRow, scope: Scope) -> bool:
        return row.document.id in self.scopes.unplaced and row.document.id not in scope.rejected

    def _rank(self, pfmeas: frozenset[str]) -> tuple[list[_Candidate], ShortlistIndex]:
        rows = [each for pfmea in sorted(pfmeas) for each in self._by_pfmea.get(pfmea, ())]
        return rows, ShortlistIndex(
            self._topic_vectors, ((row.subjects[subject], row.topic(subject)) for row, subject in rows)
        )

    def _ranked_candidates(self, designed: DesignCharacteristic, scope: Scope) -> Iterator[_Candidate]:
        """Yield the rows with similar figures, and those nearest in meaning."""
        unplaced = self.scopes.unplaced - scope.rejected if scope.rejected else self.scopes.unplaced
        by_words = [scope.own] if scope.known else [scope.product, unplaced]
        for rows, ranking in map(self._ranking, filter(None, by_words)):
            yield from (rows[position] for position in sorted(ranking.by_words(designed.topic)))
        for rows, ranking in map(self._ranking, filter(None, (scope.product, unplaced))):
            yield from (rows[position] for position in sorted(ranking.by_figures(designed.wording, designed.topic)))

    def _evaluate(
        self, designed: DesignCharacteristic, scope: Scope, row: ProcessRow, subject: str
    ) -> list[Match[ProcessRow]]:
        wording, evidence = row.subjects[subject], self._evidence(designed, scope, row, subject)
        verdict = self._rule_verdict(designed, scope, row, subject)
        if verdict is None or (verdict.uncertainty and (verdict.basis == Basis.LINK or evidence.elsewhere)):
            verdict = self._matcher.suggestion(designed.wording, wording, evidence.why, verdict)
        if row.document.id not in scope.product and row.operation.makes:
            names = (self._structure.items[each].text for each in (min(row.operation.makes), designed.item))
            uncertainty = "it is about {}, which is not known to contain {}".format(*names)
            verdict = Verdict(Basis.SHOWN_ONLY, verdict.why, uncertainty)
        return self._decisions.apply(designed, row, subject, verdict, evidence.score)

    def _evidence(self, designed: DesignCharacteristic, scope: Scope, row: ProcessRow, subject: str) -> MatchEvidence:
        ours, theirs = designed.wording, row.subjects[subject]
        causes, others = [0.0], [0.0]
        for lower in (row.mode, *row.effects):
            for upper, link in self._links.get(lower, {}).items():
                if upper in designed.chain:
                    own = lower == row.mode and upper in designed.failures
                    (causes if own else others).append(1.0 if link.status == Status.LINKED else link.score)
        return MatchEvidence(
            agreement(ours.figures, theirs.figures),
            self._topic_vectors.similarity(designed.topic, row.topic(subject)),
            same_id=ours.is_coded and ours.number == theirs.number,
            classed=row.mark is not None,
            cause_link=max(causes),
            mode_link=max(others),
            elsewhere=row.document.id not in scope.own and (bool(scope.own) or row.document.id not in scope.product),
            on_opposite_sides=self._matcher.senses.on_opposite_sides(ours.text, theirs.text),
            other_size=far_apart(ours.limits, theirs.limits),
            unmeasured=bool(ours.limits) and theirs.named and not theirs.figures,
        )

    def _rule_verdict(
        self, designed: DesignCharacteristic, scope: Scope, row: ProcessRow, subject: str
    ) -> Verdict | None:
        """Match by id, by wording or by a confirmed link, and check whether the match is certain."""
        wording, step, mode = row.subjects[subject], row.operation.step.text, row.record.fields["mode"]
        linked = self._link_verdict(designed, row, subject)
        verdicts = filter(None, (self._matcher.compare(designed.wording, wording), linked))
        verdict = max(verdicts, key=lambda each: (not each.uncertainty, each.basis), default=None)
        if verdict is None or verdict.basis == Basis.SIMILARITY:
            return None
        uncertainty = (
            self._checks.check_document(designed, row.document, row.operation.makes)
            or self._scope_uncertainty(designed, scope, row, subject)
            or self._checks.check_position(designed, wording, step, verdict, mode)
            or self._checks.check_row(row)
            or designed.uncertainty
        )
        if not uncertainty and verdict.basis == Basis.NAME and not (linked and not linked.uncertainty):
            uncertainty = self._checks.check_shorter_name(designed, wording, row.operation.makes, step, mode)
        return verdict.with_uncertainty(uncertainty)

    def _index_non_special(self, makes: frozenset[str]) -> tuple[list[tuple[str, Wording]], CandidateIndex]:
        """Index the non-special characteristics of some items and their parts, or of all items if none is given."""
        items = {each for item in makes for each in (item, *self._structure.below(item))} or self._sources.non_special
        found = [(item, each) for item in sorted(items) for each in self._sources.non_special.get(item, ())]
        return found, CandidateIndex(self._matcher, ([wording] for _, wording in found))

    def _scope_uncertainty(self, designed: DesignCharacteristic, scope: Scope, row: ProcessRow, subject: str) -> str:
        """Return a reason if the step is not known to make this item, and its row could be about another."""
        makes, wording = row.operation.makes, row.subjects[subject]
        if designed.item in makes:
            return ""
        if not self._structure.related(makes, [designed.item]):
            if uncertainty := self._unrelated_uncertainty(designed, scope, row, wording):
                return uncertainty
            makes = set()
        others, index = self._non_special_index(frozenset(makes))
        for item, other in (others[position] for position in sorted(index.near(wording))):
            verdict = self._matcher.compare(other, wording) if item != designed.item else None
            if (
                verdict
                and not verdict.uncertainty
                and not (wording.number and wording.number == designed.wording.number)
            ):
                return f"{self._structure.items[item].text} has the same characteristic"
        return ""

    def _unrelated_uncertainty(
        self, designed: DesignCharacteristic, scope: Scope, row: ProcessRow, wording: Wording
    ) -> str:
        if made := sorted(filter(self._processes.is_product, row.operation.makes)):
            return f"its step makes {self._structure.items[made[0]].text}"
        if row.document.id not in scope.known:
            return f"this PFMEA is not known to make {self._structure.items[designed.item].text}"
        unnumbered = self._matcher.compare(designed.wording._replace(number=""), wording)
        distinctive = len(wording.stems) > 1 and (
            wording.limits or wording.number or len(wording.stems) >= _DISTINCTIVE_WORDS
        )
        if not unnumbered or not (distinctive or unnumbered.basis == Basis.NAME):
            return "it is not known which part this step makes"
        return ""

    def _link_verdict(self, designed: DesignCharacteristic, row: ProcessRow, subject: str) -> Verdict | None:
        """Match a row if its mode has a confirmed link to a failure of this characteristic."""
        ours, theirs = designed.wording, row.subjects[subject]
        links = self._links.get(row.mode, {})
        if not any(link.status == Status.LINKED and upper in designed.failures for upper, link in links.items()):
            return None
        verdict = Verdict(Basis.LINK, "their failures are linked", self._matcher.objection(ours, theirs))
        if ours.named and not theirs.named and not self._matcher.senses.is_distinctive(row.record.fields["mode"]):
            return verdict.with_uncertainty("the wording is so general that it could be about another characteristic")
        if theirs.named and ours.named and not same_limits(ours.limits, theirs.limits):
            return verdict.with_uncertainty("the row describes its characteristic differently")
        return verdict.with_uncertainty(self._checks.check_cause(designed, theirs))


def _covering(matches: Iterable[Match[ProcessRow]]) -> list[ProcessRow]:
    """Return the rows that cover a characteristic: certain matches that have a class and a control."""
    return [
        each.row_or_line
        for each in matches
        if not each.verdict.uncertainty and each.row_or_line.mark and each.row_or_line.controls
    ]
