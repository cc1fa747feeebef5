"""Commands that list and close hazards, and show a machine's reliability."""

from collections.abc import Sequence
from itertools import groupby
from typing import Annotated

import typer

from fmeagraph import Hazard, Machine
from fmeagraph.cli.actions import Revised, RowName
from fmeagraph.cli.app import Db, Document, Json, OneDocument, app, command, open_repository, print_result
from fmeagraph.cli.audit import PANEL
from fmeagraph.cli.output.printing import echo, one_line, sheet_of, source, styled, table, warn
from fmeagraph.cli.revisions import print_edited

hazard = typer.Typer(help="Close a hazard.", no_args_is_help=True)
app.add_typer(hazard, name="hazard", rich_help_panel=PANEL)


def print_hazards(hazards: Sequence[Hazard]) -> None:
    """Print a table for each hazard analysis, with the failures that lead to its hazards."""
    for _, group in groupby(hazards, lambda each: each.hazard.document):
        of_analysis = list(group)
        echo(styled(sheet_of(of_analysis[0].hazard), "bold"))
        rows = [
            (
                e.place,
                e.hazard.row,
                e.hazard.text,
                e.cause,
                e.severity,
                e.occurrence,
                e.index,
                e.revised_index,
                e.closed or "OPEN",
            )
            for e in of_analysis
        ]
        table(["#", "Row", "Hazard", "Cause", "S", "O", "Index", "After", "Closed"], rows)
        for each in of_analysis:
            for ref in each.failures:
                echo(styled(f'Row {each.hazard.row} is caused by "{ref.text}" ({source(ref)})', "dim"))
    if not hazards:
        echo("The repository has no hazard analysis.")


@command("hazards", PANEL)
def hazards(document: Document = None, db: Db = None, as_json: Json = False) -> None:
    """Rank hazards by S x O, and show how each was closed."""
    with open_repository(db) as repo:
        print_result(repo.hazards(document), as_json, print_hazards)


@command("close", None, hazard)
def close(
    document: OneDocument,
    row: RowName,
    how: Annotated[str, typer.Argument(help="How the hazard was closed: eliminated, reduced or accepted.")],
    evidence: Annotated[
        str, typer.Option(help="The change that eliminated it, how the reduction was verified, or why it is accepted.")
    ] = "",
    by: Annotated[str, typer.Option(help="Who closed the hazard. To accept a hazard, name a manager.")] = "",
    severity: Revised = None,
    occurrence: Revised = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Close a hazard as eliminated, as reduced and verified, or as accepted by management."""
    with open_repository(db) as repo:
        edited = repo.close_hazard(
            document, row, how, evidence=evidence, by=by, severity=severity, occurrence=occurrence
        )
    print_result(edited, as_json, print_edited)


@command("machine", PANEL)
def machine(
    document: OneDocument,
    hours: Annotated[float | None, typer.Option(help="How many hours the machine must run without a failure.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Show a machine's reliability, its weakest subsystem and its losses."""
    with open_repository(db) as repo:
        found = repo.machine(document, hours=hours)
    for warning in found.warnings:
        warn(f"Warning: {one_line(warning)}")
    print_result(found, as_json, _print_machine)


def _print_machine(machine: Machine) -> None:
    if machine.whole:
        rows = [
            (
                e.name,
                f"{e.mtbf:,.0f}",
                f"{e.mttr:.1f}" if e.mttr else e.mttr,
                *("" if share is None else f"{share:.1%}" for share in (e.reliability, e.availability)),
            )
            for e in (*machine.subsystems, machine.whole)
        ]
        table(
            [
                "Subsystem",
                "MTBF, h",
                "MTTR, h",
                f"R({machine.hours:g} h)" if machine.hours else "R (needs --hours)",
                "Availability",
            ],
            rows,
        )
        echo(f"Improve first: {styled(machine.weakest, 'bold')}\n")
    else:
        echo("No subsystem has an MTBF. Add one with: fmeagraph edit set DOCUMENT ROW mtbf=2500 mttr=4\n")
    table(
        ["Loss", "Modes"],
        [(name, "; ".join(ref.text for ref in modes)) for name, modes in machine.losses.items() if modes],
    )
