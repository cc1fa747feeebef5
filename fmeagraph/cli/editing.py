"""Commands that make and change documents."""

from collections.abc import Sequence, Set
from typing import Annotated

import typer

from fmeagraph import DocumentInfo, Row
from fmeagraph.cli.app import Db, Json, OneDocument, Why, app, command, named_values, opened, report
from fmeagraph.cli.output.printing import count, flat, say, warn
from fmeagraph.cli.revisions import print_edited
from fmeagraph.model.documents import FMEA_KINDS, Kind

PANEL = "Editing"

edit = typer.Typer(help="Add, change and remove a document's rows.", no_args_is_help=True)
app.add_typer(edit, name="edit", rich_help_panel=PANEL)

Cells = Annotated[list[str], typer.Argument(metavar="FIELD=VALUE...", help='Such as mode="Seal leaks" severity=8.')]
Wording = Annotated[str, typer.Argument(help="Its wording now.")]
Field = Annotated[str, typer.Argument(help="Such as item, step, function, mode or prevention.")]


def _cells(pairs: Sequence[str]) -> dict[str, str]:
    return named_values(pairs, '"{}": give each field once, as in mode="Seal leaks".')


def _print_made(document: DocumentInfo) -> None:
    say(
        flat(
            f"{document.name}: {Kind(document.kind).label}, {count(document.rows, 'row')}, "
            f"revision {document.revision}."
        )
    )


@command("new", PANEL)
def new(
    subject: Annotated[str, typer.Argument(help="The item, process or machine that it is about.")] = "",
    kind: Annotated[str | None, typer.Option(help=f"Default: design. One of: {', '.join(Kind)}.")] = None,
    source: Annotated[
        str | None, typer.Option("--from", metavar="DOCUMENT", help="An earlier or family FMEA to copy.")
    ] = None,
    number: Annotated[str, typer.Option(help="The document's number.")] = "",
    part_number: Annotated[str, typer.Option(help="The subject's part number.")] = "",
    programme: Annotated[str, typer.Option(help="The programme or model year.")] = "",
    scale: Annotated[str, typer.Option(help="A name from `scales`. Default: J1739's for its kind.")] = "",
    why: Why = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Start a document from nothing, or from another."""
    with opened(db) as repo:
        made = repo.new(
            subject,
            kind=kind,
            source=source,
            number=number,
            part_number=part_number,
            programme=programme,
            scale=scale,
            why=why,
        )
    report(made, as_json, _print_made)


@command("add", None, edit)
def add(
    document: OneDocument,
    cells: Cells,
    after: Annotated[
        str | None, typer.Option(metavar="ROW", help="Put it here, and continue this row's item and mode.")
    ] = None,
    why: Why = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Add a row: a failure chain, an item, a step, an interface, or whatever the document lists."""
    with opened(db) as repo:
        report(repo.add_row(document, _cells(cells), after=after, why=why), as_json, print_edited)


@command("set", None, edit)
def set_(
    document: OneDocument,
    rows: Annotated[str, typer.Argument(metavar="ROWS", help="A row's number, or several, as in 8,9,10.")],
    cells: Cells,
    why: Why = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Change cells. FIELD= clears one, and FIELD+=VALUE adds a control or an effect to one."""
    with opened(db) as repo:
        edited = repo.change_rows(document, rows.split(","), _cells(cells), why=why)
        report(edited, as_json, print_edited)
        rerated = {each.row for each in edited.changes.rows if any(cell.name == "severity" for cell in each.cells)}
        if rerated and edited.document.kind in FMEA_KINDS:
            _warn_of_rows_left(repo.rows(edited.document.id), rerated)


def _warn_of_rows_left(rows: Sequence[Row], rerated: Set[int]) -> None:
    """A worksheet has one severity for all the causes of a failure, but here each row has its own."""
    severities = {(each.ids.mode, each.effects): each.severity for each in rows if each.row in rerated}
    left = [str(e.row) for e in rows if severities.get((e.ids.mode, e.effects), e.severity) != e.severity]
    if left:
        warn(f"The same failure has another severity in row{'s' * (len(left) > 1)} {','.join(left)}.")


@command("remove", None, edit)
def remove(
    document: OneDocument,
    rows: Annotated[list[str], typer.Argument(metavar="ROW...", help="Rows' numbers.")],
    why: Why = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Take rows out."""
    with opened(db) as repo:
        report(repo.remove_rows(document, ",".join(rows).split(","), why=why), as_json, print_edited)


@command("rename", None, edit)
def rename(
    document: OneDocument,
    field: Field,
    old: Wording,
    new: Annotated[str, typer.Argument(help="The new wording.")],
    why: Why = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Reword an item, step, function, failure or control in every row that has it."""
    with opened(db) as repo:
        report(repo.rename(document, field, old, new, why=why), as_json, print_edited)


@command("drop", None, edit)
def drop(
    document: OneDocument, field: Field, text: Wording, why: Why = "", db: Db = None, as_json: Json = False
) -> None:
    """Take out an item, step, function or mode with its rows, or a control or an effect from its cells."""
    with opened(db) as repo:
        report(repo.drop(document, field, text, why=why), as_json, print_edited)


@command("header", None, edit)
def header(
    document: OneDocument,
    fields: Annotated[list[str], typer.Argument(metavar="FIELD=VALUE...", help="Such as scale=aiag4-design.")],
    why: Why = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Change the title block, or name the scale."""
    with opened(db) as repo:
        report(repo.change_header(document, _cells(fields), why=why), as_json, print_edited)


@command("draft", PANEL)
def draft(
    kind: Annotated[str, typer.Argument(help="control-plan, verification-plan or pfmea.")],
    document: Annotated[
        str | None, typer.Argument(help="The FMEA to draft from; for pfmea, the one to draft into.")
    ] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Draft a control plan, a verification plan, or PFMEA rows for missing characteristics."""
    with opened(db) as repo:
        made = repo.draft(kind, document)
    report(made, as_json, _print_made)
    if not as_json:
        say(f"Its draft rows count for nothing until you fill them in and run: fmeagraph complete {made.id}")


@command("complete", PANEL)
def complete(
    document: OneDocument,
    rows: Annotated[list[str] | None, typer.Argument(metavar="ROW...", help="Default: all its draft rows.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Take the draft mark off rows that have been filled in."""
    with opened(db) as repo:
        report(repo.complete(document, rows or ()), as_json, print_edited)
