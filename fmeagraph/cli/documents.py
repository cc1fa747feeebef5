"""Commands that import, list, show and remove documents."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, groupby
from pathlib import Path
from typing import Annotated

import typer

from fmeagraph import BadInput, Details, DocumentInfo, FilesRefused, Imported, ItemTree, Ref, Row
from fmeagraph.cli.app import EXIT_REFUSED, Db, Document, Json, OneDocument, Why, command, open_repository, print_result
from fmeagraph.cli.lessons import print_lessons
from fmeagraph.cli.linking.document_map import print_map
from fmeagraph.cli.linking.links import print_links
from fmeagraph.cli.output.printing import count, echo, one_line, source, styled, table, tree_prefixes, warn
from fmeagraph.front_end import FrontEndRepository
from fmeagraph.model.registry import FMEA_KINDS, Kind
from fmeagraph.model.statuses import ImportOutcome
from fmeagraph.web.views.map_layout import needs_map

PANEL = "Documents"

_WARNINGS_SHOWN = 12
_FAILURES_SHOWN = 40
_CORRECTION_HINT = "If not:"
"""Marks a note about a guess that the user can correct. Only these notes are printed without ``--dry-run``."""


@command("import", PANEL)
def import_(
    paths: Annotated[list[str], typer.Argument(metavar="PATH...", help="The files or folders to import.")],
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show how each column would be read, but store nothing.")
    ] = False,
    kind: Annotated[str | None, typer.Option(help=f"The kind of document: {', '.join(Kind)}.")] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="MEANING=LETTER", help="Set a column's meaning, such as severity=F. Can be repeated."),
    ] = None,
    form: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A TOML file that defines your company's column headings.")
    ] = None,
    save_form: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Save the headings and their meanings to a file that you can edit and use with --form."
        ),
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="Read only this sheet.")] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="A text file's encoding, such as cp1250.")
    ] = None,
    dates: Annotated[
        str | None, typer.Option(metavar="ORDER", help="How dates are written: day-first or month-first.")
    ] = None,
    scale: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The rating scale: a name from `fmeagraph scales`, or a range such as 1-5."),
    ] = None,
    edits: Annotated[
        str | None,
        typer.Option(metavar="keep|drop", help="Keep or drop edits made in fmeagraph that conflict with the file."),
    ] = None,
    why: Why = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Import worksheets, and link their failures."""
    refusal = None
    with open_repository(db) as repo:
        try:
            results = repo.import_files(
                paths, kind=kind, columns=_columns(column or []), form=form, sheet=sheet, encoding=encoding,
                dates=dates, scale=scale, edits=edits, why=why, dry_run=dry_run, save_form=save_form,
            )  # fmt: skip
        except FilesRefused as error:
            results, refusal = error.results, str(error)
        print_result(results, as_json, lambda found: _print_results(found, dry_run))
        if as_json:
            for result in results:
                _print_warnings(result, _WARNINGS_SHOWN)
        if save_form and not refusal:
            warn(f"Wrote the form to {save_form}. Correct it if necessary, and then import with --form.", "green")
        if not as_json and not dry_run and (imported := {result.document for result in results if result.document}):
            _print_next_steps(repo, imported)
    if refusal:
        warn(refusal, "red")
        raise typer.Exit(EXIT_REFUSED)


def _print_next_steps(repo: FrontEndRepository, imported: set[str]) -> None:
    found, statuses = repo.document_map(), repo.link_counts()
    if needs_map(found):
        print_map(repo, found, imported)
    waiting = statuses["suggested"] + statuses["suspect"]
    echo(f"\n{count(statuses['linked'], 'link')} in the repository; {waiting:,} more waiting for review.")
    if waiting:
        echo('You can trace now, and see the likely paths: fmeagraph trace "A FAILURE"')
    if waiting or found.questions:
        echo("To confirm the map and the links: fmeagraph link review")


