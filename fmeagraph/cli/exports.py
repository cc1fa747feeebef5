"""Commands that write files: exports, blank forms and reports."""

from pathlib import Path
from typing import Annotated

import typer

from fmeagraph import Exported
from fmeagraph.cli.app import Db, Document, Json, command, open_repository, print_result
from fmeagraph.cli.documents import PANEL
from fmeagraph.cli.output.printing import count, echo, one_line, warn
from fmeagraph.model.registry import Kind

Layout = Annotated[str | None, typer.Option(metavar="NAME", help="The FMEA form: classic or aiag-vda.")]


def _print_exported(written: Exported, as_json: bool) -> None:
    """Print the warnings and the name of a file that was written."""
    for warning in written.warnings:
        warn(f"Warning: {one_line(warning)}")
    what = f"{count(len(written.documents), 'document')} to " if written.documents else ""
    print_result(written, as_json, lambda each: echo(one_line(f"Wrote {what}{each.file}")))


@command("export", PANEL)
def export(
    to: Annotated[
        Path,
        typer.Option("--to", metavar="FILE", help="The file to write: .xlsx, .csv, .json, .ttl, .jsonld or .graphml."),
    ],
    document: Document = None,
    layout: Layout = None,
    force: Annotated[
        bool, typer.Option("--force", help="Replace the file even if it was imported, or was saved in Excel.")
    ] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Export documents to Excel, CSV or JSON with all their original columns, or export the graph."""
    with open_repository(db) as repo:
        _print_exported(repo.export(to, document, layout=layout, force=force), as_json)


@command("template", PANEL)
def template(
    kind: Annotated[str, typer.Argument(help=f"The kind of document: {', '.join(Kind)}.")],
    to: Annotated[
        Path | None,
        typer.Option("--to", metavar="FILE", help="The file to write: .xlsx or .csv. Default: KIND-template.xlsx."),
    ] = None,
    layout: Layout = None,
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Write a blank form to fill in."""
    with open_repository(db) as repo:
        _print_exported(repo.template(kind, to or f"{kind}-template.xlsx", layout=layout, force=force), as_json)


def write_page(path: Path, page: str) -> Exported:
    """Save a standalone HTML page."""
    from fmeagraph.atomic_write import save, suffix_of

    suffix_of(path, ".html", ".htm")
    save(path, page.encode())
    return Exported(str(path))


@command("report", PANEL)
def report_(
    to: Annotated[Path, typer.Option("--to", metavar="FILE", help="The .html file to write.")],
    document: Document = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Write an HTML report of risks, coverage, findings and actions, to email or print."""
    from fmeagraph.web.standalone import report_page

    with open_repository(db) as repo:
        _print_exported(write_page(to, report_page(repo, document)), as_json)
