"""Finds the other FMEAs, links and control plan lines that are affected by a change to one document."""

from collections.abc import Collection, Iterator, Sequence

from fmeagraph.coverage.check import CoverageCheck
from fmeagraph.graph.net import Net
from fmeagraph.graph.refs import Refs
from fmeagraph.linking.link_counts import SCORED_PAIRS
from fmeagraph.linking.links import describe_links
from fmeagraph.model.documents import Document
from fmeagraph.model.graph import Failure, Graph, Role
from fmeagraph.model.identity import key
from fmeagraph.model.links import Status
from fmeagraph.model.locations import row_name
from fmeagraph.model.results import Affected, Evidence, FailureLink
from fmeagraph.model.statuses import EvidenceSource, ImpactRelation
from fmeagraph.revisions.diff import Difference
from fmeagraph.store import Store

__all__ = ["ImpactAnalysis"]


class ImpactAnalysis:
    """The impact of changes to a document. ``earlier`` is the document's graph before the changes."""

    def __init__(self, store: Store, document: Document, earlier: Graph, changes: Sequence[Difference]) -> None:
        self._store, self._document, self._earlier = store, document, earlier
        self._changed_rows = {each.new for each in changes if each.new is not None}
        old_rows = {each.old for each in changes}
        current = store.nodes_of(Failure, [document.id])
        changed_now = [each for each in current if not self._changed_rows.isdisjoint(each.positions)]
        changed_before = [
            node for node in earlier.nodes if isinstance(node, Failure) and not old_rows.isdisjoint(node.positions)
        ]
        self._changed_failures = {each.id for each in changed_now} | {each.id for each in changed_before}
        current_ids = {each.id for each in current}
        self._removed_failures = [each for each in changed_before if each.id not in current_ids]
        self._below = Net(store, self._changed_failures, down=True)

    def _unlinked_failures(self) -> dict[str, str]:
        """Find failures in related FMEAs that have the wording of a removed or reworded failure.

        Return the id of that old failure for each one.
        """
        removed = {key(each.text): each.id for each in self._removed_failures}
        found = [node for node in self._store.nodes_worded(removed) if isinstance(node, Failure)]
        own = self._document.id
        related = self._store.entries(
            SCORED_PAIRS, [name for f in found for name in (f"{f.document} {own}", f"{own} {f.document}")]
        )
        others = {document for name in related for document in name.split(" ")} - {own}
        return {each.id: removed[key(each.text)] for each in found if each.document in others}

    def failures(self) -> list[Affected]:
        """Return the modes in other FMEAs that lead to a changed row or result from it.

        Modes with a changed propagated severity come first.
        """
        store, own = self._store, self._document.id
        unlinked = self._unlinked_failures()
        above = Net(store, self._changed_failures)
        lower = {*self._below.order, *Net(store, unlinked, down=True).order}
        reached = {*lower, *above.order, *Net(store, unlinked).order}
        net = Net(store, reached)
        lost_links = [
            (id_, old)
            for id_, old in unlinked.items()
            if store.entries(SCORED_PAIRS, [f"{net.failures[id_].document} {own}"])
        ]
        now, was = (
            net.propagated_severities(),
            Net(store, reached, earlier=(own, self._earlier, lost_links)).propagated_severities(),
        )
        refs = Refs(store, (each.document for each in net.failures.values()))

        def relation_of(id_: str) -> ImpactRelation:
            if id_ in unlinked:
                return ImpactRelation.UNLINKED
            return ImpactRelation.BELOW if id_ in lower else ImpactRelation.ABOVE

        found = [
            Affected(
                refs.of(failure),
                relation_of(id_).value,
                failure.severity,
                was.get(id_),
                now.get(id_),
            )
            for id_ in reached
            if (failure := net.failures.get(id_))
            and failure.document != own
            and (Role.MODE in failure.roles or id_ in unlinked)
        ]
        return sorted(
            found, key=lambda e: (e.before == e.after, -(e.after or 0), e.failure.file, e.failure.row, e.failure.id)
        )

    def links(self) -> list[FailureLink]:
        """Return the links of the changed rows, suspect ones first."""
        links = [
            each
            for each in self._store.links_at(self._changed_failures)
            if each.status in (Status.LINKED, Status.SUSPECT)
        ]
        return describe_links(self._store, sorted(links, key=lambda each: (each.status != Status.SUSPECT, each.id)))

    def plan_lines(self, check: CoverageCheck) -> list[Evidence]:
        """Return the control plan lines that control a changed row, or a failure that leads to one."""
        lines = {
            (each.document, each.sheet, each.row): each for each in self._plan_lines(check, set(self._below.order))
        }
        return sorted(lines.values(), key=lambda each: (each.file or "", each.row or 0))

    def _plan_lines(self, check: CoverageCheck, failures: Collection[str]) -> Iterator[Evidence]:
        changed = list(self._store.records(self._document.id, self._changed_rows).values())
        places = {record[:2] for record in changed}
        for row in check.sources.rows:
            if row.mode in failures and (row.document.id != self._document.id or row.record[:2] in places):
                for line in check.lines_for(row):
                    why = f"it controls {row_name(row.document.file, row.record.sheet, row.record.row)}"
                    yield Evidence(
                        "control_plan",
                        line.node.text,
                        why,
                        True,
                        line.document.id,
                        line.document.file,
                        *line.record[:2],
                    )
        for designed in check.sources.designed:
            if any(document.id == self._document.id and record in changed for document, record in designed.sources):
                yield from (
                    each
                    for each in check.coverage_of(designed).evidence
                    if each.source == EvidenceSource.CONTROL_PLAN.value and each.row
                )