def _columns(pairs: Sequence[str]) -> dict[str, str]:
    columns: dict[str, str] = {}
    for pair in pairs:
        meaning, equals, letters = pair.partition("=")
        if not equals:
            raise BadInput(f'--column takes a meaning and a letter, as in --column severity=F. "{pair}" has no "=".')
        columns[meaning] = f"{columns[meaning]},{letters}" if meaning in columns else letters
    return columns


def _print_results(results: Sequence[Imported], dry_run: bool) -> None:
    for result in results:
        if result.kind:
            outcome = f"would be {result.outcome}" if dry_run else result.outcome
            about = f"{Kind(result.kind).label}, {count(result.rows, 'row')}, {outcome}"
            echo(f"{styled(result.file, 'bold')}: {one_line(result.name)} ({about})")
        if dry_run and result.columns:
            _print_columns(result)
        for note in result.notes:
            if dry_run or _CORRECTION_HINT in note:
                echo(f"  {styled(note, 'dim')}")
        _print_warnings(result, None if dry_run else _WARNINGS_SHOWN)
        if dry_run and result.kind:
            echo()


def _print_columns(result: Imported) -> None:
    several_sheets = len(result.sheets) > 1
    rows = [
        (f"{each.sheet if several_sheets else ''} {each.column}", each.heading, each.meaning or "(kept, not used)")
        for each in result.columns
    ]
    table(["Column", "Heading", "Read as"], rows)


def _print_warnings(result: Imported, limit: int | None) -> None:
    if result.outcome == ImportOutcome.SKIPPED.value:
        warn(f"Skipped {result.reason}")
    for warning in result.warnings[:limit]:
        warn(f"  Warning: {result.file}, {one_line(warning)}")
    if limit and len(result.warnings) > limit:
        warn(f"  ... and {len(result.warnings) - limit} more. To see them all, add --dry-run.")


