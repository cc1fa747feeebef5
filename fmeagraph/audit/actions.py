"""Audit rules for missing actions, incomplete actions, and revised ratings that the action does not justify."""

import re
from collections.abc import Iterator

from fmeagraph.audit.audited_document import AuditedDocument
from fmeagraph.audit.rules import ERROR, NOTE, WARNING, Flag, flag_chain, rule
from fmeagraph.model.fields import ACTIONS
from fmeagraph.model.ratings import SAFETY, TEN_POINT
from fmeagraph.model.registry import FMEA_KINDS, Kind
from fmeagraph.model.results import Row
from fmeagraph.model.statuses import ActionStatus
from fmeagraph.risk.actions import closing_of
from fmeagraph.risk.ranking import is_rerated, ratings_after, ratings_before
from fmeagraph.text.phrases import has_phrase
from fmeagraph.text.placeholders import is_pending

_ACTION_SEPARATOR = re.compile(r"[;\n]|\band\b")
_MIN_DESCRIPTION_WORDS = 3


def _chains_without_decision(fmea: AuditedDocument) -> Iterator[Row]:
    """Yield a row for each chain with no decision on action. "None" is a decision; a blank or "TBD" is not."""
    decided = {
        (row.ids.mode, row.ids.cause)
        for row in fmea.rows
        if not all(is_pending(t or "") for t in (row.action, row.action_taken))
    }
    modes_with_causes = {row.ids.mode for row in fmea.rows if row.cause}
    seen: set[object] = set(decided)
    # If effects and causes are on separate rows, the action belongs on the cause's row.
    for row in sorted(fmea.rows, key=lambda row: (-(row.severity or 0), row.action_priority != "H")):
        if (name := (row.ids.mode, row.ids.cause)) not in seen and (row.cause or row.ids.mode not in modes_with_causes):
            seen.add(name)
            yield row


def _is_high_risk(fmea: AuditedDocument, row: Row) -> bool:
    return row.action_priority == "H" or (fmea.document.scale == TEN_POINT and (row.severity or 0) >= SAFETY)


@rule(ERROR, 'Add an action, or record why there is none, as in "None: the controls are adequate".')
def high_risk_without_action(fmea: AuditedDocument) -> Iterator[Flag]:
    """Severity 9 or 10, or Action Priority High, has neither an action nor a recorded decision."""
    for row in _chains_without_decision(fmea):
        if _is_high_risk(fmea, row):
            risk = "has Action Priority H" if row.action_priority == "H" else f"is rated S {row.severity}"
            yield flag_chain(row, f"It {risk}, with no action and no reason for taking none.")


@rule(NOTE, 'Write "None" where no action is needed, to show that it was considered.')
def action_empty(fmea: AuditedDocument) -> Iterator[Flag]:
    """An action cell is empty."""
    rows = [row for row in _chains_without_decision(fmea) if not _is_high_risk(fmea, row) and row.severity != 1]
    if rows and fmea.used_fields.isdisjoint(ACTIONS):
        yield Flag(fmea.document_ref, "There is no column for actions.")
    else:
        yield from (flag_chain(row, "Its action cell is empty.") for row in rows)


def _open_actions_without(fmea: AuditedDocument, name: str, label: str) -> Iterator[Flag]:
    found = [(row, each) for row, each in fmea.actions if each.status == ActionStatus.OPEN and not getattr(each, name)]
    if found and fmea.used_fields.isdisjoint((name, "owner_and_date")):
        yield Flag(fmea.document_ref, f"It has open actions, but no column for their {label}s.")
    else:
        yield from (
            flag_chain(row, f'The action "{each.text or each.taken}" has no {label}.', each.text) for row, each in found
        )


@rule(WARNING, "Name the person who is responsible for it.", FMEA_KINDS)
def action_without_owner(fmea: AuditedDocument) -> Iterator[Flag]:
    """An open action has no owner."""
    yield from _open_actions_without(fmea, "owner", "owner")


@rule(WARNING, "Give it a target date.", FMEA_KINDS)
def action_without_date(fmea: AuditedDocument) -> Iterator[Flag]:
    """An open action has no target date."""
    yield from _open_actions_without(fmea, "target_date", "target date")


@rule(WARNING, "Record what was done, or agree a new date.", FMEA_KINDS)
def action_overdue(fmea: AuditedDocument) -> Iterator[Flag]:
    """An open action is past its target date."""
    for row, action in fmea.actions:
        if action.overdue:
            yield flag_chain(
                row, f'The action "{action.text}" was due on {action.target_date}.', action.text, action.target_date
            )


