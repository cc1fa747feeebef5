"""Loads the named queries, and parses the ``param:`` and ``needs:`` declarations in a query's comments."""

import re
from enum import StrEnum
from typing import NamedTuple

from fmeagraph.datafiles import data_path, read_text
from fmeagraph.model.errors import BadInput, NotFound
from fmeagraph.model.results import NamedQuery, QueryParameter

__all__ = ["Need", "ParameterType", "Query", "named_queries", "named_query", "parse_user_query"]


class ParameterType(StrEnum):
    """How a parameter's text is converted to a value."""

    TEXT = "text"
    NUMBER = "number"
    FAILURES = "failures"
    ITEM = "item"
    SEARCH = "search"


class Need(StrEnum):
    """Data that a query can ask for, which is not stored in nodes or edges and must be computed."""

    COVERAGE = "coverage"
    LESSONS = "lessons"
    PLACEHOLDERS = "placeholders"
    STOP_REASONS = "shortfalls"  # Why chains stop short. Query files use this value, so it must not change.


_TYPES = tuple(each.value for each in ParameterType)
_NEEDS = tuple(each.value for each in Need)
_NEED = re.compile(r"^(?:#|//) *needs: *(.*?)\s*$", re.MULTILINE)
_DECLARATION = re.compile(r"^(?:#|//) *param: *(.*?)\s*$", re.MULTILINE)
_PARAMETER = re.compile(r"([A-Za-z]\w*) +(\w+)(?: *= *(.*))?", re.ASCII)
_IN_SPARQL = re.compile(r"(?<!\w)param:([A-Za-z]\w*)", re.ASCII)
# A $ in a comment or in quotes is skipped.
_IN_CYPHER = re.compile(r"""//.*|'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|\$([A-Za-z]\w*)""", re.ASCII)


class Query(NamedTuple):
    """A query and its declarations. ``needs`` contains values of ``Need``."""

    name: str
    text: str
    parameters: tuple[QueryParameter, ...]
    needs: frozenset[str]
    is_cypher: bool


def _declared_parameters(text: str) -> tuple[QueryParameter, ...]:
    found = []
    for line in _DECLARATION.findall(text):
        match = _PARAMETER.fullmatch(line)
        if not match or match[2] not in _TYPES:
            raise BadInput(f'"param: {line}" must read "param: NAME TYPE [= DEFAULT]". Types: {", ".join(_TYPES)}.')
        found.append(QueryParameter(match[1], match[2], match[3]))
    return tuple(found)


def _needs(text: str) -> frozenset[str]:
    needs = frozenset(_NEED.findall(text))
    if unknown := needs.difference(_NEEDS):
        raise BadInput(f'"needs: {min(unknown)}" must name one of: {", ".join(_NEEDS)}.')
    return needs


def _sparql_texts() -> dict[str, str]:
    return {path.stem: read_text(path) for path in sorted(data_path("queries").glob("*.rq"), key=lambda p: p.stem)}


def named_queries() -> list[NamedQuery]:
    """List every named query. The first line of its file is the question that it answers."""
    return [
        NamedQuery(name, text.splitlines()[0].lstrip("# "), _declared_parameters(text))
        for name, text in _sparql_texts().items()
    ]


def named_query(name: str, *, cypher: bool) -> Query:
    """Load a named query, in SPARQL or in Cypher."""
    texts = _sparql_texts()
    if name not in texts:
        raise NotFound(f'There is no query "{name}". Use one of: {", ".join(texts)}. Or give your own with --sparql.')
    text = read_text(data_path("queries", f"{name}.cypher")) if cypher else texts[name]
    return Query(f'The query "{name}"', text, _declared_parameters(text), _needs(text), cypher)


def parse_user_query(text: str, *, cypher: bool) -> Query:
    """Parse a user's query. An undeclared parameter has the type text."""
    declared, needs = _declared_parameters(text), _needs(text)
    used = set((_IN_CYPHER if cypher else _IN_SPARQL).findall(text)) - {"", *needs}
    undeclared = [
        QueryParameter(name, ParameterType.TEXT.value, None) for name in sorted(used - {each.name for each in declared})
    ]
    return Query(
        "The query", text, (*declared, *undeclared), needs if cypher else needs | {Need.COVERAGE.value}, cypher
    )
