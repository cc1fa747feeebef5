"""Build a DFMEA, a PFMEA and a control plan that cover a bracket's bolt torque. Each test changes one thing."""

from worksheets import titled

DESIGN = "Failure Mode | S | Class | Char ID | Requirement | Cause"
PROCESS = "Op No. | Process Step | Failure Mode | Class | Char ID | Requirement | Detection Control | Remarks"
PLAN = "Op | Step | Char ID | Characteristic | Specification | Control Method | Remarks"
TORQUE = "Bolt torque 30-34 Nm"


def design(text=TORQUE, number="CC-1", cause="Clamp load lost", item="Bracket"):
    return titled(item, f"Comes loose | 10 | CC | {number} | {text} | {cause}", head=DESIGN)


def process(
    text=TORQUE,
    number="CC-1",
    step="Assemble",
    mark="CC",
    control="Transducer",
    mode="Bad joint",
    remarks="",
    more="",
    item="Bracket",
):
    return titled(
        item,
        f"10 | {step} | {mode} | {mark} | {number} | {text} | {control} | {remarks}",
        kind="Process",
        head=PROCESS,
        more=more,
    )


def plan(*lines, more=""):
    rows = "\n".join(f"10 | Assemble | {each}" for each in lines or ["CC-1 | Bolt torque | 30-34 Nm | Chart"])
    return f"Control Plan\nPart Name: | Bracket | {more}\n{PLAN}\n{rows}"
