"""Converts the parameters that a user typed into values for a query."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from fmeagraph.graph.lookup import find, find_failures
from fmeagraph.model.errors import BadInput
from fmeagraph.model.export_graph import Id, Scalar
from fmeagraph.model.graph import Item
from fmeagraph.model.results import Hit, QueryParameter
from fmeagraph.query.catalogue import ParameterType, Query
from fmeagraph.store import Store

__all__ = ["Search", "bind"]

Search = Callable[[str], Sequence[Hit]]

_NUMBER_LIMIT = 1e15


def bind(store: Store, query: Query, given: Mapping[str, Scalar], search: Search) -> dict[str, Any]:
    """Return each parameter's value: a text, a number, an id, a list of ids, or a list of search hits as dicts."""
    names = [each.name for each in query.parameters]
    if unknown := given.keys() - set(names):
        raise BadInput(f'{query.name} has no parameter "{min(unknown)}". It takes: {", ".join(names) or "none"}.')
    values = {}
    for parameter in query.parameters:
        typed = given.get(parameter.name, parameter.default)
        if typed is None:
            raise BadInput(f'{query.name} needs the parameter "{parameter.name}": --param {parameter.name}=...')
        values[parameter.name] = _value(store, parameter, typed, search)
    return values


def _value(store: Store, parameter: QueryParameter, typed: Scalar, search: Search) -> Any:
    words = str(typed)
    if parameter.type == ParameterType.FAILURES:
        return [Id(each.id) for each in find_failures(store, words)]
    if parameter.type == ParameterType.ITEM:
        return Id(find(store, words, (Item,), "item", several=False)[0].id)
    if parameter.type == ParameterType.SEARCH:
        return [
            {"to": Id(hit.id), "order": order, "score": hit.score, "opposite_hit": hit.opposite}
            for order, hit in enumerate(search(words), 1)
        ]
    return (
        _number(parameter.name, words) if parameter.type == ParameterType.NUMBER or isinstance(typed, float) else typed
    )


def _number(name: str, words: str) -> int | float:
    try:
        number = float(words)
    except ValueError:
        number = math.nan
    if not abs(number) < _NUMBER_LIMIT:
        raise BadInput(f'The parameter "{name}" must be a number, such as 9 or 0.5, and not "{words}".')
    return int(number) if number.is_integer() else number
