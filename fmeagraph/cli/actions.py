"""Commands that list, add and update recommended actions."""

from collections.abc import Sequence
from typing import Annotated

import typer

from fmeagraph import Action
from fmeagraph.cli.app import Db, Document, Json, OneDocument, app, command, open_repository, print_result
from fmeagraph.cli.audit import PANEL
from fmeagraph.cli.output.printing import count, echo, one_line, ratings, source, styled
from fmeagraph.cli.revisions import print_edited
from fmeagraph.model.statuses import ActionStatus

action = typer.Typer(help="Add or update a recommended action.", no_args_is_help=True)
app.add_typer(action, name="action", rich_help_panel=PANEL)

RowName = Annotated[str, typer.Argument(metavar="ROW", help="The row number.")]
Revised = Annotated[float | None, typer.Option(metavar="RANK", help="The revised rating, after the action.")]


def print_actions(actions: Sequence[Action]) -> None:
    """Print each action with its failure and its result, and then the totals."""
    for each in actions:
        _print_action(each)
    if actions:
        echo()
    still_open, overdue = (
        sum(each.status == ActionStatus.OPEN for each in actions),
        sum(each.overdue for each in actions),
    )
    echo(f"{count(len(actions), 'action')}: {still_open:,} open, {overdue:,} overdue.")


def _print_action(action: Action) -> None:
    if action.overdue:
        status = styled("OVERDUE", "red")
    else:
        status = styled(action.status.upper(), "yellow" if action.status == ActionStatus.OPEN else "green")
    owner_and_date = one_line(f"({action.owner or 'no owner'}, {action.target_date or 'no date'})")
    echo(f"{status}  {styled(action.text or action.taken, 'bold')}  {owner_and_date}")
    chain = [action.failure.text, action.cause]
    if action.round > 1:
        chain.append(f"round {action.round}")
    echo(f"    {one_line(' / '.join(filter(None, chain)))}  {styled(f'({source(action.failure)})', 'dim')}")
    result = []
    if action.text and action.taken:
        result.append(action.taken)
    if revised := ratings(action.revised_severity, action.revised_occurrence, action.revised_detection):
        result.append(f"{ratings(action.severity, action.occurrence, action.detection)} -> {revised}")
    if result:
        echo(f"    {one_line('. '.join(result))}")


@command("actions", PANEL)
def actions(
    document: Document = None,
    owner: Annotated[str | None, typer.Option(help="Only actions with these words in the owner's name.")] = None,
    status: Annotated[
        str | None, typer.Option(help="Only actions with this status: open, completed or cancelled.")
    ] = None,
    overdue: Annotated[bool, typer.Option("--overdue", help="Only actions that are past their target date.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """List the recommended actions of one FMEA or of all FMEAs."""
    with open_repository(db) as repo:
        print_result(repo.actions(document, owner=owner, status=status, overdue=overdue), as_json, print_actions)


@command("add", None, action)
def add(
    document: OneDocument,
    row: RowName,
    text: Annotated[str, typer.Argument(help="The recommended action.")],
    owner: Annotated[str, typer.Option(help="The person responsible.")] = "",
    target_date: Annotated[str, typer.Option(metavar="DATE", help="The target date, such as 2027-03-31.")] = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Add a recommended action to a row. If the row already has one, this adds another round."""
    with open_repository(db) as repo:
        print_result(repo.add_action(document, row, text, owner=owner, target_date=target_date), as_json, print_edited)


@command("set", None, action)
def set_(
    document: OneDocument,
    row: RowName,
    owner: Annotated[str | None, typer.Option(help="The person responsible.")] = None,
    target_date: Annotated[
        str | None, typer.Option(metavar="DATE", help="The target date, such as 2027-03-31.")
    ] = None,
    status: Annotated[str | None, typer.Option(help="The new status: open, completed or cancelled.")] = None,
    taken: Annotated[str | None, typer.Option(help="The action taken. This marks the action as completed.")] = None,
    completion_date: Annotated[
        str | None, typer.Option(metavar="DATE", help="The completion date. Default: today.")
    ] = None,
    severity: Revised = None,
    occurrence: Revised = None,
    detection: Revised = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Update a row's action: its owner, dates, status, action taken and revised ratings."""
    with open_repository(db) as repo:
        edited = repo.update_action(
            document, row, owner=owner, target_date=target_date, status=status, taken=taken,
            completion_date=completion_date, severity=severity, occurrence=occurrence, detection=detection,
        )  # fmt: skip
    print_result(edited, as_json, print_edited)
