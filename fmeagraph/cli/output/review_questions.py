"""Print the questions of a review. The two ends of a link stand side by side."""

import shutil
from collections.abc import Sequence
from textwrap import fill

from fmeagraph import DocumentLink, PendingLink, Ref, Repository
from fmeagraph.cli.output.printing import count, flat, say, styled
from fmeagraph.web.views.agenda import Topic, Turn
from fmeagraph.web.views.links import percent, row_of

__all__ = ["print_topic", "print_turn"]

_WIDEST = 160
_INDENT = " " * 4

_Line = tuple[str, str]
"""Text, and its style."""


def print_topic(topic: Topic, other_pairs: int) -> None:
    """Print the heading of the questions about documents, or of one pair."""
    say(styled("=" * _width(), "dim"))
    if topic.pair is None:
        say(styled(f"Documents: {count(len(topic.questions), 'question')}. The links follow.", "cyan") + "\n")
        return
    about = f"{count(len(topic.questions), 'link')} that could change {count(topic.pair.changes, 'trace')}"
    say(styled(f"{about}; {count(other_pairs, 'other pair waits', 'other pairs wait')}.", "cyan"))
    ends = (("Lower", topic.pair.lower), ("Upper", topic.pair.upper))
    _print_columns("", [[(f"{side}: {each.file}", "bold"), (each.name, "dim")] for side, each in ends])
    say()


def print_turn(repo: Repository, turn: Turn) -> None:
    """Print one question, or the numbered list of the near-certain ones."""
    several = len(turn.asked) > 1
    rest = f"{len(turn.later)} more after {'these' if several else 'this'}" if turn.later else "the last here"
    say(styled(f"{len(turn.asked)} near-certain ({rest})" if several else f"Question ({rest})", "bold"))
    for number, each in enumerate(turn.asked, 1):
        label = f"{number}." if several else ""
        if isinstance(each, DocumentLink):
            say(_wrapped(each.question, label))
            say(_wrapped(f"{percent(each.score)} sure: {each.why}"))
        else:
            _print_link(repo, each, label)
        say()


def _print_link(repo: Repository, link: PendingLink, label: str) -> None:
    _print_columns(label, [_side(repo, link.lower), _side(repo, link.upper)])
    say(_wrapped(f"{'Suspect' if link.status == 'suspect' else percent(link.score) + ' sure'}: {link.why}"))
    if link.would_be != link.severity:
        raised = f"It would raise the lower failure from S {link.severity or '-'} to S {link.would_be}."
        say(_INDENT + styled(raised, "red"))


def _side(repo: Repository, ref: Ref) -> list[_Line]:
    """Describe one end: its words, its place, and the rest of its row's chain."""
    place = ", ".join(filter(None, (ref.item, f"row {ref.row}")))
    lines = [(ref.text, "bold"), (f"{ref.role}; {place}", "dim")]
    if (row := row_of(repo, ref)) is None:
        return [*lines, ("Its row is gone.", "dim")]
    chain = (("cause", "; ".join(row.causes) or row.cause), ("mode", row.mode), ("effect", "; ".join(row.effects)))
    return lines + [(f"{role.capitalize()}: {text}", "dim") for role, text in chain if text and role != ref.role]


def _width() -> int:
    return max(min(shutil.get_terminal_size((120, 24)).columns - 1, _WIDEST), 30)


def _wrapped(text: str, label: str = "") -> str:
    return fill(flat(text), _width(), initial_indent=label.ljust(len(_INDENT)), subsequent_indent=_INDENT)


def _print_columns(label: str, sides: Sequence[Sequence[_Line]]) -> None:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    grid = Table.grid(expand=True)
    for width in (len(_INDENT), None, 3, None):
        grid.add_column(width=width, ratio=None if width else 1, overflow="fold")
    lower, upper = (Text("\n").join(Text(flat(text), style) for text, style in side) for side in sides)
    grid.add_row(Text(label), lower, Text(" |"), upper)
    Console(width=_width(), highlight=False).print(grid)