@command("list", PANEL)
def list_(
    items: Annotated[bool, typer.Option("--items", help="List the item hierarchy instead.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """List the documents in the repository."""
    with open_repository(db) as repo:
        if items:
            print_result(repo.items(), as_json, _print_items)
        else:
            print_result(repo.documents(), as_json, _print_documents)


def _print_documents(documents: Sequence[DocumentInfo]) -> None:
    if not documents:
        echo("The repository has no documents. Add some with: fmeagraph import YOUR-FILES")
        return
    order = list(Kind)
    rows = [
        (each.name, Kind(each.kind).label, each.rows, each.revision, each.file)
        for each in sorted(documents, key=lambda each: (order.index(Kind(each.kind)), each.name))
    ]
    table(["Document", "Kind", "Rows", "Rev.", "File"], rows)


def _print_items(items: Sequence[ItemTree]) -> None:
    for item, (prefix, _) in zip(items, tree_prefixes([item.depth for item in items]), strict=True):
        about = ", ".join(filter(None, (item.number, "machine" if item.machine and not item.depth else "")))
        echo(f"{prefix}{one_line(item.name)}  {styled(about, 'dim')}" if about else f"{prefix}{one_line(item.name)}")


@command("show", PANEL)
def show(
    what: Annotated[str, typer.Argument(help="The name, text or id of a document, item, step or failure.")],
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Show a document, an item, a process step or a failure."""
    with open_repository(db) as repo:
        print_result(repo.show(what), as_json, _print_details)


def _print_details(details: Details) -> None:
    echo(f"{styled(details.name, 'bold')}  {styled(f'{details.type} {details.id}', 'dim')}")
    if details.type == "document":
        _print_title_block(details.documents[0])
    if details.parents:
        echo(f"Part of: {one_line(', '.join(details.parents))}")
    if details.type in ("item", "step"):
        echo(f"Named in: {one_line(', '.join(each.file for each in details.documents))}")
    if len(details.items) > 1:
        echo()
        _print_items(details.items)
    if details.lines and details.documents[0].kind != Kind.BOM:
        echo()
        _print_lines(details.lines)
    if details.failures:
        echo()
        _print_failures(details.failures)
    if details.rows:
        echo()
        _print_rows(details.rows)
    if details.links:
        echo()
        print_links(details.links)
    if details.lessons:
        echo()
        print_lessons(details.lessons)


def _print_title_block(document: DocumentInfo) -> None:
    echo(f"{Kind(document.kind).label}, {count(document.rows, 'row')}, revision {document.revision}")
    echo(f"  File: {one_line(document.file)}")
    for name, value in {**document.header, "scale": document.scale}.items():
        if value:
            echo(f"  {one_line(name[0].upper() + name[1:].replace('_', ' '))}: {one_line(value)}")


def _print_lines(lines: Sequence[Mapping[str, str]]) -> None:
    """Print the rows of a document that is not an FMEA."""
    fields = list(dict.fromkeys(name for line in lines for name in line))
    headings = [name.replace("_", " ").capitalize() for name in fields]
    table(headings, [[line.get(name) for name in fields] for line in lines])


def _print_failures(failures: Sequence[Ref]) -> None:
    for ref in failures[:_FAILURES_SHOWN]:
        echo(f"{one_line(ref.text)}  {styled(f'({ref.role}; {source(ref)})  {ref.id}', 'dim')}")
    if len(failures) > _FAILURES_SHOWN:
        echo(f"... and {len(failures) - _FAILURES_SHOWN} more. To see them all, add --json.")


@command("rows", PANEL)
def rows(
    document: Document = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Print an FMEA's rows, with merged and continued cells filled in."""
    with open_repository(db) as repo:
        if document is None:  # Read one FMEA at a time: all the rows of a company may not fit in memory.
            fmeas = [each.id for each in repo.documents() if each.kind in FMEA_KINDS]
            print_result(chain.from_iterable(map(repo.rows, fmeas)), as_json, _print_rows)
        else:
            print_result(repo.rows(document), as_json, _print_rows)


def _sheets(rows: Iterable[Row]) -> Iterator[tuple[str, str, list[Row]]]:
    for (_, file), of_document in groupby(rows, lambda row: (row.document, row.file)):
        sheets: dict[str, list[Row]] = {}
        for row in of_document:
            sheets.setdefault(row.sheet, []).append(row)
        yield from ((file, *each) for each in sheets.items())


def _print_rows(found: Iterable[Row]) -> None:
    index = -1
    for index, (file, sheet, of_sheet) in enumerate(_sheets(found)):
        if index:
            echo()
        echo(styled(f'{file}, sheet "{sheet}"' if sheet else file, "bold"))
        table(
            ["Row", "Item", "Mode", "Effects", "Cause", "S", "O", "D", "RPN", "AP", "Class"],
            [
                (
                    f"{r.row} DRAFT" if r.draft else r.row,
                    r.item,
                    r.mode,
                    "; ".join(r.effects),
                    r.cause,
                    r.severity,
                    r.occurrence,
                    r.detection,
                    r.rpn,
                    r.action_priority,
                    r.classification,
                )
                for r in of_sheet
            ],
        )
    if index < 0:
        echo("The repository has no FMEA rows.")


@command("remove", PANEL)
def remove(
    document: OneDocument,
    yes: Annotated[
        bool, typer.Option("--yes", help="Do not ask for confirmation. The command asks only in a terminal.")
    ] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Remove a document and all its revisions from the repository. The original file is not changed."""
    with open_repository(db) as repo:
        if not (yes or as_json) and sys.stdin.isatty() and sys.stdout.isatty():
            document = repo.history(document)[0].document
            (found,) = (each for each in repo.documents() if each.id == document)
            question = f"Permanently remove {found.name} ({found.file}) and its {count(found.revision, 'revision')}?"
            if not typer.confirm(one_line(question), err=True):
                raise BadInput("Nothing was removed.")
        print_result(repo.remove(document), as_json, lambda gone: echo(one_line(f"Removed {gone.name} ({gone.file}).")))
