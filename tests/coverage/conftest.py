"""Fixtures that import worksheets and return coverage statuses. An uncertain status ends with "?"."""

import pytest
from worksheets import BOM

from tests.coverage import bracket, pawl


@pytest.fixture
def status(repo, load):
    """Import the given sheets, and return every characteristic's status."""

    def status(**sheets):
        if sheets:
            load(**sheets)
        return [each.status if each.certain else f"{each.status}?" for each in repo.coverage()]

    return status


@pytest.fixture
def pawl_status(status):
    """Work like ``status``, with the door's BOM and the pawl's DFMEA as defaults."""
    return lambda **sheets: status(**{"bom": BOM, "design": pawl.design(), **sheets})


@pytest.fixture
def bracket_status(status):
    """Return the status of the only characteristic, with the bracket's DFMEA and PFMEA as defaults."""

    def bracket_status(**sheets):
        (only,) = status(**{"design": bracket.design(), "pfmea": bracket.process(), **sheets})
        return only

    return bracket_status
