"""The three places where a characteristic is written: the design, the PFMEA and the control plan."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property

from fmeagraph.coverage.matching.shortlist import Topic
from fmeagraph.coverage.matching.wording import Matcher, Wording
from fmeagraph.model.chains import Analysis, ChainReader, controls_of, is_draft
from fmeagraph.model.documents import DESIGN_KINDS, Document, Kind, Record
from fmeagraph.model.entries import split_causes
from fmeagraph.model.graph import Characteristic, Step
from fmeagraph.model.identity import key
from fmeagraph.model.progress import steps
from fmeagraph.model.ratings import Rating
from fmeagraph.store import Store
from fmeagraph.structure.processes import Operation, Processes
from fmeagraph.text.class_symbols import Mark, Symbols
from fmeagraph.text.placeholders import is_control
from fmeagraph.text.specifications.limits import same_limits, specified

__all__ = ["CharacteristicSources", "Designed", "PlanLine", "ProcessRow"]

_SHOWN = ("mode", "classification", "characteristic_id", "remarks")
_MOST_TEXTS = 6


def _topic(*texts: str) -> Topic:
    return tuple(dict.fromkeys(filter(None, texts)))


@dataclass
class Designed:
    """A special characteristic of the design. A DFMEA and a list may both name it."""

    node: Characteristic
    item: str
    wording: Wording
    mark: Mark
    sources: list[tuple[Document, Record]] = field(default_factory=list)
    nodes: list[str] = field(default_factory=list)
    failures: set[str] = field(default_factory=set)
    """The failures that are this characteristic going wrong."""
    chain: set[str] = field(default_factory=set)
    """Those, and the modes that they lead to."""
    said: dict[str, None] = field(default_factory=dict)
    """The words of its rows' causes and modes."""
    severity: Rating | None = None
    stated_id: str = ""
    """An id inside the text of its row."""
    doubt: str = ""
    """Why its rows leave it unclear what the characteristic is."""

    @property
    def topic(self) -> Topic:
        """The texts that say what it is about."""
        return _topic(self.wording.name, *list(self.said)[:_MOST_TEXTS])

    def add_row(self, row: Analysis) -> None:
        """Note the failures and the severity of a DFMEA row that states it."""
        causes = [row.cause, *row.entries] if row.cause else []
        modes = [row.mode] if row.mode else []
        self.failures.update(each.id for each in ((causes or modes) if self.node.named else causes + modes))
        self.chain.update(each.id for each in causes + modes)
        self.said.update(dict.fromkeys(specified(each.text).name for each in (*modes, *row.entries)))
        self.severity = max(self.severity or 0, row.ratings.severity or 0) or None


