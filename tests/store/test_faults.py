"""Nothing is lost or half saved when the process is stopped or the disk fails."""

import os
import shutil
import sqlite3
import stat
import subprocess
import sys
from pathlib import Path

import pytest
from worksheets import LATCH, PAWL, ends, pairs, titled

import fmeagraph
from fmeagraph import StoreError
from fmeagraph.workflows import rebuild as rebuilding
from fmeagraph.workflows.importing import importer
from tests.store.sqlite_files import REVISED, press_ctrl_c, snapshot

HINGE = titled("Hinge", "\n".join(f"Hinge | Leaf {n} cracks | Door sags | 5 | Weld {n} thin" for n in range(200)))


def test_an_import_killed_at_any_write_leaves_each_document_whole_or_absent(before, write):
    files = [write("latch.csv", REVISED), write("pawl.csv", PAWL)]
    shutil.copyfile("fmeagraph.db", "stepwise.db")
    whole = [before]
    for file in files:
        with fmeagraph.open("stepwise.db") as repo:
            repo.import_files(file)
        whole.append(snapshot("stepwise.db"))
    assert [len(links) for _, _, links, *_ in whole] == [2, 2, 5]

    # A killed process leaves whatever is on the disk at that moment, so copy the files at each statement.
    disk_states = {}

    def copy_files(statement):
        wal = Path("fmeagraph.db-wal")
        disk_states[Path("fmeagraph.db").read_bytes(), wal.read_bytes() if wal.exists() else b""] = statement

    with fmeagraph.open() as repo:
        repo._store.connection.execute("PRAGMA cache_size = 1")  # Unfinished work then reaches the disk too.
        repo._store.connection.set_trace_callback(copy_files)
        repo.import_files(files)

    found = []
    for number, (db, wal) in enumerate(disk_states):
        Path(f"{number}.db").write_bytes(db)
        Path(f"{number}.db-wal").write_bytes(wal)
        found.append(whole.index(snapshot(f"{number}.db")))
    assert len(found) > 10
    assert found == sorted(found)
    assert set(found) == {0, 1, 2}


def test_the_next_process_finishes_the_linking_of_a_killed_one(before, write):
    script = (
        "import sys, fmeagraph\n"
        "def pause(stage, done, total):\n"
        "    if stage == 'Updating links': print('now', flush=True); sys.stdin.read()\n"
        "fmeagraph.open(progress=pause).import_files(sys.argv[1])"
    )
    line = [sys.executable, "-c", script, write("pawl.csv", PAWL)]
    with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        printed = child.stdout.readline()
        child.kill()
    assert printed.strip() == b"now"
    with fmeagraph.open() as repo:
        assert ends(repo.trace("Tooth too soft")) == [("Occupant falls out", 10)]


def test_a_full_disk_changes_nothing_and_the_import_can_be_repeated(before, write):
    with fmeagraph.open() as repo:
        connection = repo._store.connection
        connection.execute("PRAGMA max_page_count = 1")  # SQLite raises this to the current size.
        with pytest.raises(StoreError, match="the disk is full"):
            repo.import_files(write("hinge.csv", HINGE))
        assert snapshot("fmeagraph.db") == before
        connection.execute("PRAGMA max_page_count = 1000000")
        assert [(each.outcome, each.rows) for each in repo.import_files("hinge.csv")] == [("added", 200)]


def test_a_read_only_file_can_be_read_but_not_changed(before, write, monkeypatch):
    db = Path("fmeagraph.db")
    content = db.read_bytes()
    db.chmod(stat.S_IREAD)
    if os.access(db, os.W_OK):  # Root can write to any file, so open it read-only, as for any other user.
        connect = sqlite3.connect
        monkeypatch.setattr(sqlite3, "connect", lambda _, **more: connect(f"file:{db}?mode=ro", uri=True, **more))
    with fmeagraph.open() as repo:
        with pytest.raises(StoreError, match="it is read-only"):
            repo.import_files(write("pawl.csv", PAWL))
        assert ends(repo.trace("Pawl tooth shears")) == [("Occupant falls out", 10)]
    assert db.read_bytes() == content


def test_ctrl_c_undoes_the_document_that_was_being_stored(before, run, write, monkeypatch):
    monkeypatch.setattr(rebuilding, "follow_revision", press_ctrl_c)
    assert "Stopped." in run("import", write("latch.csv", REVISED), status=130).stderr
    assert snapshot("fmeagraph.db") == before


def test_a_document_that_fails_half_way_leaves_the_old_one_whole(door, write, monkeypatch):
    before = door.rows(), door.links()
    monkeypatch.setattr(rebuilding, "follow_revision", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        door.import_files(write("latch.csv", LATCH.replace("| 9 |", "| 5 |")))
    assert (door.rows(), door.links()) == before


def test_an_import_interrupted_before_linking_is_finished_by_the_next_read(door, write, monkeypatch):
    door.remove("latch.csv")
    with monkeypatch.context() as patch:
        patch.setattr(importer, "update_derived_data", lambda _: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            door.import_files(write("latch.csv", LATCH))
    assert ("Pawl", "Pawl tooth shears", "Latch") in pairs(door)
