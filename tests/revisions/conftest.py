import pytest


@pytest.fixture
def edited(door):
    door.change_rows("pawl", 4, {"severity": 9}, why="Matches the latch")
    door.add_row("pawl", {"cause": "Root too sharp"}, after=4)
    return door
