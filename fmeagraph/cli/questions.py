"""The trace and similar commands."""

from pathlib import Path
from typing import Annotated

import typer

from fmeagraph import BadInput
from fmeagraph.cli.app import Db, Json, command, opened, report
from fmeagraph.cli.output.answers import print_hits, print_trace
from fmeagraph.cli.output.printing import warn
from fmeagraph.cli.serving import write_page

PANEL = "Questions"


@command("trace", PANEL)
def trace(
    start: Annotated[
        list[str], typer.Argument(metavar="FAILURE|ITEM", help="Its words or its id. A step will do too.")
    ],
    down: Annotated[bool, typer.Option("--down", help="Go down to the root causes instead.")] = False,
    suggested: Annotated[bool, typer.Option("--suggested", help="Follow unconfirmed links too.")] = False,
    html: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write it as a page, with a picture.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """If this fails, what happens to the vehicle?"""
    with opened(db) as repo:
        found = repo.trace(" ".join(start), down=down, suggested=suggested)
        if html:
            from fmeagraph.web.mailing import trace_page

            write_page(html, trace_page(repo, " ".join(start), suggested))
    report(found, as_json, print_trace)
    if html:
        warn(f"Wrote {html}", "green")


@command("similar", PANEL)
def similar(
    text: Annotated[list[str] | None, typer.Argument(metavar="TEXT", help="The failure, in your own words.")] = None,
    limit: Annotated[int, typer.Option(metavar="N", help="How many hits.")] = 10,
    like: Annotated[
        str | None, typer.Option(metavar="FAILURE", help="Search from this failure, with its item, causes and effects.")
    ] = None,
    kind: Annotated[str | None, typer.Option(help="Only this kind of document, such as pfmea.")] = None,
    programme: Annotated[str | None, typer.Option(help="Only this programme.")] = None,
    item: Annotated[str | None, typer.Option(help="Only items or steps with these words, and their parts.")] = None,
    role: Annotated[str | None, typer.Option(help="Only a cause, mode, effect or lesson.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Have we met this failure before, and what fixed it?"""
    if not text and not like:
        raise BadInput('Say what to look for, as in: fmeagraph similar "seal leaks"')
    with opened(db) as repo:
        hits = repo.similar(
            " ".join(text or ()), limit, like=like, kind=kind, programme=programme, item=item, role=role
        )
    report(hits, as_json, print_hits)
