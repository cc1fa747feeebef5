"""Lists, compares and releases a document's revisions, and reports the impact of their changes."""

from dataclasses import replace

from fmeagraph.coverage.check import CoverageCheck
from fmeagraph.graph.building.documents import document_graph
from fmeagraph.model.chains import is_draft
from fmeagraph.model.clock import now
from fmeagraph.model.documents import Content, Document
from fmeagraph.model.errors import BadInput
from fmeagraph.model.results import CellChange, Diff, Impact, Revision
from fmeagraph.revisions.diff import Difference, cells_of, described_change, differences
from fmeagraph.revisions.impact import ImpactAnalysis
from fmeagraph.revisions.saving import content_at
from fmeagraph.store import Store

__all__ = ["diff", "history", "impact", "release"]


def history(store: Store, document: Document) -> list[Revision]:
    """List a document's revisions, oldest first."""
    return [
        Revision(
            each.document,
            each.number,
            each.when,
            each.who,
            each.why,
            each.released_by or None,
            each.released_on or None,
        )
        for each in store.revisions(document.id)
    ]


def release(store: Store, document: Document, number: int | None, who: str) -> Revision:
    """Mark a revision as released. The mark is permanent. Like every revision, a released one cannot be changed."""
    number = document.revision if number is None else number
    if drafts := sum(is_draft(each.fields) for each in content_at(store, document, number).records):
        raise BadInput(f"Revision {number} of {document.name} has {drafts} draft rows. Complete or remove them first.")
    revision = store.revisions(document.id)[number - 1]
    if not revision.released_by:
        store.put_revision(
            revision._replace(released_by=who, released_on=now()), store.revision_content(document.id, number)
        )
    return history(store, document)[number - 1]


def _compare(
    store: Store, document: Document, before: int | None, after: int | None
) -> tuple[Diff, Content, list[Difference]]:
    """Return the diff of two revisions, the older revision's content, and the row differences."""
    after = document.revision if after is None else after
    if before is None and after == 1:
        raise BadInput(f"{document.name} has no revision before its first, so there is nothing to compare.")
    before = after - 1 if before is None else before
    old, new = content_at(store, document, before), content_at(store, document, after)
    found = differences(*([cells_of(each) for each in content.records] for content in (old, new)))
    old_header, new_header = (
        {"kind": each.kind, "scale": each.scale, **each.header_extra, **each.header} for each in (old, new)
    )
    header = [
        CellChange(name, old_header.get(name), new_header.get(name))
        for name in old_header | new_header
        if old_header.get(name) != new_header.get(name)
    ]
    rows = [described_change(each, old.records, new.records) for each in found]
    return Diff(document.id, before, after, tuple(header), tuple(rows)), old, found


def diff(store: Store, document: Document, before: int | None, after: int | None) -> Diff:
    """Compare two revisions. By default, compare the current revision with the one before it."""
    return _compare(store, document, before, after)[0]


def impact(store: Store, document: Document, since: int | None, check: CoverageCheck) -> Impact:
    """Return what is affected by the changes made since a revision."""
    changes, old, found = _compare(store, document, since, None)
    earlier = document_graph(replace(document, kind=old.kind, header=old.header), old.records)
    analysis = ImpactAnalysis(store, document, earlier, found)
    failures, links, lines = analysis.failures(), analysis.links(), analysis.plan_lines(check)
    touched = [each.failure.document for each in failures] + [end.document for e in links for end in (e.lower, e.upper)]
    others = dict.fromkeys(
        each for each in (*touched, *(line.document for line in lines)) if each and each != document.id
    )
    return Impact(changes, tuple(others), tuple(failures), tuple(links), tuple(lines))
