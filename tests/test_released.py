"""Programs that were written against a release, and repositories that were stored with one, keep working."""

import gzip
import json
from pathlib import Path

import pytest
from released import FOLDER, surface, what_users_stored

import fmeagraph
from fmeagraph.store.migrations import STEPS
from fmeagraph.workflows.state import STATE


def test_nothing_public_has_gone():
    now = surface()
    promised = [line.partition(":") for line in (FOLDER / "surface.txt").read_text().splitlines()]
    assert len(promised) > 200
    assert [name for name, _, parts in promised if name not in now or set(parts.split()) - set(now[name])] == []


def test_decisions_on_crowded_cells_and_labelled_effects_keep_holding():
    Path("old.db").write_bytes(gzip.decompress((FOLDER / "format-1-crowded-cells.db.gz").read_bytes()))
    with fmeagraph.open("old.db") as repo:
        assert {
            each.id: (each.status, each.lower.text, each.upper.text) for each in repo.links() if each.by == "person"
        } == {
            "k1b925a5b52caaa": ("linked", "Too brittle", "Pawl snaps\nSpring sags"),
            "ke12243fb0467f3": ("linked", "End user: hard to open", "Sticks"),
            "kf7599bdaa952d7": ("rejected", "Dry pivot", "Grease dries out"),
        }
        assert [repo.trace(cause).severity for cause in ("Oil too cold", "Empty pail")] == [9, 6]
        assert {end.text for end in repo.trace("Door opens", down=True).ends} == {
            "Oil too cold",
            "Pawl snaps",
            "Spring sags",
        }


@pytest.mark.parametrize("version", range(1, len(STEPS) + 1))
@pytest.mark.parametrize("rebuilt", [False, True])
def test_a_repository_of_each_format_opens_whole(version, rebuilt):
    Path("old.db").write_bytes(gzip.decompress((FOLDER / f"format-{version}.db.gz").read_bytes()))
    if rebuilt:
        with fmeagraph.open("old.db") as repo:
            repo._write(lambda: repo._store.put_entries(STATE, dict.fromkeys(repo._store.entries(STATE), "earlier")))
    with fmeagraph.open("old.db") as repo:
        assert what_users_stored(repo) == json.loads((FOLDER / f"format-{version}.json").read_text())
