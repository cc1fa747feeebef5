"""Generates the worksheets of an invented company. Each product family has 10,000 rows in ten linked FMEAs.

A family has a BOM, a system DFMEA, two subsystem DFMEAs, four component DFMEAs of 25 parts each, and three PFMEAs with
their control plans. A family depends only on its number, so a larger company contains every smaller one.
"""

import csv
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import xlsxwriter

from benchmarks.wording import Fault, TextGenerator

__all__ = ["FAMILY_ROWS", "Family", "write_workbook"]

FAMILY_ROWS = 10_000

_MODES, _CAUSES, _PARTS = 250, 4, 25
_SPECIAL_EVERY = 25

_ANALYSIS = ["Potential Failure Mode", "Potential Effect of Failure", "Severity", "Class", "Potential Cause"]
_ANALYSIS += ["Prevention Controls", "Occurrence", "Detection Controls", "Detection", "RPN", "Recommended Action"]
_ANALYSIS += ["Responsibility", "Target Date", "Action Taken"]
_DESIGN = ["Item", "Function", "Requirement", "Specification", *_ANALYSIS]
_PROCESS = ["Op No", "Process Step", "Product Characteristic", "Specification", *_ANALYSIS]
_PLAN = ["Process Number", "Process Name", "Product Characteristic", "Special Char. Class", "Specification/Tolerance"]
_PLAN += ["Evaluation/Measurement Technique", "Sample Size", "Sample Frequency", "Control Method", "Reaction Plan"]

Cells = list[str | int]


class _Item(NamedTuple):
    name: str
    number: str


class _Mode(NamedTuple):
    item: str
    fault: Fault
    effect: str
    severity: int
    causes: list[Fault]


def _title(title: str, label: str, item: _Item, number: str) -> list[Cells]:
    return [
        [title],
        [f"{label}:", item.name, "Part Number:", item.number],
        ["Control Plan Number:" if title == "Control Plan" else "FMEA Number:", number, "Programme:", "C5 2027"],
    ]


