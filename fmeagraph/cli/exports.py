"""Commands that write files."""

from pathlib import Path
from typing import Annotated

import typer

from fmeagraph import Exported
from fmeagraph.cli.app import Db, Document, Json, command, opened, report
from fmeagraph.cli.documents import PANEL
from fmeagraph.cli.output.printing import count, flat, say, warn
from fmeagraph.model.documents import Kind

Layout = Annotated[str | None, typer.Option(metavar="NAME", help="An FMEA's form: classic or aiag-vda.")]


def report_written(written: Exported, as_json: bool) -> None:
    """Say what was written."""
    for warning in written.warnings:
        warn(f"Warning: {flat(warning)}")
    what = f"{count(len(written.documents), 'document')} to " if written.documents else ""
    report(written, as_json, lambda each: say(flat(f"Wrote {what}{each.file}")))


@command("export", PANEL)
def export(
    to: Annotated[Path, typer.Option("--to", metavar="FILE", help=".xlsx, .csv, .json, .ttl, .jsonld or .graphml.")],
    document: Document = None,
    layout: Layout = None,
    force: Annotated[
        bool, typer.Option("--force", help="Replace even an imported file, or a workbook saved in Excel.")
    ] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Write documents to a workbook, CSV or JSON, with every column that they came with, or as a graph."""
    with opened(db) as repo:
        report_written(repo.export(to, document, layout=layout, force=force), as_json)


@command("template", PANEL)
def template(
    kind: Annotated[str, typer.Argument(help=f"One of: {', '.join(Kind)}.")],
    to: Annotated[
        Path | None, typer.Option("--to", metavar="FILE", help="Ending in .xlsx or .csv. Default: KIND-template.xlsx.")
    ] = None,
    layout: Layout = None,
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Write a blank form to fill in."""
    with opened(db) as repo:
        report_written(repo.template(kind, to or f"{kind}-template.xlsx", layout=layout, force=force), as_json)
