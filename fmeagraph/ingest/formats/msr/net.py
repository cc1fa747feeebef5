"""The structure elements, functions and faults of an MSR file, with their references followed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import Element

from fmeagraph.ingest.formats.msr.tree import Tree
from fmeagraph.ingest.sheets import Unreadable
from fmeagraph.model.identity import key
from fmeagraph.model.ratings import parse_rating

__all__ = ["Fault", "Function", "Net", "Path", "Stage", "Task", "worst_text"]

Path = tuple[str, ...]
"""The names of a structure element and of those that hold it, from the top down."""

_DEEPEST = 100


class Task(NamedTuple):
    """An FM-ACTION: a control in the first stage, and an action in a later one."""

    text: str
    due: str
    status: str


class Stage(NamedTuple):
    """An FM-TASK-SETS: one state of a fault's risk analysis."""

    occurrence: str
    detection: str
    preventing: list[Task]
    detecting: list[Task]


@dataclass(eq=False)
class Function:
    """``supports`` are the functions that have it as a prerequisite."""

    text: str
    path: Path = ()
    supports: list[Function] = field(default_factory=list)


@dataclass(eq=False)
class Fault:
    """``severity`` is its own, and ``reaches`` that or else the worst of its effects'."""

    id: str
    text: str
    severity: str
    stages: list[Stage]
    functions: list[Function] = field(default_factory=list)
    causes: list[Fault] = field(default_factory=list)
    effects: list[Fault] = field(default_factory=list)
    reaches: str = ""

    @property
    def path(self) -> Path:
        return self.functions[0].path if self.functions else ()


def worst_text(ratings: Iterable[str]) -> str:
    """The highest of some ratings, as typed."""
    return max(filter(None, ratings), key=lambda text: parse_rating(text) or 0, default="")


