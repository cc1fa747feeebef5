"""Read characteristics from the three kinds of document that state them: the design, PFMEAs and control plans."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property

from fmeagraph.coverage.matching.shortlist import Topic
from fmeagraph.coverage.matching.wording import Wording, WordingMatcher
from fmeagraph.model.chains import Analysis, ChainReader, controls_of, is_draft
from fmeagraph.model.documents import Document, Record
from fmeagraph.model.entries import split_causes
from fmeagraph.model.graph import Characteristic, Step
from fmeagraph.model.identity import key
from fmeagraph.model.progress import steps
from fmeagraph.model.ratings import Rating
from fmeagraph.model.registry import DESIGN_KINDS, Kind
from fmeagraph.store import Store
from fmeagraph.structure.processes import Operation, Processes
from fmeagraph.text.class_symbols import Mark, Symbols
from fmeagraph.text.placeholders import is_control
from fmeagraph.text.specifications.limits import parse_specification, same_limits

__all__ = ["CharacteristicSources", "DesignCharacteristic", "PlanLine", "ProcessRow"]

_KEPT_FIELDS = ("mode", "classification", "characteristic_id", "remarks")
_MAX_TOPIC_TEXTS = 6


def _topic(*texts: str) -> Topic:
    return tuple(dict.fromkeys(filter(None, texts)))


@dataclass
class DesignCharacteristic:
    """A special characteristic of the design. It may appear in both a DFMEA and a list of characteristics."""

    node: Characteristic
    item: str
    wording: Wording
    mark: Mark
    sources: list[tuple[Document, Record]] = field(default_factory=list)
    nodes: list[str] = field(default_factory=list)
    failures: set[str] = field(default_factory=set)
    """The ids of the failures that occur when this characteristic is not met."""
    chain: set[str] = field(default_factory=set)
    """The ids of all causes and modes on its rows."""
    failure_names: dict[str, None] = field(default_factory=dict)
    """The names of its rows' causes and modes, as an ordered set."""
    severity: Rating | None = None
    stated_id: str = ""
    """An id that is written inside the text of its row."""
    uncertainty: str = ""
    """Why its rows do not clearly identify the characteristic, or an empty string."""

    @property
    def topic(self) -> Topic:
        """Return the texts that describe the characteristic."""
        return _topic(self.wording.name, *list(self.failure_names)[:_MAX_TOPIC_TEXTS])

    def add_row(self, row: Analysis) -> None:
        """Add the failures and the severity of a DFMEA row that states the characteristic."""
        causes = [row.cause, *row.entries] if row.cause else []
        modes = [row.mode] if row.mode else []
        self.failures.update(each.id for each in ((causes or modes) if self.node.named else causes + modes))
        self.chain.update(each.id for each in causes + modes)
        self.failure_names.update(dict.fromkeys(parse_specification(each.text).name for each in (*modes, *row.entries)))
        self.severity = max(self.severity or 0, row.ratings.severity or 0) or None


@dataclass(slots=True)
class ProcessRow:
    """A PFMEA row. ``subjects`` has its characteristics by id, or its mode if it has no characteristic.

    All rows of the repository are in memory at once, so ``record`` keeps only the cells that are needed.
    """

    document: Document
    record: Record
    operation: Operation
    subjects: dict[str, Wording]
    mode: str
    effects: list[str]
    mark: Mark | None
    controls: list[str]
    severity: Rating | None

    def topic(self, subject: str) -> Topic:
        """Return the texts that describe one of the row's subjects."""
        return _topic(self.subjects[subject].name, parse_specification(self.record.fields["mode"]).name)


@dataclass(slots=True)
class PlanLine:
    """A characteristic in a control plan."""

    document: Document
    record: Record
    step: Step
    node: Characteristic
    wording: Wording
    classed: bool

    @property
    def topic(self) -> Topic:
        """Return the texts that describe the line."""
        return _topic(self.wording.name)


