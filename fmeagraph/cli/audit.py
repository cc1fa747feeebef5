"""The audit, its waivers and its rules."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import Annotated

import typer

from fmeagraph import BadInput, Finding, Rule
from fmeagraph.cli.app import GAPS, Db, Document, Json, app, command, opened, report
from fmeagraph.cli.output.printing import count, flat, say, styled, table, warn
from fmeagraph.model.locations import row_name

PANEL = "Method"

_SHOWN = 3
_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}

finding = typer.Typer(help="Waive audit findings.", no_args_is_help=True)
rule = typer.Typer(help="Switch an audit rule off or on.", no_args_is_help=True)
app.add_typer(finding, name="finding", rich_help_panel=PANEL)
app.add_typer(rule, name="rule", rich_help_panel=PANEL)

Name = Annotated[str, typer.Argument(help="A name from `rules`.")]


@command("audit", PANEL)
def audit(
    document: Document = None,
    rule: Annotated[list[str] | None, typer.Option(help="Only this rule, with all its findings. Repeatable.")] = None,
    everything: Annotated[bool, typer.Option("--all", help="Print every finding, and not just the first few.")] = False,
    waived: Annotated[bool, typer.Option("--waived", help="Include the waived findings.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Check FMEAs as a reviewer would. Exits with 1 on an error."""
    with opened(db) as repo:
        every = repo.audit(document, rules=rule or (), waived=True)
        off = [] if rule else [each.name for each in repo.rules() if not each.on]
        if not every and not repo.documents():
            warn("The repository has no documents, so nothing was checked.")
    findings = [each for each in every if waived or not each.waived]
    report(findings, as_json, lambda found: print_findings(found, None if everything or rule else _SHOWN))
    tell = warn if as_json else say
    if hidden := len(every) - len(findings):
        tell(f"Not shown: {count(hidden, 'waived finding')}. To include: --waived")
    if off:
        tell(f"Not checked, as switched off: {', '.join(off)}.")
    if any(each.level == "error" and not each.waived for each in findings):
        raise typer.Exit(GAPS)


def print_findings(findings: Sequence[Finding], most: int | None = None) -> None:
    """By rule, with the first few of each."""
    for name, group in groupby(findings, lambda each: each.rule):
        own = list(group)
        say(f"{styled(own[0].level.upper(), _COLOURS[own[0].level])}  {styled(name, 'bold')}  ({len(own):,})")
        for each in own[:most]:
            subject = each.subject
            place = row_name(subject.file, subject.sheet, subject.row) + f', "{subject.text}"' * bool(subject.row)
            say(f"  {flat(place)}: {flat(each.message)}  {styled(each.id, 'dim')}")
            if each.waived:
                say("    " + styled(f"Waived: {each.waived}", "green"))
        if most and own[most:]:
            say("  " + styled(f"... and {len(own) - most:,} more: --rule {name}", "dim"))
        say(f"  Remedy: {own[0].remedy}\n")
    levels = Counter(each.level for each in findings if not each.waived)
    levels += Counter("waived finding" for each in findings if each.waived)
    say(", ".join(count(number, level) for level, number in levels.items()) + "." if levels else "No findings.")


@command("waive", None, finding)
def waive(
    ids: Annotated[list[str], typer.Argument(metavar="ID...", help="Ids from `audit`.")],
    reason: Annotated[str | None, typer.Option(help="Why they may stand.")] = None,
    withdraw: Annotated[bool, typer.Option("--withdraw", help="Take the waivers back.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Record why findings may stand. A waiver lapses when the row's ratings change."""
    if withdraw == bool(reason):
        raise BadInput("Give --reason to waive them, or --withdraw to take waivers back.")
    with opened(db) as repo:
        done = repo.waive_findings(ids, reason)
    report(done, as_json, lambda found: say(f"{count(len(found), 'finding')} {'no longer ' * withdraw}waived."))


@command("rules", PANEL)
def rules(db: Db = None, as_json: Json = False) -> None:
    """List the audit's rules."""
    with opened(db) as repo:
        report(repo.rules(), as_json, _print_rules)


def _print_rules(found: Sequence[Rule]) -> None:
    table(["Rule", "Level", "Finds"], [(e.name, e.level if e.on else "OFF", e.summary) for e in found], whole=["Rule"])


@command("off", None, rule)
def off(name: Name, db: Db = None, as_json: Json = False) -> None:
    """Switch a rule off, for everyone who uses the repository."""
    with opened(db) as repo:
        report(repo.switch_rule(name, False), as_json, lambda each: say(f"{each.name} is off."))


@command("on", None, rule)
def on(name: Name, db: Db = None, as_json: Json = False) -> None:
    """Switch a rule on again."""
    with opened(db) as repo:
        report(repo.switch_rule(name, True), as_json, lambda each: say(f"{each.name} is on."))
