"""Commands that bring documents in, show them and take them out."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby
from pathlib import Path
from typing import Annotated

import typer

from fmeagraph import BadInput, Details, DocumentInfo, FilesRefused, Imported, ItemTree, Row
from fmeagraph.cli.app import REFUSED, Db, Document, Json, OneDocument, Why, command, opened, report
from fmeagraph.cli.lessons import print_lessons
from fmeagraph.cli.linking.document_map import print_map
from fmeagraph.cli.linking.links import print_links
from fmeagraph.cli.output.printing import count, flat, say, source, styled, table, tree_prefixes, warn
from fmeagraph.front_end import FrontEndRepository
from fmeagraph.model.documents import FMEA_KINDS, Kind

PANEL = "Documents"

_WARNINGS_SHOWN = 12
_MODES_SHOWN = 40


@command("import", PANEL)
def import_(
    paths: Annotated[list[str], typer.Argument(metavar="PATH...", help="Files, or folders of them.")],
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show how each column is understood; store nothing.")
    ] = False,
    kind: Annotated[str | None, typer.Option(help=f"What the files are: {', '.join(Kind)}.")] = None,
    column: Annotated[
        list[str] | None, typer.Option(metavar="MEANING=LETTER", help="What a column is, as in severity=F. Repeatable.")
    ] = None,
    form: Annotated[Path | None, typer.Option(metavar="FILE", help="Your company's headings, as a TOML file.")] = None,
    save_form: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the headings as understood, to edit and use as --form.")
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="Read only this sheet.")] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="A text file's encoding, such as cp1250.")
    ] = None,
    dates: Annotated[str | None, typer.Option(metavar="ORDER", help="day-first or month-first.")] = None,
    scale: Annotated[
        str | None, typer.Option(metavar="NAME", help="A name from `scales`, or a range such as 1-5.")
    ] = None,
    edits: Annotated[
        str | None, typer.Option(metavar="keep|drop", help="What becomes of edits that the file conflicts with.")
    ] = None,
    why: Why = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Read worksheets as they are, and link them."""
    refusal = None
    with opened(db) as repo:
        try:
            results = repo.import_files(
                paths, kind=kind, columns=_columns(column or []), form=form, sheet=sheet, encoding=encoding,
                dates=dates, scale=scale, edits=edits, why=why, dry_run=dry_run, save_form=save_form,
            )  # fmt: skip
        except FilesRefused as error:
            results, refusal = error.results, str(error)
        report(results, as_json, lambda found: _print_results(found, dry_run))
        for result in results if as_json else ():
            _print_warnings(result, _WARNINGS_SHOWN)
        if save_form and not refusal:
            warn(f"Wrote the form to {save_form}. Correct it if need be, and import with --form.", "green")
        if not as_json and not dry_run and (touched := {result.document for result in results if result.document}):
            _print_next_steps(repo, touched)
    if refusal:
        warn(refusal, "red")
        raise typer.Exit(REFUSED)


def _print_next_steps(repo: FrontEndRepository, touched: set[str]) -> None:
    found, statuses = repo.document_map(), repo.link_counts()
    # One FMEA alone has nothing to stand under.
    if found.lines or len(found.unplaced) > 1:
        print_map(repo, found, touched)
    waiting = statuses["suggested"] + statuses["suspect"]
    say(f"\n{count(statuses['linked'], 'link')} in the repository; {waiting:,} more await review.")
    if waiting:
        say('You can trace now, and see the likely paths: fmeagraph trace "A FAILURE"')
    if waiting or found.questions:
        say("To confirm the map and the links: fmeagraph link review")


def _columns(pairs: Sequence[str]) -> dict[str, str]:
    columns: dict[str, str] = {}
    for pair in pairs:
        meaning, equals, letters = pair.partition("=")
        if not equals:
            raise BadInput(f'--column takes a meaning and a letter, as in --column severity=F, and not "{pair}".')
        columns[meaning] = f"{columns[meaning]},{letters}" if meaning in columns else letters
    return columns


def _print_results(results: Sequence[Imported], dry_run: bool) -> None:
    for result in results:
        if result.kind:
            outcome = f"would be {result.outcome}" if dry_run else result.outcome
            about = f"{Kind(result.kind).label}, {count(result.rows, 'row')}, {outcome}"
            say(f"{styled(result.file, 'bold')}: {flat(result.name)} ({about})")
        if dry_run and result.columns:
            several = len(result.sheets) > 1
            table(
                ["Column", "Heading", "Read as"],
                [
                    (f"{c.sheet if several else ''} {c.column}", c.heading, c.meaning or "(kept, not used)")
                    for c in result.columns
                ],
            )
        for note in result.notes if dry_run else [note for note in result.notes if "If not:" in note]:
            say(f"  {styled(note, 'dim')}")
        _print_warnings(result, None if dry_run else _WARNINGS_SHOWN)
        if dry_run and result.kind:
            say()


