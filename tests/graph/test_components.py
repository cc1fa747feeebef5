"""The search for connected components, which is written by hand to keep traces quick."""

import subprocess
import sys

import networkx
from hypothesis import given
from hypothesis import strategies as st

from fmeagraph.graph.components import connected_components

NODES = "abcdefgh"


@given(st.lists(st.tuples(st.sampled_from(NODES), st.sampled_from(NODES)), max_size=10))
def test_the_components_equal_those_of_networkx(edges):
    graph = networkx.Graph()
    graph.add_nodes_from(NODES)
    graph.add_edges_from(edges)
    expected = {node: sorted(networkx.node_connected_component(graph, node)) for node in NODES}
    assert connected_components(NODES, edges) == expected


def test_a_trace_of_linked_failures_does_not_import_networkx(door):
    code = "import sys, fmeagraph.cli; fmeagraph.open().trace('latch lets go'); print('networkx' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"