@rule(WARNING, "Rate the chain again, now that the action is done.")
def action_not_rerated(fmea: AuditedDocument) -> Iterator[Flag]:
    """An action was taken, but the chain was not rated again."""
    for row, action in fmea.actions:
        if action.status == ActionStatus.COMPLETED and (row.severity or row.occurrence) and not is_rerated(action):
            yield flag_chain(row, "An action was taken, but there are no revised ratings.", action.text)


@rule(WARNING, "Record the action taken, or remove the revised ratings until it is done.")
def rerated_without_action(fmea: AuditedDocument) -> Iterator[Flag]:
    """A chain has lower revised ratings, but no action was taken."""
    done = {(row.sheet, row.row) for row, action in fmea.actions if action.status == ActionStatus.COMPLETED}
    for chain in fmea.chains:
        row = chain[0]
        changed = any(map(is_rerated, chain)) and ratings_after(chain) != ratings_before(row)
        if changed and done.isdisjoint((e.sheet, e.row) for e in chain):
            yield flag_chain(row, "It has revised ratings, but no action is recorded as taken.")


def _describes_work(row: Row) -> bool:
    """Return whether the "Action taken" cell describes the work, and is not only "Done" or "Passed"."""
    return len((row.action_taken or "").split()) >= _MIN_DESCRIPTION_WORDS or not row.action


def _lowered_ratings(fmea: AuditedDocument, rating: str) -> Iterator[tuple[Row, str, str]]:
    """Yield each round of action that lowered a rating: its row, what was done, and the reduction in words."""
    for chain in fmea.chains:
        before = getattr(chain[0], rating)
        for row in chain:
            after = getattr(row, f"revised_{rating}")
            if before and after and after < before:
                yield (
                    row,
                    (row.action_taken if _describes_work(row) else row.action) or "",
                    f"{rating[0].upper()} fell from {before} to {after}",
                )
            before = after or before


def _every_part_inspects(text: str) -> bool:
    """Return whether every part of an action tests or inspects. False for "Add a second lip and test it"."""
    parts = [part for part in _ACTION_SEPARATOR.split(text) if len(part.split()) > 1] or [text]
    return all(has_phrase(part, "inspecting") for part in parts) and not has_phrase(text, "changing")


def _only_inspects(row: Row, done: str) -> bool:
    """Return whether the action that was done only tests or inspects.

    A comma separates two actions in "Lip added, test passed", but not in "Test added, all good".
    The recommended action shows which case applies.
    """
    return _every_part_inspects(done) and (
        _every_part_inspects(row.action or done) or _every_part_inspects(done.replace(", ", "; "))
    )


@rule(WARNING, "Restore the severity, or record the design or process change that removed the effect.")
def severity_lowered_without_change(fmea: AuditedDocument) -> Iterator[Flag]:
    """Severity was lowered with no design or process change."""
    for row, done, reduction in _lowered_ratings(fmea, "severity"):
        only_manages = has_phrase(done, "managing") and not has_phrase(done, "design")
        if is_pending(done) or _only_inspects(row, done) or only_manages:
            yield flag_chain(
                row, f"{reduction}, but the action changes neither the design nor the process.", row.revised_severity
            )


@rule(WARNING, "Lower the detection rating instead. Only removing or controlling a cause lowers its occurrence.")
def occurrence_lowered_by_inspection(fmea: AuditedDocument) -> Iterator[Flag]:
    """Occurrence was lowered by an action that only tests or inspects."""
    for row, done, reduction in _lowered_ratings(fmea, "occurrence"):
        only_detects = (
            "detection_action" in row.cells and "prevention_action" not in row.cells and "action" not in row.cells
        )
        if only_detects or (_only_inspects(row, done) and not has_phrase(done, "managing")):
            yield flag_chain(row, f"{reduction}, but the action only tests or inspects.", row.revised_occurrence)


@rule(WARNING, "Close it as eliminated, as reduced and verified, or as accepted by management.", {Kind.HAZARD})
def hazard_open(fmea: AuditedDocument) -> Iterator[Flag]:
    """A hazard is not closed."""
    for chain in fmea.chains:
        if closing_of(chain[-1]) is None:
            yield flag_chain(chain[0], "It is not closed.")