def _print_warnings(result: Imported, most: int | None) -> None:
    if result.outcome == "skipped":
        warn(f"Skipped {result.reason}")
    for warning in result.warnings[:most]:
        warn(f"  Warning: {result.file}, {flat(warning)}")
    if most and len(result.warnings) > most:
        warn(f"  ... and {len(result.warnings) - most} more. To see them all, add --dry-run.")


@command("list", PANEL)
def list_(
    items: Annotated[bool, typer.Option("--items", help="List the hierarchy of items instead.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """List the documents in the repository."""
    with opened(db) as repo:
        if items:
            report(repo.items(), as_json, _print_items)
        else:
            report(repo.documents(), as_json, _print_documents)


def _print_documents(documents: Sequence[DocumentInfo]) -> None:
    if not documents:
        say("The repository has no documents. Add some with: fmeagraph import YOUR-FILES")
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
        say(f"{prefix}{flat(item.name)}  {styled(about, 'dim')}" if about else f"{prefix}{flat(item.name)}")


@command("show", PANEL)
def show(
    what: Annotated[str, typer.Argument(help="A document, item, step or failure: its words or its id.")],
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Show a document, an item, a process step or a failure."""
    with opened(db) as repo:
        report(repo.show(what), as_json, _print_details)


def _print_details(details: Details) -> None:
    say(f"{styled(details.name, 'bold')}  {styled(f'{details.type} {details.id}', 'dim')}")
    if details.type == "document":
        document = details.documents[0]
        say(f"{Kind(document.kind).label}, {count(document.rows, 'row')}, revision {document.revision}")
        say(f"  File: {flat(document.file)}")
        for name, value in {**document.header, "scale": document.scale}.items():
            if value:
                say(f"  {flat(name[0].upper() + name[1:].replace('_', ' '))}: {flat(value)}")
    if details.parents:
        say(f"Part of: {flat(', '.join(details.parents))}")
    if details.type in ("item", "step"):
        say(f"Named in: {flat(', '.join(each.file for each in details.documents))}")
    if len(details.items) > 1:
        say()
        _print_items(details.items)
    if details.lines and details.documents[0].kind != Kind.BOM:
        say()
        headings = list(dict.fromkeys(name for line in details.lines for name in line))
        table(
            [name.replace("_", " ").capitalize() for name in headings],
            [[line.get(name) for name in headings] for line in details.lines],
        )
    if details.failures:
        say()
        for ref in details.failures[:_MODES_SHOWN]:
            say(f"{flat(ref.text)}  {styled(f'({ref.role}; {source(ref)})  {ref.id}', 'dim')}")
        if len(details.failures) > _MODES_SHOWN:
            say(f"... and {len(details.failures) - _MODES_SHOWN} more. --json has them all.")
    if details.rows:
        say()
        _print_rows(details.rows)
    if details.links:
        say()
        print_links(details.links)
    if details.lessons:
        say()
        print_lessons(details.lessons)


@command("rows", PANEL)
def rows(
    document: Document = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Print an FMEA's rows, with merged and continued cells filled in."""
    with opened(db) as repo:
        if document is None:  # An FMEA at a time, since a company's rows would not fit in memory.
            fmeas = [each.id for each in repo.documents() if each.kind in FMEA_KINDS]
            report(chain.from_iterable(map(repo.rows, fmeas)), as_json, _print_rows)
        else:
            report(repo.rows(document), as_json, _print_rows)


def _sheets(rows: Iterable[Row]) -> Iterator[tuple[str, str, list[Row]]]:
    for (_, file), own in groupby(rows, lambda row: (row.document, row.file)):
        sheets: dict[str, list[Row]] = {}
        for row in own:
            sheets.setdefault(row.sheet, []).append(row)
        yield from ((file, *each) for each in sheets.items())


def _print_rows(found: Iterable[Row]) -> None:
    index = -1
    for index, (file, sheet, own) in enumerate(_sheets(found)):
        say("\n" * bool(index) + styled(f'{file}, sheet "{sheet}"' if sheet else file, "bold"))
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
                for r in own
            ],
        )
    if index < 0:
        say("The repository has no FMEA rows.")


@command("remove", PANEL)
def remove(
    document: OneDocument,
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask first. It asks only at a terminal.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Take a document and its revisions out of the repository. Its file is not touched."""
    with opened(db) as repo:
        if not (yes or as_json) and sys.stdin.isatty() and sys.stdout.isatty():
            document = repo.history(document)[0].document
            (found,) = (each for each in repo.documents() if each.id == document)
            asked = f"Remove {found.name} ({found.file}) and its {count(found.revision, 'revision')} for good?"
            if not typer.confirm(flat(asked), err=True):
                raise BadInput("Nothing was removed.")
        report(repo.remove(document), as_json, lambda gone: say(flat(f"Removed {gone.name} ({gone.file}).")))
