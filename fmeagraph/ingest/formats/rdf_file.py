"""Reads Turtle and JSON-LD. The parser cannot fetch anything, so a remote context is an error."""

import codecs
import json
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import pyoxigraph

from fmeagraph.ingest.files import Source
from fmeagraph.ingest.sheets import NotAWorksheet, Unreadable
from fmeagraph.model.export_graph import FG, ID, PREFIXES, RDF_TYPE, RDF_VERSION, GraphChecksum, Scalar

__all__ = ["ExportData", "is_rdf", "read_export", "read_triples"]

_TURTLE = re.compile(
    rb"(?:\s|#[^\n]*\n)*+(?:@?prefix\s+[\w.-]*:\s*<|@?base\s+<\w+:|<\w+:[^\s<>]*>\s+(?:<\w+:[^\s<>]*>|a\s))",
    re.IGNORECASE,
)
_JSON_LD = re.compile(rb'\s*(?:\[\s*)?\{(?:.*?[,{])?\s*"@(?:context|graph|id|type)"\s*:', re.DOTALL)
_JSON = re.compile(rb"\s*(?:\[\s*)?\{")
_NUMBERS = {PREFIXES["xsd"] + name for name in ("integer", "decimal", "double")}
_HEAD_BYTES = 2**14

# The parser recurses on these without a limit, so too many would crash the process.
_MAX_DEPTH, _MAX_TERMS, _MAX_TRIPLE_TERMS = 50, 300, 300


class ExportData(NamedTuple):
    """The source data in an RDF export, by class. ``edited`` is true if the export's derived graph was changed."""

    data: dict[str, list[Any]]
    edited: bool


def _head(source: Source) -> bytes:
    if source.data is not None:
        return source.data[:_HEAD_BYTES]
    if not source.path.is_file():  # A pipe can be read only once.
        return b""
    with source.path.open("rb") as file:
        return file.read(_HEAD_BYTES)


def is_rdf(source: Source) -> bool:
    """Return whether a file or an upload begins like Turtle or JSON-LD."""
    try:
        head = _head(source).removeprefix(codecs.BOM_UTF8)
    except OSError:
        return False
    return bool(_TURTLE.match(head) or (_JSON_LD.match(head) and b'"fmeagraph documents"' not in head[:100]))


def _check_json(data: bytes) -> None:
    try:
        stack = [(json.loads(data), 0)]
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"it is not valid JSON-LD: {error}") from error
    while stack:
        value, depth = stack.pop()
        if depth > _MAX_DEPTH:
            raise Unreadable(f"it is nested more than {_MAX_DEPTH} deep, which is the limit")
        if isinstance(value, dict):
            contexts = context if isinstance(context := value.get("@context"), list) else [context]
            if any(isinstance(each, dict) and len(each) > _MAX_TERMS for each in contexts):
                raise Unreadable(f"its @context has more than {_MAX_TERMS} terms, which is the limit")
            value = value.values()
        stack += [(each, depth + 1) for each in value if isinstance(each, dict | list)]


def _check_turtle(data: bytes) -> None:
    if data.count(b"<<(") > _MAX_TRIPLE_TERMS:
        raise Unreadable(f"it has more than {_MAX_TRIPLE_TERMS} triple terms, which is the limit")


def read_triples(source: Source) -> Iterator[pyoxigraph.Triple]:
    """Yield a file's triples. There is no size limit, because every export must be importable."""
    try:
        data = (source.path.read_bytes() if source.data is None else source.data).removeprefix(codecs.BOM_UTF8)
        is_json = _JSON.match(data) is not None
        (_check_json if is_json else _check_turtle)(data)
        syntax = pyoxigraph.RdfFormat.JSON_LD if is_json else pyoxigraph.RdfFormat.TURTLE
        yield from (quad.triple for quad in pyoxigraph.parse(data, syntax))
    except OSError as error:
        raise Unreadable(f"it cannot be read ({error.strerror or error})") from error
    except MemoryError as error:
        raise Unreadable("it does not fit in memory") from error
    except SyntaxError as error:
        cause = str(error.args[0])[:300]
        if "remote context" in cause.lower():
            raise Unreadable(
                "its @context is a URL, and fmeagraph does not download anything. Put the context in the file"
            ) from error
        raise Unreadable(f"it is not valid {'JSON-LD' if is_json else 'Turtle'}: {cause}") from error


def _value(term: object) -> Scalar:
    if isinstance(term, pyoxigraph.Literal):
        if term.datatype.value == PREFIXES["xsd"] + "boolean":
            return term.value in ("true", "1")
        if term.datatype.value in _NUMBERS and re.fullmatch(r"[-+]?\d*\.?\d+(?:[eE][-+]?\d+)?", term.value):
            return float(term.value)
    return term.value if isinstance(term, pyoxigraph.Literal | pyoxigraph.NamedNode) else str(term)


def read_export(source: Source) -> ExportData:
    """Return the source data of an RDF export. Raise ``Unreadable`` if any of it is missing or changed."""
    about: dict[str, Scalar] = {}
    texts: set[str] = set()
    given, rest = GraphChecksum(), GraphChecksum()
    for triple in read_triples(source):
        subject, predicate, value = str(_value(triple.subject)), triple.predicate.value, _value(triple.object)
        if subject == f"{ID}export":
            about[predicate] = value
        elif predicate == f"{FG}data":
            given.add(subject, predicate, value)
            texts.add(str(value))
        else:
            rest.add(subject, predicate, value)
    if about.get(RDF_TYPE) != f"{FG}Export":
        raise NotAWorksheet("it is RDF, but not an fmeagraph export")
    if about.get(f"{FG}version") != RDF_VERSION:
        raise Unreadable("it was written by a newer fmeagraph. Upgrade fmeagraph to read it")
    if about.get(f"{FG}dataChecksum") != str(given):
        raise Unreadable(
            "its fg:data statements differ from those that were exported: the file was cut short, edited or merged "
            "with another. Export it again. To edit rows, export to .xlsx or .json"
        )
    data: dict[str, list[Any]] = defaultdict(list)
    for text in sorted(texts):
        try:
            ((name, value),) = json.loads(text).items()
        except (ValueError, AttributeError, RecursionError) as error:
            raise Unreadable(f"this fg:data is not in fmeagraph's format: {text[:80]}") from error
        data[name].append(value)
    return ExportData(data, about.get(f"{FG}graphChecksum") != str(rest))
