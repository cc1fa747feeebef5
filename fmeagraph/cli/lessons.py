"""Commands that list and record lessons."""

from collections.abc import Sequence
from typing import Annotated

import typer

from fmeagraph import LessonLearned
from fmeagraph.cli.app import Db, Json, app, command, opened, report
from fmeagraph.cli.output.printing import flat, say, source, styled

PANEL = "Reuse"

lesson = typer.Typer(help="Add a lesson, or tie one to a failure.", no_args_is_help=True)
app.add_typer(lesson, name="lesson", rich_help_panel=PANEL)


def print_lessons(lessons: Sequence[LessonLearned]) -> None:
    """Each lesson, with its fix and its failures."""
    for index, each in enumerate(lessons):
        about = "; ".join(filter(None, (source(each), each.programme, each.number or each.id)))
        say("\n" * bool(index) + f"{styled(each.text, 'bold')}  {styled(f'({about})', 'dim')}")
        tied = [("Failure", f"{ref.text} ({source(ref)})") for ref in each.failures]
        for label, text in (("Cause", each.cause), ("Fix", each.fix), *tied):
            if text:
                say(f"  {label + ':':9}{flat(text)}")
    if not lessons:
        say("No lessons.")


@command("lessons", PANEL)
def lessons(
    about: Annotated[str | None, typer.Argument(help="A failure or an item. Default: all lessons.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """List lessons learned, with the failures that they are tied to."""
    with opened(db) as repo:
        report(repo.lessons(about), as_json, print_lessons)


@command("add", None, lesson)
def add(
    problem: Annotated[str, typer.Argument(help="What went wrong.")],
    fix: Annotated[str, typer.Option(help="What cured it, or what to do next time.")],
    cause: Annotated[str, typer.Option(help="Its root cause.")] = "",
    item: Annotated[str, typer.Option(help="The item that it is about. Default: the failure's.")] = "",
    failure: Annotated[list[str] | None, typer.Option(help="A failure that it is about. Repeatable.")] = None,
    programme: Annotated[str, typer.Option(help="Where it was met.")] = "",
    origin: Annotated[str, typer.Option(help="How it was found: warranty, campaign, 8D, plant.")] = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Record a lesson."""
    with opened(db) as repo:
        added = repo.add_lesson(
            problem, fix, cause=cause, item=item, failures=failure or (), programme=programme, origin=origin
        )
    report(added, as_json, lambda each: print_lessons([each]))


@command("tie", None, lesson)
def tie(
    lesson: Annotated[str, typer.Argument(help="The lesson's words, number or id.")],
    failure: Annotated[str, typer.Argument(help="The failure's words or id.")],
    undo: Annotated[bool, typer.Option("--undo", help="Say that it is not about this failure.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Say that a lesson is about a failure."""
    with opened(db) as repo:
        report(repo.tie_lesson(lesson, failure, undo=undo), as_json, lambda each: print_lessons([each]))
