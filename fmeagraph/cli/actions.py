"""Commands for actions."""

from collections.abc import Sequence
from typing import Annotated

import typer

from fmeagraph import Action
from fmeagraph.cli.app import Db, Document, Json, OneDocument, app, command, opened, report
from fmeagraph.cli.audit import PANEL
from fmeagraph.cli.output.printing import count, flat, ratings, say, source, styled
from fmeagraph.cli.revisions import print_edited

action = typer.Typer(help="Add an action, or say how one stands.", no_args_is_help=True)
app.add_typer(action, name="action", rich_help_panel=PANEL)

RowName = Annotated[str, typer.Argument(metavar="ROW", help="The row's number.")]
Revised = Annotated[float | None, typer.Option(metavar="RANK", help="The revised rating.")]


def print_actions(actions: Sequence[Action]) -> None:
    """Each action, with its failure and its result."""
    for each in actions:
        status = (
            styled("OVERDUE", "red")
            if each.overdue
            else styled(each.status.upper(), "yellow" if each.status == "open" else "green")
        )
        say(
            f"{status}  {styled(each.text or each.taken, 'bold')}  "
            + flat(f"({each.owner or 'no owner'}, {each.target_date or 'no date'})")
        )
        chain = " / ".join(filter(None, (each.failure.text, each.cause, f"round {each.round}" * (each.round > 1))))
        say(f"    {flat(chain)}  {styled(f'({source(each.failure)})', 'dim')}")
        after = ratings(each.revised_severity, each.revised_occurrence, each.revised_detection)
        result = [
            each.taken if each.text else None,
            after and f"{ratings(each.severity, each.occurrence, each.detection)} -> {after}",
        ]
        if any(result):
            say(f"    {flat('. '.join(filter(None, result)))}")
    still = sum(each.status == "open" for each in actions)
    say(
        "\n" * bool(actions)
        + f"{count(len(actions), 'action')}: {still:,} open, {sum(e.overdue for e in actions):,} overdue."
    )


@command("actions", PANEL)
def actions(
    document: Document = None,
    owner: Annotated[str | None, typer.Option(help="Only those whose owner has these words.")] = None,
    status: Annotated[str | None, typer.Option(help="Only open, completed or cancelled ones.")] = None,
    overdue: Annotated[bool, typer.Option("--overdue", help="Only those past their target date.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """List actions across FMEAs."""
    with opened(db) as repo:
        report(repo.actions(document, owner=owner, status=status, overdue=overdue), as_json, print_actions)


@command("add", None, action)
def add(
    document: OneDocument,
    row: RowName,
    text: Annotated[str, typer.Argument(help="What is to be done.")],
    owner: Annotated[str, typer.Option(help="Who is to do it.")] = "",
    target_date: Annotated[str, typer.Option(metavar="DATE", help="By when, as in 2027-03-31.")] = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Recommend an action. If the row has one, this is a further round."""
    with opened(db) as repo:
        report(repo.add_action(document, row, text, owner=owner, target_date=target_date), as_json, print_edited)


@command("set", None, action)
def set_(
    document: OneDocument,
    row: RowName,
    owner: Annotated[str | None, typer.Option(help="Who is to do it.")] = None,
    target_date: Annotated[str | None, typer.Option(metavar="DATE", help="By when.")] = None,
    status: Annotated[str | None, typer.Option(help="open, completed or cancelled.")] = None,
    taken: Annotated[str | None, typer.Option(help="What was done. This completes it.")] = None,
    completion_date: Annotated[str | None, typer.Option(metavar="DATE", help="When. Default: today.")] = None,
    severity: Revised = None,
    occurrence: Revised = None,
    detection: Revised = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Say how a row's action stands, what was done, and the revised ratings."""
    with opened(db) as repo:
        edited = repo.update_action(
            document, row, owner=owner, target_date=target_date, status=status, taken=taken,
            completion_date=completion_date, severity=severity, occurrence=occurrence, detection=detection,
        )  # fmt: skip
    report(edited, as_json, print_edited)
