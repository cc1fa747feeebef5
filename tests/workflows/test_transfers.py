"""Copies, backups, and restoring them."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from worksheets import LATCH, PAWL

import fmeagraph
from fmeagraph.front_end import FrontEndRepository
from fmeagraph.model.graph import SHARED
from fmeagraph.store import open_store
from fmeagraph.workflows import transfers


def _stamp(repo):
    with FrontEndRepository(repo._address) as same:
        return same.stamp()


def tables(path):
    """Return every row of every table, without SQLite's node numbers and the random stamp."""
    queries = {name: f"SELECT * FROM {name}" for name in ("documents", "records", "revisions", "entries", "edges", "links", "search_index")}  # fmt: skip
    queries["entries"] += " WHERE collection <> 'derived: stamp'"
    queries["nodes"] = "SELECT id, document, kind, data, key, text FROM nodes LEFT JOIN words ON words.rowid = number"
    with closing(sqlite3.connect(path)) as connection:
        return {name: sorted(map(repr, connection.execute(query))) for name, query in queries.items()}


def files():
    return sorted(each.name for each in Path().iterdir() if each.suffix != ".csv" and "fmeagraph.db" not in each.name)


@pytest.fixture
def used(door, write):
    """Return a repository with history, a rejected link, a suspect link with a missing end, a lesson and a setting."""
    links = {link.lower.text: link.id for link in door.links()}
    door.reject_links(links["Door opens while driving"])
    door.accept_links(links["Pawl tooth shears"])
    door.import_files(write("pawl.csv", PAWL.replace("Pawl | Pawl tooth shears", "Spring | Coil rusts")), why="rework")
    door.add_lesson("Latch froze", fix="Drain hole", item="Latch")
    Path("marks.csv").write_text('[classes.critical]\nrank = 1\nsymbols = ["CC"]')
    door.use("symbols", "marks.csv")
    assert {"rejected", "suspect"} <= {link.status for link in door.links()}
    return door


def test_a_copy_there_and_back_loses_nothing(used, run, address):
    copied = run("copy", "--to", address, "--json").json
    assert copied == {"to": address, "documents": 5, "revisions": 6, "warnings": []}
    assert "Copied 5 documents and 6 revisions" in run("--db", address, "copy", "--to", "back.db").stdout
    assert tables("back.db") == tables("fmeagraph.db")
    with fmeagraph.open(address) as there:
        assert (there.links(), there.rows(), there.lessons()) == (used.links(), used.rows(), used.lessons())


def test_a_backup_is_one_file_that_restores_to_either_store(used, run, address):
    run("backup", "--to", "first.bak")
    assert files() == ["first.bak"]
    before = Path("first.bak").read_bytes()
    assert before[18:20] == b"\x01\x01"  # SQLite's mark of a file that needs no log beside it.
    run("restore-backup", "first.bak", "--db", address)
    run("backup", "--db", address, "--to", "second.bak")
    assert tables("second.bak") == tables("fmeagraph.db")
    assert Path("first.bak").read_bytes() == before


def test_a_restore_copies_the_users_and_sets_a_new_stamp(door, address):
    door.add_user("ann", "long enough to do", "editor")
    door.backup("door.bak")
    with fmeagraph.open(address) as there:
        there.add_user("bob", "long enough to do")
        seen = {_stamp(door), _stamp(there)}
        there.remove_user("bob")
        seen.add(_stamp(there))
        assert there.restore_backup("door.bak").warnings == ()
        assert (len(seen | {_stamp(there)}), there.users()) == (4, door.users())


def test_following_a_file_that_has_moved_changes_the_stamp(door):
    before = _stamp(door)
    Path("moved").mkdir()
    assert door.import_files(Path("pawl.csv").rename("moved/pawl.csv"))[0].outcome == "unchanged"
    assert _stamp(door) != before


def test_a_target_with_documents_is_refused_and_left_alone(door, run, write, address):
    run("import", write("other.csv", LATCH), "--db", address)
    run("backup", "--to", "door.bak")
    for command in (
        ["copy", "--to", address],
        ["restore-backup", "door.bak", "--db", address],
        ["copy", "--db", address, "--to", address],
    ):
        assert f"{address} already contains a repository with documents" in run(*command, status=2).stderr
    assert [each["file"] for each in run("list", "--db", address, "--json").json] == ["other.csv"]


def test_an_emptied_target_keeps_its_own_decisions_with_a_warning(door, write, address):
    with fmeagraph.open(address) as there:
        there.import_files([f"{name}.csv" for name in ("bom", "latch", "pawl")])
        there.reject_links([link.id for link in there.links()])
        for each in there.documents():
            there.remove(each.id)
        (warning,) = door.copy(address).warnings
        assert '"decisions": 2 kept, 0 replaced' in warning
        assert [link.lower.item for link in there.links(status="rejected")] == ["Pawl", "Pawl"]


def test_a_copy_that_fails_leaves_nothing(door, address, monkeypatch):
    monkeypatch.setattr(transfers, "_copy_entries", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        door.copy(address)
    with closing(open_store(address)) as target:
        assert not target.exists()
    assert files() == []


def test_a_backup_is_consistent_when_a_document_is_removed_during_it(door, address, monkeypatch):
    door.copy(address)
    with fmeagraph.open(address) as source, fmeagraph.open(address) as other:
        graph, waiting = source._store.graph, ["pawl.csv"]

        def interrupted(document):
            if document == SHARED and waiting:
                other.remove(waiting.pop())
            return graph(document)

        monkeypatch.setattr(source._store, "graph", interrupted)
        source.backup("during.bak")
        source.backup("after.bak")
    assert tables("after.bak") != tables("fmeagraph.db")
    assert tables("during.bak") in (tables("fmeagraph.db"), tables("after.bak"))


def test_a_backup_replaces_a_file_only_when_forced_and_complete(door, run, monkeypatch):
    Path("old.bak").write_text("mine")
    assert "replace it with --force" in run("backup", "--to", "old.bak", status=2).stderr
    with monkeypatch.context() as patch:
        patch.setattr(transfers, "_copy_entries", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            door.backup("old.bak", force=True)
    assert (files(), Path("old.bak").read_text()) == (["old.bak"], "mine")
    run("backup", "--to", "old.bak", "--force")
    assert tables("old.bak") == tables("fmeagraph.db")


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (["backup", "--to", "fmeagraph.db", "--force"], "is in use"),
        (["backup", "--to", "."], "is a folder"),
        (["backup", "--to", "no/such.bak"], "there is no folder"),
        (["backup", "--to", "bolt://me:hunter2@127.0.0.1"], "A backup is a file"),
        (["backup", "--db", "none.db", "--to", "a.bak"], "There is no repository at none.db"),
        (["copy", "--to", "bom.csv"], "not an fmeagraph repository"),
        (["copy", "--to", "ftp://me:hunter2@127.0.0.1"], "ftp:// addresses are not supported"),
        (["restore-backup", "none.bak", "--db", "new.db"], "There is no backup at none.bak"),
        (["restore-backup", "bom.csv", "--db", "new.db"], "not an fmeagraph repository"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_nothing(door, run, command, cause):
    message = run(*command, status=2).stderr
    assert cause in message
    assert "hunter2" not in message
    assert files() == []