class Family:
    """The worksheets of one product family. Give fewer ``modes`` for each FMEA to get a smaller family.

    ``sheets`` has the rows of each file, by name. ``starts`` has the modes of the lowest DFMEAs.
    """

    def __init__(self, number: int, seed: int = 1, modes: int = _MODES) -> None:
        self._modes = modes
        self._texts = texts = TextGenerator(f"{seed} {number}")
        self._code = f"F{number:03}"
        self._bom: list[Cells] = [["Level", "Part Number", "Name"], [0, "V-0001", "Vehicle"]]
        self._special: dict[Fault, tuple[str, str]] = {}
        self.sheets: dict[str, list[Cells]] = {f"{self._code} BOM": self._bom}
        self.starts: list[Fault] = []
        system = self._item(1, "system")
        ends = [(f"Vehicle {texts.fault().text.lower()}", texts.random.randint(4, 10)) for _ in range(40)]
        top = [self._mode(system.name, texts.fault(), *texts.random.choice(ends)) for _ in range(modes)]
        self._design(system, top)
        for half in range(2):
            subsystem = self._item(2, "unit")
            middle = [self._under(subsystem.name, mode, mode.causes[half]) for mode in top]
            self._design(subsystem, middle)
            for side in range(2):
                self._component(middle, side, made_here=(half, side) != (1, 1))

    def _item(self, level: int, suffix: str = "") -> _Item:
        item = _Item(f"{self._texts.part()} {suffix}".strip(), f"{self._code}-{len(self._bom):04}")
        self._bom.append([level, item.number, item.name])
        return item

    def _mode(self, item: str, fault: Fault, effect: str, severity: int, part: str = "") -> _Mode:
        return _Mode(item, fault, effect, severity, [self._texts.fault(part) for _ in range(_CAUSES)])

    def _under(self, item: str, upper: _Mode, cause: Fault, part: str = "") -> _Mode:
        """Turn an upper FMEA's cause into a mode one level down. Sometimes its severity is rated too low."""
        severity = upper.severity - (self._texts.random.random() < 0.05)
        return self._mode(item, cause, self._texts.reworded(upper.fault), severity, part)

    def _component(self, middle: Sequence[_Mode], side: int, made_here: bool) -> None:
        component = self._item(3, "assembly")
        parts = [self._item(4).name for _ in range(_PARTS)]
        owners = [parts[index * _PARTS // _MODES] for index in range(self._modes)]
        modes = [self._under(part, mode, mode.causes[side], part) for part, mode in zip(owners, middle, strict=True)]
        for mode in modes[:: _SPECIAL_EVERY // _CAUSES]:
            self._special[mode.causes[0]] = self._texts.characteristic(mode.causes[0])
        self._design(component, modes)
        self.starts += [mode.fault for mode in modes]
        if made_here:
            self._process(component, [self._under(mode.item, mode, mode.causes[0]) for mode in modes])

    def _analysis(self, mode: _Mode, cause: Fault, special: bool, detection_control: str = "") -> Cells:
        texts, random = self._texts, self._texts.random
        occurrence, detection = random.randint(1, 6), random.randint(2, 8)
        cells: Cells = [mode.fault.text, mode.effect, mode.severity, "SC" if special else "", texts.reworded(cause)]
        cells += [texts.prevention(), occurrence, detection_control or texts.detection(), detection]
        cells.append(mode.severity * occurrence * detection)
        if random.random() < 0.2:
            done = "Drawing revised" if random.random() < 0.7 else ""
            return [*cells, texts.action(cause), "Design office", f"2026-0{random.randint(1, 9)}-15", done]
        return [*cells, "None", "", "", ""]

    def _design(self, item: _Item, modes: Sequence[_Mode]) -> None:
        rows = [*_title("Design FMEA", "Item", item, f"D{item.number}"), list(_DESIGN)]
        for index, mode in enumerate(modes):
            if index % 5 == 0:
                function = self._texts.function()
            for cause in mode.causes:
                special = self._special.get(cause)
                rows.append([mode.item, function, *(special or ("", "")), *self._analysis(mode, cause, bool(special))])
        self.sheets[f"{item.number} DFMEA"] = rows

    def _process(self, item: _Item, modes: Sequence[_Mode]) -> None:
        """Add a PFMEA and its control plan. A few special characteristics lose their class, or are not in the plan."""
        texts = self._texts
        rows = [*_title("Process FMEA", "Item", item, f"P{item.number}"), list(_PROCESS)]
        plan = [*_title("Control Plan", "Part Name", item, f"C{item.number}"), list(_PLAN)]
        steps: dict[str, Cells] = {}
        for mode in modes:
            step = steps.setdefault(mode.item, [10 * (len(steps) + 1), texts.operation(mode.item)])
            special = self._special.get(mode.fault)
            name, limits = special or texts.characteristic(mode.fault)
            classed, check = bool(special) and texts.random.random() < 0.9, texts.detection()
            rows += [[*step, name, limits, *self._analysis(mode, cause, classed, check)] for cause in mode.causes]
            if texts.random.random() < (0.9 if special else 0.3):
                plan.append(
                    [
                        *step,
                        name,
                        "SC" if classed else "",
                        limits,
                        check,
                        5,
                        "Each shift",
                        "X-bar chart",
                        "Stop and sort",
                    ]
                )
        self.sheets[f"{item.number} PFMEA"] = rows
        self.sheets[f"{item.number} Control Plan"] = plan

    def write(self, folder: Path) -> None:
        """Write each sheet as a CSV file."""
        for name, rows in self.sheets.items():
            with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
                csv.writer(file).writerows(rows)


def write_workbook(path: Path, rows: int) -> None:
    """Write one DFMEA of 18 columns, with the rows of many components on one sheet."""
    body: list[Cells] = []
    for number in range(rows // 4000 + 1):
        for sheet in Family(number).sheets.values():
            if sheet[0] == ["Design FMEA"] and str(sheet[1][1]).endswith("assembly"):
                body += sheet[4:]
    title = _title("Design FMEA", "Item", _Item("Powertrain", "PT-0001"), "DPT-1")
    with xlsxwriter.Workbook(path) as book:
        page = book.add_worksheet("DFMEA")
        for index, cells in enumerate([*title, _DESIGN, *body[:rows]]):
            page.write_row(index, 0, cells)
