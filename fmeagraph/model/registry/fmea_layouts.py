"""The two layouts of the FMEA form: the order, groups and headings of their columns."""

from enum import StrEnum

from fmeagraph.model.registry.declarations import Field
from fmeagraph.model.registry.forms import FMEA, Kind

__all__ = ["Layout", "fmea_columns"]


class Layout(StrEnum):
    """The layouts of an FMEA."""

    CLASSIC = "classic"
    AIAG_VDA = "aiag-vda"


# Each text lists fields in order. A field with "?" is optional. "system?" marks the place of the item's levels.
_ITEM = "draft? id? system? higher_item? item item_number? mtbf? mttr? step_number? step? machine?"
_STEP = "draft? id? system? higher_item? item? item_number? step_number step machine?"
_CHARACTERISTICS = "characteristic_id? characteristic? process_characteristic? specification?"
_EFFECTS = "local_effect? next_effect? effect end_effect? loss?"
_FMECA_EFFECTS = "local_effect next_effect effect? end_effect loss?"
_CAUSES = "cause mechanism? root_cause? second_cause? second_failure?"
_RESULTS = "action_taken completion_date revised_severity revised_occurrence revised_detection"

_AIAG_VDA_HEADINGS = {
    "item": "Focus Element",
    "function": "Focus Element Function",
    "effect": "Failure Effects (FE)",
    "mode": "Failure Mode (FM)",
    "cause": "Failure Cause (FC)",
}
_AIAG_VDA_PROCESS_HEADINGS = _AIAG_VDA_HEADINGS | {
    "item": "Process Item",
    "lower_item": "Process Work Element",
    "higher_function": "Function of the Process Item",
    "function": "Function of the Process Step",
    "lower_function": "Function of the Process Work Element",
}


def _classic(kind: Kind) -> dict[str, str]:
    place = _STEP if kind is Kind.PROCESS else _ITEM
    effects = _FMECA_EFFECTS if kind is Kind.FMECA else _EFFECTS
    return {
        "": f"{place} higher_function? function requirement {_CHARACTERISTICS} mode {effects} severity classification "
        f"lower_item? lower_function? {_CAUSES} occurrence controls? prevention detection_control detection rpn "
        "action_priority? action prevention_action? detection_action? owner target_date owner_and_date? status?",
        "Action Results": f"{_RESULTS} revised_rpn revised_action_priority?",
    }


def _aiag_vda(kind: Kind) -> dict[str, str]:
    if kind is Kind.PROCESS:
        structure, class_column = _STEP.replace(" item?", " item"), "classification"
    else:
        structure, class_column = _ITEM.replace("higher_item?", "higher_item"), "classification?"
    return {
        "Structure Analysis (Step 2)": f"{structure} lower_item",
        "Function Analysis (Step 3)": f"higher_function function lower_function requirement? {_CHARACTERISTICS}",
        "Failure Analysis (Step 4)": f"{_EFFECTS} severity mode {_CAUSES}",
        "Risk Analysis (Step 5)": "controls? prevention occurrence detection_control detection action_priority rpn? "
        f"{class_column}",
        "Optimization (Step 6)": "action? prevention_action detection_action owner target_date owner_and_date? status "
        f"{_RESULTS} revised_action_priority revised_rpn?",
    }


def fmea_columns(kind: Kind, layout: Layout) -> list[tuple[Field, str]]:
    """Return every field of the FMEA form in the layout's order, each with the heading of its group."""
    if layout is Layout.CLASSIC:
        groups, headings = _classic(kind), {}
    else:
        groups, headings = _aiag_vda(kind), _AIAG_VDA_PROCESS_HEADINGS if kind is Kind.PROCESS else _AIAG_VDA_HEADINGS
    remaining, columns = dict(FMEA.fields), []
    for group, names in groups.items():
        for name in names.split():
            field = remaining.pop(name.rstrip("?"))
            heading = headings.get(field.name, field.heading)
            columns.append((field._replace(heading=heading, optional=name.endswith("?")), group))
    return columns + [(field._replace(optional=True), "") for field in remaining.values()]
