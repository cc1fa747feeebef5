"""Gives audit rules the data that they need. Each part is computed when a rule first uses it."""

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
from fmeagraph.model.documents import Document, Record
from fmeagraph.model.graph import Failure
from fmeagraph.model.links import Link, Status
from fmeagraph.model.ratings import Rating
from fmeagraph.model.registry import Kind
from fmeagraph.model.results import Action, Ref, Row
from fmeagraph.risk.actions import actions_in
from fmeagraph.risk.ranking import chains_in
from fmeagraph.store import Store
from fmeagraph.text.class_symbols import Symbols
from fmeagraph.text.failure_meaning import SenseReader

if TYPE_CHECKING:
    from fmeagraph.reuse.suggestions import Suggester
    from fmeagraph.text.term_similarity import TermSimilarity

__all__ = ["AuditContext", "AuditedDocument"]


class AuditContext:
    """Repository data that is shared by the audits of all documents."""

    def __init__(self, store: Store, senses: SenseReader, symbols: Symbols) -> None:
        self.store, self.senses, self.symbols = store, senses, symbols
        self.documents = {each.id: each for each in store.documents()}

    @cached_property
    def coverage(self) -> CoverageCheck:
        return CoverageCheck(self.store, self.senses, self.symbols)

    @cached_property
    def term_similarity(self) -> TermSimilarity:
        from fmeagraph.text.term_similarity import TermSimilarity

        return TermSimilarity(self.senses)

    @cached_property
    def suggester(self) -> Suggester:
        from fmeagraph.reuse.suggestions import Suggester

        return Suggester(self.store, self.term_similarity)

    @cached_property
    def has_lessons(self) -> bool:
        return any(each.kind is Kind.LESSONS for each in self.documents.values())

    @cached_property
    def suspect_links(self) -> list[Link]:
        """Return the suspect links. They are found through the review decisions, because an end may no longer exist."""
        return [each for each in self.store.links(load_decisions(self.store)) if each.status == Status.SUSPECT]

    def failures_of(self, item: str) -> list[Failure]:
        """Return the failures of an item and its parts, from every FMEA."""
        structure = self.coverage.structure
        mentions = [m for each in (item, *structure.below(item)) for m in structure.mentions_of[each] if m.roles]
        places = {each.id for each in mentions}
        return [each for each in self.store.nodes_of(Failure, {m.document for m in mentions}) if each.place in places]


class AuditedDocument:
    """The document that is being audited. Its draft rows are skipped."""

    def __init__(self, context: AuditContext, document: Document) -> None:
        self.context, self.store, self.document = context, context.store, document

    @cached_property
    def all_records(self) -> dict[int, Record]:
        return self.store.records(self.document.id)

    @cached_property
    def records(self) -> list[Record]:
        return [each for each in self.all_records.values() if each.fields and not is_draft(each.fields)]

    @cached_property
    def used_fields(self) -> set[str]:
        """Return the fields that the document has columns for."""
        return {name for each in self.records for name in each.fields} | set(self.document.headings)

    @cached_property
    def rows(self) -> list[Row]:
        return [row for row in rows_from(self.document, self.all_records.values()) if not row.draft]

    @cached_property
    def chains(self) -> list[list[Row]]:
        return chains_in(self.rows)

    @cached_property
    def modes(self) -> Mapping[str, list[Row]]:
        """Return each mode's rows, by mode id."""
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
        """Return the failure net that the document's modes lead to."""
        return Net(self.store, self.modes)

    @cached_property
    def ends(self) -> set[str]:
        """Return the ids of the end effects that are rated on this FMEA's scale."""
        documents, failures = self.context.documents, self.net.failures
        return {end for end in self.net.ends if documents[failures[end].document].scale == self.document.scale}

    @cached_property
    def propagated_severities(self) -> Mapping[str, Rating | None]:
        """Return each mode's propagated severity, counting only ``ends``."""
        return self.net.propagated_severities(lambda end: end.id in self.ends)

    @property
    def document_ref(self) -> Ref:
        """Return a reference to the whole document. Its row is 0."""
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
        """Return a reference to something that is not a failure, such as a step or a function."""
        return Ref(id_, text, role, item, self.document.id, self.document.file, record.sheet, record.row)
