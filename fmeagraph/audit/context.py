"""The document under audit, and the repository around it. Each part is worked out when a rule first asks for it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from fmeagraph.coverage.check import CoverageCheck
from fmeagraph.graph.net import Net
from fmeagraph.graph.rows import rows_from
from fmeagraph.linking.decisions import load_decisions
from fmeagraph.model.chains import is_draft
from fmeagraph.model.documents import Document, Kind, Record
from fmeagraph.model.graph import Failure
from fmeagraph.model.links import Link, Status
from fmeagraph.model.ratings import Rating
from fmeagraph.model.results import Action, Ref, Row
from fmeagraph.risk.actions import actions_in
from fmeagraph.risk.ranking import chains_in
from fmeagraph.store import Store
from fmeagraph.text.class_symbols import Symbols
from fmeagraph.text.senses import Senses

if TYPE_CHECKING:
    from fmeagraph.reuse.suggestions import Reuse
    from fmeagraph.text.term_similarity import Likeness

__all__ = ["Subject", "Surroundings"]


class Surroundings:
    """What the audits of all documents share."""

    def __init__(self, store: Store, senses: Senses, symbols: Symbols) -> None:
        self.store, self.senses, self.symbols = store, senses, symbols
        self.documents = {each.id: each for each in store.documents()}

    @cached_property
    def coverage(self) -> CoverageCheck:
        return CoverageCheck(self.store, self.senses, self.symbols)

    @cached_property
    def likeness(self) -> Likeness:
        from fmeagraph.text.term_similarity import Likeness

        return Likeness(self.senses)

    @cached_property
    def reuse(self) -> Reuse:
        from fmeagraph.reuse.suggestions import Reuse

        return Reuse(self.store, self.likeness)

    @cached_property
    def has_lessons(self) -> bool:
        return any(each.kind is Kind.LESSONS for each in self.documents.values())

    @cached_property
    def suspect(self) -> list[Link]:
        """A suspect link may have lost an end, so these are sought among the links that people have decided."""
        return [each for each in self.store.links(load_decisions(self.store)) if each.status == Status.SUSPECT]

    def failures_of(self, item: str) -> list[Failure]:
        """The failures that any FMEA places on an item or its parts."""
        structure = self.coverage.structure
        mentions = [m for each in (item, *structure.below(item)) for m in structure.mentions_of[each] if m.roles]
        places = {each.id for each in mentions}
        return [each for each in self.store.nodes_of(Failure, {m.document for m in mentions}) if each.place in places]


class Subject:
    """One document. Its draft rows are not audited."""

    def __init__(self, around: Surroundings, document: Document) -> None:
        self.around, self.store, self.document = around, around.store, document

    @cached_property
    def all_records(self) -> dict[int, Record]:
        return self.store.records(self.document.id)

    @cached_property
    def records(self) -> list[Record]:
        return [each for each in self.all_records.values() if each.fields and not is_draft(each.fields)]

    @cached_property
    def used(self) -> set[str]:
        """The meanings of the columns that the document has."""
        return {name for each in self.records for name in each.fields} | set(self.document.headings)

    @cached_property
    def rows(self) -> list[Row]:
        return [row for row in rows_from(self.document, self.all_records.values()) if not row.draft]

    @cached_property
    def chains(self) -> list[list[Row]]:
        return chains_in(self.rows)

    @cached_property
    def modes(self) -> Mapping[str, list[Row]]:
        """Each mode's rows, by its id."""
        modes = defaultdict(list)
        for row in self.rows:
            if row.ids.mode:
                modes[row.ids.mode].append(row)
        return modes

    @cached_property
    def actions(self) -> list[tuple[Row, Action]]:
        return list(actions_in(self.document, self.rows))

    @cached_property
    def failures(self) -> dict[str, Failure]:
        return {each.id: each for each in self.store.nodes_of(Failure, [self.document.id])}

    @cached_property
    def links(self) -> list[Link]:
        return self.store.links_at(self.failures)

    @cached_property
    def net(self) -> Net:
        """All that its modes lead to."""
        return Net(self.store, self.modes)

    @cached_property
    def ends(self) -> set[str]:
        """The net's ends that are rated on this FMEA's scale."""
        documents, failures = self.around.documents, self.net.failures
        return {end for end in self.net.ends if documents[failures[end].document].scale == self.document.scale}

    @cached_property
    def reaches(self) -> Mapping[str, Rating | None]:
        """Each mode's propagated severity, from those ends."""
        return self.net.reaches(lambda end: end.id in self.ends)

    @property
    def itself(self) -> Ref:
        """A ref to the document. Its row is 0."""
        document = self.document
        return Ref(
            document.id,
            document.name,
            "document",
            document.header.get("subject", ""),
            document.id,
            document.file,
            document.sheets[0],
            0,
        )

    def ref(self, id_: str, text: str, role: str, item: str, record: Record) -> Ref:
        """A ref to something other than a failure."""
        return Ref(id_, text, role, item, self.document.id, self.document.file, record.sheet, record.row)
