"""Tells which form a header is, from the meanings that its headings can have."""

from collections.abc import Mapping

from fmeagraph.model.fields import CONTROLS, EFFECTS, LEVELS, RATINGS

__all__ = ["ANALYSIS", "form_with", "hazard_follows_a_chain"]

ANALYSIS = {*EFFECTS, "cause", "mechanism", "root_cause", *RATINGS, "ratings"}
_PLAN = {"technique", "sample_size", "frequency", "control_method", "reaction_plan"}


def form_with(found: Mapping[str, set[str]], firm: Mapping[str, set[str]], width: int) -> str | None:
    """Which form a header with these meanings is. An FMEA is never passed off as a simpler list.

    ``firm`` has the meanings that rest on more than a loose or a general heading.
    """
    fmea, bom, flow = found["fmea"], found["bom"], found["flow"]
    if "lesson" in found["lessons"] and len(found["lessons"]) > 1 and not fmea & {"occurrence", "rpn"}:
        return "lessons"
    other = fmea & ANALYSIS or firm["control-plan"] & {"reaction_plan", "control_method", "characteristic"}
    tested = "acceptance" in firm["verification-plan"] and "test" in (firm if other else found)["verification-plan"]
    if tested and ("mode" not in firm["fmea"] or not fmea & ANALYSIS):
        return "verification-plan"
    hazard = "mode" in found["hazard"] and not ("detection" in fmea and fmea & {"occurrence", "detection_control"})
    problems = {"problem", "fix"} <= found["lessons"] and not fmea & set(RATINGS)
    if (
        ("mode" in fmea or hazard)
        and fmea & ANALYSIS
        and not (problems and "mode" not in firm["fmea"] and not fmea & set(EFFECTS))
    ):
        return "hazard" if hazard else "fmea"
    planned = firm["control-plan"] & _PLAN or len(found["control-plan"] & _PLAN) > 1
    if found["control-plan"] & {"characteristic", "process_characteristic", "specification"} and planned:
        return "control-plan"
    if problems:
        return "lessons"
    if len(found["p-diagram"] & {"control_factor", "noise_factor", "error_state"}) > 1:
        return "p-diagram"
    if len(fmea & ANALYSIS) > 1:
        return None
    if (hazard or "mode" in firm["fmea"]) and fmea & {"action", *CONTROLS}:
        return "hazard" if hazard else "fmea"
    candidates = {
        "interfaces": {"from_item", "to_item"} <= found["interfaces"],
        "characteristics": {"characteristic", "classification"} <= found["characteristics"] and "step" not in flow,
        "flow": {"step", "step_number"} <= flow
        or (
            "step" in firm["flow"]
            and bool(flow & {"machine", "item", "step_type", "characteristic", "process_characteristic"})
        ),
        "bom": bool(bom & {"item", "item_number", *LEVELS})
        and (
            bool(bom & {"level", "parent", "parent_number"})
            or {"item_number", "quantity"} <= bom
            or (_tiers(bom) and "mode" not in firm["fmea"])
            or ("quantity" in bom and "mode" not in fmea and bool(firm["fmea"] & {"part", "component"}))
        ),
        "p-diagram": {"entry_type", "entry"} <= found["p-diagram"],
    }
    # One meaning, the type of step, may take up five columns of a flow chart.
    widths = {"flow": width - 4} if "step_type" in flow else {}
    fitting = (form for form, fits in candidates.items() if fits and len(found[form]) >= widths.get(form, width) * 0.3)
    return next(fitting, None)


def hazard_follows_a_chain(fmea: list[list[str]], hazard: list[list[str]]) -> bool:
    """Whether a deviation or a failure has its own cause and effect before any column names a hazard."""
    first = next((index for index, each in enumerate(hazard) if "mode" in each), 0)
    return {"mode", "cause", "effect"} <= {meaning for each in fmea[:first] for meaning in each}


def _tiers(meanings: set[str]) -> bool:
    return len(meanings & {*LEVELS, "item"}) > 1 and meanings <= {*LEVELS, "item", "item_number", "quantity", "remarks"}
