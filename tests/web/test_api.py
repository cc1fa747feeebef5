"""The HTTP API: routes, paging, errors and queries."""

from worksheets import DOOR

import fmeagraph
from fmeagraph.model.results import to_json
from tests.web.uploads import upload

METHODS_WITHOUT_ROUTES = {
    *("close", "exists", "to_networkx", "to_rdflib", "to_pyvis", "import_files", "copy", "backup", "restore_backup"),
    *("users", "add_user", "remove_user", "new_token"),
}


def test_every_method_has_a_route(client):
    paths = client.get("/openapi.json").json()["paths"]
    routes = {route["operationId"] for own in paths.values() for route in own.values()}
    assert {name for name in dir(fmeagraph.Repository) if name[0] != "_"} - routes == METHODS_WITHOUT_ROUTES


def test_the_api_returns_the_same_objects_as_python(door, client):
    assert client.get("/api/v1/trace", params={"start": "Tooth too soft"}).json() == to_json(
        door.trace("Tooth too soft")
    )
    assert client.get("/api/v1/similar?text=tooth breaks").json()["items"] == to_json(door.similar("tooth breaks", 100))
    assert client.get("/api/v1/audit").json()["items"] == to_json(door.audit())


def test_lists_come_in_pages(door, client):
    page = client.get("/api/v1/rows?limit=2&offset=1").json()
    assert page == {"items": to_json(door.rows()[1:]), "total": 3, "offset": 1, "limit": 2}


ERRORS = [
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
    for verb, path, body, status, error, words in ERRORS:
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


def test_the_api_sees_changes_from_another_process(door, client):
    def status():
        return {each["status"] for each in client.get("/api/v1/links?document=Pawl").json()["items"]}

    assert status() == {"linked"}
    door.reject_links([each.id for each in door.links(document="Pawl")])
    assert status() == {"rejected"}


def test_reading_creates_no_repository(client, tmp_path):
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


def test_named_queries_and_sparql(door, client):
    named = client.post("/api/v1/query", json={"name": "trace", "parameters": {"start": "Tooth too soft"}}).json()
    assert [row[1:3] for row in named["rows"]] == [["Occupant falls out", 10]]
    assert client.post("/api/v1/query", json={"sparql": "DELETE WHERE { ?s ?p ?o }"}).status_code == 400
    assert client.get("/api/v1/validate").json()["total"] == 0


def test_an_api_error_does_not_suggest_a_terminal_command(door, client):
    address = f"/api/v1/documents/{door.history('Pawl')[0].document}/actions"
    answer = client.patch(address, json={"row": 4, "owner": "Me", "based_on": 1})
    assert answer.json()["message"] == "Row 4 has no action. Add one."
