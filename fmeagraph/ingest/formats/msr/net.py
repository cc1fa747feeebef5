"""Builds the structure elements, functions and faults of an MSR file, and resolves the references between them."""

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

__all__ = ["Fault", "Function", "Net", "Path", "Stage", "Task", "highest_rating"]

Path = tuple[str, ...]
"""The names of a structure element's ancestors from the top down, then its own name."""

_MAX_DEPTH = 100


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
    """An FM-FUNCTION. ``supports`` lists the functions that have it as a prerequisite."""

    text: str
    path: Path = ()
    supports: list[Function] = field(default_factory=list)


@dataclass(eq=False)
class Fault:
    """An FM-FAULT. ``effective_severity`` is its own ``severity``, or else the worst severity of its effects."""

    id: str
    text: str
    severity: str
    stages: list[Stage]
    functions: list[Function] = field(default_factory=list)
    causes: list[Fault] = field(default_factory=list)
    effects: list[Fault] = field(default_factory=list)
    effective_severity: str = ""

    @property
    def path(self) -> Path:
        return self.functions[0].path if self.functions else ()


def highest_rating(ratings: Iterable[str]) -> str:
    """Return the highest rating, as typed."""
    return max(filter(None, ratings), key=lambda text: parse_rating(text) or 0, default="")


