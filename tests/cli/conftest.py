import pytest

from tests.cli.wiper import FOLDER


@pytest.fixture
def wiper(repo, load):
    """A repository with the FMEAs of a wiper system, and no BOM."""
    load(**FOLDER)
    return repo
