"""Audits documents: runs the rules that an FMEA reviewer would check, and applies waivers."""

from collections.abc import Collection, Sequence

from fmeagraph.audit import actions, chains, documents, ratings, related_documents  # noqa: F401  (registers the rules)
from fmeagraph.audit.audited_document import AuditContext, AuditedDocument
from fmeagraph.audit.rules import LEVELS, RULES
from fmeagraph.coverage.waivers import load_waivers
from fmeagraph.graph.lookup import raise_not_found
from fmeagraph.model.clock import now
from fmeagraph.model.documents import Document
from fmeagraph.model.identity import digest
from fmeagraph.model.progress import steps
from fmeagraph.model.results import Finding, Rule
from fmeagraph.store import Store

__all__ = ["AuditContext", "audit", "rules", "switch_rule"]

_DISABLED_RULES = "rules off"


def _validated_name(name: str) -> str:
    """Return the name if it is a rule's. Otherwise raise an error that suggests similar names."""
    if name not in RULES:
        raise_not_found(name, [(each, each) for each in RULES], "rule")
    return name


def rules(store: Store | None) -> list[Rule]:
    """List every rule, errors first."""
    off = store.entries(_DISABLED_RULES) if store else {}
    found = [Rule(each.name, each.level, each.summary, each.remedy, each.name not in off) for each in RULES.values()]
    return sorted(found, key=lambda each: (LEVELS.index(each.level), each.name))


def switch_rule(store: Store, name: str, on: bool, who: str) -> Rule:
    """Switch a rule on or off for a repository."""
    store.put_entries(_DISABLED_RULES, {_validated_name(name): None if on else [who, now()]})
    return next(each for each in rules(store) if each.name == name)


def audit(context: AuditContext, chosen: Sequence[Document], only: Collection[str] = ()) -> list[Finding]:
    """Return the findings in the chosen documents, most serious first, including waived ones.

    A rule that is named in ``only`` runs even if it is switched off.
    """
    names = [_validated_name(name) for name in only] or [each.name for each in rules(context.store) if each.on]
    waivers = load_waivers(context.store)
    found: dict[str, Finding] = {}
    for audited in (AuditedDocument(context, document) for document in steps("Auditing", chosen)):
        for rule in (RULES[name] for name in names if audited.document.kind in RULES[name].kinds):
            for flag in rule.check(audited):
                # Waivers are stored under this id. It omits the message, so rewording a message does not affect them.
                id_ = "g" + digest(rule.name, flag.subject.id, str(flag.facts), length=12)
                waiver = waivers.get(id_)
                waived = f"{waiver.reason} ({waiver.who}, {waiver.when[:10]})" if waiver else None
                found.setdefault(
                    id_, Finding(id_, rule.name, rule.level, flag.message, flag.subject, rule.remedy, waived)
                )
    return sorted(
        found.values(),
        key=lambda e: (LEVELS.index(e.level), e.rule, e.subject.file, e.subject.sheet, e.subject.row, e.id),
    )
