"""The forms that documents are written on: which columns they have, in what order, and under what headings."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from fmeagraph.model.documents import Kind
from fmeagraph.model.errors import BadInput
from fmeagraph.model.fields import EFFECTS, FORMS, LEVELS, form_of

__all__ = ["AIAG_VDA", "CLASSIC", "Column", "choose_layout", "columns_of", "title_of"]

CLASSIC, AIAG_VDA = "classic", "aiag-vda"


class Column(NamedTuple):
    """``field`` is None for a column that the importer did not understand. Its heading is then its only name."""

    field: str | None
    heading: str
    group: str = ""


# A form is its groups of columns. A field with ? is there only if the document uses it, and * is the item's levels.
_PLACE = "draft? id? * higher_item? item item_number? mtbf? mttr? step_number? step? machine?"
_STEP = "draft? id? * higher_item? item? item_number? step_number step machine?"
_NEEDS = "characteristic_id? characteristic? process_characteristic? specification?"
_EFFECTS = "local_effect? next_effect? effect end_effect? loss?"
_CAUSES = "cause mechanism? root_cause? second_cause? second_failure?"
_CLASSIC = {
    "": f"higher_function? function requirement {_NEEDS} mode {_EFFECTS} severity classification lower_item? "
    f"lower_function? {_CAUSES} occurrence controls? prevention detection_control detection rpn action_priority? "
    "action prevention_action? detection_action? owner target_date owner_and_date? status?",
    "Action Results": "action_taken completion_date revised_severity revised_occurrence revised_detection revised_rpn "
    "revised_action_priority?",
}
_AIAG_VDA = {
    "Function Analysis (Step 3)": f"higher_function function lower_function requirement? {_NEEDS}",
    "Failure Analysis (Step 4)": f"{_EFFECTS} severity mode {_CAUSES}",
    "Risk Analysis (Step 5)": "controls? prevention occurrence detection_control detection action_priority rpn? "
    "classification?",
    "Optimization (Step 6)": "action? prevention_action detection_action owner target_date owner_and_date? status "
    "action_taken completion_date revised_severity revised_occurrence revised_detection revised_action_priority "
    "revised_rpn?",
}
_LISTS = {
    "hazard": {
        "": "id? * item item_number? mode cause effect severity occurrence rpn controls action owner target_date "
        "owner_and_date? status"
    },
    "bom": {"": "level * item_number item parent_number? parent? quantity"},
    "flow": {"": f"step_number step step_type machine item item_number? {_NEEDS} classification?"},
    "control-plan": {
        "": "draft? item? item_number? step_number step machine characteristic_id characteristic "
        "process_characteristic classification specification technique sample_size frequency control_method "
        "reaction_plan"
    },
    "verification-plan": {
        "": "draft? id item test verifies classification acceptance sample_size owner target_date status result"
    },
    "interfaces": {"": "id? from_item to_item interface_type joined attachment function"},
    "p-diagram": {"": "item function input output control_factor noise_factor error_state entry_type? entry?"},
    "characteristics": {"": "characteristic_id item item_number characteristic specification classification"},
    "lessons": {"": "id date programme item item_number? origin problem cause fix lesson"},
}

# A column that the document leaves empty gives way to one in which it says the same.
_GIVES_WAY = {
    "effect": EFFECTS,
    **dict.fromkeys(("prevention", "detection_control"), ("controls",)),
    "action": ("prevention_action", "detection_action"),
    **dict.fromkeys(("prevention_action", "detection_action"), ("action",)),
    **dict.fromkeys(("owner", "target_date"), ("owner_and_date",)),
    "requirement": ("characteristic", "process_characteristic"),
    "level": ("parent", "parent_number"),
}

# A field that is not here is headed by its own name.
_HEADINGS = {
    "id": "ID",
    "higher_item": "Next Higher Level",
    "lower_item": "Next Lower Level",
    "item_number": "Part Number",
    "step_number": "Step No.",
    "step": "Process Step",
    "higher_function": "Next Higher Level Function",
    "lower_function": "Next Lower Level Function",
    "characteristic_id": "Char. No.",
    "classification": "Class",
    "mode": "Potential Failure Mode",
    "effect": "Potential Effects of Failure",
    "next_effect": "Next Higher Level Effect",
    "cause": "Potential Cause of Failure",
    "controls": "Current Controls",
    "prevention": "Prevention Controls",
    "detection_control": "Detection Controls",
    "rpn": "RPN",
    "mtbf": "MTBF (h)",
    "mttr": "MTTR (h)",
    "acceptance": "Acceptance Criteria",
    "action_priority": "AP",
    "action": "Recommended Action",
    "owner": "Responsibility",
    "owner_and_date": "Responsibility & Target Date",
    "revised_rpn": "Revised RPN",
    "revised_action_priority": "Revised AP",
}
_OWN_HEADINGS = {
    AIAG_VDA: {
        "item": "Focus Element",
        "function": "Focus Element Function",
        "effect": "Failure Effects (FE)",
        "mode": "Failure Mode (FM)",
        "cause": "Failure Cause (FC)",
    },
    f"{AIAG_VDA} process": {
        "item": "Process Item",
        "lower_item": "Process Work Element",
        "higher_function": "Function of the Process Item",
        "function": "Function of the Process Step",
        "lower_function": "Function of the Process Work Element",
    },
    "hazard": {"mode": "Hazard", "cause": "Cause", "effect": "Effects", "rpn": "Hazard Index"},
    "bom": {"item": "Name", "parent_number": "Parent Part Number"},
    "control-plan": {"characteristic": "Product Characteristic", "technique": "Measurement Technique"},
    "interfaces": {"from_item": "From", "to_item": "To"},
    "p-diagram": {"entry_type": "Factor Type"},
    "lessons": {"cause": "Root Cause", "lesson": "Lesson Learned"},
}
_TITLES = {
    Kind.CONCEPT: "Concept FMEA",
    Kind.DESIGN: "Design FMEA",
    Kind.PROCESS: "Process FMEA",
    Kind.MACHINERY: "Machinery FMEA",
    Kind.BOM: "Bill of materials",
    Kind.CHARACTERISTICS: "Special characteristics",
}


def title_of(kind: Kind) -> str:
    """What a form of this kind is called."""
    return _TITLES.get(kind) or kind.label[0].upper() + kind.label[1:]


def choose_layout(asked: str | None, used: Collection[str]) -> str:
    """The layout that was asked for, or else the one that the document came in."""
    if asked is None:
        return AIAG_VDA if {"lower_item", "higher_function", "lower_function"} & set(used) else CLASSIC
    layout = asked.lower().replace("_", "-").replace(" ", "-")
    if layout not in (CLASSIC, AIAG_VDA):
        raise BadInput(f'"{asked}" is not a layout. Use {CLASSIC} or {AIAG_VDA}.')
    return layout


def _groups(kind: Kind, layout: str) -> Mapping[str, str]:
    if form_of(kind) in _LISTS:
        return _LISTS[form_of(kind)]
    process = kind is Kind.PROCESS
    if layout == CLASSIC:
        tiers = "local_effect next_effect effect? end_effect loss?" if kind is Kind.FMECA else _EFFECTS
        return _CLASSIC | {"": f"{_STEP if process else _PLACE} {_CLASSIC[''].replace(_EFFECTS, tiers)}"}
    structure = _STEP.replace("item? item_", "item item_") if process else _PLACE.replace("higher_item?", "higher_item")
    groups = {"Structure Analysis (Step 2)": f"{structure} lower_item", **_AIAG_VDA}
    return (
        {name: each.replace("classification?", "classification") for name, each in groups.items()}
        if process
        else groups
    )


def columns_of(kind: Kind, layout: str, used: Collection[str], source: Mapping[str, str]) -> list[Column]:
    """A form's columns, and one for each other field that is used. Levels keep the headings of their ``source``."""
    form = form_of(kind)
    headings = _HEADINGS | _OWN_HEADINGS.get(form, {})
    if form == "fmea" and layout == AIAG_VDA:
        headings |= _OWN_HEADINGS[AIAG_VDA] | _OWN_HEADINGS.get(f"{AIAG_VDA} {kind}", {})
    levels = sorted((name for name in used if name.startswith("level_")), key=lambda name: int(name[6:]))
    for depth, name in enumerate(levels):
        headings[name] = source.get(name) or LEVELS[min(depth, len(LEVELS) - 1)].capitalize()

    used = {*used, "item"} if levels else used  # Without it, the lowest level would be taken for the item.
    groups: dict[str, str] = {}
    for group, slots in _groups(kind, layout).items():
        for slot in slots.replace("*", " ".join(levels)).split():
            name = slot.rstrip("?")
            if name in used or (name == slot and set(used).isdisjoint(_GIVES_WAY.get(name, ()))):
                groups[name] = group
    groups |= {name: "" for name in (*FORMS[form], *sorted(used)) if name in used and name not in groups}
    return [Column(name, headings.get(name) or name.replace("_", " ").title(), group) for name, group in groups.items()]
