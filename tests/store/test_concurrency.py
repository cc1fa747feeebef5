"""Several programs that use one SQLite repository at the same time."""

import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from worksheets import BOM, DOOR, LATCH, PAWL

import fmeagraph
from fmeagraph.store.sqlite import file as sqlite_file
from fmeagraph.workflows import rebuild as rebuilding
from tests.store.sqlite_files import REVISED, press_ctrl_c, snapshot


def test_a_second_connection_sees_what_the_first_wrote(door, write):
    with fmeagraph.open() as other:
        assert "Hinge squeals" not in [hit.text for hit in other.similar("hinge squeals")]
        door.import_files(write("hinge.csv", "Item | Failure Mode | Effect\nHinge | Hinge squeals | Noise"))
        assert other.similar("hinge squeals")[0].text == "Hinge squeals"


def test_importers_that_start_together_on_a_new_file_lose_nothing(write):
    files = [write(f"{n}.csv", text) for n, text in enumerate((BOM, DOOR, LATCH, PAWL))]
    with fmeagraph.open("alone.db") as repo:
        repo.import_files(files)
    together = threading.Barrier(len(files), timeout=60)

    def import_file(file):
        with fmeagraph.open("together.db") as repo:
            together.wait()
            return repo.import_files([file, files[0]])

    with ThreadPoolExecutor(len(files)) as pool:
        outcomes = [each.outcome for results in pool.map(import_file, files) for each in results]
    assert outcomes.count("added") == 4
    assert snapshot("together.db") == snapshot("alone.db")


def test_a_reader_sees_the_old_document_while_the_new_one_is_written(before, write, monkeypatch):
    seen = []
    monkeypatch.setattr(rebuilding, "follow_revision", lambda *_: seen.append(snapshot("fmeagraph.db")))
    with fmeagraph.open() as repo:
        repo.import_files(write("latch.csv", REVISED))
    assert seen == [before]
    assert snapshot("fmeagraph.db") != before


@pytest.fixture
def writer(before):
    """Hold the write lock, as another program would."""
    with closing(sqlite3.connect("fmeagraph.db", isolation_level=None)) as connection:
        connection.execute("BEGIN IMMEDIATE")
        yield connection


def test_a_writer_waits_for_the_lock(writer, repo, write, monkeypatch):
    monkeypatch.setattr(sqlite_file.time, "sleep", lambda _: writer.rollback())
    assert [each.outcome for each in repo.import_files(write("pawl.csv", PAWL))] == ["added"]


def test_a_lock_timeout_is_explained(writer, run, write, monkeypatch):
    monkeypatch.setattr(sqlite_file, "_WAIT_SECONDS", 0)
    assert "another program is writing to it" in run("import", write("pawl.csv", PAWL), status=2).stderr


def test_ctrl_c_ends_the_wait_for_a_lock(writer, run, write, monkeypatch):
    monkeypatch.setattr(sqlite_file.time, "sleep", press_ctrl_c)
    assert "Stopped." in run("import", write("pawl.csv", PAWL), status=130).stderr
