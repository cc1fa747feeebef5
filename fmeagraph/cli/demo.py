"""The ``demo`` command: it loads example FMEAs and shows the main commands on them."""

import os
import tempfile
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

import fmeagraph
from fmeagraph.cli.actions import print_actions
from fmeagraph.cli.app import Db, Json, command, db_option, print_result
from fmeagraph.cli.audit import print_findings
from fmeagraph.cli.coverage import print_coverage
from fmeagraph.cli.hazards import print_hazards
from fmeagraph.cli.output.printing import count, echo, one_line, styled, warn
from fmeagraph.cli.output.similar_failures import print_hits
from fmeagraph.cli.output.traces import print_trace


class _OtherResults(NamedTuple):
    actions: list[fmeagraph.Action]
    hazards: list[fmeagraph.Hazard]
    findings: list[fmeagraph.Finding]


@command("demo", "Getting started")
def demo(
    copy_to: Annotated[
        Path | None, typer.Option("--copy-to", metavar="FOLDER", help="Also copy the demo's worksheets to this folder.")
    ] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Load example FMEAs of a brake system, and show trace, similar and coverage on them.

    The demo is stored in fmeagraph-demo.db, or in the repository that you name.
    It is never mixed with your own documents.
    """
    from fmeagraph import demo as brake

    address = db_option(db) or os.environ.get("FMEAGRAPH_DB")
    if copy_to:
        warn(f"Copied {count(len(brake.copy_worksheets(copy_to)), 'worksheet')} to {copy_to}.", "green")
    with ExitStack() as stack:
        if not address and not os.access(".", os.W_OK):
            address = str(Path(stack.enter_context(tempfile.TemporaryDirectory()), brake.DEFAULT_DB))
        address = address or brake.DEFAULT_DB
        repo = stack.enter_context(fmeagraph.open(address))
        loaded = brake.load(repo, address)
        other = _OtherResults(repo.actions(status="completed"), repo.hazards(), repo.audit())
        unconfirmed = repo.trace(brake.UNTIDY_TRACE)
        answers = {
            "trace": repo.trace(brake.TRACE),
            "similar": repo.similar(brake.SEARCH, 3),
            "coverage": repo.coverage(),
        }

    def show(found: dict[str, Any]) -> None:
        rows = sum(each.rows for each in loaded)
        echo(
            one_line(f"Read {count(len(loaded), 'worksheet')} of a brake system, {count(rows, 'row')}, into {address}.")
        )
        _heading("1. If this machine fails, what happens to the vehicle?", f'trace "{brake.TRACE}"')
        print_trace(found["trace"])
        _heading("The same question, where the links are not confirmed yet", f'trace "{brake.UNTIDY_TRACE}"')
        print_trace(replace(unconfirmed, likely=unconfirmed.likely[:1]))
        _heading("2. Have we seen this failure before, and what fixed it?", f'similar "{brake.SEARCH}" --limit 3')
        print_hits(found["similar"])
        _heading("3. Does the PFMEA control every special characteristic?", "coverage")
        print_coverage(found["coverage"], evidence=False)
        _heading(
            "Other commands: one action, the hazards, and one audit finding of each level", "actions; hazards; audit"
        )
        print_actions(other.actions[:1])
        echo()
        print_hazards(other.hazards)
        echo()
        print_findings(list({each.level: each for each in reversed(other.findings)}.values())[::-1])
        echo(f"\n{styled('Next', 'bold')}")
        echo(f"  Explore the demo:    fmeagraph --db {one_line(address)} list")
        echo("  See its worksheets:  fmeagraph demo --copy-to demo-worksheets")
        echo("  Import your own:     fmeagraph import YOUR-FOLDER")

    print_result(answers, as_json, show)


def _heading(question: str, arguments: str) -> None:
    echo(f"\n{styled(question, 'cyan')}\n{styled(f'> fmeagraph {arguments}', 'dim')}\n")
