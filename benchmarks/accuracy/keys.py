"""Read a product's marked sheets, write them as files to import, and derive its answer key. See README.md."""

import csv
import random
import re
import sys
import tomllib
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import networkx as nx
import xlsxwriter

FOLDER = Path(__file__).with_name("products")
MARK = re.compile(r"\{(@?\w+)=([^{}]*)\}")
STATUSES = ("covered", "missing", "unmarked", "uncontrolled", "not_in_control_plan")
HELD_OUT = (
    "door-latch",
    "drive-shaft",
    "gear-shifter",
    "hvac-blower",
    "parking-brake-actuator",
    "sunroof",
    "turbocharger",
)
"""No weight, rule or word list may be fitted on these."""
_VAGUE_EFFECTS, _VAGUE_SHARE = ("Scrap", "Rework", "Customer complaint", "Reduced function"), 0.2
_MIN_UNMATCHED_SHARE = 0.5
FMEA_KINDS = ("design", "process", "machinery")
# For a failure in each role, the rank of each role that the upper failure may have. The lowest rank is preferred.
PREFERRED = {"mode": {"cause": 0, "mode": 0, "effect": 1}, "effect": {"mode": 0, "cause": 1, "effect": 2}}


def normalise(text: str) -> str:
    """Return a text in lower case, with only its letters and digits."""
    return "".join(c for c in text.casefold() if c.isalnum())


def unmarked(cell: str) -> str:
    """Return a cell's text without its marks."""
    return MARK.sub(r"\2", cell)


@dataclass(frozen=True)
class Entry:
    """A failure in one document. ``name`` is empty if no other document has the same failure."""

    file: str
    item: str
    role: str
    text: str
    name: str = field(compare=False)
    row: int = field(compare=False)


@dataclass
class Sheet:
    """One marked sheet. ``notes`` has the words after ``##``, by row number."""

    file: str
    kind: str
    under: list[str]
    rows: list[list[str]]
    notes: dict[int, list[str]]

    @cached_property
    def chains(self) -> list[dict[str, list[Entry]]]:
        """Return the entries of each row, by role."""
        columns: dict[str, int] = {}
        chains = []
        for number, cells in enumerate(self.rows, 1):
            if heads := {m[1][1:]: at for at, cell in enumerate(cells) if (m := MARK.match(cell)) and m[1][0] == "@"}:
                columns = heads
            elif columns and len(cells) > max(columns.values()):
                item = unmarked(cells[columns["item"]])
                chains.append(
                    {
                        role: [Entry(self.file, item, role, t, name, number) for name, t in _entries(cells[at])]
                        for role, at in columns.items()
                        if role != "item"
                    }
                )
        return chains

    def write(self, folder: Path) -> None:
        """Write the sheet without its marks, as CSV or as a workbook."""
        rows = [[unmarked(cell) for cell in cells] for cells in self.rows]
        if self.file.endswith(".csv"):
            with (folder / self.file).open("w", encoding="utf-8-sig", newline="") as file:
                csv.writer(file).writerows(rows)
            return
        with xlsxwriter.Workbook(folder / self.file, {"strings_to_formulas": False}) as workbook:
            sheet = workbook.add_worksheet()
            for number, cells in enumerate(rows):
                sheet.write_row(number, 0, [int(c) if re.fullmatch(r"[1-9]\d{0,3}", c) else c for c in cells])


def _entries(cell: str) -> list[tuple[str, str]]:
    """Return the name and text of each marked entry in a cell, and of each unmarked line."""
    found = []
    for line in cell.split("\n"):
        found += MARK.findall(line) or ([("", line.strip())] if line.strip() else [])
    return found


def _with_vague_effects(lines: list[str], rng: random.Random) -> list[str]:
    """Replace some modes' effects with vague ones that link to nothing, as in many real FMEAs."""
    top = next(at for at, line in enumerate(lines) if "{@mode=" in line)
    mode, effect = (lines[top].partition(mark)[0].count("|") for mark in ("{@mode=", "{@effect="))
    rows = [line.split("|") for line in lines[top + 1 :] if line.count("|") > effect]
    vague = {cells[mode]: rng.choice(_VAGUE_EFFECTS) for cells in rows if rng.random() < _VAGUE_SHARE}
    for cells in rows:
        cells[effect] = vague.get(cells[mode], cells[effect])
    return [*lines[: top + 1], *map("|".join, rows)]