class CharacteristicSources:
    """The characteristics, PFMEA rows and control plan lines of a repository. Each kind is read on first use."""

    def __init__(self, store: Store, processes: Processes, matcher: WordingMatcher, symbols: Symbols) -> None:
        self._store, self._processes, self._matcher, self._symbols = store, processes, matcher, symbols
        self._by_item: dict[str, list[DesignCharacteristic]] = defaultdict(list)

    @property
    def designed(self) -> list[DesignCharacteristic]:
        """Return the design's special characteristics."""
        return self._design[0]

    @property
    def non_special(self) -> Mapping[str, list[Wording]]:
        """Return the design's other characteristics by item. A PFMEA row may be about one of these instead."""
        return self._design[1]

    @cached_property
    def rows(self) -> list[ProcessRow]:
        """Return the rows of all PFMEAs."""
        return [row for each in steps("Reading PFMEAs", self._documents(Kind.PROCESS)) for row in self._rows_in(each)]

    @cached_property
    def lines(self) -> Mapping[str, list[PlanLine]]:
        """Return the lines of each control plan, skipping plans that have only draft rows."""
        plans = self._documents(Kind.CONTROL_PLAN)
        return {each.id: self._lines_in(each) for each in plans if self._processes.steps.get(each.id)}

    @cached_property
    def _design(self) -> tuple[list[DesignCharacteristic], dict[str, list[Wording]]]:
        designed: list[DesignCharacteristic] = []
        non_special: dict[str, list[Wording]] = defaultdict(list)
        for document in (*self._documents(*DESIGN_KINDS), *self._documents(Kind.CHARACTERISTICS)):
            designed += self._read_design(document, non_special)
        return designed, non_special

    def _documents(self, *kinds: Kind) -> list[Document]:
        documents = self._processes.structure.documents.values()
        return sorted((each for each in documents if each.kind in kinds), key=lambda each: (each.file, each.id))

    def _nodes(self, document: Document) -> list[Characteristic]:
        return sorted(
            self._store.nodes_of(Characteristic, [document.id]), key=lambda each: (each.positions[0], each.id)
        )

    def _wording(self, node: Characteristic, function: str = "") -> Wording:
        """Return a characteristic's wording. If its row names none, use the row's function or failure."""
        number = self._number(node)
        if not node.named and not node.specification:
            return self._implied_wording(node.text, function, number)
        inside, text = self._symbols.split_id(node.text)
        beside, specification = self._symbols.split_id(node.specification)
        return self._matcher.wording(text or node.text, specification, number or inside or beside, named=node.named)

    def _implied_wording(self, failure: str, function: str, number: str = "") -> Wording:
        """Use the failure's text if it has a limit or an id. Otherwise prefer a function with a figure or an id."""
        in_failure, failure = self._symbols.split_id("; ".join(split_causes(failure)))
        in_function, function = self._symbols.split_id(function)
        failing = self._matcher.wording(failure or in_failure, "", number or in_failure, named=False)
        if not function or in_failure or (not in_function and any(each.bounded for each in failing.limits)):
            return failing
        required = self._matcher.wording(function, "", number or in_function)._replace(implied=True)
        states = any(each.bounded for each in required.limits) or (required.figures and not failing.limits)
        return required if in_function or states else failing

    def _read_design(
        self, document: Document, non_special: Mapping[str, list[Wording]]
    ) -> Iterator[DesignCharacteristic]:
        """Yield the special characteristics that no earlier document has. Add the rest to ``non_special``."""
        nodes = self._nodes(document)
        records = self._records_for(document, nodes)
        reader, unclassed_functions = ChainReader(document), self._functions_with_unclassed_causes(records)
        for node in nodes:
            item, mark = self._processes.structure.item_of[node.place], self._symbols.mark(node.classification)
            own_records = [records[position] for position in node.positions]
            wordings = [self._wording(node, each.fields.get("function", "")) for each in own_records]
            if document.kind is Kind.CHARACTERISTICS and not node.classification:
                mark = Mark("", None)  # Everything on a list of special characteristics is special.
            if mark is None:
                non_special[item].append(wordings[0])
                continue
            new = DesignCharacteristic(node, item, wordings[0], mark)
            if (designed := self._merge_or_add(new, document)) is new:
                yield new
            designed.nodes.append(node.id)
            function = own_records[0].fields.get("function", "") if wordings[0].implied else ""
            designed.stated_id = designed.stated_id or self._symbols.split_id(function or node.text)[0]
            for record in own_records:
                designed.sources.append((document, record))
                if document.kind in DESIGN_KINDS:
                    designed.add_row(reader.read(record.fields))
            if uncertainty := _ambiguity(designed.wording, node, wordings, function in unclassed_functions):
                designed.uncertainty = uncertainty

    def _records_for(self, document: Document, nodes: Sequence[Characteristic]) -> Mapping[int, Record]:
        """Load the characteristics' records. If one is unnamed, load all, since its function's other rows matter."""
        if all(node.named for node in nodes):
            return self._store.records(document.id, {position for node in nodes for position in node.positions})
        return self._store.records(document.id)

    def _functions_with_unclassed_causes(self, records: Mapping[int, Record]) -> set[str | None]:
        return {
            each.fields.get("function")
            for each in records.values()
            if "cause" in each.fields and not self._symbols.mark(each.fields.get("classification", ""))
        }

    def _number(self, node: Characteristic) -> str:
        mark = self._symbols.mark(node.classification)
        return node.number or (mark.number if mark else "")

    def _literal_wording(self, node: Characteristic) -> Wording:
        """Return the wording from a node's own cells. It decides which nodes are merged, and so the decisions' id."""
        return self._matcher.wording(node.text, node.specification, self._number(node), named=node.named)

    def _merge_or_add(self, new: DesignCharacteristic, document: Document) -> DesignCharacteristic:
        """Merge a characteristic into an earlier duplicate on the same item and return that, or else add it."""
        for known in self._by_item[new.item]:
            ours, theirs = self._literal_wording(known.node), self._literal_wording(new.node)
            listed = document.kind is Kind.CHARACTERISTICS and known.node.document != document.id
            if self._is_duplicate(ours, theirs, listed):
                if (new.mark.rank or 0) > (known.mark.rank or 0):
                    known.mark, known.node = new.mark, known.node._replace(classification=new.node.classification)
                if theirs.named and not ours.named:
                    known.node, known.wording = new.node._replace(id=known.node.id), new.wording
                elif theirs.number and not ours.number:
                    known.node, known.wording = known.node._replace(number=new.node.number), new.wording
                return known
        self._by_item[new.item].append(new)
        return new

    def _is_duplicate(self, ours: Wording, theirs: Wording, listed: bool) -> bool:
        """Check for equal text and limits. An equal id is enough if ``theirs`` is ``listed``, or neither is named."""
        same_id = bool(ours.number) and ours.number == theirs.number and (listed or not (ours.named or theirs.named))
        same_words = key(ours.text) == key(theirs.text) and ours.limits == theirs.limits
        return (same_id or same_words) and not self._matcher.objection(ours, theirs)

    def _rows_in(self, document: Document) -> Iterator[ProcessRow]:
        at: dict[int, list[Characteristic]] = defaultdict(list)
        for node in self._nodes(document):
            for position in node.positions:
                at[position].append(node)
        reader = ChainReader(document)
        shown = cache(lambda *texts: {name: text for name, text in zip(_KEPT_FIELDS, texts, strict=True) if text})
        for position, record in self._store.records(document.id).items():
            fields = record.fields
            if "mode" not in fields or is_draft(fields):
                continue  # A characteristic with no failure mode is listed, but has not been analysed.
            row = reader.read(fields)
            assert row.mode is not None
            function = fields.get("function", "")
            subjects = {node.id: self._wording(node, function) for node in at.get(position, ())}
            yield ProcessRow(
                document,
                Record(record.sheet, record.row, shown(*map(fields.get, _KEPT_FIELDS)), {}),
                self._processes.operations[row.place.id],
                subjects or {row.mode.id: self._implied_wording(row.mode.text, function)},
                row.mode.id,
                [effect.id for tier in row.effects for effect in tier],
                self._symbols.mark(fields.get("classification", "")),
                [text for texts in controls_of(fields) for text in texts if is_control(text)],
                row.ratings.severity,
            )

    def _lines_in(self, document: Document) -> list[PlanLine]:
        records = self._store.records(document.id)
        step = {each.id: each for each in self._processes.steps[document.id]}
        return [
            PlanLine(
                document,
                records[node.positions[0]],
                step[node.place],
                node,
                self._wording(node),
                self._is_classed(node),
            )
            for node in self._nodes(document)
        ]

    def _is_classed(self, node: Characteristic) -> bool:
        return self._symbols.mark(node.classification) is not None


def _ambiguity(wording: Wording, node: Characteristic, row_wordings: Sequence[Wording], partly_classed: bool) -> str:
    """Return why a node's design rows do not clearly identify one characteristic, or an empty string."""
    if not node.named and not all(_same_requirement(wording, each) for each in row_wordings):
        return "the design's rows with this cause have different requirements"
    if wording.implied and not wording.number and partly_classed:
        return "the design classes only some causes of that function as special"
    return ""


def _same_requirement(ours: Wording, theirs: Wording) -> bool:
    if not theirs.implied or key(ours.text) == key(theirs.text):
        return True
    return not ours.implied and same_limits(ours.limits, theirs.limits) is not False
