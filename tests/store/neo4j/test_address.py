"""Neo4j addresses, as far as they can be tested with no server."""

import socket
import subprocess
import sys

import pytest


@pytest.fixture
def closed_port():
    """A port of our own on which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


@pytest.mark.parametrize(
    "form", ["me:hunter2@{}", "me:hunter2/@{}", "{}?password=hunter2", "{}/hunter2", "{}hunter2", "127.0.0.1:99999", ""]
)
def test_an_address_with_more_than_a_host_and_port_is_refused_and_not_shown(run, form, closed_port):
    output = run("list", "--db", "neo4j://" + form.format(f"127.0.0.1:{closed_port}"), status=2).output
    assert "only a host and a port" in output
    assert "hunter2" not in output


@pytest.mark.parametrize("scheme", ["bolt", "neo4j", "neo4j+s"])
def test_a_server_that_is_down_gives_one_line(scheme, closed_port, monkeypatch):
    monkeypatch.setenv("NEO4J_PASSWORD", "hunter2")
    address = f"{scheme}://127.0.0.1:{closed_port}"
    done = subprocess.run([sys.executable, "-m", "fmeagraph", "list", "--db", address], capture_output=True, text=True)
    (line,) = done.stderr.splitlines()
    assert (done.returncode, done.stdout) == (2, "")
    assert line.startswith(f"{address}: no Neo4j server answers there.")
    assert "hunter2" not in line


def test_the_driver_is_not_imported_for_a_file(door):
    code = "import sys, fmeagraph.cli; fmeagraph.open().backup('a.bak'); print('neo4j' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"
