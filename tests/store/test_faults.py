"""Nothing is lost or half done when the process, the disk or another program gets in the way."""

import os
import shutil
import sqlite3
import stat
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest
from worksheets import BOM, DOOR, LATCH, PAWL, ends, titled

import fmeagraph
from fmeagraph import StoreError
from fmeagraph.store.sqlite import file as sqlite_file
from fmeagraph.workflows import rebuild as rebuilding

REVISED = LATCH.replace("Pawl tooth shears | 3", "Pawl tooth shears | 7") + "\nLatch | Latch squeaks | Noise | 2 | Dry"
HINGE = titled("Hinge", "\n".join(f"Hinge | Leaf {n} cracks | Door sags | 5 | Weld {n} thin" for n in range(200)))


def state(db):
    """All that a user could see, after a check that the file is sound."""
    with closing(sqlite3.connect(db)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    with fmeagraph.open(db) as repo:
        documents = [(each.name, each.revision) for each in repo.documents()]
        return documents, repo.rows(), repo.links(), repo.items(), repo.similar("latch squeaks or pawl shears")


@pytest.fixture
def before(write):
    """A closed repository of a BOM, a door and its latch."""
    with fmeagraph.open() as repo:
        repo.import_files([write("bom.csv", BOM), write("door.csv", DOOR), write("latch.csv", LATCH)])
    return state("fmeagraph.db")


def test_an_import_killed_at_any_write_leaves_each_document_whole_or_absent(before, write):
    files = [write("latch.csv", REVISED), write("pawl.csv", PAWL)]
    shutil.copyfile("fmeagraph.db", "stepwise.db")
    whole = [before]
    for file in files:
        with fmeagraph.open("stepwise.db") as repo:
            repo.import_files(file)
        whole.append(state("stepwise.db"))
    assert [len(links) for _, _, links, *_ in whole] == [2, 2, 5]

    # What a kill leaves behind is what is on the disk at that moment.
    remains = {}

    def look(statement):
        wal = Path("fmeagraph.db-wal")
        remains[Path("fmeagraph.db").read_bytes(), wal.read_bytes() if wal.exists() else b""] = statement

    with fmeagraph.open() as repo:
        repo._store.connection.execute("PRAGMA cache_size = 1")  # Unfinished work then reaches the disk too.
        repo._store.connection.set_trace_callback(look)
        repo.import_files(files)

    found = []
    for number, (db, wal) in enumerate(remains):
        Path(f"{number}.db").write_bytes(db)
        Path(f"{number}.db-wal").write_bytes(wal)
        found.append(whole.index(state(f"{number}.db")))
    assert len(found) > 10
    assert found == sorted(found)
    assert set(found) == {0, 1, 2}


def test_a_process_killed_while_linking_is_caught_up_by_the_next(before, write):
    script = (
        "import sys, fmeagraph\n"
        "def pause(stage, done, total):\n"
        "    if stage == 'Settling links': print('now', flush=True); sys.stdin.read()\n"
        "fmeagraph.open(progress=pause).import_files(sys.argv[1])"
    )
    line = [sys.executable, "-c", script, write("pawl.csv", PAWL)]
    with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        said = child.stdout.readline()
        child.kill()
    assert said.strip() == b"now"
    with fmeagraph.open() as repo:
        assert ends(repo.trace("Tooth too soft")) == [("Occupant falls out", 10)]


def test_a_full_disk_changes_nothing_and_the_import_can_be_repeated(before, write):
    with fmeagraph.open() as repo:
        connection = repo._store.connection
        connection.execute("PRAGMA max_page_count = 1")  # SQLite raises this to the present size.
        with pytest.raises(StoreError, match="the disk is full"):
            repo.import_files(write("hinge.csv", HINGE))
        assert state("fmeagraph.db") == before
        connection.execute("PRAGMA max_page_count = 1000000")
        assert [(each.outcome, each.rows) for each in repo.import_files("hinge.csv")] == [("added", 200)]


def test_a_read_only_file_answers_and_refuses_changes(before, write, monkeypatch):
    db = Path("fmeagraph.db")
    content = db.read_bytes()
    db.chmod(stat.S_IREAD)
    if os.access(db, os.W_OK):  # Root may write anything, so open the file as SQLite would for anybody else.
        connect = sqlite3.connect
        monkeypatch.setattr(sqlite3, "connect", lambda _, **more: connect(f"file:{db}?mode=ro", uri=True, **more))
    with fmeagraph.open() as repo:
        with pytest.raises(StoreError, match="it is read-only"):
            repo.import_files(write("pawl.csv", PAWL))
        assert ends(repo.trace("Pawl tooth shears")) == [("Occupant falls out", 10)]
    assert db.read_bytes() == content


def test_importers_that_start_together_on_a_new_file_lose_nothing(write):
    files = [write(f"{n}.csv", text) for n, text in enumerate((BOM, DOOR, LATCH, PAWL))]
    with fmeagraph.open("alone.db") as repo:
        repo.import_files(files)
    together = threading.Barrier(len(files), timeout=60)

    def bring(file):
        with fmeagraph.open("together.db") as repo:
            together.wait()
            return repo.import_files([file, files[0]])

    with ThreadPoolExecutor(len(files)) as pool:
        outcomes = [each.outcome for results in pool.map(bring, files) for each in results]
    assert outcomes.count("added") == 4
    assert state("together.db") == state("alone.db")


def test_a_reader_sees_the_old_document_while_the_new_one_is_written(before, write, monkeypatch):
    seen = []
    monkeypatch.setattr(rebuilding, "follow_revision", lambda *_: seen.append(state("fmeagraph.db")))
    with fmeagraph.open() as repo:
        repo.import_files(write("latch.csv", REVISED))
    assert seen == [before]
    assert state("fmeagraph.db") != before


@pytest.fixture
def writer(before):
    """Another program, which holds the write lock."""
    with closing(sqlite3.connect("fmeagraph.db", isolation_level=None)) as connection:
        connection.execute("BEGIN IMMEDIATE")
        yield connection


def test_a_writer_waits_its_turn(writer, repo, write, monkeypatch):
    monkeypatch.setattr(sqlite_file.time, "sleep", lambda _: writer.rollback())
    assert [each.outcome for each in repo.import_files(write("pawl.csv", PAWL))] == ["added"]


def test_a_lock_that_is_never_let_go_is_explained(writer, run, write, monkeypatch):
    monkeypatch.setattr(sqlite_file, "_WAIT_SECONDS", 0)
    assert "another program is writing to it" in run("import", write("pawl.csv", PAWL), status=2).stderr


def press_ctrl_c(*_):
    raise KeyboardInterrupt


def test_ctrl_c_ends_the_wait_for_a_lock(writer, run, write, monkeypatch):
    monkeypatch.setattr(sqlite_file.time, "sleep", press_ctrl_c)
    assert "Stopped." in run("import", write("pawl.csv", PAWL), status=130).stderr


def test_ctrl_c_undoes_the_document_that_was_being_stored(before, run, write, monkeypatch):
    monkeypatch.setattr(rebuilding, "follow_revision", press_ctrl_c)
    assert "Stopped." in run("import", write("latch.csv", REVISED), status=130).stderr
    assert state("fmeagraph.db") == before


def test_a_chain_ten_thousand_deep_is_traced(repo, load, run):
    rows = (f"Belt | Tooth {n + 1} slips | Tooth {n + 2} slips | 7 | Tooth {n} slips" for n in range(0, 10_000, 2))
    load(belt="Item | Failure Mode | Effect | S | Cause\n" + "\n".join(rows))
    (end,) = repo.trace("Tooth 0 slips").ends
    assert (end.text, end.severity, len(end.path)) == ("Tooth 10000 slips", 7, 10_001)
    assert "1 root cause" in run("trace", "Tooth 10000 slips", "--down").stdout
