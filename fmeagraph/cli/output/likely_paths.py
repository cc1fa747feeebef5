"""Print what lies beyond a trace's confirmed links, with the commands that confirm it."""

from fmeagraph import Ref, Trace
from fmeagraph.cli.output.printing import count, flat, say, source, styled
from fmeagraph.web.views.continuation import Continuation, LikelyPath, Stop, continuation
from fmeagraph.web.views.links import percent

__all__ = ["print_continuation"]

_SHOWN = 5


def print_continuation(trace: Trace) -> None:
    """Print the likely paths, and then the candidates at each stop."""
    found = continuation(trace, _SHOWN)
    if found.paths:
        say("\n" + styled("LIKELY, NOT CONFIRMED. None of this counts in the propagated severity.", "yellow"))
    for number, path in enumerate(found.paths, 1):
        _print_path(number, path, found)
    if found.more_paths:
        say(f"\n{count(found.more_paths, 'more likely end')}. To see all: --suggested")
    elif trace.unconfirmed and not found.paths and not found.stops:
        say(f"{count(trace.unconfirmed, 'link')} here that nobody has confirmed. To follow: --suggested")
    if found.stops:
        say("\n" + styled("Where it stops, it could go on by one of these links", "bold"))
    for stop in found.stops:
        _print_stop(stop, trace.down)
    if found.more_stops:
        say(f"\nIt stops at {count(found.more_stops, 'more place')}. Trace a failure nearer to them, or add --json.")


def _failure(ref: Ref) -> str:
    return f"{flat(ref.text)}  {styled(f'({source(ref, item=False)})', 'dim')}"


def _print_path(number: int, path: LikelyPath, found: Continuation) -> None:
    end = path.end
    severity = f"would be S {end.severity}; " if end.severity and not found.down else ""
    rests = f"{severity}rests on {count(len(end.rests_on), 'unconfirmed link')}"
    say(f"\n{number}. {styled(end.text, 'bold')}  {styled(f'({rests})', 'yellow')}")
    if found.several_starts and end.path[0].id != path.origin.id:
        say(f"   {'start':>12}  {_failure(end.path[0])}")
    say(f"   {'from':>12}  {_failure(path.origin)}")
    for step in path.steps:
        word = "same as" if step.same else "caused by" if found.down else "leads to"
        word = f"{percent(step.link.score)} same as" if step.link else word
        say(f"   {' ' * (12 - len(word))}{styled(word, 'yellow' if step.link else 'dim')}  {_failure(step.ref)}")
    if end.stops_short:
        say("   " + styled(f"Stops short: {end.stops_short}.", "yellow"))
    say(f"   If this is right: fmeagraph link accept {' '.join(link.id for link in end.rests_on)}")


def _print_stop(stop: Stop, down: bool) -> None:
    note = ", other than the likely path" if stop.continued else "" if stop.end.certain else ", on an unconfirmed path"
    say(f"\nAt {_failure(stop.end)}{note}:")
    for link in stop.candidates:
        near, far = (link.upper, link.lower) if down else (link.lower, link.upper)
        own = "" if near.id == stop.end.id else f'its {near.role} "{flat(near.text)}" as '
        say(f"  {percent(link.score):>4}  {own}{_failure(far)}")
        say(f"        {styled(f'fmeagraph link accept {link.id}', 'dim')}")
    if not stop.candidates:
        say(f"  Nothing is likely. To look further: fmeagraph link candidates {stop.end.id}{' --down' * down}")
