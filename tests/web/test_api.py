import io
import json
import mimetypes
import threading

import httpx
import openpyxl
from worksheets import BOM, DOOR, HEAD, LATCH, PAWL, csv_text, grid

import fmeagraph
from fmeagraph.model.results import to_json
from fmeagraph.web import guard
from fmeagraph.web.pictures.layers import layered
from fmeagraph.web.pictures.picture import Box
from fmeagraph.workflows.importing import importer as importing

ON_THE_SERVER_ONLY = {
    *("close", "exists", "to_networkx", "import_files", "copy", "backup", "restore_backup"),
    *("users", "add_user", "remove_user", "new_token"),
}
UNCLEAR = "Item | Failure Mode | Severity | Cause | Severity\nPawl | Shears | 9 | Too soft | 4"


def upload(client, name, text, **fields):
    response = client.post("/api/v1/imports", files={"file": (name, csv_text(grid(text)).encode())}, data=fields)
    assert response.status_code == 200, response.text
    return response.json()


def test_every_method_has_a_route(client):
    paths = client.get("/openapi.json").json()["paths"]
    routes = {route["operationId"] for own in paths.values() for route in own.values()}
    assert {name for name in dir(fmeagraph.Repository) if name[0] != "_"} - routes == ON_THE_SERVER_ONLY


def test_it_gives_the_same_objects_as_python(door, client):
    assert client.get("/api/v1/trace", params={"start": "Tooth too soft"}).json() == to_json(
        door.trace("Tooth too soft")
    )
    assert client.get("/api/v1/similar?text=tooth breaks").json()["items"] == to_json(door.similar("tooth breaks", 100))
    assert client.get("/api/v1/audit").json()["items"] == to_json(door.audit())


def test_lists_come_in_pages(door, client):
    page = client.get("/api/v1/rows?limit=2&offset=1").json()
    assert page == {"items": to_json(door.rows()[1:]), "total": 3, "offset": 1, "limit": 2}


REFUSALS = [
    ("GET", "/trace?start=zzzz", None, 404, "not_found", "zzzz"),
    ("GET", "/trace", None, 400, "bad_input", "start"),
    ("GET", "/rows?limit=0", None, 400, "bad_input", "limit"),
    ("GET", "/nowhere", None, 404, "not_found", "Not Found"),
    ("PUT", "/rows", None, 405, "refused", "Not Allowed"),
    (
        "PATCH",
        "/documents/Pawl/rows",
        {"rows": [4], "cells": {"severity": 11}, "based_on": 1},
        400,
        "bad_input",
        "11",
    ),
    ("PATCH", "/documents/Pawl/rows", {"rows": [4], "cells": {"severity": 7}}, 400, "bad_input", "based_on"),
    ("POST", "/query", {"cypher": "MATCH (n) RETURN n"}, 400, "bad_input", "cypher"),
    ("POST", "/query", {}, 400, "bad_input", "name or sparql"),
]


def test_errors_have_one_shape(door, client):
    for verb, path, body, status, error, words in REFUSALS:
        response = client.request(verb, f"/api/v1{path}", json=body)
        assert (response.status_code, list(response.json())) == (status, ["error", "message"]), path
        assert (response.json()["error"], words in response.json()["message"]) == (error, True), path


def test_a_stale_edit_gets_409_and_changes_nothing(door, client):
    def rate(severity):
        return client.patch(
            "/api/v1/documents/Pawl/rows", json={"rows": [4], "cells": {"severity": severity}, "based_on": 1}
        )

    assert rate(7).json()["document"]["revision"] == 2
    assert (rate(8).status_code, rate(8).json()["error"]) == (409, "stale")
    assert door.rows("Pawl")[0].severity == 7


def test_it_sees_what_another_process_has_changed(door, client):
    def status():
        return {each["status"] for each in client.get("/api/v1/links?document=Pawl").json()["items"]}

    assert status() == {"linked"}
    door.reject_links([each.id for each in door.links(document="Pawl")])
    assert status() == {"rejected"}


def test_looking_creates_no_repository(client, tmp_path):
    for path in (
        "/",
        "/documents",
        "/structure",
        "/trace?start=a",
        "/similar?q=a",
        "/coverage",
        "/map",
        "/next-steps",
        "/review",
        "/audit",
        "/actions",
        "/lessons",
        "/links",
        "/downloads",
        "/docs",
    ):
        assert client.get(path).status_code == 200, path
    assert [client.get(f"/api/v1/{path}").json()["total"] > 0 for path in ("documents", "links", "scales")] == [
        False,
        False,
        True,
    ]
    assert [
        client.get(f"/api/v1/{path}").status_code for path in ("trace?start=a", "export", "report", "validate")
    ] == [404] * 4
    assert upload(client, "door.csv", DOOR, dry_run=True)[0]["outcome"] == "added"
    assert list(tmp_path.iterdir()) == []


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


def test_a_download_holds_the_edits(door, client):
    door.change_rows("Pawl", 4, {"cause": "Quench missed"})
    book = openpyxl.load_workbook(io.BytesIO(client.get("/api/v1/export?document=Pawl").content))
    assert "Quench missed" in {cell for row in book.active.values for cell in row}


def test_named_queries_and_sparql(door, client):
    named = client.post("/api/v1/query", json={"name": "trace", "parameters": {"start": "Tooth too soft"}}).json()
    assert [row[1:3] for row in named["rows"]] == [["Occupant falls out", 10]]
    assert client.post("/api/v1/query", json={"sparql": "DELETE WHERE { ?s ?p ?o }"}).status_code == 400
    assert client.get("/api/v1/validate").json()["total"] == 0


