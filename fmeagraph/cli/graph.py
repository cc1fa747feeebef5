"""The ``query`` and ``validate`` commands."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from fmeagraph import NamedQuery, QueryResult, Violation
from fmeagraph.cli.app import GAPS, Db, Json, command, named_values, opened, report
from fmeagraph.cli.output.printing import count, flat, say, table, warn
from fmeagraph.datafiles import read_text


@command("query", "Questions")
def query(
    name: Annotated[str | None, typer.Argument(help="A named query. See --list.")] = None,
    param: Annotated[list[str] | None, typer.Option(metavar="NAME=VALUE", help="A parameter. Repeatable.")] = None,
    list_: Annotated[bool, typer.Option("--list", help="List the named queries.")] = False,
    sparql: Annotated[str | None, typer.Option(metavar="TEXT|FILE", help="Your own SPARQL.")] = None,
    cypher: Annotated[str | None, typer.Option(metavar="TEXT|FILE", help="Your own Cypher, on Neo4j.")] = None,
    as_sparql: Annotated[bool, typer.Option("--as-sparql", help="On Neo4j, run a named query's SPARQL.")] = False,
    seconds: Annotated[float, typer.Option(help="Stop the query after this long.")] = 30,
    limit: Annotated[int, typer.Option(help="The most rows.")] = 10_000,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Run a named query, or your own SPARQL or Cypher. Queries only read."""
    with opened(db) as repo:
        if list_:
            report(repo.queries(), as_json, _print_queries)
            return
        result = repo.query(
            name,
            _parameters(param or []),
            sparql=_text(sparql),
            cypher=_text(cypher),
            as_sparql=as_sparql,
            seconds=seconds,
            limit=limit,
        )
    report(result, as_json, _print_result)
    if result.truncated:
        warn(f"Warning: there are more rows than these {limit:,}. To see them, raise --limit.")


def _parameters(pairs: Sequence[str]) -> dict[str, str]:
    return named_values(pairs, '--param takes each name once, with its value, as in --param severity=9. Not "{}".')


def _text(typed: str | None) -> str | None:
    """A query, or the content of the file that is named in its place."""
    if typed is None or "\n" in typed:  # Windows would take Cypher that begins with // for a path on the network.
        return typed
    # os.path answers False for a text that is too long to be a path, where pathlib raises.
    is_file = os.path.isfile(typed) or typed.lower().endswith((".rq", ".sparql", ".cypher"))  # noqa: PTH113
    return read_text(Path(typed)) if is_file else typed


def _print_queries(queries: Sequence[NamedQuery]) -> None:
    rows = [
        (each.name, " ".join(f"{p.name}={p.default or p.type.upper()}" for p in each.parameters), each.question)
        for each in queries
    ]
    table(["Name", "Parameters", "Question"], rows, whole=["Name"])


def _print_result(result: QueryResult) -> None:
    if result.rows and result.columns:
        table(result.columns, result.rows, whole=["id"])
    say(count(len(result.rows), "row"))


@command("validate", "Documents")
def validate(
    file: Annotated[Path | None, typer.Argument(help="Turtle or JSON-LD. Default: the repository.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Check the graph against the ontology's SHACL shapes. Exits with 1 on a violation."""
    with opened(db) as repo:
        violations = repo.validate(file)
    report(violations, as_json, _print_violations)
    if violations:
        raise typer.Exit(GAPS)


def _print_violations(violations: Sequence[Violation]) -> None:
    for each in violations:
        place = f"{each.file} row {each.row}, " if each.file and each.row else ""
        found = f" {each.property} is {each.value}." if each.property and each.value else ""
        say(flat(f"{each.text or each.id} ({place}{each.id}):{found} {each.message}"))
    say(f"{count(len(violations), 'violation')}." if violations else "The graph conforms to the shapes.")
