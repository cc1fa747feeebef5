"""Commands for scales, ratings and rankings."""

from collections.abc import Sequence
from itertools import groupby
from typing import Annotated

import typer

from fmeagraph import BadInput, Rated, Risk, Root, Scale
from fmeagraph.cli.app import Db, Document, Json, command, opened, report
from fmeagraph.cli.audit import PANEL
from fmeagraph.cli.output.printing import count, flat, say, sheet_of, source, styled, table, warn

_SHOWN = 10


@command("rank", PANEL)
def rank(
    document: Document = None,
    by: Annotated[str | None, typer.Option(help="severity (the default), ap, rpn, or so for S x O.")] = None,
    after: Annotated[bool, typer.Option("--after", help="Use the revised ratings, where there are any.")] = False,
    merge: Annotated[bool, typer.Option("--merge", help="Put all FMEAs in one order.")] = False,
    single_points: Annotated[
        bool, typer.Option("--single-points", help="List the single failures that reach a safety effect.")
    ] = False,
    common_causes: Annotated[
        bool, typer.Option("--common-causes", help="List the roots that reach several effects.")
    ] = False,
    limit: Annotated[int | None, typer.Option(metavar="N", min=1, help="How many for each FMEA.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Put failure chains in order of risk, severity first."""
    if single_points + common_causes + bool(by or after or merge) > 1:
        raise BadInput("--single-points and --common-causes each go alone, and have an order of their own.")
    with opened(db) as repo:
        if single_points or common_causes:
            roots = (repo.single_points if single_points else repo.common_causes)(document)
            report(roots[:limit], as_json, _print_roots)
            return
        risks = repo.rank(document, by=by, after=after, merge=merge)
        forecasts = repo.audit(document, rules="rerated-without-action", waived=True) if after else []
    if forecasts:
        warn(
            f"{count(len(forecasts), 'chain has', 'chains have')} revised ratings, but no action recorded as taken. "
            "To see which: fmeagraph audit --rule rerated-without-action"
        )
    if merge:
        warn("Each team rated its own FMEA. Ratings of different FMEAs are only roughly comparable.")
    if unrated := sum(not (each.severity and each.occurrence) for each in risks):
        warn(f"{count(unrated, 'chain lacks', 'chains lack')} S or O, and may be worse than the order shows.")
    most = limit or (_SHOWN if not (as_json or document) else len(risks))
    report([each for each in risks if each.place <= most], as_json, lambda shown: print_risks(shown, merge))
    if not as_json and (hidden := sum(each.place > most for each in risks)):
        say(f"{hidden:,} more. To see them, name an FMEA or raise --limit.")


def print_risks(risks: Sequence[Risk], merged: bool = False) -> None:
    """A table for each FMEA."""
    for _, group in groupby(risks, lambda each: merged or each.failure.document):
        own = list(group)
        if not merged:
            say(styled(sheet_of(own[0].failure), "bold"))
        rows = [
            (
                *(
                    each.place,
                    f"{sheet_of(each.failure) * merged} {each.failure.row}",
                    each.failure.item,
                    each.failure.text,
                    each.cause,
                ),
                *(each.severity, each.occurrence, each.detection, each.action_priority, each.rpn, each.index),
                each.reaches if each.reaches != each.severity else None,
            )
            for each in own
        ]
        table(["#", "Row", "Item", "Mode", "Cause", "S", "O", "D", "AP", "RPN", "SxO", "Reaches"], rows)
        say()
    if not risks:
        say("There are no rows to rank.")


def _print_roots(roots: Sequence[Root]) -> None:
    for each in roots:
        severity, place = styled(f"S {each.severity or '-'}", "bold"), styled(f"({source(each.failure)})", "dim")
        say(f"{severity}  {flat(each.failure.text)}  {place}")
        say("      -> " + flat("; ".join(ref.text for ref in each.effects)))
    say(f"\n{count(len(roots), 'root failure')}.")


@command("rate", PANEL)
def rate(
    per_1000: Annotated[float | None, typer.Option("--per-1000", help="Failures in 1,000.")] = None,
    one_in: Annotated[float | None, typer.Option(help="One failure in this many.")] = None,
    cpk: Annotated[float | None, typer.Option(help="The process's capability.")] = None,
    mtbf: Annotated[float | None, typer.Option(metavar="HOURS", help="The mean time between failures.")] = None,
    required_time: Annotated[
        float | None, typer.Option(metavar="HOURS", help="How long it must run, with --mtbf.")
    ] = None,
    downtime: Annotated[str | None, typer.Option(metavar="TIME", help="Such as 40min or 4h.")] = None,
    bad_parts: Annotated[str | None, typer.Option(metavar="TIME", help="How long it makes bad parts.")] = None,
    repair: Annotated[str | None, typer.Option(metavar="TIME", help="How long a part's repair takes.")] = None,
    scale: Annotated[str | None, typer.Option(help="A name from `scales`. Default: the first that fits.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Turn a failure rate, Cpk, MTBF or downtime into a rank."""
    with opened(db) as repo:
        found = repo.rate(
            per_1000=per_1000, one_in=one_in, cpk=cpk, mtbf=mtbf, required_time=required_time, downtime=downtime,
            bad_parts=bad_parts, repair=repair, scale=scale,
        )  # fmt: skip
    report(found, as_json, _print_rated)


def _print_rated(found: Sequence[Rated]) -> None:
    for each in found:
        say(
            f"{styled(f'{each.rating.capitalize()} {each.rank}', 'bold')} "
            + flat(f"on {each.scale}, for {each.measured}. {each.criteria or ''}")
        )


@command("scales", PANEL)
def scales(
    name: Annotated[str | None, typer.Argument(help="Show this scale's criteria.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """List the rating scales, or show one."""
    with opened(db) as repo:
        report(repo.scales(name), as_json, _print_criteria if name else _print_scales)


def _print_scales(found: Sequence[Scale]) -> None:
    table(
        ["Scale", "What it is", "Top", "Rates from"],
        [(e.name, e.title, e.top, ", ".join(e.measures)) for e in found],
        whole=["Scale"],
    )


def _print_criteria(found: Sequence[Scale]) -> None:
    scale = found[0]
    say(styled(scale.title, "bold"))
    rows = [
        (rank, *(each.get(str(rank)) for each in (scale.severity, scale.occurrence, scale.detection)))
        for rank in range(scale.top, 0, -1)
    ]
    table(["Rank", "Severity", "Occurrence", "Detection"], [row for row in rows if any(row[1:])])