class Net:
    """``paths`` has every structure element's, each before its parts'."""

    def __init__(self, tree: Tree) -> None:
        self._tree, self.warnings = tree, tree.warnings
        self.languages = Counter(
            each.get("L", "") for each in tree.root.iter("L-4") if "".join(each.itertext()).strip()
        )
        self._ranks = {language: rank for rank, (language, _) in enumerate(self.languages.most_common())}
        elements = self._objects("FM-STRUCTURE-ELEMENTS/FM-STRUCTURE-ELEMENT")
        functions, faults = self._objects("FM-FUNCTIONS/FM-FUNCTION"), self._objects("FM-FAULTS/FM-FAULT")
        self._tasks = {id_: self._task(each) for id_, each in self._objects("FM-ACTIONS/FM-ACTION").items()}
        self._unused = dict(self._tasks)
        self.functions = {id_: Function(self._name(each)) for id_, each in functions.items()}
        self.faults = {id_: self._fault(id_, each) for id_, each in faults.items()}
        self.paths = self._structure(elements)
        for each in tree.all(tree.root, "FM-STRUCTURES/FM-STRUCTURE"):  # These only say where each tree begins.
            self._follow(each, "FM-STRUCTURE-ROOT/FM-STRUCTURE-ELEMENT-REF", elements)
        self._join_functions(elements, functions)
        self._join_faults(faults)
        self._note("actions belong to no fault, and were not imported", (each.text for each in self._unused.values()))
        self._note("functions belong to no element", (each.text for each in self.functions.values() if not each.path))
        self._note("faults belong to no element", (each.text for each in self.faults.values() if not each.path))
        self._note_twins("elements", ((path[:-1], path[-1]) for path in self.paths.values()))
        self._note_twins("faults", ((each.path, each.text) for each in self.faults.values()))

    def _note(self, what: str, names: Iterable[str]) -> None:
        if quoted := [f'"{name}"' for name in names]:
            self.warnings.append(f"these {what}: {', '.join(quoted)}.")

    def _note_twins(self, what: str, named: Iterable[tuple[Path, str]]) -> None:
        twins: dict[tuple[str, ...], list[str]] = {}
        for path, name in named:
            twins.setdefault(tuple(map(key, (*path, name))), []).append(name)
        repeated = (names[0] for names in twins.values() if len(names) > 1)
        self._note(f"{what} have a twin of the same name in the same place, and were read as one", repeated)

    def _warn(self, element: Element, message: str) -> None:
        self.warnings.append(f"line {self._tree.lines[element]}: {message}.")

    def _objects(self, path: str) -> dict[str, Element]:
        found: dict[str, Element] = {}
        for each in self._tree.all(self._tree.root, path):
            id_ = each.get("ID", "")
            if not id_ or id_ in found:
                fault = f'repeats the ID "{id_}"' if id_ else "has no ID"
                raise Unreadable(f"the {each.tag} on line {self._tree.lines[each]} {fault}")
            found[id_] = each
        return found

    def _name(self, element: Element) -> str:
        """In the file's commonest language that it has."""
        names = self._tree.all(element, "LONG-NAME/L-4")
        names.sort(key=lambda each: self._ranks.get(each.get("L", ""), 0))
        texts = [*map(self._tree.text, names), *self._tree.texts(element, "SHORT-NAME")]
        return next(filter(None, texts), element.get("ID", ""))

    def _follow(self, element: Element, path: str, objects: Mapping[str, object]) -> list[str]:
        """The ids that some references lead to, each once."""
        ids = {}
        for reference in self._tree.all(element, path):
            if (id_ := reference.get("ID-REF", "")) in objects:
                ids[id_] = True
            else:
                self._warn(reference, f'the {reference.tag} to "{id_}" leads to nothing in the file, and was left out')
        return list(ids)

    def _task(self, element: Element) -> Task:
        due = self._tree.texts(element, "FM-TASK-SCHEDULE/DATE-1")
        status = self._tree.texts(element, "FM-ACTION-STATE")
        return Task(self._name(element), due[0].partition("T")[0] if due else "", status[0] if status else "")

    def _fault(self, id_: str, element: Element) -> Fault:
        severity = worst_text(self._tree.texts(element, "FM-SIGNIFICANCE/RISK-PRIORITY-FACTOR"))
        stages = [self._stage(each) for each in self._tree.all(element, "FM-TASK-HISTORY/FM-TASK-SETS")]
        return Fault(id_, self._name(element), severity, stages if any(map(any, stages)) else [])

    def _stage(self, element: Element) -> Stage:
        ratings, tasks = [], []
        for kind in ("OCCURRENCE", "DETECTION"):
            path = f"FM-TASK-SET/FM-{kind}-TASKS"
            typed = self._tree.texts(element, f"{path}/RISK-PRIORITY-FACTOR")
            if len(set(typed)) > 1:
                self._warn(element, f"the task sets rate {kind.lower()} {' and '.join(typed)}. The worst was taken")
            ratings.append(worst_text(typed))
            ids = [
                id_
                for wrapper in ("", "FM-ACTION-REFS/")
                for id_ in self._follow(element, f"{path}/{wrapper}FM-ACTION-REF", self._tasks)
            ]
            tasks.append([self._tasks[id_] for id_ in ids])
            for id_ in ids:
                self._unused.pop(id_, None)
        return Stage(ratings[0], ratings[1], tasks[0], tasks[1])

    def _structure(self, elements: Mapping[str, Element]) -> dict[str, Path]:
        path = "FM-SE-DECOMPOSITION/FM-STRUCTURE-ELEMENT-REF"
        children = {id_: self._follow(each, path, elements) for id_, each in elements.items()}
        held = {child for each in children.values() for child in each}
        paths: dict[str, Path] = {}
        stack: list[tuple[str, Path]] = [(id_, ()) for id_ in reversed(list(elements)) if id_ not in held]
        while stack:
            id_, above = stack.pop()
            if len(above) >= _DEEPEST:
                raise Unreadable(f"its structure has more than {_DEEPEST} levels, which is the limit")
            if id_ in paths:
                again = f'"{paths[id_][-1]}" is also under "{above[-1]}", and was kept only in its first place'
                self._warn(elements[id_], again)
                continue
            paths[id_] = (*above, self._name(elements[id_]))
            stack += [(child, paths[id_]) for child in reversed(children[id_])]
        if circular := [each for id_, each in elements.items() if id_ not in paths]:
            place = f'"{self._name(circular[0])}" on line {self._tree.lines[circular[0]]}'
            raise Unreadable(f"the structure element {place} is under no top element: the decomposition has a circle")
        return paths

    def _join_functions(self, elements: Mapping[str, Element], functions: Mapping[str, Element]) -> None:
        for id_, path in self.paths.items():
            for each in self._follow(elements[id_], "FM-SE-FUNCTIONS/FM-FUNCTION-REF", functions):
                function = self.functions[each]
                if function.path:
                    self._warn(functions[each], f'"{function.text}" is also in "{path[-1]}", and was kept in the first')
                function.path = function.path or path
        for id_, element in functions.items():
            for each in self._follow(element, "FM-PREREQUISITES/FM-FUNCTION-REF", functions):
                self.functions[each].supports.append(self.functions[id_])
            for each in self._follow(element, "FM-FAULT-REFS/FM-FAULT-REF", self.faults):
                self.faults[each].functions.append(self.functions[id_])

    def _join_faults(self, faults: Mapping[str, Element]) -> None:
        for id_, element in faults.items():
            fault = self.faults[id_]
            if len(fault.functions) > 1:
                self._warn(element, f'"{fault.text}" is a fault of several functions, and was kept with the first')
            for each in self._follow(element, "FM-CAUSES/FM-FAULT-REF", faults):
                fault.causes.append(self.faults[each])
                self.faults[each].effects.append(fault)
        # The worst first, so that each fault is reached once, even in a net with cycles.
        rated = [each for each in self.faults.values() if each.severity]
        for top in sorted(rated, key=lambda each: -(parse_rating(each.severity) or 0)):
            top.reaches, stack = top.severity, list(top.causes)
            while stack:
                if not ((fault := stack.pop()).severity or fault.reaches):
                    fault.reaches = top.severity
                    stack += fault.causes
