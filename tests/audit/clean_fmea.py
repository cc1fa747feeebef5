"""Builds an FMEA that has no findings, with changes to chosen cells."""

HEADER = {
    "FMEA Number": "DF-1", "Item": "Pawl", "Responsibility": "Latch group", "Prepared by": "Facilitator",
    "Programme": "C5", "Key Date": "2026-06-01", "Original Date": "2026-01-10", "Core Team": "Design, quality",
}  # fmt: skip

ROW = {
    "Function": "Hold 9 kN", "Requirement": "", "Failure Mode": "Shears", "Effect": "Latch lets go", "S": "6", "Class": "",
    "Cause": "Tooth too soft", "Root Cause": "", "O": "3", "Detection Control": "Load test", "D": "4", "RPN": "", "AP": "",
    "Action": "None", "Owner": "", "Target Date": "", "Action Taken": "", "New S": "", "New O": "", "New D": "", "Step": "",
}  # fmt: skip

SECOND = {"Function": "Pivot within 2 N", "Failure Mode": "Sticks", "Cause": "Bore too small"}


def fmea(*rows, kind="Design", **header):
    """Return an FMEA with no findings, except for those that the given cells cause."""
    block = "\n".join(
        f"{label}: | {value}" for label, value in (HEADER | {k.replace("_", " "): v for k, v in header.items()}).items()
    )
    cells = [ROW | ({"Step": "Harden"} if kind == "Process" else {}) | row for row in rows or [{}]]
    columns = [name for name in ROW if name != "Step" or kind == "Process"]
    lines = [" | ".join(row[name] or "(blank)" for name in columns) for row in cells]
    return "\n".join([f"{kind} FMEA", block, " | ".join(columns), *lines])


def one(row=None, **more):
    return {"a": fmea(row or {}, **more)}
