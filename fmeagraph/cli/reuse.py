"""Commands that reuse other FMEAs."""

from collections.abc import Sequence
from itertools import groupby
from typing import Annotated

import typer

from fmeagraph import CellChange, Change, Repository, Suggestion, Update
from fmeagraph.cli.app import Db, Json, OneDocument, app, command, opened, report
from fmeagraph.cli.lessons import PANEL
from fmeagraph.cli.output.printing import count, flat, ratings, say, source, styled

update = typer.Typer(help="Take or decline a source's changes.", no_args_is_help=True)
app.add_typer(update, name="update", rich_help_panel=PANEL)

Ids = Annotated[list[str], typer.Argument(metavar="ID...", help="Ids from `updates`.")]

_COLOURS = {"added": "green", "removed": "red", "re-rated": "yellow", "changed": "cyan"}


@command("suggest", PANEL)
def suggest(
    document: OneDocument,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """List the modes, causes, controls and lessons that similar items have, and this FMEA lacks."""
    with opened(db) as repo:
        report(repo.suggest(document), as_json, _print_suggestions)


def _print_suggestions(found: Sequence[Suggestion]) -> None:
    for item, own in groupby(found, lambda each: each.item):
        say(styled(item, "bold"))
        for each in own:
            under = styled(f'  for "{each.under}"', "dim") if each.under else ""
            say(f"  {each.type.capitalize() + ':':9}{flat(each.text)}{' ' * bool(under)}{under}")
            before = ratings(each.severity, each.occurrence, each.detection)
            after = ratings(each.revised_severity, each.revised_occurrence, each.revised_detection)
            lines = [
                f"Cause: {each.cause}" * bool(each.cause),
                f"Done: {each.done}" * (each.done not in (None, each.text)),
                f"{before} before; {after} after" if after else before * (each.type in ("mode", "cause")),
            ]
            for line in filter(None, lines):
                say(" " * 11 + flat(line))
            say(" " * 11 + styled(f"From {'; '.join(map(source, (each.source, *each.also[:2])))}", "dim"))
        say()
    say(
        count(len(found), "suggestion") + "." if found else "No similar item or step has anything that this FMEA lacks."
    )


def print_change(change: Change, prefix: str = "") -> None:
    """A changed row, with each cell that differs."""
    what = " / ".join(filter(None, (change.item, change.text, change.cause)))
    say(f"{prefix}{styled(f'{change.type} row {change.row}', _COLOURS[change.type])}: {flat(what)}")
    print_cells(change.cells if change.type in ("re-rated", "changed") else ())


def print_cells(cells: Sequence[CellChange]) -> None:
    """Each cell, before and after."""
    for cell in cells:
        say("    " + flat(f"{cell.name.replace('_', ' ')}: {cell.before or '(empty)'} -> {cell.after or '(empty)'}"))


def _print_updates(repo: Repository, updates: Sequence[Update]) -> None:
    names = {each.id: each.name for each in repo.documents()}
    for (copy, origin), group in groupby(updates, lambda each: (each.document, each.source)):
        own = list(group)
        say(f"{styled(names[copy], 'bold')} is {count(len(own), 'change')} behind {flat(names[origin])}")
        for each in own:
            print_change(each, f"  {each.id}  ")
            if each.conflict:
                say("    " + styled(f"Note: {each.conflict}.", "yellow"))
    say("\nTo settle them: fmeagraph update take ID..., or update decline ID..." if updates else "No copy is behind.")


@command("updates", PANEL)
def updates(
    document: Annotated[str | None, typer.Argument(help="A copy, or a source. Default: all.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """List the changes in their sources that copies are behind by."""
    with opened(db) as repo:
        report(repo.updates(document), as_json, lambda found: _print_updates(repo, found))


@command("take", None, update)
def take(ids: Ids, db: Db = None, as_json: Json = False) -> None:
    """Make these changes in the copy too."""
    with opened(db) as repo:
        report(repo.take_updates(ids), as_json, lambda done: say(f"Took {count(len(done), 'change')}."))


@command("decline", None, update)
def decline(ids: Ids, db: Db = None, as_json: Json = False) -> None:
    """Leave the copy as it is. These changes are not offered again."""
    with opened(db) as repo:
        report(repo.decline_updates(ids), as_json, lambda done: say(f"Declined {count(len(done), 'change')}."))
