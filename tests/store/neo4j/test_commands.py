"""Every command, and the web app, on a real Neo4j server."""

import re
import shutil
from datetime import UTC, datetime
from pathlib import Path
from types import SimpleNamespace

import pytest
import typer
from fastapi.testclient import TestClient
from worksheets import BOM, DOOR, LATCH, PAWL

import fmeagraph
from fmeagraph.cli import app
from fmeagraph.demo import WORKSHEETS
from fmeagraph.web.app import create_app
from tests.cli.command_list import commands

pytestmark = pytest.mark.neo4j

PASSWORD = "long enough to do"


def run_all_commands(do):
    """Run nearly every command. ``do`` runs one command and returns its JSON."""
    do("user add", "ann", "--role", "editor", typed=PASSWORD)
    do("import", "in")
    link, other, *_ = (each["id"] for each in do("links"))
    do("link reject", other)
    do("link accept", link)
    do("link add", "Tooth too soft", "Wheel catches fire")
    do("link candidates", "Tooth too soft")
    do("place", "pawl.csv", "door.csv", "--no")
    do("map")
    do("link undo")
    do("item parent", "Hinge", "Latch")
    do("item same", "Hinge", "Spring")
    do("item reset", "Hinge")
    do("edit add", "pawl.csv", "mode=Pawl sticks", "effect=Latch stays open", "severity=9", "cause=Burr", "classification=CC")  # fmt: skip
    do("edit set", "pawl.csv", "4", "occurrence=2", "detection_control=Pull test")
    do("edit rename", "pawl.csv", "cause", "Burr", "Burr on the pivot")
    do("edit header", "pawl.csv", "number=DF-7")
    do("action add", "pawl.csv", "4", "Harden the tooth", "--owner", "Ann", "--target-date", "2020-01-31")
    do("action set", "pawl.csv", "4", "--taken", "Hardened", "--occurrence", "1")
    do("release", "pawl.csv")
    do("waive", do("coverage", status=1)[0]["node"], "--reason", "The supplier controls it")
    do("finding waive", do("audit", "pawl.csv", status=1)[0]["id"], "--reason", "Agreed")
    do("rule off", "detection-without-control")
    do("hazard close", "Hazard Analysis.csv", "6", "accepted", "--evidence", "Fire test", "--by", "Chief engineer")
    lesson = do("lesson add", "Latch froze", "--fix", "Drain hole", "--item", "Latch")
    do("lesson tie", lesson["id"], "Tooth too soft")
    drafted = do("draft", "verification-plan", "pawl.csv")["id"]
    do("edit set", drafted, "1", "acceptance=Holds 2 kN", "sample_size=5")
    do("complete", drafted)
    copy = do("new", "Pawl B", "--from", "pawl.csv")["id"]
    do("edit set", "pawl.csv", "4", "detection=2")
    do("edit drop", "pawl.csv", "cause", "Burr on the pivot")
    first, *rest = (each["id"] for each in do("updates"))
    do("update take", first)
    do("update decline", *rest)
    do("edit remove", "pawl.csv", "5")
    do("restore", "pawl.csv", "2")
    do("remove", copy)
    for name in ("history", "diff", "impact", "rows", "show", "suggest"):
        do(name, "pawl.csv")
    for name in ("list", "item suggest", "link review", "lessons", "scales", "rank", "rules", "actions", "hazards", "use", "user list"):  # fmt: skip
        do(name)
    do("rule on", "detection-without-control")
    do("rate", "--per-1000", "2")
    do("machine", "MFMEA Machining Centre MC-4.csv")
    do("trace", "Tooth too soft")
    do("similar", "latch froze")
    do("query", "uncontrolled")
    do("validate")
    do("template", "design", "--to", "out/blank.csv")
    do("report", "--to", "out/report.html")
    for name in ("all.ttl", "all.jsonld", "all.graphml", "all.json"):
        do("export", "--to", f"out/{name}")
    do("export", "latch.csv", "--to", "latch.ttl", "--force")
    do("remove", "latch.csv")
    assert [each["outcome"] for each in do("import", "latch.ttl")] == ["added"]
    do("links")
    do("user token", "ann")
    do("user remove", "ann")


def test_every_command_gives_the_same_output_on_both_stores(run, write, neo4j, monkeypatch):
    for name, text in {"bom": BOM, "door": DOOR, "latch": LATCH, "pawl": PAWL}.items():
        write(f"in/{name}.csv", text)
    for name in ("Hazard Analysis.csv", "MFMEA Machining Centre MC-4.csv"):
        shutil.copy(WORKSHEETS / name, "in")
    stopped = SimpleNamespace(now=lambda zone: datetime(2026, 5, 4, tzinfo=zone))
    monkeypatch.setattr("fmeagraph.model.clock.datetime", SimpleNamespace(datetime=stopped, UTC=UTC))

    def answers(db):
        outputs = []

        def do(name, *arguments, **options):
            result = run(*name.split(), *arguments, "--json", "--db", db, **options)
            outputs.append((name, re.sub(r'"fg_[\w-]+"', "a token", result.output)))
            return result.json

        Path("out").mkdir()
        run_all_commands(do)
        outputs += [(each.name, each.read_bytes()) for each in sorted(Path("out").iterdir())]
        shutil.rmtree("out")
        return outputs

    expected = answers("file.db")
    for there, here in zip(answers(neo4j), expected, strict=True):
        assert there == here
    # Transfers, the demo's worksheets and the web app have tests of their own on Neo4j.
    tested_elsewhere = {"copy", "backup", "restore-backup", "demo", "serve"}
    assert {name for name, _ in commands(typer.main.get_command(app))} - dict(expected).keys() == tested_elsewhere


def test_the_web_app_sees_what_another_program_changes(door, neo4j):
    door.add_user("ann", PASSWORD, "editor")
    door.backup("door.bak")
    door.copy(neo4j)
    with fmeagraph.open(neo4j) as other, TestClient(create_app(neo4j), base_url="http://localhost") as client:
        pawl = next(each.id for each in other.documents() if each.file == "pawl.csv")

        def rated():
            (row,) = client.get("/api/v1/rows", params={"document": pawl}).json()["items"]
            return row["severity"]

        assert client.get("/api/v1/documents").status_code == 401
        client.headers["Authorization"] = f"Bearer {other.new_token('ann')}"
        assert rated() == 6
        other.change_rows(pawl, [4], {"severity": "7"})
        assert rated() == 7
        change = {"rows": [4], "cells": {"severity": "8"}, "based_on": 2}
        assert client.patch(f"/api/v1/documents/{pawl}/rows", json=change).status_code == 200
        assert (rated(), other.rows(pawl)[0].severity, other.history(pawl)[-1].who) == (8, 8, "ann")
        assert "Pawl tooth shears" in client.get(f"/documents/{pawl}").text
        for each in other.documents():
            other.remove(each.id)
        other.restore_backup("door.bak")
        assert client.get("/api/v1/documents").status_code == 401
        client.headers["Authorization"] = f"Bearer {other.new_token('ann')}"
        assert rated() == 6
