"""Runs one SPARQL query in a subprocess. This file is run as a script, and imports nothing from fmeagraph.

Standard input is one line of JSON with the job, followed by the graph as Turtle. Standard output is the result as JSON.
"""

import faulthandler
import json
import math
import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

import pyoxigraph

_FETCHING_KEYWORDS = re.compile("service|from", re.IGNORECASE | re.ASCII)
_ESCAPE = re.compile(r"\\u([0-9A-Fa-f]{4})|\\U([0-9A-Fa-f]{8})")
_MAX_RESULT_CHARACTERS = 50_000_000
_XSD = "http://www.w3.org/2001/XMLSchema#"


class _Refused(Exception):
    """The query is not allowed, or its result is too large."""


def _check(text: str, prefixes: dict[str, str]) -> None:
    """Refuse a query that writes or fetches. The parser that runs the query checks it, as another parser may differ.

    Every SERVICE and FROM is misspelt before parsing. The misspelt words are valid in a string, a name, an address or a
    comment, but not as keywords. So a query that still parses has neither clause. An update, such as LOAD, never parses
    as a query.
    """
    for escape in _ESCAPE.finditer(text):
        if (code := int(escape[1] or escape[2], 16)) < 128 and (chr(code).isalpha() or chr(code) == "\\"):
            raise _Refused(f"The query has the escape {escape[0]}, which could hide a keyword. Write {chr(code)}.")
    misspelt = _FETCHING_KEYWORDS.sub(
        lambda word: word[0][:2] + ("Q" if word[0][2].isupper() else "q") + word[0][3:], text
    )
    try:
        pyoxigraph.Store().query(misspelt, prefixes=prefixes)
    except SyntaxError as error:
        raise _Refused(_forbidden(text) or f"The query is not valid SPARQL: {str(error)[:300]}") from error


def _forbidden(text: str) -> str:
    """Explain why a refused query is not allowed. Return "" if it is simply not valid SPARQL."""
    from rdflib.plugins.sparql.parser import parseQuery, parseUpdate

    try:
        names = set(_clauses(parseQuery(text)))
    except Exception:  # The query is refused in any case. A failure here only means a less specific message.
        try:
            updates = "request" in parseUpdate(text)
        except Exception:
            return ""
        return "The query is an update. Queries only read: use SELECT, ASK, CONSTRUCT or DESCRIBE." if updates else ""
    for name, clause in (("ServiceGraphPattern", "SERVICE"), ("DatasetClause", "FROM")):
        if name in names:
            return (
                f"The query has a {clause} clause. A query can read only the repository, and cannot fetch other data."
            )
    return ""


def _clauses(tree: Any) -> Iterator[str]:
    if isinstance(tree, dict):
        yield getattr(tree, "name", "")
        tree = tree.values()
    if isinstance(tree, Iterable) and not isinstance(tree, str):
        for branch in tree:
            yield from _clauses(branch)


def _json_value(term: object, ids: str) -> object:
    if isinstance(term, pyoxigraph.NamedNode):
        return term.value.removeprefix(ids)
    if not isinstance(term, pyoxigraph.Literal):
        return None if term is None else str(term)
    datatype = term.datatype.value.removeprefix(_XSD)
    try:
        if datatype == "integer":
            return int(term.value)
        if datatype in ("decimal", "double", "float") and math.isfinite(number := float(term.value)):
            return number
    except ValueError:
        return term.value
    return term.value in ("true", "1") if datatype == "boolean" else term.value


def _answer(store: pyoxigraph.Store, job: Mapping[str, Any]) -> dict[str, Any]:
    _check(job["text"], job["prefixes"])
    found = store.query(job["text"], prefixes=job["prefixes"])
    if isinstance(found, pyoxigraph.QueryBoolean):
        return {"columns": ["answer"], "rows": [[bool(found)]], "truncated": False}
    selects = isinstance(found, pyoxigraph.QuerySolutions)
    columns = (
        [each.value for each in getattr(found, "variables", ())] if selects else ["subject", "predicate", "object"]
    )
    rows, size = [], 0
    solutions: Iterable[Any] = found
    for solution in islice(solutions, job["limit"] + 1):
        rows.append([_json_value(term, job["prefixes"]["id"]) for term in solution])
        size += sum(len(str(each)) for each in rows[-1])
        if size > _MAX_RESULT_CHARACTERS:
            raise _Refused(f"The answer has more than {_MAX_RESULT_CHARACTERS:,} characters. Ask for fewer rows.")
    return {"columns": columns, "rows": rows[: job["limit"]], "truncated": len(rows) > job["limit"]}


def _limit_memory(max_bytes: int) -> None:
    """Limit this process's memory, if the operating system allows it."""
    if sys.platform == "win32":
        import ctypes
        import struct

        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        # JOBOBJECT_EXTENDED_LIMIT_INFORMATION (class 9), with only JOB_OBJECT_LIMIT_PROCESS_MEMORY (0x100) set.
        limits = struct.pack("qqINNINII6Q4N", 0, 0, 0x100, *[0] * 12, min(max_bytes, sys.maxsize), 0, 0, 0)
        kernel.SetInformationJobObject(job, 9, limits, len(limits))
        kernel.AssignProcessToJobObject(job, ctypes.c_void_p(-1))
    else:
        import contextlib
        import resource

        for name, value in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_DATA, max_bytes)):
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(name, (value, value))


def _main() -> None:
    job = json.loads(sys.stdin.buffer.readline())
    _limit_memory(job["memory"])
    store = pyoxigraph.Store()
    store.load(sys.stdin.buffer.read(), pyoxigraph.RdfFormat.TURTLE)
    # This timer needs neither the GIL nor signals, and works even if the parent process has exited.
    faulthandler.dump_traceback_later(job["seconds"], exit=True)
    try:
        answer = _answer(store, job)
    except _Refused as error:
        answer = {"refusal": str(error)}
    except (SyntaxError, OSError, RuntimeError, ValueError) as error:
        answer = {"refusal": f"The query cannot be run: {str(error)[:300]}"}
    faulthandler.cancel_dump_traceback_later()
    sys.stdout.write(json.dumps(answer))


if __name__ == "__main__":
    _main()
