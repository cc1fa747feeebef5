"""Prints a trace as a tree."""

from fmeagraph import Branch, Trace
from fmeagraph.cli.output.likely_paths import print_unconfirmed_paths
from fmeagraph.cli.output.printing import count, echo, one_line, source, styled, tree_prefixes
from fmeagraph.model.identity import key

__all__ = ["print_trace"]


def print_trace(trace: Trace) -> None:
    """Print the tree, its summary, and the likely paths beyond it."""
    root = trace.tree[0]
    for branch, prefixes in zip(trace.tree, tree_prefixes([each.depth for each in trace.tree]), strict=True):
        if branch.depth == 0:
            root = branch
        _print_branch(branch, root, trace.down, *prefixes)
    _print_summary(trace)
    print_unconfirmed_paths(trace)


def _print_branch(branch: Branch, root: Branch, down: bool, prefix: str, below: str) -> None:
    first = branch.refs[0]
    rated = f", rated S {branch.rated}" if branch is root and branch.rated else ""
    place = "see above" if branch.repeat else source(first) + rated
    echo(f"{prefix}{one_line(first.text)}  {styled(f'({place})', 'dim')}{_end_of_line_notes(branch, root, down)}")
    if not branch.repeat:
        for ref in branch.refs[1:]:
            words = "" if key(ref.text) == key(first.text) else f' "{ref.text}"'
            echo(below + styled(f"= {ref.role}{words} in {source(ref)}", "dim"))
    if branch.needs:
        echo(below + styled(f"Only together with: {branch.needs}", "cyan"))
    if branch.stops_short:
        echo(below + styled(f"Stops short: {branch.stops_short}.", "yellow"))


def _print_summary(trace: Trace) -> None:
    short = sum(end.stops_short is not None for end in trace.ends)
    found = count(len(trace.ends) - short, "root cause" if trace.down else "end effect")
    severity = f" Propagated severity: {trace.severity}." if trace.severity else ""
    echo(f"\n{found}" + (f"; {count(short, 'chain stops', 'chains stop')} short." if short else ".") + severity)
    if unconfirmed := sum(not end.certain for end in trace.ends):
        depend = count(unconfirmed, "of these depends", "of these depend")
        echo(styled(f"{depend} on unconfirmed links. To review them: fmeagraph link review", "yellow"))
    for hazard in trace.hazards:
        echo(f"{styled('Hazard:', 'red')} {one_line(hazard.text)}  {styled(f'({source(hazard)})', 'dim')}")


def _end_of_line_notes(branch: Branch, root: Branch, down: bool) -> str:
    """Return the notes at the end of a branch's line: its severity, and whether it is unconfirmed."""
    parts = [] if branch.certain else [styled("unconfirmed", "yellow")]
    if branch.reaches and branch.end and not down:
        above = f", above the starting row's {root.rated}" if root.rated and branch.reaches > root.rated else ""
        parts.append(styled(f"S {branch.reaches}{above}", "red" if above else "bold"))
    elif branch.reaches and branch is root and branch.reaches != branch.rated:
        parts.append(styled(f"reaches S {branch.reaches}", "bold"))
    return "".join(f"  {part}" for part in parts)
