"""Numbers the nodes of a directed graph by generation, to give the columns of a picture."""

import networkx

__all__ = ["generation_numbers"]


def generation_numbers(graph: "networkx.DiGraph[str]", *, from_end: bool = False) -> dict[str, int]:
    """Return each node's generation, counted from the first nodes or from the last. Nodes in a cycle share one.

    >>> graph = networkx.DiGraph([("a", "b"), ("b", "c"), ("c", "b"), ("c", "d"), ("x", "d")])
    >>> [generation_numbers(graph)[node] for node in "abcdx"]
    [0, 1, 1, 2, 0]
    >>> [generation_numbers(graph, from_end=True)[node] for node in "abcdx"]
    [2, 1, 1, 0, 1]
    """
    cycles = networkx.condensation(graph)
    generations = networkx.topological_generations(cycles.reverse() if from_end else cycles)
    numbers = {cycle: number for number, generation in enumerate(generations) for cycle in generation}
    return {node: numbers[cycle] for node, cycle in cycles.graph["mapping"].items()}
