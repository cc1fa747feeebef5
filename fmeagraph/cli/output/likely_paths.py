"""Prints the unconfirmed paths beyond a trace, with the commands that confirm them."""

from fmeagraph import Ref, Trace
from fmeagraph.cli.output.printing import count, echo, one_line, source, styled
from fmeagraph.web.views.likely_paths import LikelyPath, Stop, UnconfirmedPaths, unconfirmed_paths
from fmeagraph.web.views.links import percent

__all__ = ["print_unconfirmed_paths"]

_PATHS_SHOWN = 5


def print_unconfirmed_paths(trace: Trace) -> None:
    """Print the likely paths, and then the candidates at each stop."""
    found = unconfirmed_paths(trace, _PATHS_SHOWN)
    if found.paths:
        echo("\n" + styled("LIKELY, NOT CONFIRMED. These paths do not count in the propagated severity.", "yellow"))
    for number, path in enumerate(found.paths, 1):
        _print_path(number, path, found)
    if found.more_paths:
        echo(f"\n{count(found.more_paths, 'more likely end')}. To see all, add --suggested.")
    elif trace.unconfirmed and not found.paths and not found.stops:
        echo(f"{count(trace.unconfirmed, 'unconfirmed link')} not followed. To follow such links, add --suggested.")
    if found.stops:
        echo("\n" + styled("Where the trace stops, one of these links could continue it", "bold"))
    for stop in found.stops:
        _print_stop(stop, trace.down)
    if found.more_stops:
        echo(f"\nIt stops at {count(found.more_stops, 'more place')}. Trace a failure nearer to them, or add --json.")


def _failure(ref: Ref) -> str:
    return f"{one_line(ref.text)}  {styled(f'({source(ref, item=False)})', 'dim')}"


def _print_path(number: int, path: LikelyPath, found: UnconfirmedPaths) -> None:
    end = path.end
    severity = f"would be S {end.severity}; " if end.severity and not found.down else ""
    note = f"{severity}depends on {count(len(end.rests_on), 'unconfirmed link')}"
    echo(f"\n{number}. {styled(end.text, 'bold')}  {styled(f'({note})', 'yellow')}")
    if found.several_starts and end.path[0].id != path.origin.id:
        echo(f"   {'start':>12}  {_failure(end.path[0])}")
    echo(f"   {'from':>12}  {_failure(path.origin)}")
    for step in path.steps:
        word = "same as" if step.same else "caused by" if found.down else "leads to"
        word = f"{percent(step.link.score)} same as" if step.link else word
        echo(f"   {' ' * (12 - len(word))}{styled(word, 'yellow' if step.link else 'dim')}  {_failure(step.ref)}")
    if end.stops_short:
        echo("   " + styled(f"Stops short: {end.stops_short}.", "yellow"))
    echo(f"   If this is correct: fmeagraph link accept {' '.join(link.id for link in end.rests_on)}")


def _print_stop(stop: Stop, down: bool) -> None:
    note = ", besides the likely path" if stop.continued else "" if stop.end.certain else ", on an unconfirmed path"
    echo(f"\nAt {_failure(stop.end)}{note}:")
    for link in stop.candidates:
        near, far = (link.upper, link.lower) if down else (link.lower, link.upper)
        via = "" if near.id == stop.end.id else f'its {near.role} "{one_line(near.text)}" as '
        echo(f"  {percent(link.score):>4}  {via}{_failure(far)}")
        echo(f"        {styled(f'fmeagraph link accept {link.id}', 'dim')}")
    if not stop.candidates:
        flag = " --down" if down else ""
        echo(f"  No likely link. To see more candidates: fmeagraph link candidates {stop.end.id}{flag}")
