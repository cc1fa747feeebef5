"""Whether the PFMEA and the control plan carry each special characteristic of the design."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, cached_property
from typing import Literal

from fmeagraph.coverage.candidate_index import CandidateIndex
from fmeagraph.coverage.characteristics import CharacteristicSources, Designed, PlanLine, ProcessRow
from fmeagraph.coverage.matches import MATCHES, Below, Match, Matches
from fmeagraph.coverage.plants import Plants, is_at
from fmeagraph.coverage.reverse import reverse_gaps
from fmeagraph.coverage.waivers import load_waivers
from fmeagraph.coverage.wording import Basis, Matcher
from fmeagraph.graph.lookup import find, find_document, items_under, listing, nearest
from fmeagraph.model.clock import now
from fmeagraph.model.documents import DESIGN_KINDS, Document, Kind, Record
from fmeagraph.model.errors import Ambiguous
from fmeagraph.model.graph import Item, Step
from fmeagraph.model.identity import key
from fmeagraph.model.links import Status
from fmeagraph.model.places import row_name
from fmeagraph.model.results import Coverage, Evidence, FailureLink, Ref
from fmeagraph.model.wording import lookup_words
from fmeagraph.store import Store
from fmeagraph.structure.hierarchy import structure_of
from fmeagraph.structure.processes import Operation, Processes
from fmeagraph.text.senses import Senses
from fmeagraph.text.symbols import Symbols

__all__ = ["CoverageCheck"]

_ORDER = ("missing", "unmarked", "uncontrolled", "not_in_control_plan", "covered")

Source = Literal["design", "pfmea", "control_plan"]


def _evidence(
    source: Source,
    text: str,
    why: str,
    document: Document,
    record: Record,
    match: Match[ProcessRow] | Match[PlanLine] | None = None,
) -> Evidence:
    doubt = match.verdict.doubt if match else ""
    why = f"{why}, but {doubt}" if doubt else why
    return Evidence(
        source, text, why, not doubt, document.id, document.file, record.sheet, record.row, match.id if match else None
    )


class CoverageCheck:
    """One look at the whole repository."""

    def __init__(self, store: Store, senses: Senses, symbols: Symbols) -> None:
        self._store = store
        self.structure = structure_of(store)
        self.processes = Processes(self.structure, store.nodes_of(Step))
        self._matcher = Matcher(senses)
        self.carriers = CharacteristicSources(store, self.processes, self._matcher, symbols)
        self._waivers = load_waivers(store)

    @cached_property
    def found(self) -> Matches:
        """The matches."""
        return Matches(self._store, self.carriers, self.processes, self._matcher)

    @cached_property
    def _strays(self) -> tuple[list[ProcessRow], CandidateIndex]:
        """The rows that are about something that the design does not know."""
        is_product = cache(self.processes.is_product)
        rows = [r for r in self.carriers.rows if r.operation.makes and not any(map(is_product, r.operation.makes))]
        return rows, CandidateIndex(self._matcher, (row.subjects.values() for row in rows))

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
        node = designed.node
        rows, lines = self.found.rows.get(node.id, []), self.found.lines.get(node.id, [])
        plans = [self.structure.documents[each] for each in self.found.plans[node.id]]
        planned, sure_rows, sure_lines = bool(plans), _sure(rows), _sure(lines)
        status, certain = _judged(rows, lines, planned)
        lacking: list[Evidence] = []
        plants = self._plants.running(each.below.operation for each in sure_rows) if status == "covered" else []
        # One plant may go by two names, so a lone one counts only if a plan is in its name.
        own_plan = any("plant" in each.header and is_at(each, plant) for each in plans for plant in plants)
        for plant in plants if plants[1:] or own_plan else ():
            there = _judged(_at(rows, plant), _at(lines, plant), any(is_at(each, plant) for each in plans))
            if there != ("covered", True):
                status, certain = min((status, certain), there, key=lambda each: (_ORDER.index(each[0]), each[1]))
                lacking.append(
                    Evidence(
                        "pfmea", "", f"at {plant} it is {there[0].replace('_', ' ')}{'?' * (not there[1])}", there[1]
                    )
                )
        evidence = [
            _evidence("design", node.text, f"classed {node.classification or 'as special'}", *source)
            for source in designed.sources
        ]
        evidence += [self._row_evidence(each) for each in (sure_rows if certain and status == "covered" else rows)]
        evidence += [self._line_evidence(each) for each in sure_lines or lines if status != "missing"]
        evidence += lacking or self._absences(designed, status, planned)
        waiver = next((self._waivers[each] for each in designed.nodes if each in self._waivers), None)
        if waiver and not (status == "covered" and certain):
            status, certain = "waived", True
            evidence.append(Evidence("waiver", waiver.reason, f"waived by {waiver.who} on {waiver.when[:10]}"))
        rejected = self.found.rejected.get(node.id, {}) if status != "covered" else {}
        undoable = [f"{said}. To take that back: fmeagraph link accept {id_}" for id_, said in rejected.items()]
        return Coverage(
            characteristic=node.text,
            id=node.number or designed.mark.number or None,
            item=self.structure.items[designed.item].text,
            classification=node.classification,
            status=status,
            certain=certain,
            evidence=tuple(evidence),
            node=node.id,
            warnings=(*self._warnings(designed, sure_rows or rows), *undoable),
        )

    @cached_property
    def _plants(self) -> Plants:
        return Plants(self.processes)

    @cached_property
    def _lines_by_step(self) -> Mapping[str, list[PlanLine]]:
        lines = defaultdict(list)
        for line in (line for plan in self.carriers.lines.values() for line in plan):
            lines[line.step.id].append(line)
        return lines

    @cached_property
    def _pfmeas_by_item(self) -> Mapping[str, set[str]]:
        """Under "" are those with a step of which nothing says what it makes."""
        pfmeas = defaultdict(set)
        for operation in self.processes.operations.values():
            for item in operation.makes or ("",):
                pfmeas[item].add(operation.step.document)
        return pfmeas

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

    def _row_evidence(self, match: Match[ProcessRow]) -> Evidence:
        row, step = match.below, match.below.operation.step
        classed = f"classed {row.record.fields['classification']}" if row.mark else "not classed as special"
        controls = f"controls: {'; '.join(row.controls)}" if row.controls else "no control"
        text = f"{row.subjects[match.subject].text} (step {step.number or step.text}; {classed}; {controls})"
        return _evidence("pfmea", text, match.verdict.why, row.document, row.record, match)

    def _line_evidence(self, match: Match[PlanLine]) -> Evidence:
        line = match.below
        method = "; ".join(filter(None, map(line.record.fields.get, ("technique", "control_method")))) or "no method"
        text = (
            f"{line.node.text} {line.node.specification}".strip()
            + f" (step {line.step.number or line.step.text}; {method})"
        )
        return _evidence("control_plan", text, match.verdict.why, line.document, line.record, match)

    def _absences(self, designed: Designed, status: str, planned: bool) -> Iterator[Evidence]:
        """Where nothing was found, the evidence is where it was sought."""
        documents, item = self.structure.documents, self.structure.items[designed.item].text
        if status == "missing" and designed.node.id not in self.found.rows:
            items = (*self.structure.lineage(designed.item), "")
            making = {id_ for each in items for id_ in self._pfmeas_by_item.get(each, ())}
            for id_ in sorted(making):
                yield Evidence("pfmea", "", f"no row for {item} deals with it", True, id_, documents[id_].file)
            if not making:
                yield Evidence("pfmea", "", f"no PFMEA step is known to make {item}")
        elif status == "not_in_control_plan" and designed.node.id not in self.found.lines:
            for id_ in self.found.plans[designed.node.id]:
                yield Evidence("control_plan", "", "no line has it", True, id_, documents[id_].file)
        elif status == "covered" and not planned:
            yield Evidence("control_plan", "", "no control plan is known for this process, so none was checked")

    def _warnings(self, designed: Designed, matches: Sequence[Match[ProcessRow]]) -> Iterator[str]:
        strays, sieve = self._strays
        for row in (strays[place] for place in (sorted(sieve.near(designed.wording)) if not matches else ())):
            verdicts = (self._matcher.compare(designed.wording, wording) for wording in row.subjects.values())
            if any(verdict and verdict.basis > Basis.LIKENESS for verdict in verdicts):
                names = [self.structure.items[each].text for each in (min(row.operation.makes), designed.item)]
                about = (
                    f"{names[0]}, which is not known to hold {names[1]}"
                    if key(names[0]) != key(names[1])
                    else f"the {names[0]} of another part number or programme"
                )
                yield f"{_place(row)} reads alike, but is about {about}."
                return
        for match in (each for each in matches if not each.verdict.doubt):
            row = match.below
            if row.mark and row.mark.rank and designed.mark.rank and row.mark.rank < designed.mark.rank:
                classes = row.record.fields["classification"], designed.node.classification
                yield f"{_place(row)} classes it {classes[0]}, which is weaker than the design's {classes[1]}."
            if row.severity and designed.severity and row.severity < designed.severity:
                yield f"{_place(row)} rates its severity {row.severity}, below the DFMEA's {designed.severity}."
            if not row.controls and any(each.below.controls for each in matches):
                yield f"{_place(row)} has no control, though other rows for it do."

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
        match = self.found.proposed.get(id_)
        if match is None:
            return None
        self._store.put_entries(MATCHES, {id_: [accepted, who, now()]})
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


def _place(row: ProcessRow) -> str:
    return row_name(row.document.file, row.record.sheet, row.record.row)


def _sure(matches: Sequence[Match[Below]]) -> list[Match[Below]]:
    return [each for each in matches if not each.verdict.doubt]


def _at(matches: Sequence[Match[Below]], plant: str) -> list[Match[Below]]:
    return [each for each in matches if is_at(each.below.document, plant)]


def _judged(rows: Sequence[Match[ProcessRow]], lines: Sequence[Match[PlanLine]], planned: bool) -> tuple[str, bool]:
    """A status, and whether it is certain."""
    sure_rows, sure_lines = _sure(rows), _sure(lines)
    # Suggested matches count only where there is no sure one, and then they make the answer uncertain.
    # One with another id or specification does not count at all until a person accepts it.
    likely_rows = sure_rows or [each for each in rows if not each.verdict.contradicted]
    likely_lines = sure_lines or [each for each in lines if not each.verdict.contradicted]
    certain = _status(sure_rows or rows, sure_lines or lines, planned) == _status(sure_rows, sure_lines, planned)
    return _status(likely_rows, likely_lines, planned), certain


def _status(rows: Sequence[Match[ProcessRow]], lines: Sequence[Match[PlanLine]], planned: bool) -> str:
    if not rows:
        return "missing"
    if not any(match.below.mark for match in rows):
        return "unmarked"
    if not any(match.below.controls for match in rows):
        return "uncontrolled"
    return "not_in_control_plan" if planned and not lines else "covered"
