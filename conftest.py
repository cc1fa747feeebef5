"""Sets up the examples in the docstrings of the public API, as the docstring of ``Repository`` describes."""

import shutil
from pathlib import Path

import pytest

import fmeagraph
from fmeagraph.demo import WORKSHEETS

USER = "design lead"


@pytest.fixture(scope="session")
def example_repository(tmp_path_factory):
    """Import the demo once, and return the path of its repository."""
    path = tmp_path_factory.mktemp("examples") / "demo.db"
    with fmeagraph.open(path, user=USER) as repo:
        repo.import_files(WORKSHEETS)
    return path


@pytest.fixture(autouse=True)
def _docstring_example(request):
    """Run each example in an empty folder. Give the example of a method its own copy of the demo, as ``repo``."""
    name = request.node.name
    is_method = name.startswith("fmeagraph.api.")
    if is_method or name in ("fmeagraph.open", "fmeagraph.repository.Repository"):
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
    if not is_method:
        yield
        return
    path = shutil.copyfile(request.getfixturevalue("example_repository"), Path("demo.db"))
    with fmeagraph.open(path, user=USER) as repo:
        # These replace the module's own names, so that an example cannot use a name that a reader does not have.
        request.node.dtest.globs = {"fmeagraph": fmeagraph, "WORKSHEETS": WORKSHEETS, "repo": repo}
        yield
