"""Fixtures for the linking tests."""

import pytest

from tests.linking.horn import FOLDER


@pytest.fixture
def horn(repo, load):
    load(**FOLDER)
    return repo
