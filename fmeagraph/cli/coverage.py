"""Commands that check and waive the coverage of special characteristics."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from fmeagraph import BadInput, Coverage
from fmeagraph.cli.app import EXIT_CHECK_FAILED, Db, Json, command, open_repository, print_result
from fmeagraph.cli.output.printing import count, echo, one_line, styled, warn
from fmeagraph.cli.questions import PANEL
from fmeagraph.model.locations import row_name

_GAP_DESCRIPTIONS = {
    "missing": "no PFMEA row covers it",
    "unmarked": "the PFMEA does not mark it as special",
    "uncontrolled": "the PFMEA has no control for it",
    "not_in_control_plan": "it is not in the control plan",
    "not_in_design": "the design does not mark it as special",
}
_NOTHING_CHECKED = (
    "NOTHING WAS CHECKED: no special characteristic was found. These are read from a DFMEA's Class column.\n"
    "If your DFMEA has such a column, specify it: fmeagraph import FILE --column classification=LETTER"
)
_HOW_TO_REQUIRE = "\nTo exit with 1 in this case, add --require-characteristics."
_PFMEA_ONLY_SHOWN = 5
_SOURCES = {"design": "Design", "pfmea": "PFMEA", "control_plan": "Plan", "waiver": "Waiver"}


@command("coverage", PANEL)
def coverage(
    item: Annotated[str | None, typer.Option(help="Only this item and its parts.")] = None,
    document: Annotated[
        str | None, typer.Option(help="Only the characteristics that belong to this FMEA or control plan.")
    ] = None,
    reverse: Annotated[
        bool,
        typer.Option("--reverse", help="List characteristics that are special in the PFMEA but not in the design."),
    ] = False,
    to: Annotated[
        Path | None, typer.Option("--to", metavar="FILE", help="Also write the coverage matrix to an .xlsx file.")
    ] = None,
    require: Annotated[
        bool, typer.Option("--require-characteristics", help="Also exit with 1 if there is nothing to check.")
    ] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Check that the PFMEA controls every special characteristic. Exits with 1 if it does not."""
    with open_repository(db) as repo:
        answers = repo.coverage(item=item, document=document, reverse=reverse)
        checked = repo.coverage(item=item, document=document) if reverse and require else answers
        written = repo.export_coverage(to, item=item, document=document) if to else None
        print_result(answers, as_json, _print_reverse if reverse else print_coverage)
        if not (as_json or reverse):
            _print_pfmea_only(repo.coverage(item=item, document=document, reverse=True))
    if written:
        warn(f"Wrote {written.file}", "green")
    if not checked and require:
        warn(_NOTHING_CHECKED)
        raise typer.Exit(EXIT_CHECK_FAILED)
    if not checked and not reverse:
        warn(_NOTHING_CHECKED + _HOW_TO_REQUIRE)
    if not all(answer.passes for answer in answers):
        raise typer.Exit(EXIT_CHECK_FAILED)


def _print_pfmea_only(answers: Sequence[Coverage]) -> None:
    """Name the first few characteristics that are special in the PFMEA but not in the design."""
    if not answers:
        return
    names = [each.characteristic + ("" if each.certain else " (unconfirmed)") for each in answers[:_PFMEA_ONLY_SHOWN]]
    if len(answers) > _PFMEA_ONLY_SHOWN:
        names.append("...")
    echo(f"Special in the PFMEA, but not in the design: {one_line('; '.join(names))}. For details, add --reverse.")


def _print_reverse(answers: Sequence[Coverage]) -> None:
    _print_characteristics(answers)
    echo(f"{count(len(answers), 'characteristic')} to report to design.")


@command("waive", PANEL)
def waive(
    characteristic: Annotated[str, typer.Argument(help="The special characteristic: its text, number or id.")],
    reason: Annotated[str | None, typer.Option(help="Why the PFMEA does not need to cover the characteristic.")] = None,
    withdraw: Annotated[bool, typer.Option("--withdraw", help="Withdraw the waiver.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Record why the PFMEA does not need to cover a special characteristic."""
    if withdraw and reason:
        raise BadInput("Use --reason to waive the characteristic, or --withdraw to withdraw its waiver, but not both.")
    with open_repository(db) as repo:
        answer = repo.withdraw_waiver(characteristic) if withdraw else repo.waive(characteristic, reason or "")
    print_result(answer, as_json, lambda each: print_coverage([each]))


def _print_characteristics(answers: Sequence[Coverage], *, evidence: bool = True) -> None:
    """Print each characteristic, gaps first. Without ``evidence``, show evidence only for gaps and warnings."""
    for answer in sorted(answers, key=lambda each: each.passes):
        _print_status(answer)
        if evidence or answer.warnings or not answer.passes:
            _print_evidence(answer)


def _print_status(answer: Coverage) -> None:
    status = answer.status.replace("_", " ").upper() + ("" if answer.certain else "?")
    colour = "green" if answer.passes else "red" if answer.certain else "yellow"
    classification = f"class {answer.classification}" if answer.classification else ""
    about = ", ".join(filter(None, (answer.item, answer.id, classification)))
    echo(f"{styled(status, colour)}  {styled(answer.characteristic, 'bold')}  ({one_line(about)})")


def _print_evidence(answer: Coverage) -> None:
    if answer.status in _GAP_DESCRIPTIONS:
        echo(f"    Gap:    {_GAP_DESCRIPTIONS[answer.status]}{'' if answer.certain else ' (not confirmed)'}")
    for each in answer.evidence:
        line = each.why
        if place := row_name(each.file or "", each.sheet, each.row):
            line = f"{place}: {line}"
        if each.text not in ("", answer.characteristic):
            line += f". {each.text}"
        echo(f"    {_SOURCES[each.source] + ':':8}{one_line(line)}")
        if each.match and not each.certain:
            echo(
                "            "
                + styled(f"If this is the same characteristic: fmeagraph link accept {each.match}", "yellow")
            )
    for warning in answer.warnings:
        echo(f"    {styled(f'Warning: {warning}', 'yellow')}")
    echo()


def print_coverage(answers: Sequence[Coverage], *, evidence: bool = True) -> None:
    """Print each characteristic's coverage, and then the totals."""
    _print_characteristics(answers, evidence=evidence)
    if not answers:
        echo("0 of 0 pass: nothing was checked.")
        return
    statuses = Counter(each.status.replace("_", " ") if each.certain else "unconfirmed" for each in answers)
    passed = sum(each.passes for each in answers)
    totals = ", ".join(f"{number} {status}" for status, number in statuses.most_common())
    spacing = "" if evidence or not passed else "\n"
    echo(f"{spacing}{passed} of {len(answers)} pass: {totals}.")
