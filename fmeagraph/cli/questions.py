"""The ``trace`` and ``similar`` commands."""

from pathlib import Path
from typing import Annotated

import typer

from fmeagraph import BadInput
from fmeagraph.cli.app import Db, Json, command, open_repository, print_result
from fmeagraph.cli.exports import write_page
from fmeagraph.cli.output.printing import warn
from fmeagraph.cli.output.similar_failures import print_hits
from fmeagraph.cli.output.traces import print_trace

PANEL = "Questions"


@command("trace", PANEL)
def trace(
    start: Annotated[
        list[str],
        typer.Argument(metavar="FAILURE|ITEM", help="The text or id of a failure, an item or a process step."),
    ],
    down: Annotated[bool, typer.Option("--down", help="Trace down to the root causes instead.")] = False,
    suggested: Annotated[bool, typer.Option("--suggested", help="Also follow unconfirmed links.")] = False,
    html: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the trace to an HTML file, with a diagram.")
    ] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Trace a failure up to its end effects, or down to its root causes."""
    with open_repository(db) as repo:
        found = repo.trace(" ".join(start), down=down, suggested=suggested)
        if html:
            from fmeagraph.web.standalone import trace_page

            write_page(html, trace_page(repo, " ".join(start), suggested))
    print_result(found, as_json, print_trace)
    if html:
        warn(f"Wrote {html}", "green")


@command("similar", PANEL)
def similar(
    text: Annotated[
        list[str] | None, typer.Argument(metavar="TEXT", help="A description of the failure, in your own words.")
    ] = None,
    limit: Annotated[int, typer.Option(metavar="N", help="The maximum number of results.")] = 10,
    like: Annotated[
        str | None,
        typer.Option(
            metavar="FAILURE", help="Find failures like this stored one, using its item, causes and effects too."
        ),
    ] = None,
    kind: Annotated[str | None, typer.Option(help="Only this kind of document, such as pfmea.")] = None,
    programme: Annotated[str | None, typer.Option(help="Only this programme.")] = None,
    item: Annotated[str | None, typer.Option(help="Only items or steps with these words, and their parts.")] = None,
    role: Annotated[
        str | None, typer.Option(help="Only results with this role: cause, mode, effect or lesson.")
    ] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Find similar past failures, and what fixed them."""
    if not text and not like:
        raise BadInput('Specify what to search for, as in: fmeagraph similar "seal leaks"')
    with open_repository(db) as repo:
        hits = repo.similar(
            " ".join(text or ()), limit, like=like, kind=kind, programme=programme, item=item, role=role
        )
    print_result(hits, as_json, print_hits)
