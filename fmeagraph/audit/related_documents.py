"""Audit rules that compare FMEAs with flows, control plans, P-diagrams, lessons and other supporting documents."""

from collections.abc import Iterator, Sequence, Set
from functools import cache

from fmeagraph.audit.audited_document import AuditedDocument
from fmeagraph.audit.rules import ERROR, NOTE, WARNING, Flag, rule
from fmeagraph.graph.refs import row_ref
from fmeagraph.model.fields import ACTIONS
from fmeagraph.model.graph import Characteristic, Factor, Interface, Role, Step
from fmeagraph.model.identity import key
from fmeagraph.model.links import Status
from fmeagraph.model.locations import row_name
from fmeagraph.model.registry import DESIGN_KINDS, Kind
from fmeagraph.model.results import Ref
from fmeagraph.text.placeholders import is_control, is_pending, is_placeholder
from fmeagraph.text.term_similarity import overlap

_MIN_MODE_SIMILARITY = 0.6
_MIN_CONTROL_SIMILARITY = 0.5
_CLASSIFIED_KINDS = {*DESIGN_KINDS, Kind.PROCESS}


def _special_characteristics(fmea: AuditedDocument) -> Iterator[tuple[Characteristic, Ref]]:
    for node in fmea.store.nodes_of(Characteristic, [fmea.document.id]):
        if fmea.context.symbols.mark(node.classification) or fmea.document.kind is Kind.CHARACTERISTICS:
            structure = fmea.context.coverage.structure
            item = structure.items[structure.item_of[node.place]].text if node.place in structure.item_of else ""
            yield node, fmea.ref(node.id, node.text, "characteristic", item, fmea.all_records[node.positions[0]])


@rule(ERROR, "Analyse how the characteristic can fail.", {*_CLASSIFIED_KINDS, Kind.CHARACTERISTICS})
def characteristic_without_mode(fmea: AuditedDocument) -> Iterator[Flag]:
    """A special characteristic has no failure mode."""
    for node, ref in _special_characteristics(fmea):
        if fmea.document.kind is Kind.CHARACTERISTICS:
            check = fmea.context.coverage
            analysed = check.is_analysed(check.designed_by_node[node.id])
        else:
            analysed = any("mode" in fmea.all_records[position].fields for position in node.positions)
        if not analysed:
            yield Flag(ref, "It is special, but has no failure mode.")


@rule(WARNING, "Add an action, or record why there is none.", _CLASSIFIED_KINDS)
def characteristic_without_action(fmea: AuditedDocument) -> Iterator[Flag]:
    """A special characteristic has neither an action nor a recorded decision."""
    for node, ref in _special_characteristics(fmea):
        rows = [fmea.all_records[position].fields for position in node.positions]
        actions = [row.get(name, "") for row in rows for name in ACTIONS]
        if any("mode" in row for row in rows) and all(map(is_pending, actions)):
            yield Flag(ref, "It is special, but has no action.")


@rule(WARNING, "Add the interface's failures to an FMEA of either item, naming the other.", {Kind.INTERFACES})
def interface_not_analysed(interface_list: AuditedDocument) -> Iterator[Flag]:
    """No FMEA analyses an interface."""
    context = interface_list.context
    structure = context.coverage.structure
    for interface in interface_list.store.nodes_of(Interface, [interface_list.document.id]):
        ends = [structure.item_of[end] for end in interface.ends]
        names = [context.senses.of(structure.items[end].text).head().term_names.keys() for end in ends]
        failures = [context.failures_of(end) for end in ends]
        ids = [{each.id for each in own} for own in failures]
        linked = any(
            link.status == Status.LINKED and {link.lower, link.upper} & ids[1]
            for link in interface_list.store.links_at(ids[0] - ids[1])
        )
        named = any(
            name <= context.senses.of(each.text).terms
            for name, own in zip(names[::-1], failures, strict=True)
            for each in own
            if name
        )
        if not linked and not named and not _is_analysed_as_item(interface_list, names):
            record = interface_list.all_records[interface.positions[0]]
            yield Flag(
                interface_list.ref(interface.id, interface.text, "interface", "", record),
                "No failure of either item names the other.",
            )


def _is_analysed_as_item(interface_list: AuditedDocument, names: Sequence[Set[str]]) -> bool:
    """Return whether an FMEA analyses the interface as a separate item, such as "Hose to caliper joint"."""
    structure, senses = interface_list.context.coverage.structure, interface_list.context.senses
    analysed = (senses.of(each.text).terms for each in structure.mentions.values() if Role.MODE in each.roles)
    return any(all(name <= terms for name in names) for terms in analysed)


def _step_ref(document: AuditedDocument, step: Step) -> Ref:
    name = (key(step.number), key(step.text))
    record = next(
        (
            r
            for r in document.records
            if (key(r.fields.get("step_number", "")), key(r.fields.get("step", step.text))) == name
        ),
        document.records[0],
    )
    return document.ref(step.id, f"{step.number} {step.text}".strip(), "step", "", record)


