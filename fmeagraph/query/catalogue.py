"""The named queries, and what a query's comments declare."""

import re
from typing import NamedTuple

from fmeagraph.datafiles import data_path, read_text
from fmeagraph.model.errors import BadInput, NotFound
from fmeagraph.model.results import NamedQuery, QueryParameter

__all__ = ["Query", "named_queries", "named_query", "own_query"]

_TYPES = ("text", "number", "failures", "item", "search")
_NEEDS = ("coverage", "lessons", "placeholders", "shortfalls")
_NEED = re.compile(r"^(?:#|//) *needs: *(.*?)\s*$", re.MULTILINE)
_DECLARATION = re.compile(r"^(?:#|//) *param: *(.*?)\s*$", re.MULTILINE)
_PARAMETER = re.compile(r"([A-Za-z]\w*) +(\w+)(?: *= *(.*))?", re.ASCII)
_IN_SPARQL = re.compile(r"(?<!\w)param:([A-Za-z]\w*)", re.ASCII)
# A $ in a comment or in quotes is passed over.
_IN_CYPHER = re.compile(r"""//.*|'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|\$([A-Za-z]\w*)""", re.ASCII)


class Query(NamedTuple):
    """``needs`` names what the rules must work out for it, as no node or edge holds that."""

    name: str
    text: str
    parameters: tuple[QueryParameter, ...]
    needs: frozenset[str]
    is_cypher: bool


def _declared(text: str) -> tuple[QueryParameter, ...]:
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


def _texts() -> dict[str, str]:
    return {path.stem: read_text(path) for path in sorted(data_path("queries").glob("*.rq"), key=lambda p: p.stem)}


def named_queries() -> list[NamedQuery]:
    """Every named query. A file's first line is its question."""
    return [NamedQuery(name, text.splitlines()[0].lstrip("# "), _declared(text)) for name, text in _texts().items()]


def named_query(name: str, *, cypher: bool) -> Query:
    """One of those, in SPARQL or as its twin in Cypher."""
    texts = _texts()
    if name not in texts:
        raise NotFound(f'There is no query "{name}". Use one of: {", ".join(texts)}. Or give your own with --sparql.')
    text = read_text(data_path("queries", f"{name}.cypher")) if cypher else texts[name]
    return Query(f'The query "{name}"', text, _declared(text), _needs(text), cypher)


def own_query(text: str, *, cypher: bool) -> Query:
    """A user's query. A parameter that it does not declare is text."""
    declared, needs = _declared(text), _needs(text)
    used = set((_IN_CYPHER if cypher else _IN_SPARQL).findall(text)) - {"", *needs}
    more = [QueryParameter(name, "text", None) for name in sorted(used - {each.name for each in declared})]
    return Query("The query", text, (*declared, *more), needs if cypher else needs | {"coverage"}, cypher)
