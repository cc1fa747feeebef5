"""The coverage and waive commands, and how their answers are printed."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from fmeagraph import BadInput, Coverage
from fmeagraph.cli.app import GAPS, Db, Json, command, opened, report
from fmeagraph.cli.output.printing import count, flat, say, styled, warn
from fmeagraph.cli.questions import PANEL
from fmeagraph.model.locations import row_name

_STATUSES = {
    "missing": "no PFMEA row deals with it",
    "unmarked": "the PFMEA does not class it as special",
    "uncontrolled": "the PFMEA has no control for it",
    "not_in_control_plan": "the control plan lacks it",
    "not_in_design": "the design does not class it as special",
}
_NOTHING_CHECKED = (
    "NOTHING WAS CHECKED: no special characteristic was found. They are read from a DFMEA's Class column.\n"
    "If a DFMEA has one, name its column: fmeagraph import FILE --column classification=LETTER"
)
_HOW_TO_REQUIRE = "\nTo make this fail the gate: --require-characteristics"
_SOURCES = {"design": "Design", "pfmea": "PFMEA", "control_plan": "Plan", "waiver": "Waiver"}


@command("coverage", PANEL)
def coverage(
    item: Annotated[str | None, typer.Option(help="Only this item and its parts.")] = None,
    document: Annotated[str | None, typer.Option(help="Only what this FMEA or control plan is about.")] = None,
    reverse: Annotated[bool, typer.Option("--reverse", help="List what only the PFMEA classes as special.")] = False,
    to: Annotated[
        Path | None, typer.Option("--to", metavar="FILE", help="Also write the matrix to an .xlsx file.")
    ] = None,
    require: Annotated[
        bool, typer.Option("--require-characteristics", help="Also exit with 1 if there is nothing to check.")
    ] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Does the PFMEA control every special characteristic? Exits with 1 if not."""
    with opened(db) as repo:
        answers = repo.coverage(item=item, document=document, reverse=reverse)
        checked = repo.coverage(item=item, document=document) if reverse and require else answers
        written = repo.export_coverage(to, item=item, document=document) if to else None
        report(answers, as_json, _print_reverse if reverse else print_coverage)
        if not (as_json or reverse) and (others := repo.coverage(item=item, document=document, reverse=True)):
            first = (each.characteristic + " (unconfirmed)" * (not each.certain) for each in others[:5])
            names = flat("; ".join(first) + "; ..." * (len(others) > 5))
            say(f"Special in the PFMEA, but not in the design: {names}. For more: --reverse")
    if written:
        warn(f"Wrote {written.file}", "green")
    unchecked = not checked and (require or not reverse)
    if unchecked:
        warn(_NOTHING_CHECKED + _HOW_TO_REQUIRE * (not require))
    if (unchecked and require) or not all(answer.passes for answer in answers):
        raise typer.Exit(GAPS)


def _print_reverse(answers: Sequence[Coverage]) -> None:
    print_answers(answers)
    say(f"{count(len(answers), 'characteristic')} to report to design.")


@command("waive", PANEL)
def waive(
    characteristic: Annotated[str, typer.Argument(help="The special characteristic: its words, number or id.")],
    reason: Annotated[str | None, typer.Option(help="Why it is not carried down.")] = None,
    withdraw: Annotated[bool, typer.Option("--withdraw", help="Take the waiver back.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Record why a special characteristic is not carried down to the PFMEA."""
    if withdraw and reason:
        raise BadInput("Give --reason to waive it, or --withdraw to take a waiver back, but not both.")
    with opened(db) as repo:
        answer = repo.withdraw_waiver(characteristic) if withdraw else repo.waive(characteristic, reason or "")
    report(answer, as_json, lambda each: print_coverage([each]))


def print_answers(answers: Sequence[Coverage], *, evidence: bool = True) -> None:
    """Gaps first. Without ``evidence``, only what does not pass has its evidence shown."""
    for answer in sorted(answers, key=lambda each: each.passes):
        status = answer.status.replace("_", " ").upper() + ("" if answer.certain else "?")
        colour = "green" if answer.passes else "red" if answer.certain else "yellow"
        about = ", ".join(
            filter(None, (answer.item, answer.id, f"class {answer.classification}" * bool(answer.classification)))
        )
        say(f"{styled(status, colour)}  {styled(answer.characteristic, 'bold')}  ({flat(about)})")
        if answer.passes and not evidence and not answer.warnings:
            continue
        if answer.status in _STATUSES:
            say(f"    Gap:    {_STATUSES[answer.status]}{', as far as is known' * (not answer.certain)}")
        for each in answer.evidence:
            place = row_name(each.file or "", each.sheet, each.row)
            text = "" if each.text in ("", answer.characteristic) else f". {each.text}"
            say(f"    {_SOURCES[each.source] + ':':8}{flat(f'{place}: ' * bool(place) + each.why + text)}")
            if each.match and not each.certain:
                say("            " + styled(f"If it is the same: fmeagraph link accept {each.match}", "yellow"))
        for warning in answer.warnings:
            say(f"    {styled(f'Warning: {warning}', 'yellow')}")
        say()


def print_coverage(answers: Sequence[Coverage], *, evidence: bool = True) -> None:
    """The answers, and what they come to."""
    print_answers(answers, evidence=evidence)
    if not answers:
        say("0 of 0 pass: nothing was checked.")
        return
    tally = Counter(each.status.replace("_", " ") if each.certain else "unconfirmed" for each in answers)
    passed = sum(each.passes for each in answers)
    gap = "" if evidence or not passed else "\n"
    say(f"{gap}{passed} of {len(answers)} pass: {', '.join(f'{n} {status}' for status, n in tally.most_common())}.")
