"""Builds the graph of an FMEA."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from fmeagraph.graph.building.builder import Builder
from fmeagraph.model.chains import Analysis, ChainReader, RowFailure, action_of, controls_of, is_draft
from fmeagraph.model.documents import Document, Record
from fmeagraph.model.fields import item_path
from fmeagraph.model.graph import Action, Edge, EdgeKind, Failure, Graph, Role
from fmeagraph.model.outline import Outline
from fmeagraph.model.ratings import Rating, ratings_of
from fmeagraph.model.registry import Kind
from fmeagraph.text.dates import find_date
from fmeagraph.text.owners import owner_of, target_date_text
from fmeagraph.text.placeholders import is_placeholder

__all__ = ["fmea_graph"]

_CONDITIONS = {0: "second_cause", 1: "second_failure"}  # For the edges into and out of the mode.


def fmea_graph(document: Document, records: Sequence[Record]) -> Graph:
    """Build an FMEA's items or steps, functions, characteristics, failure chains, controls and actions."""
    reader = ChainReader(document)
    builder = _FmeaBuilder(document, reader.outline)
    for position, record in enumerate(records):
        if record.fields and not is_draft(record.fields):
            builder.add(position, record, reader.read(record.fields))
    return builder.finish()


def _worse(one: Rating | None, other: Rating | None) -> Rating | None:
    return one if other is None or (one is not None and one >= other) else other


@dataclass(slots=True)
class _CollectedFailure:
    """What is collected for one failure: its first wording, its first record in each role, and its worst severity."""

    named: RowFailure
    records: dict[str, Record]
    positions: list[int]
    severity: Rating | None


