"""Commands that rank risks, calculate ratings and show rating scales."""

from collections.abc import Sequence
from itertools import groupby
from typing import Annotated

import typer

from fmeagraph import BadInput, Rated, Risk, Root, Scale
from fmeagraph.cli.app import Db, Document, Json, command, open_repository, print_result
from fmeagraph.cli.audit import PANEL
from fmeagraph.cli.output.printing import count, echo, one_line, sheet_of, source, styled, table, warn

_ROWS_PER_FMEA = 10


@command("rank", PANEL)
def rank(
    document: Document = None,
    by: Annotated[
        str | None, typer.Option(help="The order: severity (the default), ap (Action Priority), rpn, or so (S x O).")
    ] = None,
    after: Annotated[bool, typer.Option("--after", help="Use the revised ratings, where there are any.")] = False,
    merge: Annotated[bool, typer.Option("--merge", help="Rank all FMEAs together in one list.")] = False,
    single_points: Annotated[
        bool, typer.Option("--single-points", help="List the single failures that reach a safety effect.")
    ] = False,
    common_causes: Annotated[
        bool, typer.Option("--common-causes", help="List the root causes that reach several end effects.")
    ] = False,
    limit: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="The maximum number of rows for each FMEA.")
    ] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Rank failure chains by risk, with the highest severity first."""
    if single_points + common_causes + bool(by or after or merge) > 1:
        raise BadInput("--single-points and --common-causes cannot be used together, or with --by, --after or --merge.")
    with open_repository(db) as repo:
        if single_points or common_causes:
            roots = (repo.single_points if single_points else repo.common_causes)(document)
            print_result(roots[:limit], as_json, _print_roots)
            return
        risks = repo.rank(document, by=by, after=after, merge=merge)
        forecasts = repo.audit(document, rules="rerated-without-action", waived=True) if after else []
    _warn_about_ranking(risks, len(forecasts), merge)
    shown = limit or (len(risks) if as_json or document else _ROWS_PER_FMEA)
    print_result([each for each in risks if each.place <= shown], as_json, lambda found: print_risks(found, merge))
    if not as_json and (hidden := sum(each.place > shown for each in risks)):
        echo(f"{hidden:,} more. To see them, name an FMEA or raise --limit.")


def _warn_about_ranking(risks: Sequence[Risk], forecasts: int, merged: bool) -> None:
    """Warn about anything that makes the order less reliable."""
    if forecasts:
        warn(
            f"{count(forecasts, 'chain has', 'chains have')} revised ratings, but no action recorded as taken. "
            "To see which: fmeagraph audit --rule rerated-without-action"
        )
    if merged:
        warn("Each team rated its own FMEA. Ratings of different FMEAs are only roughly comparable.")
    if unrated := sum(not (each.severity and each.occurrence) for each in risks):
        warn(f"{count(unrated, 'chain has', 'chains have')} no S or no O. The risk may be higher than shown.")


def print_risks(risks: Sequence[Risk], merged: bool = False) -> None:
    """Print a table for each FMEA, or one table if the ranking is ``merged``."""
    for _, group in groupby(risks, lambda each: merged or each.failure.document):
        of_fmea = list(group)
        if not merged:
            echo(styled(sheet_of(of_fmea[0].failure), "bold"))
        rows = [
            (
                *(
                    each.place,
                    f"{sheet_of(each.failure)} {each.failure.row}" if merged else each.failure.row,
                    each.failure.item,
                    each.failure.text,
                    each.cause,
                ),
                *(each.severity, each.occurrence, each.detection, each.action_priority, each.rpn, each.index),
                each.reaches if each.reaches != each.severity else None,
            )
            for each in of_fmea
        ]
        table(["#", "Row", "Item", "Mode", "Cause", "S", "O", "D", "AP", "RPN", "SxO", "Reaches"], rows)
        echo()
    if not risks:
        echo("There are no rows to rank.")


def _print_roots(roots: Sequence[Root]) -> None:
    for each in roots:
        severity, place = styled(f"S {each.severity or '-'}", "bold"), styled(f"({source(each.failure)})", "dim")
        echo(f"{severity}  {one_line(each.failure.text)}  {place}")
        echo("      -> " + one_line("; ".join(ref.text for ref in each.effects)))
    echo(f"\n{count(len(roots), 'root failure')}.")


@command("rate", PANEL)
def rate(
    per_1000: Annotated[float | None, typer.Option("--per-1000", help="The number of failures per 1,000.")] = None,
    one_in: Annotated[float | None, typer.Option(help="A failure rate of one in this number.")] = None,
    cpk: Annotated[float | None, typer.Option(help="The process capability index.")] = None,
    mtbf: Annotated[float | None, typer.Option(metavar="HOURS", help="The mean time between failures.")] = None,
    required_time: Annotated[
        float | None, typer.Option(metavar="HOURS", help="How long the machine must run. Use with --mtbf.")
    ] = None,
    downtime: Annotated[
        str | None, typer.Option(metavar="TIME", help="How long the machine is stopped, such as 40min or 4h.")
    ] = None,
    bad_parts: Annotated[str | None, typer.Option(metavar="TIME", help="How long the machine makes bad parts.")] = None,
    repair: Annotated[str | None, typer.Option(metavar="TIME", help="How long it takes to repair a part.")] = None,
    scale: Annotated[
        str | None, typer.Option(help="A name from `fmeagraph scales`. Default: the first scale that applies.")
    ] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Convert a failure rate, Cpk, MTBF or downtime to a rating."""
    with open_repository(db) as repo:
        found = repo.rate(
            per_1000=per_1000, one_in=one_in, cpk=cpk, mtbf=mtbf, required_time=required_time, downtime=downtime,
            bad_parts=bad_parts, repair=repair, scale=scale,
        )  # fmt: skip
    print_result(found, as_json, _print_rated)


def _print_rated(found: Sequence[Rated]) -> None:
    for each in found:
        echo(
            f"{styled(f'{each.rating.capitalize()} {each.rank}', 'bold')} "
            + one_line(f"on {each.scale}, for {each.measured}. {each.criteria or ''}")
        )


@command("scales", PANEL)
def scales(
    name: Annotated[str | None, typer.Argument(help="Show this scale's criteria.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """List the rating scales, or show one."""
    with open_repository(db) as repo:
        print_result(repo.scales(name), as_json, _print_criteria if name else _print_scales)


def _print_scales(found: Sequence[Scale]) -> None:
    table(
        ["Scale", "Title", "Highest rank", "Can rate from"],
        [(e.name, e.title, e.top, ", ".join(e.measures)) for e in found],
        unwrapped=["Scale"],
    )


def _print_criteria(found: Sequence[Scale]) -> None:
    scale = found[0]
    echo(styled(scale.title, "bold"))
    rows = [
        (rank, *(each.get(str(rank)) for each in (scale.severity, scale.occurrence, scale.detection)))
        for rank in range(scale.top, 0, -1)
    ]
    table(["Rank", "Severity", "Occurrence", "Detection"], [row for row in rows if any(row[1:])])
