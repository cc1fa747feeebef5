"""Commands that create and edit documents."""

from collections.abc import Sequence, Set
from typing import Annotated

import typer

from fmeagraph import DocumentInfo, Row
from fmeagraph.cli.app import Db, Json, OneDocument, Why, app, command, open_repository, parse_pairs, print_result
from fmeagraph.cli.output.printing import count, echo, one_line, warn
from fmeagraph.cli.revisions import print_edited
from fmeagraph.model.registry import FMEA_KINDS, Kind

PANEL = "Editing"

edit = typer.Typer(help="Add, change and remove a document's rows.", no_args_is_help=True)
app.add_typer(edit, name="edit", rich_help_panel=PANEL)

Cells = Annotated[
    list[str], typer.Argument(metavar="FIELD=VALUE...", help='The cells to set, such as mode="Seal leaks" severity=8.')
]
Wording = Annotated[str, typer.Argument(help="The current text.")]
Field = Annotated[str, typer.Argument(help="The field, such as item, step, function, mode or prevention.")]


def _cells(pairs: Sequence[str]) -> dict[str, str]:
    return parse_pairs(pairs, '"{}": give each field once, as in mode="Seal leaks".')


def _print_created(document: DocumentInfo) -> None:
    echo(
        one_line(
            f"{document.name}: {Kind(document.kind).label}, {count(document.rows, 'row')}, "
            f"revision {document.revision}."
        )
    )


@command("new", PANEL)
def new(
    subject: Annotated[str, typer.Argument(help="The item, process or machine that the document is about.")] = "",
    kind: Annotated[str | None, typer.Option(help=f"The kind of document: {', '.join(Kind)}. Default: design.")] = None,
    source: Annotated[
        str | None, typer.Option("--from", metavar="DOCUMENT", help="An earlier or family FMEA to copy.")
    ] = None,
    number: Annotated[str, typer.Option(help="The document's number.")] = "",
    part_number: Annotated[str, typer.Option(help="The subject's part number.")] = "",
    programme: Annotated[str, typer.Option(help="The programme or model year.")] = "",
    scale: Annotated[
        str, typer.Option(help="A name from `fmeagraph scales`. Default: the J1739 scale for the kind.")
    ] = "",
    why: Why = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Create an empty document, or a copy of another document."""
    with open_repository(db) as repo:
        created = repo.new(
            subject,
            kind=kind,
            source=source,
            number=number,
            part_number=part_number,
            programme=programme,
            scale=scale,
            why=why,
        )
    print_result(created, as_json, _print_created)


@command("add", None, edit)
def add(
    document: OneDocument,
    cells: Cells,
    after: Annotated[
        str | None,
        typer.Option(metavar="ROW", help="Insert the new row after this row, and continue its item and mode."),
    ] = None,
    why: Why = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Add a row, such as a failure chain, an item, a step or an interface."""
    with open_repository(db) as repo:
        print_result(repo.add_row(document, _cells(cells), after=after, why=why), as_json, print_edited)


@command("set", None, edit)
def set_(
    document: OneDocument,
    rows: Annotated[str, typer.Argument(metavar="ROWS", help="One or more row numbers, such as 8,9,10.")],
    cells: Cells,
    why: Why = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Change cells. FIELD= clears a cell. FIELD+=VALUE adds a control or an effect to a cell."""
    with open_repository(db) as repo:
        edited = repo.change_rows(document, rows.split(","), _cells(cells), why=why)
        print_result(edited, as_json, print_edited)
        rerated = {each.row for each in edited.changes.rows if any(cell.name == "severity" for cell in each.cells)}
        if rerated and edited.document.kind in FMEA_KINDS:
            _warn_of_other_severities(repo.rows(edited.document.id), rerated)


def _warn_of_other_severities(rows: Sequence[Row], rerated: Set[int]) -> None:
    """Warn about rows of a re-rated failure that still have a different severity.

    In a worksheet, all the causes of a failure share one severity cell. Here each row has its own.
    """
    severities = {(each.ids.mode, each.effects): each.severity for each in rows if each.row in rerated}
    others = [str(e.row) for e in rows if severities.get((e.ids.mode, e.effects), e.severity) != e.severity]
    if others:
        warn(f"The same failure has a different severity in {'rows' if len(others) > 1 else 'row'} {','.join(others)}.")


@command("remove", None, edit)
def remove(
    document: OneDocument,
    rows: Annotated[list[str], typer.Argument(metavar="ROW...", help="The row numbers.")],
    why: Why = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Remove rows."""
    with open_repository(db) as repo:
        print_result(repo.remove_rows(document, ",".join(rows).split(","), why=why), as_json, print_edited)


@command("rename", None, edit)
def rename(
    document: OneDocument,
    field: Field,
    old: Wording,
    new: Annotated[str, typer.Argument(help="The new text.")],
    why: Why = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Change the text of an item, step, function, failure or control in every row that contains it."""
    with open_repository(db) as repo:
        print_result(repo.rename(document, field, old, new, why=why), as_json, print_edited)


@command("drop", None, edit)
def drop(
    document: OneDocument, field: Field, text: Wording, why: Why = "", db: Db = None, as_json: Json = False
) -> None:
    """Remove an item, step, function or mode with all its rows, or remove a control or an effect from its cells."""
    with open_repository(db) as repo:
        print_result(repo.drop(document, field, text, why=why), as_json, print_edited)


@command("header", None, edit)
def header(
    document: OneDocument,
    fields: Annotated[
        list[str], typer.Argument(metavar="FIELD=VALUE...", help="The fields to set, such as scale=aiag4-design.")
    ],
    why: Why = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Change the title block or the rating scale."""
    with open_repository(db) as repo:
        print_result(repo.change_header(document, _cells(fields), why=why), as_json, print_edited)


@command("draft", PANEL)
def draft(
    kind: Annotated[str, typer.Argument(help="What to draft: control-plan, verification-plan or pfmea.")],
    document: Annotated[
        str | None, typer.Argument(help="The source FMEA. For pfmea: the PFMEA that gets the new rows.")
    ] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Draft a control plan, a verification plan, or PFMEA rows for missing characteristics."""
    with open_repository(db) as repo:
        created = repo.draft(kind, document)
    print_result(created, as_json, _print_created)
    if not as_json:
        echo(f"Draft rows are not counted until you fill them in and run: fmeagraph complete {created.id}")


@command("complete", PANEL)
def complete(
    document: OneDocument,
    rows: Annotated[
        list[str] | None, typer.Argument(metavar="ROW...", help="The row numbers. Default: all draft rows.")
    ] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Mark draft rows as complete, after you have filled them in."""
    with open_repository(db) as repo:
        print_result(repo.complete(document, rows or ()), as_json, print_edited)
