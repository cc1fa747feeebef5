"""API routes that upload and download files. A client can never name a path on the server."""

import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal

from fastapi import Form, UploadFile
from fastapi.responses import FileResponse, HTMLResponse, JSONResponse, Response
from starlette.background import BackgroundTask

from fmeagraph import BadInput, FilesRefused, FmeaGraphError, Imported, Setting, demo
from fmeagraph.model.registry import parse_kind
from fmeagraph.model.results import to_json
from fmeagraph.web.api import new_router
from fmeagraph.web.context import CurrentContext
from fmeagraph.web.standalone import report_page, trace_page

__all__ = ["router"]

router = new_router("Files")

Text = Annotated[str | None, Form()]
Format = Literal["xlsx", "csv", "json", "ttl", "jsonld", "graphml"]

_MAX_FORM_BYTES = 2**20
_FILE: dict[str, Any] = {
    "response_class": FileResponse,
    "responses": {200: {"description": "The file.", "content": {"application/octet-stream": {}}}},
}


def _hiding_folder(folder: Path, work: Callable[[], object]) -> None:
    """Run ``work``, and remove the temporary folder's path from any error message."""
    try:
        work()
    except FmeaGraphError as error:
        raise type(error)(
            str(error).replace(f"{folder.resolve()}/", "").replace(f"{folder.resolve()}\\", "")
        ) from error


def _download(name: str, write: Callable[[Path], object]) -> FileResponse:
    """Write a file in a temporary folder and return it. The folder is removed after the file is sent."""
    folder = Path(tempfile.mkdtemp()).resolve()
    try:
        _hiding_folder(folder, lambda: write(folder / name))
    except BaseException:
        shutil.rmtree(folder)
        raise
    return FileResponse(
        folder / name,
        media_type="application/octet-stream",
        filename=name,
        background=BackgroundTask(shutil.rmtree, folder),
    )


@router.post(
    "/imports",
    operation_id="import_data",
    response_model=list[Imported],
    summary="Import one file, or preview how it would be read.",
)
def import_data(
    context: CurrentContext,
    file: UploadFile,
    dry_run: Annotated[bool, Form()] = False,
    column: Annotated[list[str] | None, Form(description="A column's meaning, such as severity=F.")] = None,
    form: UploadFile | None = None,
    kind: Text = None,
    sheet: Text = None,
    encoding: Text = None,
    dates: Text = None,
    scale: Text = None,
    edits: Text = None,
    revises: Text = None,
    why: Text = None,
) -> JSONResponse:
    """If the file is refused, its result has the outcome `refused` and a reason."""
    columns: dict[str, str] = {}
    for meaning, _, letter in (each.partition("=") for each in column or ()):
        columns[meaning] = f"{columns[meaning]},{letter}" if meaning in columns else letter
    results: list[Imported] = []
    with tempfile.TemporaryDirectory() as temporary:
        form_path = Path(temporary).resolve() / "form.toml"
        form_path.write_bytes(form.file.read(_MAX_FORM_BYTES) if form else b"")

        def work() -> None:
            try:
                results.extend(
                    context.repo.import_data(
                        file.filename or "worksheet", file.file.read(), kind=kind, columns=columns,
                        form=form_path if form else None, sheet=sheet, encoding=encoding, dates=dates, scale=scale,
                        edits=edits, revises=revises, why=why or "", dry_run=dry_run,
                    )
                )  # fmt: skip
            except FilesRefused as error:
                results.extend(error.results)

        _hiding_folder(form_path.parent, work)
    return JSONResponse(to_json(results))


@router.post(
    "/demo", operation_id="demo", response_model=list[Imported], summary="Load the demo into an empty repository."
)
def load_demo(context: CurrentContext) -> JSONResponse:
    return JSONResponse(to_json(demo.load(context.repo, "This repository")))


Replaceable = Literal["thesaurus", "symbols", "scales"]


@router.put(
    "/settings/{what}",
    operation_id="use",
    response_model=list[Setting],
    summary="Use your own thesaurus, symbols or scales.",
)
def use(context: CurrentContext, what: Replaceable, file: UploadFile) -> JSONResponse:
    with tempfile.TemporaryDirectory() as temporary:
        path = Path(temporary).resolve() / f"uploaded {what}"
        path.write_bytes(file.file.read())
        _hiding_folder(path.parent, lambda: context.repo.use(what, path))
    return JSONResponse(to_json(context.repo.settings()))


@router.delete(
    "/settings/{what}",
    operation_id="use_default",
    response_model=list[Setting],
    summary="Use the built-in default again.",
)
def use_default(context: CurrentContext, what: Replaceable | Literal["model"]) -> JSONResponse:
    return JSONResponse(to_json(context.repo.use(what, None)))


@router.get("/export", operation_id="export", summary="Download one document or all documents.", **_FILE)
def export(
    context: CurrentContext, format: Format = "xlsx", document: str | None = None, layout: str | None = None
) -> Response:
    # Only a known id is used in the file name, because an id has no special characters.
    name = next((each.id for each in context.cached_list("documents") if each.id == document), "fmeagraph")
    return _download(f"{name}.{format}", lambda path: context.repo.export(path, document, layout=layout))


@router.get("/template", operation_id="template", summary="Download a blank form.", **_FILE)
def template(
    context: CurrentContext, kind: str, format: Literal["xlsx", "csv"] = "xlsx", layout: str | None = None
) -> Response:
    return _download(
        f"{parse_kind(kind)}-template.{format}", lambda path: context.repo.template(kind, path, layout=layout)
    )


@router.get(
    "/coverage/export", operation_id="export_coverage", summary="Download the coverage matrix as a workbook.", **_FILE
)
def export_coverage(context: CurrentContext, item: str | None = None, document: str | None = None) -> Response:
    return _download("coverage.xlsx", lambda path: context.repo.export_coverage(path, item=item, document=document))


def _attached(name: str, page: str) -> Response:
    return HTMLResponse(page, headers={"Content-Disposition": f'attachment; filename="{name}"'})


@router.get(
    "/report", operation_id="report", summary="Download a report as one HTML file.", response_class=HTMLResponse
)
def report(context: CurrentContext, document: str | None = None) -> Response:
    return _attached("report.html", report_page(context.repo, document))


@router.get(
    "/trace/export",
    operation_id="export_trace",
    summary="Download a trace as one HTML file.",
    response_class=HTMLResponse,
)
def export_trace(context: CurrentContext, start: str, suggested: bool = False) -> Response:
    if not start.strip():
        raise BadInput("Specify what to trace.")
    return _attached("trace.html", trace_page(context.repo, start, suggested))