class _FmeaBuilder(Builder):
    def __init__(self, document: Document, outline: Outline) -> None:
        super().__init__(document, outline)
        self._collected: dict[str, _CollectedFailure] = {}

    def add(self, position: int, record: Record, row: Analysis) -> None:
        fields = record.fields
        self._failures(position, record, row)
        self._chain(row, fields)
        owner = self._functions(fields, row)
        # A classed DFMEA row is about the design feature in its cause; a PFMEA row is about its mode.
        process = self.document.kind is Kind.PROCESS
        about = (row.mode or row.cause) if process else (row.cause or row.mode)
        place = row.cause.place if row.cause else row.place
        characteristics = self.characteristics(fields, place.id, position, owner, about.text if about else "")
        if row.mode:
            for target in (owner, *characteristics):
                self.edge(EdgeKind.FAILS, row.mode.id, target)
        if failure := row.cause or row.mode:
            prevention, detection = controls_of(fields)
            # The controls of a cause cell apply to each of its entries too.
            for target in dict.fromkeys(each.id for each in (failure, *row.entries)):
                for text in prevention:
                    self.control(text, "prevention", EdgeKind.PREVENTS, target)
                for text in detection:
                    self.control(text, "detection", EdgeKind.DETECTS, target)
            self._action(fields, position, failure)

    def _failures(self, position: int, record: Record, row: Analysis) -> None:
        for cause in row.causes:
            self._failure(cause, Role.CAUSE, position, record, row.ratings.severity)
        if row.cause and len(row.entries) > 1:
            # Each entry leads to the whole cell, which has the row's ratings and actions.
            for entry in row.entries:
                if not row.mode or entry.id != row.mode.id:
                    self._failure(entry, Role.CAUSE, position, record, row.ratings.severity)
                    self.edge(EdgeKind.LEADS_TO, entry.id, row.cause.id)
        if row.mode:
            self._failure(row.mode, Role.MODE, position, record, row.ratings.severity)
        for tier in row.effects:
            for effect in tier:
                self._failure(effect, Role.EFFECT, position, record, effect.severity)

    def _failure(self, named: RowFailure, role: Role, position: int, record: Record, severity: Rating | None) -> None:
        collected = self._collected.get(named.id)
        if collected is None:
            self._collected[named.id] = _CollectedFailure(named, {role: record}, [position], severity)
            return
        collected.records.setdefault(role, record)
        if severity != collected.severity:
            collected.severity = _worse(collected.severity, severity)
        if collected.positions[-1] != position:
            collected.positions.append(position)

    def _chain(self, row: Analysis, fields: Mapping[str, str]) -> None:
        tiers = [[cause] for cause in row.causes] + ([[row.mode]] if row.mode else []) + row.effects
        causes = len(row.causes)
        for depth, (lower, upper) in enumerate(pairwise(tiers), 1):
            typed = fields.get(_CONDITIONS.get(depth - causes, ""), "")
            condition = typed if typed and not is_placeholder(typed) else ""
            rated = row.ratings[1:] if depth == causes else (None, None)
            for source in lower:
                for target in upper:
                    if source.id != target.id:
                        self._leads_to(source.id, target.id, (target.severity, *rated), condition)

    def _leads_to(self, source: str, target: str, ratings: tuple[Rating | None, ...], condition: str) -> None:
        """Rows that repeat a chain may rate it differently. The edge has the worst; the rows keep their own."""
        known = self.edges.get(name := (EdgeKind.LEADS_TO, source, target))
        if known:
            if known[3:] == (*ratings, "") and not condition:
                return  # A mode and its effect repeat on the row of each cause.
            ratings = tuple(map(_worse, ratings, (known.severity, known.occurrence, known.detection)))
            # If any row needs no second failure, none is needed.
            condition = (
                " or ".join(sorted({*known.condition.split(" or "), condition}))
                if known.condition and condition
                else ""
            )
        self.edges[name] = Edge._make((*name, *ratings, condition))

    def _functions(self, fields: Mapping[str, str], row: Analysis) -> str:
        """Add the row's function and those above and below it. Return its id, or the place's id if there is none."""
        if "function" not in fields:
            return row.place.id
        function = self.function(fields["function"], row.place.id)
        if "higher_function" in fields:
            path = item_path(fields)
            above = path if self.document.kind is Kind.PROCESS else path[:-1]
            higher = self.outline.item_at(fields, "higher_path")
            higher = higher or self.outline.item(above, inside="higher_item" not in fields)
            self.edge(EdgeKind.SUPPORTS, function, self.function(fields["higher_function"], higher.id))
        if "lower_function" in fields:
            lower = row.cause.place if row.cause else row.place
            self.edge(EdgeKind.SUPPORTS, self.function(fields["lower_function"], lower.id), function)
        return function

    def _action(self, fields: Mapping[str, str], position: int, failure: RowFailure) -> None:
        text, taken = action_of(fields), fields.get("action_taken", "")
        if is_placeholder(text) and is_placeholder(taken):
            return
        owner, date = owner_of(fields), find_date(target_date_text(fields))
        due = (date and date.iso(self.document.header.get("date_order", ""))) or ""
        id_ = self.id("a", failure.id, text, taken, owner, due)
        revised = ratings_of(fields, "revised_")
        action = Action(id_, self.document.id, text, owner, due, fields.get("status", ""), taken, *revised, position)
        self.nodes.setdefault(id_, action)
        self.edge(EdgeKind.ADDRESSES, id_, failure.id)

    def finish(self) -> Graph:
        roles: dict[str, set[str]] = defaultdict(set)
        for id_, collected in self._collected.items():
            _, text, place, _ = collected.named
            roles[place.id].update(collected.records)
            sheets, rows, _, _ = map(list, zip(*collected.records.values(), strict=True))
            details = (
                text,
                place.id,
                place.text,
                list(collected.records),
                sheets,
                rows,
                collected.positions,
                collected.severity,
            )
            self.nodes[id_] = Failure._make((id_, self.document.id, *details))
        mentions = self.outline.mentions
        for id_ in roles.keys() & mentions.keys():
            mentions[id_] = mentions[id_]._replace(roles=sorted(roles[id_]))
        return self.graph()
