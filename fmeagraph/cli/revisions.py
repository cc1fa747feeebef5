"""Commands that list, compare, restore and release a document's revisions, and show the impact of changes."""

from collections.abc import Sequence
from itertools import groupby
from typing import Annotated

import typer

from fmeagraph import Affected, Diff, Edited, Impact, Revision
from fmeagraph.cli.app import Db, Json, OneDocument, Why, command, open_repository, print_result
from fmeagraph.cli.output.printing import count, echo, one_line, sheet_of, source, styled, table
from fmeagraph.cli.reuse import print_cells, print_change
from fmeagraph.model.locations import row_name
from fmeagraph.model.statuses import ImpactRelation

PANEL = "History"

_CHANGES_SHOWN = 20


def _print_changes(diff: Diff, limit: int | None = None) -> None:
    if diff.header:
        echo(styled("changed title block", "cyan"))
        print_cells(diff.header)
    for change in diff.rows[:limit]:
        print_change(change)
    if limit and diff.rows[limit:]:
        echo(f"... and {len(diff.rows) - limit:,} more rows.")


def print_edited(edited: Edited) -> None:
    """Print what an edit changed, and the document's current revision."""
    changes, document = edited.changes, edited.document
    _print_changes(changes, _CHANGES_SHOWN)
    if changes.before == changes.after:
        echo(one_line(f"Nothing changed. {document.name} is still at revision {document.revision}."))
    else:
        echo(one_line(f"{document.name} is at revision {document.revision}."))


def _print_history(revisions: Sequence[Revision]) -> None:
    rows = [
        (
            e.number,
            e.when[:16].replace("T", " "),
            e.who,
            e.why,
            f"{e.released_by}, {(e.released_on or '')[:10]}" if e.released_by else "",
        )
        for e in revisions
    ]
    table(["Rev.", "When (UTC)", "Who", "Why", "Released"], rows)


@command("history", PANEL)
def history(document: OneDocument, db: Db = None, as_json: Json = False) -> None:
    """List a document's imports and edits: who, when and why."""
    with open_repository(db) as repo:
        print_result(repo.history(document), as_json, _print_history)


@command("diff", PANEL)
def diff(
    document: OneDocument,
    before: Annotated[
        int | None, typer.Argument(help="The earlier revision. Default: the one before the latest.")
    ] = None,
    after: Annotated[int | None, typer.Argument(help="The later revision. Default: the latest.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Show the rows that were added, removed, re-rated or changed between two revisions."""
    with open_repository(db) as repo:
        print_result(repo.diff(document, before, after), as_json, _print_diff)


def _print_diff(diff: Diff) -> None:
    _print_changes(diff)
    echo(f"{count(len(diff.rows), 'row differs', 'rows differ')} from revision {diff.before} to {diff.after}.")


@command("restore", PANEL)
def restore(
    document: OneDocument,
    revision: Annotated[int, typer.Argument(help="A revision number, from `fmeagraph history`.")],
    why: Why = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Restore an earlier revision. It is saved as a new revision."""
    with open_repository(db) as repo:
        print_result(repo.restore(document, revision, why=why), as_json, print_edited)


@command("release", PANEL)
def release(
    document: OneDocument,
    revision: Annotated[int | None, typer.Argument(help="The revision number. Default: the latest.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Mark a revision as released."""
    with open_repository(db) as repo:
        print_result(repo.release(document, revision), as_json, lambda each: _print_history([each]))


@command("impact", PANEL)
def impact(
    document: OneDocument,
    since: Annotated[
        int | None,
        typer.Option(metavar="REVISION", help="Compare with this revision. Default: the one before the latest."),
    ] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Show which other FMEAs, links and control plan lines a change affects."""
    with open_repository(db) as repo:
        print_result(repo.impact(document, since), as_json, _print_impact)


def _print_impact(impact: Impact) -> None:
    _print_changes(impact.changes, _CHANGES_SHOWN)
    failures = sorted(impact.failures, key=lambda each: sheet_of(each.failure))
    for sheet, group in groupby(failures, lambda each: sheet_of(each.failure)):
        echo(f"\n{styled(sheet, 'bold')}")
        for each in group:
            _print_affected(each)
    echo(f"\n{styled('Links', 'bold')}" if impact.links else "")
    for link in impact.links:
        sources = styled(f"({source(link.lower)} to {source(link.upper)})", "dim")
        echo(f"  {link.id}  {link.status}: {one_line(link.lower.text)}  {sources}")
    echo(f"\n{styled('Control plan lines', 'bold')}" if impact.plan_lines else "")
    for line in impact.plan_lines:
        echo("  " + one_line(f"{row_name(line.file or '', line.sheet, line.row)}: {line.text}; {line.why}"))
    echo(f"\nThe change affects {count(len(impact.documents), 'other document')}.")


def _print_affected(affected: Affected) -> None:
    notes = []
    if affected.relation == ImpactRelation.UNLINKED:
        notes.append("no longer linked")
    if affected.rated:
        notes.append(f"rated S {affected.rated}")
    if affected.before != affected.after:
        notes.append(styled(f"reaches S {affected.after or '-'}, was {affected.before or '-'}", "red"))
    echo(f"  row {affected.failure.row}: {one_line(affected.failure.text)}  ({', '.join(notes) or affected.relation})")
