"""The ``demo`` command."""

import os
import tempfile
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

import fmeagraph
from fmeagraph.cli.actions import print_actions
from fmeagraph.cli.app import Db, Json, command, named_db, report
from fmeagraph.cli.audit import print_findings
from fmeagraph.cli.coverage import print_coverage
from fmeagraph.cli.hazards import print_hazards
from fmeagraph.cli.output.answers import print_hits, print_trace
from fmeagraph.cli.output.printing import count, flat, say, styled, warn


class _Method(NamedTuple):
    actions: list[fmeagraph.Action]
    hazards: list[fmeagraph.Hazard]
    findings: list[fmeagraph.Finding]


@command("demo", "Getting started")
def demo(
    copy_to: Annotated[
        Path | None, typer.Option("--copy-to", metavar="FOLDER", help="Copy the demo's worksheets here, to look at.")
    ] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Load the FMEAs of a brake system, and ask the three questions.

    The demo goes into fmeagraph-demo.db, or the repository that you name, and never in among your own documents.
    """
    from fmeagraph import demo as brake

    address = named_db(db) or os.environ.get("FMEAGRAPH_DB")
    if copy_to:
        warn(f"Copied {count(len(brake.copy_worksheets(copy_to)), 'worksheet')} to {copy_to}.", "green")
    with ExitStack() as stack:
        if not address and not os.access(".", os.W_OK):
            address = str(Path(stack.enter_context(tempfile.TemporaryDirectory()), brake.DEFAULT_DB))
        address = address or brake.DEFAULT_DB
        repo = stack.enter_context(fmeagraph.open(address))
        loaded = brake.load(repo, address)
        method = _Method(repo.actions(status="completed"), repo.hazards(), repo.audit())
        untidy = repo.trace(brake.UNTIDY_TRACE)
        answers = {
            "trace": repo.trace(brake.TRACE),
            "similar": repo.similar(brake.SEARCH, 3),
            "coverage": repo.coverage(),
        }

    def show(found: dict[str, Any]) -> None:
        rows = sum(each.rows for each in loaded)
        say(flat(f"Read {count(len(loaded), 'worksheet')} of a brake system, {count(rows, 'row')}, into {address}."))
        _heading("1. If this machine fails, what happens to the vehicle?", f'trace "{brake.TRACE}"')
        print_trace(found["trace"])
        _heading("And where the documents are untidy?", f'trace "{brake.UNTIDY_TRACE}"')
        print_trace(replace(untidy, likely=untidy.likely[:1]))
        _heading("2. Have we met this failure before, and what fixed it?", f'similar "{brake.SEARCH}" --limit 3')
        print_hits(found["similar"])
        _heading("3. Does the PFMEA control every special characteristic?", "coverage")
        print_coverage(found["coverage"], evidence=False)
        _heading("A taste of the rest: an action, the hazards, a finding of each level", "actions; hazards; audit")
        print_actions(method.actions[:1])
        say()
        print_hazards(method.hazards)
        say()
        print_findings(list({each.level: each for each in reversed(method.findings)}.values())[::-1])
        say(f"\n{styled('Next', 'bold')}")
        say(f"  Explore the demo:    fmeagraph --db {flat(address)} list")
        say("  See its worksheets:  fmeagraph demo --copy-to demo-worksheets")
        say("  Read your own:       fmeagraph import YOUR-FOLDER")

    report(answers, as_json, show)


def _heading(question: str, asked: str) -> None:
    say(f"\n{styled(question, 'cyan')}\n{styled(f'> fmeagraph {asked}', 'dim')}\n")
