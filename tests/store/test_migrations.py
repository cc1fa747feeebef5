"""Opening a repository that an older or a newer version wrote."""

import pytest
from worksheets import ends

import fmeagraph
from fmeagraph.store import migrations
from fmeagraph.workflows import rebuild as rebuilding
from fmeagraph.workflows import state
from tests.store.sqlite_files import sql


def test_a_newer_format_is_refused(door):
    door.close()
    sql("PRAGMA user_version = 99")
    with pytest.raises(fmeagraph.StoreError, match=r"newer fmeagraph \(format 99"):
        fmeagraph.open()


def test_an_older_format_runs_its_missing_migrations(door):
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


def test_derived_data_is_rebuilt_after_an_upgrade(door, monkeypatch):
    door.reject_links(next(link.id for link in door.links() if link.lower.text == "Pawl tooth shears"))
    before = door.links()
    for table in ("nodes", "words", "edges", "links", "search_index"):
        sql(f"DELETE FROM {table}")
    for module in (state, rebuilding):
        monkeypatch.setattr(module, "DERIVATION", state.DERIVATION + (module is state))
    assert door.links() == before
    assert door.similar("pawl shears")[0].text == "Pawl tooth shears"
