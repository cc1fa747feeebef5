"""Commands that query and validate the graph."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from fmeagraph import NamedQuery, QueryResult, Violation
from fmeagraph.cli.app import EXIT_CHECK_FAILED, Db, Json, command, open_repository, parse_pairs, print_result
from fmeagraph.cli.output.printing import count, echo, one_line, table, warn
from fmeagraph.datafiles import read_text


@command("query", "Questions")
def query(
    name: Annotated[str | None, typer.Argument(help="The name of a query. To see the names, use --list.")] = None,
    param: Annotated[
        list[str] | None, typer.Option(metavar="NAME=VALUE", help="A parameter of the query. Can be repeated.")
    ] = None,
    list_: Annotated[bool, typer.Option("--list", help="List the named queries.")] = False,
    sparql: Annotated[str | None, typer.Option(metavar="TEXT|FILE", help="Your own SPARQL query.")] = None,
    cypher: Annotated[str | None, typer.Option(metavar="TEXT|FILE", help="Your own Cypher query. Needs Neo4j.")] = None,
    as_sparql: Annotated[
        bool, typer.Option("--as-sparql", help="On Neo4j, run the SPARQL version of a named query.")
    ] = False,
    seconds: Annotated[float, typer.Option(help="Stop the query after this many seconds.")] = 30,
    limit: Annotated[int, typer.Option(help="The maximum number of rows.")] = 10_000,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Run a named query, or your own SPARQL or Cypher query. Queries cannot change data."""
    with open_repository(db) as repo:
        if list_:
            print_result(repo.queries(), as_json, _print_queries)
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
    print_result(result, as_json, _print_table)
    if result.truncated:
        warn(f"Warning: only the first {limit:,} rows are shown. To see more, raise --limit.")


def _parameters(pairs: Sequence[str]) -> dict[str, str]:
    return parse_pairs(pairs, '"{}": give each parameter once, with its value, as in --param severity=9.')


def _text(argument: str | None) -> str | None:
    """Return the query text. If the argument is a file name, read the file."""
    if argument is None or "\n" in argument:  # Windows would read Cypher starting with // as a network path.
        return argument
    # For text that is too long to be a path, os.path returns False but pathlib raises an error.
    is_file = os.path.isfile(argument) or argument.lower().endswith((".rq", ".sparql", ".cypher"))  # noqa: PTH113
    return read_text(Path(argument)) if is_file else argument


def _print_queries(queries: Sequence[NamedQuery]) -> None:
    rows = [
        (each.name, " ".join(f"{p.name}={p.default or p.type.upper()}" for p in each.parameters), each.question)
        for each in queries
    ]
    table(["Name", "Parameters", "Question"], rows, unwrapped=["Name"])


def _print_table(result: QueryResult) -> None:
    if result.rows and result.columns:
        table(result.columns, result.rows, unwrapped=["id"])
    echo(count(len(result.rows), "row"))


@command("validate", "Documents")
def validate(
    file: Annotated[Path | None, typer.Argument(help="A Turtle or JSON-LD file. Default: the repository.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Check the graph against the ontology's SHACL shapes. Exits with 1 if there is a violation."""
    with open_repository(db) as repo:
        violations = repo.validate(file)
    print_result(violations, as_json, _print_violations)
    if violations:
        raise typer.Exit(EXIT_CHECK_FAILED)


def _print_violations(violations: Sequence[Violation]) -> None:
    for each in violations:
        place = f"{each.file} row {each.row}, " if each.file and each.row else ""
        found = f" {each.property} is {each.value}." if each.property and each.value else ""
        echo(one_line(f"{each.text or each.id} ({place}{each.id}):{found} {each.message}"))
    echo(f"{count(len(violations), 'violation')}." if violations else "The graph conforms to the shapes.")
