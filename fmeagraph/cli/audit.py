"""Commands that run the audit, waive its findings and switch its rules on or off."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import Annotated

import typer

from fmeagraph import BadInput, Finding, Rule
from fmeagraph.cli.app import EXIT_CHECK_FAILED, Db, Document, Json, app, command, open_repository, print_result
from fmeagraph.cli.output.printing import count, echo, one_line, styled, table, warn
from fmeagraph.model.locations import row_name
from fmeagraph.model.statuses import FindingLevel

PANEL = "Method"

_FINDINGS_PER_RULE = 3
_COLOURS: dict[str, str] = {FindingLevel.ERROR: "red", FindingLevel.WARNING: "yellow", FindingLevel.NOTE: "cyan"}

finding = typer.Typer(help="Waive audit findings.", no_args_is_help=True)
rule = typer.Typer(help="Switch an audit rule off or on.", no_args_is_help=True)
app.add_typer(finding, name="finding", rich_help_panel=PANEL)
app.add_typer(rule, name="rule", rich_help_panel=PANEL)

Name = Annotated[str, typer.Argument(help="A rule's name, from `fmeagraph rules`.")]


@command("audit", PANEL)
def audit(
    document: Document = None,
    rule: Annotated[
        list[str] | None, typer.Option(help="Check only this rule, and print all its findings. Can be repeated.")
    ] = None,
    everything: Annotated[
        bool, typer.Option("--all", help="Print all findings, not only the first few of each rule.")
    ] = False,
    waived: Annotated[bool, typer.Option("--waived", help="Include the waived findings.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Check FMEAs against the audit rules. Exits with 1 if any finding is an error."""
    with open_repository(db) as repo:
        all_findings = repo.audit(document, rules=rule or (), waived=True)
        rules_off = [] if rule else [each.name for each in repo.rules() if not each.on]
        if not all_findings and not repo.documents():
            warn("The repository has no documents, so nothing was checked.")
    findings = [each for each in all_findings if waived or not each.waived]
    print_result(
        findings, as_json, lambda found: print_findings(found, None if everything or rule else _FINDINGS_PER_RULE)
    )
    _print_omissions(len(all_findings) - len(findings), rules_off, as_json)
    if any(each.level == FindingLevel.ERROR and not each.waived for each in findings):
        raise typer.Exit(EXIT_CHECK_FAILED)


def _print_omissions(waived: int, rules_off: Sequence[str], as_json: bool) -> None:
    """Print what the audit left out. With ``--json``, use standard error so that the output stays valid JSON."""
    output = warn if as_json else echo
    if waived:
        output(f"Not shown: {count(waived, 'waived finding')}. To show them, add --waived.")
    if rules_off:
        output(f"Not checked, because these rules are switched off: {', '.join(rules_off)}.")


def print_findings(findings: Sequence[Finding], limit: int | None = None) -> None:
    """Print the findings by rule, at most ``limit`` for each rule, and then the totals."""
    for name, group in groupby(findings, lambda each: each.rule):
        of_rule = list(group)
        level = of_rule[0].level
        echo(f"{styled(level.upper(), _COLOURS[level])}  {styled(name, 'bold')}  ({len(of_rule):,})")
        for each in of_rule[:limit]:
            _print_finding(each)
        if limit and len(of_rule) > limit:
            echo("  " + styled(f"... and {len(of_rule) - limit:,} more. To see them, add --rule {name}", "dim"))
        echo(f"  Remedy: {of_rule[0].remedy}\n")
    levels = Counter(each.level for each in findings if not each.waived)
    levels += Counter("waived finding" for each in findings if each.waived)
    echo(", ".join(count(number, level) for level, number in levels.items()) + "." if levels else "No findings.")


def _print_finding(finding: Finding) -> None:
    subject = finding.subject
    place = row_name(subject.file, subject.sheet, subject.row)
    if subject.row:
        place += f', "{subject.text}"'
    echo(f"  {one_line(place)}: {one_line(finding.message)}  {styled(finding.id, 'dim')}")
    if finding.waived:
        echo("    " + styled(f"Waived: {finding.waived}", "green"))


@command("waive", None, finding)
def waive(
    ids: Annotated[list[str], typer.Argument(metavar="ID...", help="The findings' ids, from `fmeagraph audit`.")],
    reason: Annotated[str | None, typer.Option(help="Why the findings are acceptable.")] = None,
    withdraw: Annotated[bool, typer.Option("--withdraw", help="Withdraw the waivers.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Record why findings are acceptable. A waiver expires when the row's ratings change."""
    if withdraw == bool(reason):
        raise BadInput("Use either --reason to waive the findings, or --withdraw to withdraw their waivers.")
    with open_repository(db) as repo:
        done = repo.waive_findings(ids, reason)
    outcome = "no longer waived" if withdraw else "waived"
    print_result(done, as_json, lambda found: echo(f"{count(len(found), 'finding')} {outcome}."))


@command("rules", PANEL)
def rules(db: Db = None, as_json: Json = False) -> None:
    """List the audit rules."""
    with open_repository(db) as repo:
        print_result(repo.rules(), as_json, _print_rules)


def _print_rules(found: Sequence[Rule]) -> None:
    table(
        ["Rule", "Level", "Finds"], [(e.name, e.level if e.on else "OFF", e.summary) for e in found], unwrapped=["Rule"]
    )


@command("off", None, rule)
def off(name: Name, db: Db = None, as_json: Json = False) -> None:
    """Switch a rule off, for everyone who uses the repository."""
    with open_repository(db) as repo:
        print_result(repo.switch_rule(name, False), as_json, lambda each: echo(f"{each.name} is off."))


@command("on", None, rule)
def on(name: Name, db: Db = None, as_json: Json = False) -> None:
    """Switch a rule on again."""
    with open_repository(db) as repo:
        print_result(repo.switch_rule(name, True), as_json, lambda each: echo(f"{each.name} is on."))
