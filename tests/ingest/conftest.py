"""Fixtures for the importer's tests."""

import pytest

from fmeagraph.ingest.options import parse_options
from fmeagraph.ingest.reader import read_documents


@pytest.fixture
def reading(write):
    """Write a worksheet as CSV, and read its one document with the given options."""

    def reading(text, **options):
        (found,) = read_documents("a.csv", write("a.csv", text).read_bytes(), parse_options(**options))
        return found

    return reading
