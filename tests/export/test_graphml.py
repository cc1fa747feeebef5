"""The networkx graph and the GraphML export."""

import re
from collections import Counter
from pathlib import Path

import networkx


def test_networkx_and_graphml_have_only_confirmed_links(door):
    for link in door.links():
        if link.upper.item == "Door":
            door.reject_links(link.id)
    written = networkx.read_graphml(door.export("a.graphml").file, force_multigraph=True)
    (start,) = door.trace("Tooth too soft").start
    for graph in (door.to_networkx(), written):
        reached = {graph.nodes[each]["text"] for each in networkx.descendants(graph, start.id)}
        assert ("Door opens while driving" in reached, "Occupant falls out" in reached) == (True, False)
        ((*_, edge),) = graph.out_edges(start.id, data=True)
        assert (edge["label"], edge["occurrence"], graph.nodes[start.id]["file"]) == ("LEADS_TO", 4, "pawl.csv")
    ids = re.findall(r'<edge [^>]*id="(\w+)"', Path("a.graphml").read_text(encoding="utf-8"))
    assert len(set(ids)) == door.to_networkx().number_of_edges()


def test_graphml_has_the_same_data_as_the_networkx_graph(demo):
    def flat(data):
        return sorted((name, " ".join(each) if isinstance(each, list) else each) for name, each in data.items())

    ours, written = demo.to_networkx(), networkx.read_graphml(demo.export("a.graphml").file, force_multigraph=True)
    assert {id_: flat(data) for id_, data in written.nodes(data=True)} == {
        id_: flat(data) for id_, data in ours.nodes(data=True)
    }
    edges = [Counter((*ends, *flat(data)) for *ends, data in each.edges(data=True)) for each in (ours, written)]
    assert edges[0] == edges[1]
