"""Build a DFMEA, a PFMEA and a control plan for a pawl with one special characteristic."""

from worksheets import titled

DESIGN = "Failure Mode | Effect | S | Class | Char ID | Requirement | Cause"
PROCESS = "Op No. | Process Step | Failure Mode | S | Class | Char ID | Requirement | Prevention | Detection Control"
PLAN = "Part Name: | {}\nOp | Step | Char ID | Characteristic | Specification | Control Method\n10 | Harden | {}"
HARDNESS = "Tooth hardness 50-54 HRC"


def design(requirement=HARDNESS, number="", mark="CC", item="Pawl", cause="Tooth too soft"):
    return titled(item, f"Shears | Lets go | 9 | {mark} | {number} | {requirement} | {cause}", head=DESIGN)


def process(requirement=HARDNESS, number="", mark="CC", controls="Recipe lock | Tester", item="Pawl", mode="Bad part"):
    row = f"10 | Harden | {mode} | 9 | {mark} | {number} | {requirement} | {controls}"
    return titled(item, row, kind="Process", head=PROCESS)
