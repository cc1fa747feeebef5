"""The three places where a characteristic is written: the design, the PFMEA and the control plan."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property

from fmeagraph.coverage.wording import Matcher, Wording
from fmeagraph.model.chains import ChainReader, controls_of, is_draft
from fmeagraph.model.documents import DESIGN_KINDS, Document, Kind, Record
from fmeagraph.model.graph import Characteristic, Step
from fmeagraph.model.identity import key
from fmeagraph.model.progress import steps
from fmeagraph.model.ratings import Rating
from fmeagraph.store import Store
from fmeagraph.structure.processes import Operation, Processes
from fmeagraph.text.placeholders import is_control
from fmeagraph.text.symbols import Mark, Symbols

__all__ = ["CharacteristicSources", "Designed", "PlanLine", "ProcessRow"]

_SHOWN = ("mode", "classification", "characteristic_id", "remarks")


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
    severity: Rating | None = None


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


@dataclass(slots=True)
class PlanLine:
    """A characteristic in a control plan."""

    document: Document
    record: Record
    step: Step
    node: Characteristic
    wording: Wording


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

    def _wording(self, node: Characteristic) -> Wording:
        mark = self._symbols.mark(node.classification)
        number = node.number or (mark.number if mark else "")
        return self._matcher.wording(node.text, node.specification, number, named=node.named)

    def _read_design(self, document: Document, plain: Mapping[str, list[Wording]]) -> Iterator[Designed]:
        """The special characteristics that no earlier document has named. The others are added to ``plain``."""
        nodes = self._nodes(document)
        records = self._store.records(document.id, {each for node in nodes for each in node.positions})
        reader = ChainReader(document)
        for node in nodes:
            item, mark = self._processes.structure.item_of[node.place], self._symbols.mark(node.classification)
            if document.kind is Kind.CHARACTERISTICS and not node.classification:
                mark = Mark("", None)  # To be on the list is to be special.
            if mark is None:
                plain[item].append(self._wording(node))
                continue
            new = Designed(node, item, self._wording(node), mark)
            if (designed := self._designed(new, document)) is new:
                yield new
            designed.nodes.append(node.id)
            for position in node.positions:
                designed.sources.append((document, records[position]))
                if document.kind in DESIGN_KINDS:
                    row = reader.read(records[position].fields)
                    about = [row.cause or row.mode] if node.named else [row.cause, row.mode]
                    designed.failures.update(each.id for each in about if each)
                    designed.severity = max(designed.severity or 0, row.ratings.severity or 0) or None

    def _designed(self, new: Designed, document: Document) -> Designed:
        """The characteristic as already met on its item, if it has been."""
        for known in self._of_item[new.item]:
            ours, theirs = known.wording, new.wording
            listed = document.kind is Kind.CHARACTERISTICS and known.node.document != document.id
            same_id = (
                bool(ours.number) and ours.number == theirs.number and (listed or not (ours.named or theirs.named))
            )
            same_words = key(ours.text) == key(theirs.text) and ours.limits == theirs.limits
            if (same_id or same_words) and not self._matcher.objection(ours, theirs):
                if (new.mark.rank or 0) > (known.mark.rank or 0):
                    known.mark, known.node = new.mark, known.node._replace(classification=new.node.classification)
                if theirs.named and not ours.named:
                    known.node, known.wording = new.node._replace(id=known.node.id), theirs
                elif theirs.number and not ours.number:
                    known.node, known.wording = known.node._replace(number=new.node.number), theirs
                return known
        self._of_item[new.item].append(new)
        return new

    def _rows_in(self, document: Document) -> Iterator[ProcessRow]:
        at: dict[int, dict[str, Wording]] = defaultdict(dict)
        for node in self._nodes(document):
            wording = self._wording(node)
            for position in node.positions:
                at[position][node.id] = wording
        reader = ChainReader(document)
        shown = cache(lambda *texts: {name: text for name, text in zip(_SHOWN, texts, strict=True) if text})
        for position, record in self._store.records(document.id).items():
            fields = record.fields
            if "mode" not in fields or is_draft(fields):
                continue  # A characteristic with no failure mode is listed, but has not been dealt with.
            row = reader.read(fields)
            assert row.mode is not None
            yield ProcessRow(
                document,
                Record(record.sheet, record.row, shown(*map(fields.get, _SHOWN)), {}),
                self._processes.operations[row.place.id],
                at.get(position) or {row.mode.id: self._matcher.wording(row.mode.text, named=False)},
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
            PlanLine(document, records[node.positions[0]], step[node.place], node, self._wording(node))
            for node in self._nodes(document)
        ]