@rule(WARNING, "Add the step to the PFMEA.", {Kind.FLOW})
def step_not_analysed(flow: AuditedDocument) -> Iterator[Flag]:
    """No PFMEA analyses a step of the flow."""
    processes = flow.context.coverage.processes
    if not any(flow.document.id in each for each in processes.companions.values()):
        yield Flag(flow.document_ref, "No PFMEA is known for this process.")
        return
    for step in processes.steps.get(flow.document.id, ()):
        if step.id not in flow.context.coverage.analysed_steps:
            yield Flag(_step_ref(flow, step), "No PFMEA analyses it.")


@rule(WARNING, "Add the step to the flow, or give it the flow's number and name.", {Kind.PROCESS})
def step_not_in_flow(fmea: AuditedDocument) -> Iterator[Flag]:
    """A PFMEA's step is not in its process flow."""
    processes, documents = fmea.context.coverage.processes, fmea.context.documents
    flows = [
        id_
        for id_, sure in processes.companions.get(fmea.document.id, {}).items()
        if sure and documents[id_].kind is Kind.FLOW
    ]
    if not flows:
        return
    known = {step.id for flow in flows for step in processes.steps[flow]}
    for step in processes.steps.get(fmea.document.id, ()):
        if known.isdisjoint(processes.operations[step.id].matching_steps):
            yield Flag(_step_ref(fmea, step), f"It is not in {documents[flows[0]].file}.")


@rule(WARNING, "Add the error state to the FMEA as a failure mode.", {Kind.P_DIAGRAM})
def error_state_not_analysed(diagram: AuditedDocument) -> Iterator[Flag]:
    """No FMEA has a P-diagram's error state as a mode."""
    context = diagram.context
    structure = context.coverage.structure
    for state in (each for each in diagram.store.nodes_of(Factor, [diagram.document.id]) if each.type == "error_state"):
        item = structure.items[structure.item_of[state.place]]
        modes = [each.text for each in context.failures_of(item.id) if Role.MODE in each.roles]
        if (
            context.term_similarity.find_equivalent(
                state.text, modes, context.senses.of(item.text).named_things, _MIN_MODE_SIMILARITY
            )
            is None
        ):
            ref = diagram.ref(state.id, state.text, "error state", item.text, diagram.all_records[state.position])
            yield Flag(ref, "No failure mode has similar wording.")


@rule(WARNING, "Add the control to the control plan, at the same step.", {Kind.PROCESS})
def control_not_in_plan(fmea: AuditedDocument) -> Iterator[Flag]:
    """A PFMEA's detection control is not in its control plan."""
    check, senses = fmea.context.coverage, fmea.context.senses
    if not any(
        sure and plan in check.sources.lines
        for plan, sure in check.processes.companions.get(fmea.document.id, {}).items()
    ):
        return

    @cache  # A step's rows repeat their controls.
    def is_planned(control: str, step: str) -> bool:
        terms = senses.of(control).terms
        planned = (
            senses.of(text).terms
            for line in check.lines_at(check.processes.operations[step])
            for name in ("technique", "control_method")
            if (text := line.record.fields.get(name))
        )
        return any(
            each and (each <= terms or overlap(terms, each, senses.thesaurus) >= _MIN_CONTROL_SIMILARITY)
            for each in planned
        )

    for row in fmea.rows:
        for control in filter(is_control, row.detection_controls):
            if row.ids.mode and not is_planned(control, fmea.failures[row.ids.mode].place):
                yield Flag(
                    row_ref(row), f'No line of the control plan at this step is similar to "{control}".', key(control)
                )


@rule(WARNING, "Specify what to do when the check fails.", {Kind.CONTROL_PLAN})
def plan_line_without_reaction(plan: AuditedDocument) -> Iterator[Flag]:
    """A control plan's line has no reaction plan."""
    for line in plan.context.coverage.sources.lines.get(plan.document.id, ()):
        if all(is_placeholder(plan.all_records[each].fields.get("reaction_plan", "")) for each in line.node.positions):
            yield Flag(
                plan.ref(line.node.id, line.node.text, "characteristic", line.step.text, line.record),
                "It has no reaction plan.",
            )


@rule(NOTE, "Add the failure to the FMEA, or tie the lesson to an existing failure: fmeagraph lesson tie")
def lesson_not_taken_up(fmea: AuditedDocument) -> Iterator[Flag]:
    """No mode covers a lesson about the same item or a similar one."""
    if not fmea.context.has_lessons:
        return
    for each in fmea.context.suggester.lessons_for(fmea.document):
        place = row_name(each.source.file, each.source.sheet, each.source.row)
        yield Flag(
            fmea.document_ref, f'{each.item} has no failure like the lesson "{each.text}" ({place}).', each.source.id
        )
