"""Build documents for a pulley that have no ids, no characteristic column, and different wordings."""

from worksheets import titled

DESIGN = "Function | Failure Mode | S | Class | Cause"
PROCESS = "Process Step | Function | Failure Mode | Class | Detection Control"
PLAN = "Op | Step | Characteristic | Specification | Control Method"
STEPS = ["OP 10 turn blank", "OP 20 press brg", "OP 30 stake rim", "OP 40 wash"]
WIDTH = "Rim width 12 ± 0.1 mm"


def design(function="Carry the belt", cause="Rim thinner than 2 mm", item="Pulley"):
    return titled(item, f"{function} | Belt jumps off | 9 | CC | {cause}", head=DESIGN)


def process(function="Flange stock 2000 µm min", mode="Flange undersize", item="Pulley", steps=STEPS):
    rows = [
        f"{steps[0]} | {function} | {mode} | CC | Gauge",
        *(f"{each} | | Step skipped | | Scan" for each in steps[1:]),
    ]
    return titled(item, "\n".join(rows), kind="Process", head=PROCESS)


def plan(*lines, item=""):
    lines = lines or ("10 | Turning", "20 | Bearing pressing", "30 | Staking of rim", "40 | Washing")
    return f"Control Plan\nPart Name: | {item}\n{PLAN}\n" + "\n".join(f"{e} | Label | Present | Scan" for e in lines)
