"""Detects a table's form from the fields that its headings could mean."""

from collections.abc import Callable, Mapping

from fmeagraph.model.fields import CONTROLS, EFFECTS, LEVELS, RATINGS
from fmeagraph.model.registry import FORMS, Form

__all__ = ["ANALYSIS", "form_with", "hazard_follows_a_chain"]

FieldsByForm = Mapping[str, set[str]]

ANALYSIS = {*EFFECTS, "cause", "mechanism", "root_cause", *RATINGS, "ratings"}
"""The fields that an FMEA has beside its failure mode."""

_PLAN = {"technique", "sample_size", "frequency", "control_method", "reaction_plan"}
_MIN_RECOGNISED_SHARE = 0.3  # Of a list's columns.
_EXTRA_STEP_TYPE_COLUMNS = 4  # A flow chart may spread the one field "step_type" over five columns.


def form_with(found: FieldsByForm, confident: FieldsByForm, width: int) -> str | None:
    """Return the name of the form that a header belongs to, or None. An FMEA is never read as a simpler list.

    ``found`` has the fields that the headings could mean in each form. ``confident`` has only those from exact,
    specific headings. ``width`` is the number of headings.
    """
    fmea = found["fmea"]
    if "lesson" in found["lessons"] and len(found["lessons"]) > 1 and not fmea & {"occurrence", "rpn"}:
        return "lessons"
    if _is_verification_plan(found, confident):
        return "verification-plan"
    hazard = "mode" in found["hazard"] and not ("detection" in fmea and fmea & {"occurrence", "detection_control"})
    analysis_form = "hazard" if hazard else "fmea"
    if ("mode" in fmea or hazard) and fmea & ANALYSIS and not _lists_only_problems(found, confident):
        return analysis_form
    if form := _form_without_failures(found, confident):
        return form
    if len(fmea & ANALYSIS) > 1:
        return None
    if (hazard or "mode" in confident["fmea"]) and fmea & {"action", *CONTROLS}:
        return analysis_form
    return _list_form(found, confident, width)


def _is_verification_plan(found: FieldsByForm, confident: FieldsByForm) -> bool:
    analysis = found["fmea"] & ANALYSIS
    like_another_form = analysis or confident["control-plan"] & {"reaction_plan", "control_method", "characteristic"}
    has_tests = "test" in (confident if like_another_form else found)["verification-plan"]
    return (
        has_tests and "acceptance" in confident["verification-plan"] and not ("mode" in confident["fmea"] and analysis)
    )


def _has_problems_and_fixes(found: FieldsByForm) -> bool:
    return {"problem", "fix"} <= found["lessons"] and found["fmea"].isdisjoint(RATINGS)


def _lists_only_problems(found: FieldsByForm, confident: FieldsByForm) -> bool:
    return _has_problems_and_fixes(found) and "mode" not in confident["fmea"] and found["fmea"].isdisjoint(EFFECTS)


def _form_without_failures(found: FieldsByForm, confident: FieldsByForm) -> str | None:
    """Detect the forms that share several headings with an FMEA."""
    planned = confident["control-plan"] & _PLAN or len(found["control-plan"] & _PLAN) > 1
    if planned and found["control-plan"] & {"characteristic", "process_characteristic", "specification"}:
        return "control-plan"
    if _has_problems_and_fixes(found):
        return "lessons"
    if len(found["p-diagram"] & {"control_factor", "noise_factor", "error_state"}) > 1:
        return "p-diagram"
    return None


def _is_characteristics_list(found: FieldsByForm, _: FieldsByForm) -> bool:
    return {"characteristic", "classification"} <= found["characteristics"] and "step" not in found["flow"]


def _is_flow(found: FieldsByForm, confident: FieldsByForm) -> bool:
    details = found["flow"] & {"machine", "item", "step_type", "characteristic", "process_characteristic"}
    return {"step", "step_number"} <= found["flow"] or ("step" in confident["flow"] and bool(details))


def _is_bom(found: FieldsByForm, confident: FieldsByForm) -> bool:
    bom, items = found["bom"], {*LEVELS, "item"}
    if bom.isdisjoint({*items, "item_number"}):
        return False
    only_levels = len(bom & items) > 1 and bom <= {*items, "item_number", "quantity", "remarks"}
    return (
        bool(bom & {"level", "parent", "parent_number"})
        or {"item_number", "quantity"} <= bom
        or (only_levels and "mode" not in confident["fmea"])
        or ("quantity" in bom and "mode" not in found["fmea"] and bool(confident["fmea"] & {"part", "component"}))
    )


def _is_p_diagram_list(found: FieldsByForm, _: FieldsByForm) -> bool:
    return {"entry_type", "entry"} <= found["p-diagram"]


_LIST_RULES: Mapping[str, Callable[[FieldsByForm, FieldsByForm], bool]] = {
    "characteristics": _is_characteristics_list,
    "flow": _is_flow,
    "bom": _is_bom,
    "p-diagram": _is_p_diagram_list,
}
_FORMS_WITH_RULES = {"fmea", "hazard", "lessons", "verification-plan", "control-plan", *_LIST_RULES}


def _has_required_fields(form: Form, found: FieldsByForm) -> bool:
    return all(found[form.name].intersection(group) for group in form.required)


def _list_form(found: FieldsByForm, confident: FieldsByForm, width: int) -> str | None:
    """Detect a plain list. A form with no rule in this module is recognised by its required fields."""
    names = [
        name for name, form in FORMS.items() if name not in _FORMS_WITH_RULES and _has_required_fields(form, found)
    ]
    names += [name for name, matches in _LIST_RULES.items() if matches(found, confident)]
    for name in names:
        columns = width - _EXTRA_STEP_TYPE_COLUMNS if "step_type" in found[name] else width
        if len(found[name]) >= columns * _MIN_RECOGNISED_SHARE:
            return name
    return None


def hazard_follows_a_chain(fmea: list[list[str]], hazard: list[list[str]]) -> bool:
    """Check whether columns for a mode, a cause and an effect all come before the first hazard column."""
    first = next((index for index, each in enumerate(hazard) if "mode" in each), 0)
    return {"mode", "cause", "effect"} <= {meaning for each in fmea[:first] for meaning in each}