class Product:
    """One product's sheets, and the answer key that their marks define.

    With a ``share`` below 1, only that share of the rows is kept, and some of them get vague effects.
    """

    def __init__(self, name: str, share: float = 1) -> None:
        self.name, self.share = name, share
        rng = random.Random(f"{name} {share}")
        listed = tomllib.loads((FOLDER / name / "product.toml").read_text(encoding="utf-8"))["documents"]
        files = {each["source"]: each["file"] for each in listed}
        self.sheets: dict[str, Sheet] = {}
        for each in listed:
            rows, notes = [], {}
            lines = (FOLDER / name / each["source"]).read_text("utf-8").splitlines()
            kept = next((at + 2 for at, line in enumerate(lines) if "{@mode=" in line), len(lines))
            lines[kept:] = [line for line in lines[kept:] if rng.random() < share]
            if share < 1 and each.get("under") and each["kind"] in FMEA_KINDS:
                lines = _with_vague_effects(lines, rng)
            for number, line in enumerate(lines, 1):
                cells, marked, note = line.partition("##")
                rows.append([cell.strip().replace("\\n", "\n") for cell in cells.split("|")])
                if marked:
                    notes[number] = note.split()
            under = [files[source] for source in each.get("under", [])]
            self.sheets[each["file"]] = Sheet(each["file"], each["kind"], under, rows, notes)
        self.top = listed[0]["file"]
        self.map = nx.DiGraph([(sheet.file, upper) for sheet in self.sheets.values() for upper in sheet.under])
        self.map.add_nodes_from(self.sheets)

    def write(self, folder: Path) -> None:
        """Write the files that a user would import."""
        folder.mkdir(parents=True, exist_ok=True)
        for sheet in self.sheets.values():
            sheet.write(folder)

    @cached_property
    def entries(self) -> list[Entry]:
        every = (e for sheet in self.sheets.values() for chain in sheet.chains for es in chain.values() for e in es)
        return list(dict.fromkeys(every))

    @cached_property
    def named(self) -> dict[str, list[Entry]]:
        named = defaultdict(list)
        for entry in self.entries:
            if entry.name:
                named[entry.name].append(entry)
        return named

    @cached_property
    def needed_links(self) -> list[tuple[Entry, list[Entry]]]:
        """Return each mode or effect that also appears above, with its nearest matches in the preferred role."""
        links = []
        for entry in self.entries:
            steps = nx.shortest_path_length(self.map, entry.file)
            above = [each for each in self.named.get(entry.name, []) if steps.get(each.file)]
            if above and entry.role in PREFERRED:
                rank = {each: (PREFERRED[entry.role][each.role], steps[each.file]) for each in above}
                links.append((entry, [each for each in above if rank[each] == min(rank.values())]))
        return links

    @cached_property
    def end_effects(self) -> dict[Entry, set[str]]:
        """Return, for each mode below the top FMEA, the top FMEA's effects that it leads to."""
        net, top_chains = self._failure_net(), self.sheets[self.top].chains
        ends = {effect.name or effect: normalise(effect.text) for chain in top_chains for effect in chain["effect"]}
        modes = [entry for entry in self.entries if entry.role == "mode" and entry.file != self.top]
        return {mode: {ends[n] for n in nx.descendants(net, mode.name or mode) if n in ends} for mode in modes}

    def _failure_net(self) -> nx.DiGraph:
        """Build the graph from causes to modes to effects. Entries with the same name are one node."""
        net = nx.DiGraph()
        for chain in (chain for sheet in self.sheets.values() for chain in sheet.chains):
            for mode in chain["mode"]:
                net.add_node(mode.name or mode)
                net.add_edges_from((cause.name or cause, mode.name or mode) for cause in chain["cause"])
                net.add_edges_from((mode.name or mode, effect.name or effect) for effect in chain["effect"])
        return net

    @cached_property
    def coverage(self) -> dict[tuple[str, int], tuple[str, str]]:
        """Return the name and the status of each special characteristic, by its file and row."""
        designs = (sheet for sheet in self.sheets.values() if sheet.kind == "design")
        return {(sheet.file, row): (note[0], note[-1]) for sheet in designs for row, note in sheet.notes.items()}

    def names_of(self, file: str, row: int, role: str, text: str) -> frozenset[str]:
        """Return the names of the marked entries that an imported failure equals, contains or is part of."""
        ours = normalise(text)
        entries = [(normalise(each.text), each.name) for each in self._by_row.get((file, row, role), ())]
        found = [name for theirs, name in entries if theirs == ours]
        return frozenset(found or [name for theirs, name in entries if theirs in ours or ours in theirs]) - {""}

    @cached_property
    def _by_row(self) -> dict[tuple[str, int, str], list[Entry]]:
        chains = (chain for sheet in self.sheets.values() for chain in sheet.chains)
        return {(es[0].file, es[0].row, role): es for chain in chains for role, es in chain.items() if es}

    def is_under(self, lower: str, upper: str) -> bool:
        """Check whether one file's document is under another's, at any depth."""
        return lower in self.map and upper in nx.descendants(self.map, lower)

    def unmatched_share(self) -> float:
        """Return the share of failures that appear in only one document."""
        alone = sum(len({each.file for each in self.named.get(entry.name, [])}) < 2 for entry in self.entries)
        return alone / len(self.entries)

    def label_errors(self) -> list[str]:
        """List the marks that are malformed or inconsistent."""
        errors = [f"{name}: marks only one failure" for name, entries in self.named.items() if len(entries) < 2]
        for sheet in self.sheets.values():
            errors += _sheet_errors(sheet)
        referenced = {(s.kind, name) for s in self.sheets.values() for note in s.notes.values() for name in note}
        for (file, row), (name, status) in self.coverage.items():
            if status not in STATUSES or (("process", name) in referenced) == (status == "missing"):
                errors.append(f"{file} row {row}: the status {status} does not agree with the PFMEA rows of {name}")
        if self.unmatched_share() <= _MIN_UNMATCHED_SHARE:
            errors.append("over half of the failures should have no counterpart")
        return errors