class Net:
    """The objects of an MSR file. ``paths`` has the path of every structure element, parents before children."""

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
        # These only name each tree's root. Follow them to check the references.
        for each in tree.all(tree.root, "FM-STRUCTURES/FM-STRUCTURE"):
            self._follow(each, "FM-STRUCTURE-ROOT/FM-STRUCTURE-ELEMENT-REF", elements)
        self._join_functions(elements, functions)
        self._join_faults(faults)
        self._warn_of(
            "actions belong to no fault, and were not imported", (each.text for each in self._unused.values())
        )
        self._warn_of(
            "functions belong to no element", (each.text for each in self.functions.values() if not each.path)
        )
        self._warn_of("faults belong to no element", (each.text for each in self.faults.values() if not each.path))
        self._warn_of_duplicates("elements", ((path[:-1], path[-1]) for path in self.paths.values()))
        self._warn_of_duplicates("faults", ((each.path, each.text) for each in self.faults.values()))

    def _warn_of(self, what: str, names: Iterable[str]) -> None:
        if quoted := [f'"{name}"' for name in names]:
            self.warnings.append(f"these {what}: {', '.join(quoted)}.")

    def _warn_of_duplicates(self, what: str, named: Iterable[tuple[Path, str]]) -> None:
        by_key: dict[tuple[str, ...], list[str]] = {}
        for path, name in named:
            by_key.setdefault(tuple(map(key, (*path, name))), []).append(name)
        repeated = (names[0] for names in by_key.values() if len(names) > 1)
        self._warn_of(f"{what} have a duplicate with the same name and parent, and were read as one", repeated)

    def _warn(self, element: Element, message: str) -> None:
        self.warnings.append(f"line {self._tree.lines[element]}: {message}.")

    def _objects(self, path: str) -> dict[str, Element]:
        """Return the elements at a path, by ID. Raise ``Unreadable`` for a missing or duplicate ID."""
        found: dict[str, Element] = {}
        for each in self._tree.all(self._tree.root, path):
            id_ = each.get("ID", "")
            if not id_ or id_ in found:
                fault = f'repeats the ID "{id_}"' if id_ else "has no ID"
                raise Unreadable(f"the {each.tag} on line {self._tree.lines[each]} {fault}")
            found[id_] = each
        return found

    def _name(self, element: Element) -> str:
        """Return an element's name, preferring the file's most common language."""
        names = self._tree.all(element, "LONG-NAME/L-4")
        names.sort(key=lambda each: self._ranks.get(each.get("L", ""), 0))
        texts = [*map(self._tree.text, names), *self._tree.texts(element, "SHORT-NAME")]
        return next(filter(None, texts), element.get("ID", ""))

    def _follow(self, element: Element, path: str, objects: Mapping[str, object]) -> list[str]:
        """Return the unique ids that the references at a path point to. Warn of each broken reference."""
        ids = {}
        for reference in self._tree.all(element, path):
            if (id_ := reference.get("ID-REF", "")) in objects:
                ids[id_] = True
            else:
                self._warn(reference, f'the {reference.tag} to "{id_}" was skipped: the file has no such ID')
        return list(ids)

    def _task(self, element: Element) -> Task:
        due = self._tree.texts(element, "FM-TASK-SCHEDULE/DATE-1")
        status = self._tree.texts(element, "FM-ACTION-STATE")
        return Task(self._name(element), due[0].partition("T")[0] if due else "", status[0] if status else "")

    def _fault(self, id_: str, element: Element) -> Fault:
        severity = highest_rating(self._tree.texts(element, "FM-SIGNIFICANCE/RISK-PRIORITY-FACTOR"))
        stages = [self._stage(each) for each in self._tree.all(element, "FM-TASK-HISTORY/FM-TASK-SETS")]
        return Fault(id_, self._name(element), severity, stages if any(map(any, stages)) else [])

    def _stage(self, element: Element) -> Stage:
        ratings, tasks = [], []
        for kind in ("OCCURRENCE", "DETECTION"):
            path = f"FM-TASK-SET/FM-{kind}-TASKS"
            typed = self._tree.texts(element, f"{path}/RISK-PRIORITY-FACTOR")
            if len(set(typed)) > 1:
                self._warn(element, f"the task sets rate {kind.lower()} {' and '.join(typed)}. The worst was used")
            ratings.append(highest_rating(typed))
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
        """Return each structure element's path. An element with several parents is kept under the first."""

        import networkx  # Slow to import, and most files are not MSR.

        path = "FM-SE-DECOMPOSITION/FM-STRUCTURE-ELEMENT-REF"
        edges = [(id_, child) for id_, each in elements.items() for child in self._follow(each, path, elements)]
        children = {child for _, child in edges}
        root = ""  # A parent for the top elements. No real ID is empty.
        graph: networkx.DiGraph[str] = networkx.DiGraph()
        graph.add_node(root)
        graph.add_edges_from([*edges, *((root, id_) for id_ in elements if id_ not in children)])
        paths: dict[str, Path] = {}
        for parent, id_, direction in networkx.dfs_labeled_edges(graph, root):
            if id_ == root or direction == "reverse":
                continue
            above = paths.get(parent, ())
            if len(above) >= _MAX_DEPTH:
                raise Unreadable(f"its structure has more than {_MAX_DEPTH} levels, which is the limit")
            if id_ in paths:
                again = f'"{paths[id_][-1]}" is also under "{above[-1]}", and was kept only in its first place'
                self._warn(elements[id_], again)
            else:
                paths[id_] = (*above, self._name(elements[id_]))
        if circular := [each for id_, each in elements.items() if id_ not in paths]:
            place = f'"{self._name(circular[0])}" on line {self._tree.lines[circular[0]]}'
            raise Unreadable(f"the structure element {place} is under no top element: the decomposition has a cycle")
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
        self._propagate_severity()

    def _propagate_severity(self) -> None:
        """Give each unrated fault the worst severity of the nearest rated faults that it leads to."""
        import networkx

        faults = self.faults.values()
        graph: networkx.DiGraph[Fault] = networkx.DiGraph()
        graph.add_nodes_from(faults)
        graph.add_edges_from((fault, cause) for fault in faults for cause in fault.causes if not cause.severity)
        # The worst severity goes first, so a fault can be removed from the graph as soon as it is reached.
        rated = [each for each in faults if each.severity]
        for top in sorted(rated, key=lambda each: -(parse_rating(each.severity) or 0)):
            reached = {top, *networkx.descendants(graph, top)}
            for fault in reached:
                fault.effective_severity = top.severity
            graph.remove_nodes_from(reached)
