"""Whether the PFMEA and the control plan carry each special characteristic of the design."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

from fmeagraph.coverage.characteristics import CharacteristicSources, Designed, PlanLine, ProcessRow
from fmeagraph.coverage.matching.results import Findings
from fmeagraph.coverage.matching.wording import Matcher
from fmeagraph.coverage.reverse_gaps import reverse_gaps
from fmeagraph.coverage.status import Judge
from fmeagraph.coverage.waivers import load_waivers
from fmeagraph.graph.lookup import find, find_document, items_under, listing, nearest
from fmeagraph.model.documents import DESIGN_KINDS, Document, Kind
from fmeagraph.model.errors import Ambiguous
from fmeagraph.model.graph import Item, Step
from fmeagraph.model.identity import key
from fmeagraph.model.links import Status
from fmeagraph.model.lookup_words import lookup_words
from fmeagraph.model.results import Coverage, FailureLink, Ref
from fmeagraph.store import Store
from fmeagraph.structure.hierarchy import structure_of
from fmeagraph.structure.processes import Operation, Processes
from fmeagraph.text.class_symbols import Symbols
from fmeagraph.text.senses import Senses

__all__ = ["CoverageCheck"]


class CoverageCheck:
    """One look at the whole repository."""

    def __init__(self, store: Store, senses: Senses, symbols: Symbols) -> None:
        self._store = store
        self.structure = structure_of(store)
        self.processes = Processes(self.structure, store.nodes_of(Step))
        self._matcher = Matcher(senses)
        self.carriers = CharacteristicSources(store, self.processes, self._matcher, symbols)

    @cached_property
    def found(self) -> Findings:
        """The matches."""
        return Findings(self._store, self.carriers, self.processes, self._matcher)

    def answers(self, item: str | None = None, document: str | None = None, *, reverse: bool = False) -> list[Coverage]:
        """An answer for each special characteristic, in the order of their rows: all, or an item's, or a document's."""
        items = (
            items_under(self._store, find(self._store, item, (Item,), "item", several=False)[0].id) if item else None
        )
        chosen = find_document(self._store, document) if document else None
        if reverse:
            found = list(reverse_gaps(self.carriers, self.found, self.processes, self._matcher))
        else:
            found = [({each.item}, self.answer(each)) for each in self.carriers.designed]
        # A gap has no row in the process's documents, and must not drop out when one of those is asked about.
        made = self._made_in(chosen) if chosen else set()
        designs = chosen is not None and chosen.kind in DESIGN_KINDS
        named = {
            self.structure.item_of[m.id]
            for m in self.structure.mentions.values()
            if designs and chosen and m.document == chosen.id
        }
        return [
            answer
            for about, answer in found
            if items is None or about & items
            if chosen is None
            or any(each.document == chosen.id for each in answer.evidence)
            or (about & named if reverse else self.structure.related(about, made))
        ]

    def _made_in(self, document: Document) -> set[str]:
        processes = self.processes
        if document.kind in (Kind.PROCESS, Kind.FLOW, Kind.CONTROL_PLAN):
            steps = [
                each
                for each in processes.operations.values()
                if document.id in (each.step.document, *processes.companions[each.step.document])
            ]
            return processes.products(document.id).union(*(each.makes for each in steps))
        return set()

    def answer(self, designed: Designed) -> Coverage:
        """One characteristic's status, and what it rests on."""
        return self._judge.answer(designed)

    @cached_property
    def _judge(self) -> Judge:
        return Judge(self.processes, self.found, load_waivers(self._store))

    @cached_property
    def _lines_by_step(self) -> Mapping[str, list[PlanLine]]:
        lines = defaultdict(list)
        for line in (line for plan in self.carriers.lines.values() for line in plan):
            lines[line.step.id].append(line)
        return lines

    @cached_property
    def designed_by_node(self) -> Mapping[str, Designed]:
        """Each special characteristic, by the id that it has in any document."""
        return {id_: each for each in self.carriers.designed for id_ in each.nodes}

    @cached_property
    def analysed_steps(self) -> set[str]:
        """The steps of flows and plans for which a PFMEA has a row."""
        return {twin for row in self.carriers.rows for twin in row.operation.twins}

    def is_analysed(self, designed: Designed) -> bool:
        """Whether any FMEA has a row for a characteristic, classed as special or not."""
        verdicts = (
            self._matcher.compare(designed.wording, each) for each in self.carriers.plain.get(designed.item, ())
        )
        return bool(designed.failures or self.found.rows.get(designed.node.id)) or any(
            v and not v.doubt for v in verdicts
        )

    def lines_at(self, operation: Operation) -> list[PlanLine]:
        """The control plan's lines at a PFMEA's step."""
        return [line for twin in sorted(operation.twins) for line in self._lines_by_step.get(twin, ())]

    def lines_for(self, row: ProcessRow) -> list[PlanLine]:
        """The lines at a PFMEA row's step that are about its characteristic; failing any, all of them."""
        lines = self.lines_at(row.operation)
        return [
            line for line in lines if any(self._matcher.compare(e, line.wording) for e in row.subjects.values())
        ] or lines

    def find(self, words: str) -> Designed:
        """The one special characteristic that an id or some words name."""
        designed = self.carriers.designed
        items = {each.node.id: self.structure.items[each.item].text for each in designed}
        lines = {d.node.id: f"{d.node.id}  {d.node.number} {d.node.text} ({items[d.node.id]})" for d in designed}
        found = [each for each in designed if words in each.nodes]
        found = found or [d for d in designed if key(words) and key(words) in (key(d.node.number), key(d.node.text))]
        wanted = set(lookup_words(words))
        found = found or [each for each in designed if wanted and wanted <= set(lookup_words(lines[each.node.id]))]
        if not found:
            nearest(words, [(each.node.text, lines[each.node.id]) for each in designed], "special characteristic")
        if len(found) > 1:
            heading = f'"{words}" fits {len(found)} characteristics. Give one\'s id:'
            raise Ambiguous(listing(heading, (lines[each.node.id] for each in found)))
        return found[0]

    def decide(self, id_: str, accepted: bool, who: str) -> FailureLink | None:
        """Record a person's word on a match. None if there is no such match."""
        match = self.found.decisions.proposed.get(id_)
        if match is None:
            return None
        self.found.decisions.record(match, accepted, who)
        below, designed = match.below, match.designed
        text, step = (
            (below.node.text, below.step)
            if isinstance(below, PlanLine)
            else (below.subjects[match.subject].text, below.operation.step)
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
                below.document.id,
                below.document.file,
                *below.record[:2],
            ),
            Ref(designed.node.id, designed.node.text, "characteristic", item, document.id, document.file, *record[:2]),
            *(str(Status.LINKED if accepted else Status.REJECTED), "person", 1.0),
            f"{'accepted' if accepted else 'rejected'} by {who}",
        )
