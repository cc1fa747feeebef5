import json

import pytest
from chromium import browser  # noqa: F401
from hypothesis import HealthCheck, settings
from neo4j_server.fixtures import address, neo4j, server  # noqa: F401
from typer.testing import CliRunner
from worksheets import BOM, DOOR, LATCH, PAWL, csv_text, grid

import fmeagraph
from fmeagraph.cli import app
from fmeagraph.demo import WORKSHEETS

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=40, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FMEAGRAPH_DB", raising=False)
    monkeypatch.setenv("FMEAGRAPH_USER", "quality engineer")
    monkeypatch.setenv("COLUMNS", "200")


@pytest.fixture
def write(tmp_path):
    """Writes a worksheet as CSV, and returns its path."""

    def write(name, text):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(csv_text(grid(text)), encoding="utf-8")
        return path

    return write


@pytest.fixture
def repo():
    """The default repository, which the command also uses."""
    with fmeagraph.open() as repository:
        yield repository


@pytest.fixture
def load(repo, write):
    """Imports worksheets given by name, and returns the results."""
    return lambda **sheets: repo.import_files([write(f"{name}.csv", text) for name, text in sheets.items()])


@pytest.fixture
def read(repo, write):
    """Imports one worksheet, and returns its rows."""

    def read(text, **options):
        (result,) = repo.import_files(write("sheet.csv", text), **options)
        return repo.rows(result.document)

    return read


@pytest.fixture
def door(repo, load):
    """Three levels of DFMEA under a BOM."""
    load(bom=BOM, door=DOOR, latch=LATCH, pawl=PAWL)
    return repo


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """The demo, for tests that only read."""
    with fmeagraph.open(tmp_path_factory.mktemp("demo") / "demo.db") as repository:
        repository.import_files(WORKSHEETS)
        yield repository


@pytest.fixture
def run():
    """Runs the command. With --json, the result has the parsed value as ``json``."""

    def run(*arguments, status=0, typed=None):
        result = CliRunner().invoke(app, [str(each) for each in arguments], input=typed, catch_exceptions=False)
        assert result.exit_code == status, result.output
        if "--json" in arguments and result.stdout:
            result.json = json.loads(result.stdout)
        return result

    return run