def _sheet_errors(sheet: Sheet) -> list[str]:
    errors = []
    if sheet.kind in FMEA_KINDS and not all(
        chain.keys() == {"mode", "effect", "cause"} for chain in sheet.chains or [{}]
    ):
        errors.append(f"{sheet.file}: needs the four marked headings")
    names = defaultdict(set)
    for entry in (e for chain in sheet.chains for es in chain.values() for e in es):
        item = "" if entry.role == "effect" else entry.item
        names[entry.role, item, entry.text].add(entry.name)
    errors += [f"{sheet.file}: {key[2]!r} is marked in two ways" for key, found in names.items() if len(found) > 1]
    width = max(map(len, sheet.rows))
    for number, cells in enumerate(sheet.rows, 1):
        if any(brace in unmarked(cell) for cell in cells for brace in "{}"):
            errors.append(f"{sheet.file} row {number}: a broken mark")
        if width / 2 < len(cells) < width:
            errors.append(f"{sheet.file} row {number}: {len(cells)} cells, not {width}")
    return errors


def names() -> list[str]:
    """List all products."""
    return sorted(path.parent.name for path in FOLDER.glob("*/product.toml"))


def fitting_names() -> list[str]:
    """List the products that are not held out."""
    return [name for name in names() if name not in HELD_OUT]


if __name__ == "__main__":
    for product in map(Product, sys.argv[1:] or names()):
        exact = sum(any(normalise(low.text) == normalise(up.text) for up in ups) for low, ups in product.needed_links)
        print(
            f"{product.name}: {sum(len(sheet.chains) for sheet in product.sheets.values())} rows,",
            f"{len(product.entries)} failures, {product.unmatched_share():.0%} with no counterpart,",
            f"{len(product.needed_links)} needed links ({exact} in equal words),",
            f"{sum(map(bool, product.end_effects.values()))} of {len(product.end_effects)} modes reach the top,",
            f"{sum(len(ends) > 2 for ends in product.end_effects.values())} reach over two end effects,",
            dict(Counter(status for _, status in product.coverage.values())),
        )
        for error in product.label_errors():
            print("  ", error)
