"""Exports documents, the coverage matrix and blank forms to files."""

from collections.abc import Sequence
from pathlib import Path

from fmeagraph.atomic_write import save, suffix_of
from fmeagraph.coverage.check import CoverageCheck
from fmeagraph.export.columns import choose_layout
from fmeagraph.export.coverage_matrix import matrix_bytes
from fmeagraph.export.graph_files import GRAPH_FORMATS, graph_bytes
from fmeagraph.export.json_file import json_bytes
from fmeagraph.export.pages import blank_page, page_of
from fmeagraph.export.read_back import pages_bytes, verified_bytes
from fmeagraph.export.styles import was_saved_by_another_program
from fmeagraph.graph.lookup import find_document
from fmeagraph.model.documents import Document
from fmeagraph.model.errors import BadInput
from fmeagraph.model.registry import Kind, parse_kind
from fmeagraph.model.results import Exported
from fmeagraph.store import Store

__all__ = ["export_documents", "export_matrix", "export_template"]

_MAX_WORKBOOK_ROWS = 150_000  # For several documents: the workbook is built in memory and then read back.


def export_documents(store: Store, named: str | None, path: Path, layout: str | None, force: bool) -> Exported:
    """Export one document, or all documents. The file extension selects the format."""
    choose_layout(layout, ())
    suffix, stored = suffix_of(path, ".xlsx", ".csv", ".json", *GRAPH_FORMATS), store.documents()
    if not force and (what := _reason_not_to_overwrite(store, path)):
        raise BadInput(f"{path} is {what}. Name another file, or replace it with --force.")
    chosen = (
        [find_document(store, named)] if named else sorted(stored, key=lambda d: (list(Kind).index(d.kind), d.name))
    )
    if not chosen:
        raise BadInput("The repository has no documents to export.")
    contents = ((each.name, each.content(list(store.records(each.id).values()))) for each in chosen)
    if suffix in GRAPH_FORMATS:
        data, warnings = graph_bytes(store, chosen, suffix, whole=not named)
    elif suffix == ".json":
        data, warnings = json_bytes(contents), []
    else:
        _require_fit_in_one_file(chosen, path, suffix)
        data, warnings = verified_bytes([page_of(name, content, layout) for name, content in contents], suffix)
    save(path, data)
    return Exported(str(path), tuple(document.id for document in chosen), tuple(warnings))


def _require_fit_in_one_file(documents: Sequence[Document], path: Path, suffix: str) -> None:
    """Refuse several documents in a CSV file, or too many rows in a workbook. One document always fits."""
    if len(documents) == 1:
        return
    if suffix == ".csv":
        raise BadInput(
            f"A CSV file can contain only one document, and the repository has {len(documents)}. "
            f'Name one, as in: fmeagraph export "{documents[0].name}" --to {path.name}. Or export to .xlsx or .json.'
        )
    if (rows := sum(each.rows for each in documents)) > _MAX_WORKBOOK_ROWS:
        raise BadInput(
            f"The repository has {rows:,} rows, and the limit for one workbook is {_MAX_WORKBOOK_ROWS:,}. "
            "Name one document, or export to .json."
        )


def _reason_not_to_overwrite(store: Store, path: Path) -> str:
    """Describe the file at the path if overwriting it could lose someone's work. Otherwise return ""."""
    if path.exists() and any(each.source == str(path.resolve()) for each in store.documents()):
        return "a worksheet that was imported"
    return (
        "a workbook that was saved by another program" if path.is_file() and was_saved_by_another_program(path) else ""
    )


def export_matrix(store: Store, check: CoverageCheck, path: Path, item: str | None, document: str | None) -> Exported:
    """Write the coverage matrix."""
    suffix_of(path, ".xlsx")
    if what := _reason_not_to_overwrite(store, path):
        raise BadInput(f"{path} is {what}. Name another file.")
    save(path, matrix_bytes(check.results(item, document), check.results(item, document, reverse=True)))
    return Exported(str(path))


def export_template(kind: str, path: Path, layout: str | None, force: bool) -> Exported:
    """Write a blank form."""
    page = blank_page(parse_kind(kind), layout)
    suffix = suffix_of(path, ".xlsx", ".csv")
    if path.exists() and not force:
        raise BadInput(f"{path} exists, and may have been filled in. Name another file, or replace it with --force.")
    save(path, pages_bytes([page], suffix))
    return Exported(str(path))