@dataclass(slots=True)
class ProcessRow:
    """A PFMEA row. ``subjects`` are its characteristics by id, or else its mode.

    Every row of the repository is held at once, so ``record`` has only the cells that are shown.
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
        """List the texts that say what the row is about."""
        return _topic(self.subjects[subject].name, specified(self.record.fields["mode"]).name)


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
        """The texts that say what the line is about."""
        return _topic(self.wording.name)


class CharacteristicSources:
    """Each kind of document is read when it is first asked for."""

    def __init__(self, store: Store, processes: Processes, matcher: Matcher, symbols: Symbols) -> None:
        self._store, self._processes, self._matcher, self._symbols = store, processes, matcher, symbols
        self._of_item: dict[str, list[Designed]] = defaultdict(list)

    @property
    def designed(self) -> list[Designed]:
        """The design's special characteristics."""
        return self._design[0]

    @property
    def plain(self) -> Mapping[str, list[Wording]]:
        """The design's other characteristics by item: a PFMEA row may be about one of those."""
        return self._design[1]

    @cached_property
    def rows(self) -> list[ProcessRow]:
        """The rows of all PFMEAs."""
        return [row for each in steps("Reading PFMEAs", self._documents(Kind.PROCESS)) for row in self._rows_in(each)]

    @cached_property
    def lines(self) -> Mapping[str, list[PlanLine]]:
        """The lines of each control plan that is not all draft."""
        plans = self._documents(Kind.CONTROL_PLAN)
        return {each.id: self._lines_in(each) for each in plans if self._processes.steps.get(each.id)}

    @cached_property
    def _design(self) -> tuple[list[Designed], dict[str, list[Wording]]]:
        designed: list[Designed] = []
        plain: dict[str, list[Wording]] = defaultdict(list)
        for document in (*self._documents(*DESIGN_KINDS), *self._documents(Kind.CHARACTERISTICS)):
            designed += self._read_design(document, plain)
        return designed, plain

    def _documents(self, *kinds: Kind) -> list[Document]:
        documents = self._processes.structure.documents.values()
        return sorted((each for each in documents if each.kind in kinds), key=lambda each: (each.file, each.id))

    def _nodes(self, document: Document) -> list[Characteristic]:
        return sorted(
            self._store.nodes_of(Characteristic, [document.id]), key=lambda each: (each.positions[0], each.id)
        )

    def _wording(self, node: Characteristic, function: str = "") -> Wording:
        """Word a characteristic. Where its row names none, the row's function or failure does."""
        number = self._number(node)
        if not node.named and not node.specification:
            return self._implied(node.text, function, number)
        inside, text = self._symbols.split_id(node.text)
        beside, specification = self._symbols.split_id(node.specification)
        return self._matcher.wording(text or node.text, specification, number or inside or beside, named=node.named)

    def _implied(self, failure: str, function: str, number: str = "") -> Wording:
        """Take the failure if it states a limit, or else the function if that has a figure or an id."""
        in_failure, failure = self._symbols.split_id("; ".join(split_causes(failure)))
        in_function, function = self._symbols.split_id(function)
        failing = self._matcher.wording(failure or in_failure, "", number or in_failure, named=False)
        if not function or in_failure or (not in_function and any(each.bounded for each in failing.limits)):
            return failing
        required = self._matcher.wording(function, "", number or in_function)._replace(implied=True)
        states = any(each.bounded for each in required.limits) or (required.figures and not failing.limits)
        return required if in_function or states else failing

    def _read_design(self, document: Document, plain: Mapping[str, list[Wording]]) -> Iterator[Designed]:
        """The special characteristics that no earlier document has named. The others are added to ``plain``."""
        nodes = self._nodes(document)
        unnamed = any(not node.named for node in nodes)
        records = self._store.records(document.id, None if unnamed else {at for e in nodes for at in e.positions})
        reader = ChainReader(document)
        unclassed = {
            each.fields.get("function")
            for each in records.values()
            if "cause" in each.fields and not self._symbols.mark(each.fields.get("classification", ""))
        }
        for node in nodes:
            item, mark = self._processes.structure.item_of[node.place], self._symbols.mark(node.classification)
            wordings = [self._wording(node, records[each].fields.get("function", "")) for each in node.positions]
            if document.kind is Kind.CHARACTERISTICS and not node.classification:
                mark = Mark("", None)  # To be on the list is to be special.
            if mark is None:
                plain[item].append(wordings[0])
                continue
            new = Designed(node, item, wordings[0], mark)
            if (designed := self._designed(new, document)) is new:
                yield new
            designed.nodes.append(node.id)
            function = records[node.positions[0]].fields.get("function", "") * wordings[0].implied
            designed.stated_id = designed.stated_id or self._symbols.split_id(function or node.text)[0]
            for position in node.positions:
                designed.sources.append((document, records[position]))
                if document.kind in DESIGN_KINDS:
                    designed.add_row(reader.read(records[position].fields))
            if any(not _states_the_same(designed.wording, each) for each in wordings if not node.named):
                designed.doubt = "the design's rows with this cause have different requirements"
            elif designed.wording.implied and not designed.wording.number and function in unclassed:
                designed.doubt = "the design classes only some causes of that function"

    def _number(self, node: Characteristic) -> str:
        mark = self._symbols.mark(node.classification)
        return node.number or (mark.number if mark else "")

    def _as_typed(self, node: Characteristic) -> Wording:
        """Word a node from its own cells. This decides which nodes are one, and so which id holds the decisions."""
        return self._matcher.wording(node.text, node.specification, self._number(node), named=node.named)

    def _designed(self, new: Designed, document: Document) -> Designed:
        """The characteristic as already met on its item, if it has been."""
        for known in self._of_item[new.item]:
            ours, theirs = self._as_typed(known.node), self._as_typed(new.node)
            listed = document.kind is Kind.CHARACTERISTICS and known.node.document != document.id
            same_id = (
                bool(ours.number) and ours.number == theirs.number and (listed or not (ours.named or theirs.named))
            )
            same_words = key(ours.text) == key(theirs.text) and ours.limits == theirs.limits
            if (same_id or same_words) and not self._matcher.objection(ours, theirs):
                if (new.mark.rank or 0) > (known.mark.rank or 0):
                    known.mark, known.node = new.mark, known.node._replace(classification=new.node.classification)
                if theirs.named and not ours.named:
                    known.node, known.wording = new.node._replace(id=known.node.id), new.wording
                elif theirs.number and not ours.number:
                    known.node, known.wording = known.node._replace(number=new.node.number), new.wording
                return known
        self._of_item[new.item].append(new)
        return new

    def _rows_in(self, document: Document) -> Iterator[ProcessRow]:
        at: dict[int, list[Characteristic]] = defaultdict(list)
        for node in self._nodes(document):
            for position in node.positions:
                at[position].append(node)
        reader = ChainReader(document)
        shown = cache(lambda *texts: {name: text for name, text in zip(_SHOWN, texts, strict=True) if text})
        for position, record in self._store.records(document.id).items():
            fields = record.fields
            if "mode" not in fields or is_draft(fields):
                continue  # A characteristic with no failure mode is listed, but has not been dealt with.
            row = reader.read(fields)
            assert row.mode is not None
            function = fields.get("function", "")
            subjects = {node.id: self._wording(node, function) for node in at.get(position, ())}
            yield ProcessRow(
                document,
                Record(record.sheet, record.row, shown(*map(fields.get, _SHOWN)), {}),
                self._processes.operations[row.place.id],
                subjects or {row.mode.id: self._implied(row.mode.text, function)},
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


def _states_the_same(ours: Wording, theirs: Wording) -> bool:
    if not theirs.implied or key(ours.text) == key(theirs.text):
        return True
    return not ours.implied and same_limits(ours.limits, theirs.limits) is not False
