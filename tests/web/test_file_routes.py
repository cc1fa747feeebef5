"""Uploads and downloads."""

import io
import json
import mimetypes
import threading

import httpx
import openpyxl
from worksheets import BOM, DOOR, HEAD, LATCH, PAWL

from fmeagraph.web import guard
from fmeagraph.workflows.importing import importer as importing
from tests.web.uploads import upload

UNCLEAR = "Item | Failure Mode | Severity | Cause | Severity\nPawl | Shears | 9 | Too soft | 4"


def test_an_unclear_upload_is_refused_until_a_column_is_named(repo, client):
    (refused,) = upload(client, "pawl.csv", UNCLEAR)
    assert (refused["outcome"], "--column severity=" in refused["reason"]) == ("refused", True)
    upload(client, "pawl.csv", UNCLEAR, column=["severity=E", "ignore=C"])
    assert repo.rows()[0].severity == 4


def test_uploads_that_only_share_a_name_do_not_replace_each_other(repo, client):
    (first,) = upload(client, "FMEA.csv", f"{HEAD}\nPawl | Shears | Lets go | 9 | Too soft | 2 | 3")
    upload(client, "FMEA.csv", f"{HEAD}\nHinge | Sags | Door rubs | 4 | Pin worn | 2 | 3")
    upload(client, "FMEA.csv", f"{HEAD}\nPawl | Shears | Lets go | 10 | Too soft | 2 | 3", revises=first["document"])
    assert sorted((each.item, each.severity) for each in repo.rows()) == [("Hinge", 4), ("Pawl", 10)]


def test_no_route_reads_or_writes_a_path_that_a_client_names(door, client, write, tmp_path):
    secret = write("private/plans.csv", f"{HEAD}\nRocket | Explodes | Bang | 10 | Spark | 2 | 3")
    (result,) = upload(client, str(secret), f"{HEAD}\nHinge | Sags | Door rubs | 4 | Pin worn | 2 | 3")
    assert (result["file"], [each.item for each in door.rows(result["document"])]) == ("plans.csv", ["Hinge"])
    assert client.put("/api/v1/settings/model", files={"file": ("x", str(tmp_path).encode())}).status_code == 400
    described = json.dumps(client.get("/openapi.json").json()["paths"])
    assert [name for name in ("to", "path", "paths", "file", "folder") if f'"name": "{name}"' in described] == []


DOWNLOADS = [
    ("export", b"PK"),
    ("export?document=Pawl&format=csv", b"\xef\xbb\xbf"),
    ("export?format=json", b"{"),
    ("export?format=jsonld", b"{"),
    ("export?format=ttl", b"@prefix"),
    ("export?format=graphml", b"<?xml"),
    ("template?kind=pfmea&layout=aiag-vda", b"PK"),
    ("coverage/export", b"PK"),
    ("report", b"<!doctype"),
    ("trace/export?start=Tooth too soft", b"<!doctype"),
]


def test_downloads(door, client):
    for path, begins in DOWNLOADS:
        response = client.get(f"/api/v1/{path}")
        assert response.content.lstrip()[: len(begins)] == begins, path
        assert response.headers["content-disposition"].startswith("attachment")


def test_a_download_contains_the_edits(door, client):
    door.change_rows("Pawl", 4, {"cause": "Quench missed"})
    book = openpyxl.load_workbook(io.BytesIO(client.get("/api/v1/export?document=Pawl").content))
    assert "Quench missed" in {cell for row in book.active.values for cell in row}


def test_an_upload_past_the_limit_is_refused_whether_or_not_it_states_its_size(repo, client, monkeypatch):
    monkeypatch.setattr(guard, "MAX_UPLOAD", 2**20)
    request = client.build_request("POST", "/api/v1/imports", files={"file": ("big.csv", b"a," * 2**20)})
    body, kind = request.read(), {"content-type": request.headers["content-type"]}
    for content in (body, iter([body])):
        response = client.post("/api/v1/imports", content=content, headers=kind)
        assert (response.status_code, response.json()["error"]) == (413, "too_large")
    assert not repo.exists()


def test_a_long_import_does_not_block_other_requests(load, site, monkeypatch):
    load(bom=BOM, door=DOOR, latch=LATCH)
    writing, go_on, update_derived_data = threading.Event(), threading.Event(), importing.update_derived_data

    def held(store):
        writing.set()
        assert go_on.wait(120)
        update_derived_data(store)

    monkeypatch.setattr(importing, "update_derived_data", held)
    with httpx.Client(base_url=site, timeout=120, trust_env=False) as client:
        importer = threading.Thread(target=upload, args=(client, "pawl.csv", PAWL))
        importer.start()
        try:
            assert writing.wait(120)
            assert client.get("/api/v1/documents").json()["total"] == 3
            assert "Occupant falls out" in client.get("/trace?start=Latch lets go").text
            assert importer.is_alive()
        finally:
            go_on.set()
            importer.join()
        assert client.get("/api/v1/documents").json()["total"] == 4


def test_scripts_have_the_right_mime_type_even_if_the_system_is_wrong(client_of):
    mimetypes.add_type("text/plain", ".js")
    assert client_of().get("/static/app.js").headers["content-type"].startswith("text/javascript")
