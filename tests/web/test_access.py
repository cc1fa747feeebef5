"""Access control: sign-in, roles, host names and cross-site requests."""

import re
import time
from pathlib import Path

import pytest

from fmeagraph import users
from fmeagraph.web.pages import documents, home, lists, questions, sessions, structure

PASSWORD = "correct horse battery"
EDIT = {"rows": [4], "cells": {"severity": 7}, "based_on": 1}


@pytest.fixture
def tokens(door, monkeypatch):
    monkeypatch.setattr(users, "_COST", (16, 1, 1))
    monkeypatch.setattr(sessions, "_attempts", [])
    for role in ("viewer", "editor"):
        door.add_user(f"design {role}", PASSWORD, role)
    return {role: {"Authorization": f"Bearer {door.new_token(f'design {role}')}"} for role in ("viewer", "editor")}


def routes(client):
    """Return every route as an HTTP method and an example path."""
    found = [(verb.upper(), path) for path, own in client.app.openapi()["paths"].items() for verb in own]
    pages = [
        route for module in (documents, home, lists, questions, sessions, structure) for route in module.router.routes
    ]
    found += [(verb, route.path) for route in pages for verb in route.methods] + [("GET", "/openapi.json")]
    assert len(found) > 90
    return [(verb, re.sub(r"{\w+}", "x", path)) for verb, path in found]


def sign_in(client, name="design editor", password=PASSWORD, **more):
    return client.post("/sign-in", data={"name": name, "password": password, **more})


def test_every_routes_access_rule(tokens, client_of):
    client = client_of(shared=True)
    for verb, path in routes(client):
        if path == "/sign-in":
            continue
        anonymous = client.request(verb, path)
        if verb == "GET" and not path.startswith(("/api/", "/openapi")):
            assert (anonymous.status_code, anonymous.headers["location"][:8]) == (303, "/sign-in"), path
        else:
            assert anonymous.status_code == 401, path
        viewer, editor = (client.request(verb, path, headers=tokens[role]).status_code for role in tokens)
        assert (viewer == 403) == (verb != "GET" and path not in ("/sign-out", "/api/v1/query")), path
        assert viewer != 401, path
        assert editor not in (401, 403), path


def test_only_the_sign_in_page_and_what_it_needs_are_open(tokens, client_of):
    client = client_of(shared=True)
    assert [client.get(path).status_code for path in ("/sign-in", "/healthz", "/static/app.css")] == [200] * 3
    assert client.get("/static/..%2fguard.py").status_code == 404


def test_no_route_accepts_a_write_from_another_site(door, client):
    for verb, path in routes(client):
        for headers in (
            {"Origin": "http://localhost:9"},
            {"Origin": "null"},
            {"Sec-Fetch-Site": "cross-site"},
            {"Sec-Fetch-Site": "same-site"},
        ):
            assert verb == "GET" or client.request(verb, path, headers=headers).status_code == 403, path
    assert (
        client.patch("/api/v1/documents/Pawl/rows", json=EDIT, headers={"Origin": "http://localhost"}).status_code
        == 200
    )


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:8000", 200),
        ("127.0.0.1", 200),
        ("[::1]:80", 200),
        ("other.invalid", 400),
        ("localhost.other.invalid", 400),
        ("[", 400),
    ],
)
def test_the_host_header_is_checked(door, client, host, status):
    assert client.get("/api/v1/documents", headers={"Host": host}).status_code == status


def test_a_shared_server_accepts_only_the_allowed_host_names(tokens, client_of):
    client = client_of(shared=True, hosts=["fmea.invalid"])
    statuses = [
        client.get("/", headers=tokens["viewer"] | {"Host": host}).status_code
        for host in ("FMEA.invalid", "other.invalid")
    ]
    assert statuses == [200, 400]


@pytest.mark.parametrize("flags", [("--host", "0.0.0.0"), ("--allow-host", "fmea.invalid")])
def test_a_shared_server_does_not_start_without_users(door, run, flags):
    assert "fmeagraph user add" in run("serve", *flags, "--port", 0, status=2).stderr


def test_removing_the_last_user_does_not_open_a_shared_server(tokens, door, client_of):
    client = client_of(shared=True)
    for user in door.users():
        door.remove_user(user.name)
    assert [client.get("/api/v1/rows", headers=each).status_code for each in ({}, tokens["editor"])] == [401, 401]


def test_a_change_records_its_author(tokens, door, client):
    client.patch("/api/v1/documents/Pawl/rows", json=EDIT, headers=tokens["editor"])
    assert [each.who for each in door.history("Pawl")] == ["quality engineer", "design editor"]


def test_a_sign_in_lasts_until_it_expires_or_the_password_changes(tokens, door, client, monkeypatch):
    assert sign_in(client, password="wrong").status_code == 401
    assert "HttpOnly" in sign_in(client).headers["set-cookie"]
    assert client.get("/").status_code == 200
    with monkeypatch.context() as later:
        later.setattr(users, "time", type("Clock", (), {"time": lambda: time.time() + 13 * 3600}))
        assert client.get("/").status_code == 303
    door.add_user("design editor", "another long password", "editor")
    assert client.get("/").status_code == 303


def test_a_viewer_cannot_rewrite_their_cookie(tokens, client):
    ((name, value),) = sign_in(client, "design viewer").cookies.items()
    client.cookies.clear()
    forged = value.replace(b"design viewer".hex(), b"design editor".hex())
    assert [client.get("/", headers={"Cookie": f"{name}={each}"}).status_code for each in (value, forged)] == [200, 303]


def test_sign_in_attempts_are_rate_limited(tokens, client):
    assert [sign_in(client, password="guess").status_code for _ in range(6)] == [401] * 5 + [429]


@pytest.mark.parametrize(
    ("asked", "sent"),
    [
        ("/audit?rule=x", "/audit?rule=x"),
        ("//other.invalid", "/"),
        ("/\\other.invalid", "/"),
        ("https://other.invalid", "/"),
    ],
)
def test_signing_in_redirects_only_to_local_pages(tokens, client, asked, sent):
    assert sign_in(client, next=asked).headers["location"] == sent


def test_secrets_are_stored_as_hashes_and_never_exported(door, run, client):
    run("user", "add", "process engineer", "--role", "editor", typed=PASSWORD + "\n")
    token = run("user", "token", "process engineer").stdout.strip()
    assert run("user", "list", "--json").json == [{"name": "process engineer", "role": "editor", "has_token": True}]
    exported = client.get("/api/v1/export?format=ttl", headers={"Authorization": f"Bearer {token}"})
    assert (exported.status_code, "process engineer" in exported.text) == (200, False)
    door.backup("all.db")
    assert [secret.encode() in Path("all.db").read_bytes() for secret in ("process engineer", PASSWORD, token)] == [
        True,
        False,
        False,
    ]


def test_every_response_has_a_content_security_policy(door, client):
    for path in ("/", "/nowhere", "/api/v1/rows", "/docs"):
        assert "default-src 'none'; script-src 'self';" in client.get(path).headers["content-security-policy"]
