"""Print traces and search hits for people."""

from collections.abc import Sequence

from fmeagraph import Branch, Chain, Hit, Trace
from fmeagraph.cli.output.likely_paths import print_continuation
from fmeagraph.cli.output.printing import count, flat, ratings, say, source, styled, tree_prefixes
from fmeagraph.model.identity import key

__all__ = ["print_hits", "print_trace"]

_CHAINS_SHOWN = 4


def print_trace(trace: Trace) -> None:
    """Print the tree, what it comes to, and how it probably goes on."""
    root = trace.tree[0]
    for branch, (prefix, below) in zip(trace.tree, tree_prefixes([each.depth for each in trace.tree]), strict=True):
        root = branch if branch.depth == 0 else root
        first = branch.refs[0]
        rated = f", rated S {branch.rated}" if branch is root and branch.rated else ""
        place = "see above" if branch.repeat else source(first) + rated
        say(f"{prefix}{flat(first.text)}  {styled(f'({place})', 'dim')}{_verdict(branch, root, trace.down)}")
        for ref in () if branch.repeat else branch.refs[1:]:
            words = "" if key(ref.text) == key(first.text) else f' "{ref.text}"'
            say(below + styled(f"= {ref.role}{words} in {source(ref)}", "dim"))
        if branch.needs:
            say(below + styled(f"Only together with: {branch.needs}", "cyan"))
        if branch.stops_short:
            say(below + styled(f"Stops short: {branch.stops_short}.", "yellow"))
    short = sum(end.stops_short is not None for end in trace.ends)
    found = count(len(trace.ends) - short, "root cause" if trace.down else "end effect")
    severity = f" Propagated severity: {trace.severity}." if trace.severity else ""
    say(f"\n{found}" + (f"; {count(short, 'chain stops', 'chains stop')} short." if short else ".") + severity)
    if unsure := sum(not end.certain for end in trace.ends):
        rests = count(unsure, "of these rests", "of these rest")
        say(styled(f"{rests} on links that nobody has confirmed. To decide: fmeagraph link review", "yellow"))
    for hazard in trace.hazards:
        say(f"{styled('Hazard:', 'red')} {flat(hazard.text)}  {styled(f'({source(hazard)})', 'dim')}")
    print_continuation(trace)


def _verdict(branch: Branch, root: Branch, down: bool) -> str:
    parts = [] if branch.certain else [styled("unconfirmed", "yellow")]
    if branch.reaches and branch.end and not down:
        above = f", above the starting row's {root.rated}" if root.rated and branch.reaches > root.rated else ""
        parts.append(styled(f"S {branch.reaches}{above}", "red" if above else "bold"))
    elif branch.reaches and branch is root and branch.reaches != branch.rated:
        parts.append(styled(f"reaches S {branch.reaches}", "bold"))
    return "".join(f"  {part}" for part in parts)


def _print_chain(chain: Chain, role: str) -> None:
    rated = ratings(chain.severity, chain.occurrence, chain.detection)
    revised = ratings(chain.revised_severity, chain.revised_occurrence, chain.revised_detection)
    lines = {
        "Mode": chain.mode if role in ("cause", "effect") else None,
        "Cause": None if role == "cause" else chain.cause,
        "Rated": rated,
        "Prevention": "; ".join(chain.prevention_controls),
        "Detection": "; ".join(chain.detection_controls),
        "Action": chain.action,
        "Lesson" if role == "lesson" else "Done": chain.action_taken,
        "Re-rated": revised,
    }
    for index, (label, text) in enumerate(each for each in lines.items() if each[1]):
        say(f"    {' ' if index else '-'} {label + ':':12}{flat(text)}")


def print_hits(hits: Sequence[Hit]) -> None:
    """Each hit, with its causes, its controls and what was done."""
    for number, hit in enumerate(hits, 1):
        opposite = f"  {styled('OPPOSITE failure', 'yellow')}" if hit.opposite else ""
        say("\n" * (number > 1) + f"{number:>2}. {styled(hit.text, 'bold')}  {hit.score:.2f}{opposite}")
        say("    " + styled("; ".join(filter(None, (f"{hit.role} in {source(hit)}", hit.programme))), "dim"))
        for chain in sorted(hit.chains, key=lambda each: not each.action_taken)[:_CHAINS_SHOWN]:
            _print_chain(chain, hit.role)
        if len(hit.chains) > _CHAINS_SHOWN:
            say(f"    More rows: fmeagraph show {hit.id}")
        for lesson in hit.lessons:
            place = styled(f"({source(lesson, item=False)})", "dim")
            say(f"      {'Lesson:':12}{flat(lesson.fix or lesson.text)}  {place}")
        if hit.also:
            others = "; ".join(source(ref) for ref in hit.also[:3]) + " ..." * (len(hit.also) > 3)
            say("    " + styled(f"Also in: {others}", "dim"))
    if not hits:
        say("Nothing similar was found.")
