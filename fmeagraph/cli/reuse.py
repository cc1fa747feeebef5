"""Commands that suggest content from similar FMEAs, and update copies from their sources."""

from collections.abc import Sequence
from itertools import groupby
from typing import Annotated

import typer

from fmeagraph import CellChange, Change, Repository, Suggestion, Update
from fmeagraph.cli.app import Db, Json, OneDocument, app, command, open_repository, print_result
from fmeagraph.cli.lessons import PANEL
from fmeagraph.cli.output.printing import count, echo, one_line, ratings, source, styled
from fmeagraph.model.graph import Role
from fmeagraph.model.statuses import ChangeType

update = typer.Typer(help="Apply or decline source changes in a copy.", no_args_is_help=True)
app.add_typer(update, name="update", rich_help_panel=PANEL)

Ids = Annotated[list[str], typer.Argument(metavar="ID...", help="The changes' ids, from `fmeagraph updates`.")]

_SOURCES_SHOWN = 3
_COLOURS: dict[str, str] = {
    ChangeType.ADDED: "green",
    ChangeType.REMOVED: "red",
    ChangeType.RERATED: "yellow",
    ChangeType.CHANGED: "cyan",
}


@command("suggest", PANEL)
def suggest(
    document: OneDocument,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Suggest modes, causes, controls and lessons that similar items have but this FMEA does not."""
    with open_repository(db) as repo:
        print_result(repo.suggest(document), as_json, _print_suggestions)


def _print_suggestions(found: Sequence[Suggestion]) -> None:
    for item, suggestions in groupby(found, lambda each: each.item):
        echo(styled(item, "bold"))
        for each in suggestions:
            _print_suggestion(each)
        echo()
    if found:
        echo(f"{count(len(found), 'suggestion')}.")
    else:
        echo("No suggestions: similar items and steps have nothing that is missing from this FMEA.")


def _print_suggestion(suggestion: Suggestion) -> None:
    under = " " + styled(f'for "{suggestion.under}"', "dim") if suggestion.under else ""
    echo(f"  {suggestion.type.capitalize() + ':':9}{one_line(suggestion.text)}{under}")
    indent = " " * 11
    if suggestion.cause:
        echo(indent + one_line(f"Cause: {suggestion.cause}"))
    if suggestion.done not in (None, suggestion.text):
        echo(indent + one_line(f"Done: {suggestion.done}"))
    before = ratings(suggestion.severity, suggestion.occurrence, suggestion.detection)
    if after := ratings(suggestion.revised_severity, suggestion.revised_occurrence, suggestion.revised_detection):
        echo(indent + one_line(f"{before} before; {after} after"))
    elif before and suggestion.type in (Role.MODE, Role.CAUSE):
        echo(indent + before)
    sources = (suggestion.source, *suggestion.also)[:_SOURCES_SHOWN]
    echo(indent + styled(f"From {'; '.join(map(source, sources))}", "dim"))


def print_change(change: Change, prefix: str = "") -> None:
    """Print a changed row, with each cell that differs."""
    what = " / ".join(filter(None, (change.item, change.text, change.cause)))
    echo(f"{prefix}{styled(f'{change.type} row {change.row}', _COLOURS[change.type])}: {one_line(what)}")
    if change.type in (ChangeType.RERATED, ChangeType.CHANGED):
        print_cells(change.cells)


def print_cells(cells: Sequence[CellChange]) -> None:
    """Print each cell's old and new value."""
    for cell in cells:
        echo(
            "    " + one_line(f"{cell.name.replace('_', ' ')}: {cell.before or '(empty)'} -> {cell.after or '(empty)'}")
        )


def _print_updates(repo: Repository, updates: Sequence[Update]) -> None:
    names = {each.id: each.name for each in repo.documents()}
    for (copy, origin), group in groupby(updates, lambda each: (each.document, each.source)):
        changes = list(group)
        echo(f"{styled(names[copy], 'bold')} is missing {count(len(changes), 'change')} from {one_line(names[origin])}")
        for each in changes:
            print_change(each, f"  {each.id}  ")
            if each.conflict:
                echo("    " + styled(f"Note: {each.conflict}.", "yellow"))
    echo(
        "\nTo apply: fmeagraph update take ID... To decline: fmeagraph update decline ID..."
        if updates
        else "All copies are up to date."
    )


@command("updates", PANEL)
def updates(
    document: Annotated[
        str | None, typer.Argument(help="A copy, or the source of a copy. Default: all documents.")
    ] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """List source changes not yet applied to copies."""
    with open_repository(db) as repo:
        print_result(repo.updates(document), as_json, lambda found: _print_updates(repo, found))


@command("take", None, update)
def take(ids: Ids, db: Db = None, as_json: Json = False) -> None:
    """Apply these source changes to the copy."""
    with open_repository(db) as repo:
        print_result(repo.take_updates(ids), as_json, lambda done: echo(f"Applied {count(len(done), 'change')}."))


@command("decline", None, update)
def decline(ids: Ids, db: Db = None, as_json: Json = False) -> None:
    """Keep the copy unchanged. These changes will not be offered again."""
    with open_repository(db) as repo:
        print_result(repo.decline_updates(ids), as_json, lambda done: echo(f"Declined {count(len(done), 'change')}."))