def test_an_upload_past_the_limit_is_refused_whether_or_not_it_states_its_size(repo, client, monkeypatch):
    monkeypatch.setattr(guard, "MAX_UPLOAD", 2**20)
    request = client.build_request("POST", "/api/v1/imports", files={"file": ("big.csv", b"a," * 2**20)})
    body, kind = request.read(), {"content-type": request.headers["content-type"]}
    for content in (body, iter([body])):
        response = client.post("/api/v1/imports", content=content, headers=kind)
        assert (response.status_code, response.json()["error"]) == (413, "too_large")
    assert not repo.exists()


def test_a_long_import_does_not_hold_up_other_requests(load, site, monkeypatch):
    load(bom=BOM, door=DOOR, latch=LATCH)
    writing, go_on, catch_up = threading.Event(), threading.Event(), importing.catch_up

    def held(store):
        writing.set()
        assert go_on.wait(120)
        catch_up(store)

    monkeypatch.setattr(importing, "catch_up", held)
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


def test_nothing_to_check_is_not_shown_as_no_gap(door, client):
    assert "Nothing was checked" in client.get("/panels/gaps").text
    assert "No special characteristics to check" in client.get("/api/v1/report").text


def test_the_top_risks_follow_an_edit(door, client):
    assert "S&nbsp;6" in client.get("/panels/risks").text
    door.change_rows("Pawl", 4, {"severity": 7})
    assert [f"S&nbsp;{rating}" in client.get("/panels/risks").text for rating in (6, 7, 9)] == [False, True, True]


def test_a_forecast_rating_does_not_hide_a_top_risk(door, client):
    door.change_rows("Door", 4, {"occurrence": 8})
    door.add_action("Door", 4, "Add a second latch")
    door.update_action("Door", 4, occurrence=1)
    assert "1 chain of high priority" in client.get("/panels/risks").text
    door.update_action("Door", 4, taken="Second latch released")
    assert "0 chains of high priority" in client.get("/panels/risks").text


def test_the_audit_page_says_what_it_leaves_out(door, client):
    door.waive_findings(door.audit()[0].id, "A second latch holds")
    door.switch_rule("cycle", False)
    page = client.get("/audit").text
    assert "Show waived findings (1)" in page
    assert "Not checked, because these rules are switched off: Cycle." in page
    assert page.count("Fill in the title block.") == 1


def test_a_refusal_sends_nobody_to_a_terminal(door, client):
    address = f"/api/v1/documents/{door.history('Pawl')[0].document}/actions"
    answer = client.patch(address, json={"row": 4, "owner": "Me", "based_on": 1})
    assert answer.json()["message"] == "Row 4 has no action. Add one."


def test_an_fmea_whose_chain_stops_short_keeps_its_level_in_the_picture():
    lanes = {"a": "process", "b": "part", "c": "system", "end": "system", "short": "process"}
    boxes = [Box(id_, id_, lane=lane, look="short" if id_ == "short" else "plain") for id_, lane in lanes.items()]
    picture = layered(boxes, {pair: {} for pair in [("a", "b"), ("b", "c"), ("c", "end"), ("a", "short")]})
    assert [lane["label"] for lane in picture.lanes] == ["system", "part", "process"]


def test_the_risks_page_counts_unrated_chains_and_offers_only_orders_that_apply(repo, load, client):
    (made,) = load(a=f"{HEAD}\nPawl | Shears | Lets go | 4 | Too soft | 2 | 3\nSpring | Sags | Rattles | | Too hot | |")
    repo.change_header(made.document, {"scale": "1-5"})
    page = client.get(f"/documents/{made.document}/risks").text
    assert ("1 chain is missing a rating" in page, 'value="rpn"' in page, 'value="ap"' in page) == (True, True, False)


def test_a_flow_shows_a_class_that_only_a_later_row_gives(load, client):
    rows = "Harden | 50 HRC | Soft | Cold oven |\nHarden | 50 HRC | Brittle | No temper | CC"
    (made,) = load(a=f"Process Step | Requirement | Failure Mode | Cause | Class\n{rows}")
    assert ">CC<" in client.get(f"/documents/{made.document}/diagram").text


def test_scripts_are_served_as_scripts_whatever_the_system_says(client_of):
    mimetypes.add_type("text/plain", ".js")
    assert client_of().get("/static/app.js").headers["content-type"].startswith("text/javascript")


def test_no_address_of_a_page_gives_a_server_error(door, client):
    odds = ["-1", "0", "9" * 30, "nan", "-", "%00", "%ff", "a:b", "%22'", "1e999", "%20"]
    own = f"/documents/{door.history('Pawl')[0].document}"
    door.change_rows("Pawl", 4, {"severity": 7})
    pages = {
        own: "layout q sort page row", f"{own}/risks": "by page hours", f"{own}/history": "before after page", "/trace": "start",
        "/similar": "q like kind item role", "/coverage": "document page", "/audit": "document rule", "/links": "status",
        "/review": "document at skip singly", "/map": "page", "/map/imported": "document", "/candidates": "failure down",
    }  # fmt: skip
    addresses = [f"{path}?{name}={odd}" for path, names in pages.items() for name in names.split() for odd in odds]
    addresses += [f"/{kind}/{odd}" for kind in ("items", "documents") for odd in odds]
    assert [each for each in addresses if client.get(each).status_code >= 500] == []
