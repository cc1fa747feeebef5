"""Commands for a document's history."""

from collections.abc import Sequence
from itertools import groupby
from typing import Annotated

import typer

from fmeagraph import Diff, Edited, Impact, Revision
from fmeagraph.cli.app import Db, Json, OneDocument, Why, command, opened, report
from fmeagraph.cli.output.printing import count, flat, say, sheet_of, source, styled, table
from fmeagraph.cli.reuse import print_cells, print_change
from fmeagraph.model.locations import row_name

PANEL = "History"

_SHOWN = 20


def _print_changes(diff: Diff, most: int | None = None) -> None:
    if diff.header:
        say(styled("changed header", "cyan"))
        print_cells(diff.header)
    for change in diff.rows[:most]:
        print_change(change)
    if most and diff.rows[most:]:
        say(f"... and {len(diff.rows) - most:,} more rows.")


def print_edited(edited: Edited) -> None:
    """What an edit changed, and where the document now stands."""
    changes, document = edited.changes, edited.document
    _print_changes(changes, _SHOWN)
    same = changes.before == changes.after
    say(flat(f"{'Nothing changed. ' * same}{document.name} is {'still ' * same}at revision {document.revision}."))


def _print_history(revisions: Sequence[Revision]) -> None:
    rows = [
        (
            e.number,
            e.when[:16].replace("T", " "),
            e.who,
            e.why,
            e.released_by and f"{e.released_by}, {(e.released_on or '')[:10]}",
        )
        for e in revisions
    ]
    table(["Rev.", "When (UTC)", "Who", "Why", "Released"], rows)


@command("history", PANEL)
def history(document: OneDocument, db: Db = None, as_json: Json = False) -> None:
    """List a document's imports and edits: who, when and why."""
    with opened(db) as repo:
        report(repo.history(document), as_json, _print_history)


@command("diff", PANEL)
def diff(
    document: OneDocument,
    before: Annotated[int | None, typer.Argument(help="A revision. Default: the one before the last.")] = None,
    after: Annotated[int | None, typer.Argument(help="A later revision. Default: the last.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Show the rows that were added, removed, re-rated or changed between two revisions."""
    with opened(db) as repo:
        report(repo.diff(document, before, after), as_json, _print_diff)


def _print_diff(diff: Diff) -> None:
    _print_changes(diff)
    say(f"{count(len(diff.rows), 'row differs', 'rows differ')} from revision {diff.before} to {diff.after}.")


@command("restore", PANEL)
def restore(
    document: OneDocument,
    revision: Annotated[int, typer.Argument(help="A number from `history`.")],
    why: Why = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Bring an earlier revision back, as a new one."""
    with opened(db) as repo:
        report(repo.restore(document, revision, why=why), as_json, print_edited)


@command("release", PANEL)
def release(
    document: OneDocument,
    revision: Annotated[int | None, typer.Argument(help="Default: the last.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Mark a revision as released."""
    with opened(db) as repo:
        report(repo.release(document, revision), as_json, lambda each: _print_history([each]))


@command("impact", PANEL)
def impact(
    document: OneDocument,
    since: Annotated[int | None, typer.Option(metavar="REVISION", help="Default: the one before the last.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Show which other FMEAs, links and control plan lines a change touches."""
    with opened(db) as repo:
        report(repo.impact(document, since), as_json, _print_impact)


def _print_impact(impact: Impact) -> None:
    _print_changes(impact.changes, _SHOWN)
    for file, group in groupby(
        sorted(impact.failures, key=lambda each: sheet_of(each.failure)), lambda each: sheet_of(each.failure)
    ):
        say(f"\n{styled(file, 'bold')}")
        for each in group:
            moved = (
                styled(f"reaches S {each.after or '-'}, was {each.before or '-'}", "red")
                if each.before != each.after
                else ""
            )
            notes = [
                "no longer linked" * (each.relation == "unlinked"),
                f"rated S {each.rated}" * bool(each.rated),
                moved,
            ]
            say(
                f"  row {each.failure.row}: {flat(each.failure.text)}  "
                f"({', '.join(filter(None, notes)) or each.relation})"
            )
    say(f"\n{styled('Links', 'bold')}" if impact.links else "")
    for link in impact.links:
        say(
            f"  {link.id}  {link.status}: {flat(link.lower.text)}  "
            + styled(f"({source(link.lower)} to {source(link.upper)})", "dim")
        )
    say(f"\n{styled('Control plan lines', 'bold')}" if impact.plan_lines else "")
    for line in impact.plan_lines:
        say("  " + flat(f"{row_name(line.file or '', line.sheet, line.row)}: {line.text}; {line.why}"))
    say(f"\nIt touches {count(len(impact.documents), 'other document')}.")
