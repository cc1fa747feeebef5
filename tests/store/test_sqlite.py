import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from worksheets import LATCH, ends, pairs

import fmeagraph
from fmeagraph.model.documents import Content
from fmeagraph.store import migrations, open_store
from fmeagraph.workflows import rebuild as rebuilding
from fmeagraph.workflows import state
from fmeagraph.workflows.importing import importer


def sql(statement, path="fmeagraph.db"):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


@pytest.mark.parametrize(
    "command",
    [["list"], ["rows"], ["links"], ["coverage"], ["trace", "x"], ["similar", "x"], ["show", "x"], ["remove", "x"],
     ["link", "accept", "k1"], ["link", "add", "a", "b"], ["waive", "x", "--reason", "supplier part"]],
)  # fmt: skip
def test_only_an_import_creates_a_repository(run, command):
    assert "There is no repository at fmeagraph.db" in run(*command, status=2).stderr
    assert list(Path().iterdir()) == []


def test_a_refused_import_and_a_dry_run_create_nothing(run, write):
    run("import", write("notes.csv", "Milk | Eggs"), status=2)
    run("import", "--dry-run", write("latch.csv", LATCH))
    assert not Path("fmeagraph.db").exists()


@pytest.mark.parametrize("content", [b"x", b"Item,Failure Mode\n" * 100])
def test_a_file_that_is_not_a_database_is_refused_and_left_alone(run, write, content):
    Path("mine.csv").write_bytes(content)
    assert "not an fmeagraph repository" in run("--db", "mine.csv", "import", write("a.csv", LATCH), status=2).stderr
    assert Path("mine.csv").read_bytes() == content


def test_another_programs_database_is_refused_and_left_alone(run, write):
    sql("CREATE TABLE orders (id)", "other.db")
    before = Path("other.db").read_bytes()
    assert "not an fmeagraph repository" in run("import", write("a.csv", LATCH), "--db", "other.db", status=2).stderr
    assert Path("other.db").read_bytes() == before


def test_a_newer_format_is_refused(door):
    door.close()
    sql("PRAGMA user_version = 99")
    with pytest.raises(fmeagraph.StoreError, match=r"newer fmeagraph \(format 99"):
        fmeagraph.open()


def test_an_older_format_runs_the_steps_that_it_lacks(door):
    door.close()
    migrations.STEPS.append(lambda connection: connection.execute("CREATE TABLE later (id)"))
    try:
        with fmeagraph.open() as repo:
            assert ends(repo.trace("Tooth too soft")) == [("Occupant falls out", 10)]
        assert sql("PRAGMA user_version") == [(len(migrations.STEPS),)]
        assert sql("SELECT * FROM later") == []
    finally:
        migrations.STEPS.pop()


def test_a_failed_migration_changes_nothing(door):
    def step(connection):
        connection.execute("DROP TABLE records")
        raise RuntimeError

    door.close()
    migrations.STEPS.append(step)
    try:
        with pytest.raises(RuntimeError):
            fmeagraph.open()
    finally:
        migrations.STEPS.pop()
    with fmeagraph.open() as repo:
        assert len(repo.rows()) == 3


def test_what_is_derived_is_built_again_after_an_upgrade(door, monkeypatch):
    door.reject_links(next(link.id for link in door.links() if link.lower.text == "Pawl tooth shears"))
    before = door.links()
    for table in ("nodes", "words", "edges", "links", "search_index"):
        sql(f"DELETE FROM {table}")
    for module in (state, rebuilding):
        monkeypatch.setattr(module, "DERIVATION", state.DERIVATION + (module is state))
    assert door.links() == before
    assert door.similar("pawl shears")[0].text == "Pawl tooth shears"


def test_a_document_that_fails_half_way_leaves_the_old_one_whole(door, write, monkeypatch):
    before = door.rows(), door.links()
    monkeypatch.setattr(rebuilding, "follow_revision", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        door.import_files(write("latch.csv", LATCH.replace("| 9 |", "| 5 |")))
    assert (door.rows(), door.links()) == before


def test_an_import_cut_short_before_linking_is_finished_by_the_next_read(door, write, monkeypatch):
    door.remove("latch.csv")
    with monkeypatch.context() as patch:
        patch.setattr(importer, "catch_up", lambda _: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            door.import_files(write("latch.csv", LATCH))
    assert ("Pawl", "Pawl tooth shears", "Latch") in pairs(door)


def test_a_revision_keeps_the_content_that_it_replaced(door, write):
    (result,) = door.import_files(write("latch.csv", LATCH.replace("| 9 |", "| 5 |")))
    with closing(open_store("fmeagraph.db")) as store:
        revisions = store.read(lambda: store.revisions(result.document))
        first = Content.unpack(store.read(lambda: store.revision_content(result.document, 1)))
    assert [(each.number, each.who) for each in revisions] == [(1, "quality engineer"), (2, "quality engineer")]
    assert first.records[0].fields["severity"] == "9"
    assert first.digest() == revisions[0].digest


def test_a_second_connection_sees_what_the_first_wrote(door, write):
    with fmeagraph.open() as other:
        assert "Hinge squeals" not in [hit.text for hit in other.similar("hinge squeals")]
        door.import_files(write("hinge.csv", "Item | Failure Mode | Effect\nHinge | Hinge squeals | Noise"))
        assert other.similar("hinge squeals")[0].text == "Hinge squeals"


@pytest.mark.parametrize(("db", "cause"), [(".", "is a folder"), ("no/such/x.db", "cannot be opened")])
def test_a_place_that_cannot_hold_a_repository_is_named(run, write, db, cause):
    assert cause in run("--db", db, "import", write("a.csv", LATCH), status=2).stderr
