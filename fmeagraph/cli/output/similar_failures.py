"""Prints the results of a search for similar failures."""

from collections.abc import Sequence

from fmeagraph import Chain, Hit
from fmeagraph.cli.output.printing import echo, one_line, ratings, source, styled
from fmeagraph.model.graph import Role

__all__ = ["print_hits"]

_CHAINS_SHOWN = 4
_DUPLICATES_SHOWN = 3


def print_hits(hits: Sequence[Hit]) -> None:
    """Print each hit with its causes, its controls and the actions taken."""
    for number, hit in enumerate(hits, 1):
        if number > 1:
            echo()
        _print_hit(number, hit)
    if not hits:
        echo("Nothing similar was found.")


def _print_hit(number: int, hit: Hit) -> None:
    opposite = f"  {styled('OPPOSITE failure', 'yellow')}" if hit.opposite else ""
    echo(f"{number:>2}. {styled(hit.text, 'bold')}  {hit.score:.2f}{opposite}")
    echo("    " + styled("; ".join(filter(None, (f"{hit.role} in {source(hit)}", hit.programme))), "dim"))
    for chain in sorted(hit.chains, key=lambda each: not each.action_taken)[:_CHAINS_SHOWN]:
        _print_chain(chain, hit.role)
    if len(hit.chains) > _CHAINS_SHOWN:
        echo(f"    More rows: fmeagraph show {hit.id}")
    for lesson in hit.lessons:
        place = styled(f"({source(lesson, item=False)})", "dim")
        echo(f"      {'Lesson:':12}{one_line(lesson.fix or lesson.text)}  {place}")
    if hit.also:
        others = "; ".join(source(ref) for ref in hit.also[:_DUPLICATES_SHOWN])
        if len(hit.also) > _DUPLICATES_SHOWN:
            others += " ..."
        echo("    " + styled(f"Also in: {others}", "dim"))


def _print_chain(chain: Chain, role: str) -> None:
    lines = {
        "Mode": chain.mode if role in (Role.CAUSE, Role.EFFECT) else None,
        "Cause": None if role == Role.CAUSE else chain.cause,
        "Rated": ratings(chain.severity, chain.occurrence, chain.detection),
        "Prevention": "; ".join(chain.prevention_controls),
        "Detection": "; ".join(chain.detection_controls),
        "Action": chain.action,
        "Lesson" if role == "lesson" else "Done": chain.action_taken,
        "Re-rated": ratings(chain.revised_severity, chain.revised_occurrence, chain.revised_detection),
    }
    for index, (label, text) in enumerate(each for each in lines.items() if each[1]):
        echo(f"    {' ' if index else '-'} {label + ':':12}{one_line(text)}")
