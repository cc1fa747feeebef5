"""Groups of field names that the rules use, and the fields of a title block. ``model.registry`` declares the forms."""

from collections.abc import Mapping

__all__ = [
    "ACTIONS",
    "ACTION_FIELDS",
    "AS_ACTION",
    "BELOW_THE_TABLE",
    "CONTROLS",
    "EFFECTS",
    "HEADER",
    "HEADER_DATES",
    "LEVELS",
    "LIMITS",
    "P_DIAGRAM",
    "RATINGS",
    "RECOMMENDATIONS",
    "REVISED",
    "SUBJECT_LABELS",
    "item_path",
    "p_diagram_type",
]

RATINGS = ("severity", "occurrence", "detection")
REVISED = {name: f"revised_{name}" for name in (*RATINGS, "rpn", "action_priority")}

EFFECTS = ("local_effect", "next_effect", "effect", "end_effect")
"""The levels of effect, from the nearest to the furthest. Each leads to the next."""

LEVELS = ("system", "subsystem", "assembly", "component", "subcomponent", "part")
"""Columns that name the row's item or an item that contains it, from the top down.

A record stores them as level_1, level_2 ... and item, so that a hierarchy can have any depth.
"""

LIMITS = ("lower_limit", "upper_limit", "nominal", "tolerance", "unit")
"""Columns that the importer combines into a specification."""

AS_ACTION = {"controls": "action", "prevention": "prevention_action", "detection_control": "detection_action"}
"""For each kind of control, the action field that holds it while it is only planned."""
CONTROLS, RECOMMENDATIONS = tuple(AS_ACTION), tuple(AS_ACTION.values())
ACTIONS = (*RECOMMENDATIONS, "action_taken")
ACTION_FIELDS = (
    *(*RECOMMENDATIONS, "owner", "target_date", "owner_and_date"),
    *("status", "action_taken", "completion_date", *REVISED.values()),
)
"""All the fields of one action: what is recommended, who does it and when, and its results."""

HEADER_DATES = ("key_date", "original_date", "revision_date")
HEADER = (
    *("title", "number", "subject", "level", "part_number", "parent", "customer", "company", "responsibility"),
    *("prepared_by", "programme", "plant", "team", "revision", *HEADER_DATES, "date_order", "scale"),
)
"""The fields of a title block."""

P_DIAGRAM = ("input", "output", "control_factor", "noise_factor", "error_state")

SUBJECT_LABELS = ("component", "subsystem", "machine", "item", "system", "subject", "process")
"""Title block labels that can give the document's subject, the most specific first."""

BELOW_THE_TABLE = "Below the table"
"""The header entry that stores the notes and legends at the foot of a sheet."""


def item_path(fields: Mapping[str, str]) -> list[str]:
    """Return the names of the items that contain a record's item, from the top down, and then its own name.

    >>> item_path({"level_1": "Brake", "level_3": "Caliper", "item": "Piston", "mode": "Seizes"})
    ['Brake', 'Caliper', 'Piston']
    """
    path = []
    if "level_" in "".join(fields):  # One search, since this runs for every row and most have no levels.
        path = [text for _, text in sorted((int(n[6:]), text) for n, text in fields.items() if n.startswith("level_"))]
    for name in ("higher_item", "item"):
        if name in fields:
            path.append(fields[name])
    return path


def p_diagram_type(typed: str) -> str | None:
    """Return the P-diagram field that a text such as "Noise factors" names."""
    return next((name for name in reversed(P_DIAGRAM) if name.split("_")[0] in typed.lower()), None)
