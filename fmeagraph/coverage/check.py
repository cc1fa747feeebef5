"""Check that the PFMEA and the control plan cover each special characteristic of the design."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

from fmeagraph.coverage.characteristics import CharacteristicSources, DesignCharacteristic, PlanLine, ProcessRow
from fmeagraph.coverage.matching.results import MatchResults
from fmeagraph.coverage.matching.wording import WordingMatcher
from fmeagraph.coverage.reverse_gaps import reverse_gaps
from fmeagraph.coverage.status import StatusEvaluator
from fmeagraph.coverage.waivers import load_waivers
from fmeagraph.graph.lookup import find, find_document, format_list, items_under, raise_not_found
from fmeagraph.model.documents import Document
from fmeagraph.model.errors import Ambiguous
from fmeagraph.model.graph import Item, Step
from fmeagraph.model.identity import key
from fmeagraph.model.links import Status
from fmeagraph.model.lookup_words import lookup_words
from fmeagraph.model.registry import DESIGN_KINDS, Kind
from fmeagraph.model.results import Coverage, FailureLink, Ref
from fmeagraph.model.statuses import DecidedBy
from fmeagraph.store import Store
from fmeagraph.structure.hierarchy import compute_structure
from fmeagraph.structure.processes import Operation, Processes
from fmeagraph.text.class_symbols import Symbols
from fmeagraph.text.failure_meaning import SenseReader

__all__ = ["CoverageCheck"]


class CoverageCheck:
    """A coverage check of the whole repository. Results are cached, so create a new one after any change."""

    def __init__(self, store: Store, senses: SenseReader, symbols: Symbols) -> None:
        self._store = store
        self.structure = compute_structure(store)
        self.processes = Processes(self.structure, store.nodes_of(Step))
        self._matcher = WordingMatcher(senses)
        self.sources = CharacteristicSources(store, self.processes, self._matcher, symbols)

    @cached_property
    def matches(self) -> MatchResults:
        """Return the PFMEA rows and control plan lines that match each characteristic."""
        return MatchResults(self._store, self.sources, self.processes, self._matcher)

    def results(self, item: str | None = None, document: str | None = None, *, reverse: bool = False) -> list[Coverage]:
        """Return the coverage of each special characteristic in row order, optionally for one item or document."""
        items = (
            items_under(self._store, find(self._store, item, (Item,), "item", several=False)[0].id) if item else None
        )
        chosen = find_document(self._store, document) if document else None
        if reverse:
            found = list(reverse_gaps(self.sources, self.matches, self.processes, self._matcher))
        else:
            found = [({each.item}, self.coverage_of(each)) for each in self.sources.designed]
        if items is not None:
            found = [(about, coverage) for about, coverage in found if about & items]
        return self._for_document(found, chosen, reverse) if chosen else [coverage for _, coverage in found]

    def _for_document(
        self, found: Sequence[tuple[set[str], Coverage]], document: Document, reverse: bool
    ) -> list[Coverage]:
        """Keep the results that have evidence in a document, or that are about its items.

        Evidence alone is not enough: a gap has no row in the document that should have covered it.
        """
        made, named = self._items_made_in(document), self._items_designed_in(document)
        return [
            coverage
            for about, coverage in found
            if any(each.document == document.id for each in coverage.evidence)
            or (about & named if reverse else self.structure.related(about, made))
        ]

    def _items_designed_in(self, document: Document) -> set[str]:
        if document.kind not in DESIGN_KINDS:
            return set()
        mentions = self.structure.mentions.values()
        return {self.structure.item_of[each.id] for each in mentions if each.document == document.id}

    def _items_made_in(self, document: Document) -> set[str]:
        processes = self.processes
        if document.kind in (Kind.PROCESS, Kind.FLOW, Kind.CONTROL_PLAN):
            steps = [
                each
                for each in processes.operations.values()
                if document.id in (each.step.document, *processes.companions[each.step.document])
            ]
            return processes.products(document.id).union(*(each.makes for each in steps))
        return set()

    def coverage_of(self, designed: DesignCharacteristic) -> Coverage:
        """Return one characteristic's status and the evidence for it."""
        return self._evaluator.coverage_of(designed)

    @cached_property
    def _evaluator(self) -> StatusEvaluator:
        return StatusEvaluator(self.processes, self.matches, load_waivers(self._store))

    @cached_property
    def _lines_by_step(self) -> Mapping[str, list[PlanLine]]:
        lines = defaultdict(list)
        for line in (line for plan in self.sources.lines.values() for line in plan):
            lines[line.step.id].append(line)
        return lines

    @cached_property
    def designed_by_node(self) -> Mapping[str, DesignCharacteristic]:
        """Return each special characteristic by its node id in every document that states it."""
        return {id_: each for each in self.sources.designed for id_ in each.nodes}

    @cached_property
    def analysed_steps(self) -> set[str]:
        """Return the ids of the steps in flows and control plans that have a PFMEA row."""
        return {step_id for row in self.sources.rows for step_id in row.operation.matching_steps}

    def is_analysed(self, designed: DesignCharacteristic) -> bool:
        """Check whether any FMEA has a row for a characteristic, classed as special or not."""
        verdicts = (
            self._matcher.compare(designed.wording, each) for each in self.sources.non_special.get(designed.item, ())
        )
        return bool(designed.failures or self.matches.rows.get(designed.node.id)) or any(
            v and not v.uncertainty for v in verdicts
        )

    def lines_at(self, operation: Operation) -> list[PlanLine]:
        """Return the control plan lines at a PFMEA step."""
        return [line for step_id in sorted(operation.matching_steps) for line in self._lines_by_step.get(step_id, ())]

    def lines_for(self, row: ProcessRow) -> list[PlanLine]:
        """Return the lines at a PFMEA row's step that match its characteristic, or all of them if none matches."""
        lines = self.lines_at(row.operation)
        return [
            line for line in lines if any(self._matcher.compare(e, line.wording) for e in row.subjects.values())
        ] or lines

    def find(self, words: str) -> DesignCharacteristic:
        """Find one special characteristic by id or by words. Raise an error if none or several match."""
        designed = self.sources.designed
        items = {each.node.id: self.structure.items[each.item].text for each in designed}
        lines = {d.node.id: f"{d.node.id}  {d.node.number} {d.node.text} ({items[d.node.id]})" for d in designed}
        found = [each for each in designed if words in each.nodes]
        found = found or [d for d in designed if key(words) and key(words) in (key(d.node.number), key(d.node.text))]
        wanted = set(lookup_words(words))
        found = found or [each for each in designed if wanted and wanted <= set(lookup_words(lines[each.node.id]))]
        if not found:
            raise_not_found(
                words, [(each.node.text, lines[each.node.id]) for each in designed], "special characteristic"
            )
        if len(found) > 1:
            heading = f'"{words}" matches {len(found)} characteristics. Specify one by its id:'
            raise Ambiguous(format_list(heading, (lines[each.node.id] for each in found)))
        return found[0]

    def decide(self, id_: str, accepted: bool, who: str) -> FailureLink | None:
        """Record a user's decision on a match. Return None if no match has that id."""
        match = self.matches.decisions.proposed.get(id_)
        if match is None:
            return None
        self.matches.decisions.record(match, accepted, who)
        row_or_line, designed = match.row_or_line, match.designed
        text, step = (
            (row_or_line.node.text, row_or_line.step)
            if isinstance(row_or_line, PlanLine)
            else (row_or_line.subjects[match.subject].text, row_or_line.operation.step)
        )
        document, record = designed.sources[0]
        item = self.structure.items[designed.item].text
        return FailureLink(
            id_,
            Ref(
                match.subject,
                text,
                "characteristic",
                step.text,
                row_or_line.document.id,
                row_or_line.document.file,
                *row_or_line.record[:2],
            ),
            Ref(designed.node.id, designed.node.text, "characteristic", item, document.id, document.file, *record[:2]),
            *(str(Status.LINKED if accepted else Status.REJECTED), DecidedBy.PERSON.value, 1.0),
            f"{'accepted' if accepted else 'rejected'} by {who}",
        )
