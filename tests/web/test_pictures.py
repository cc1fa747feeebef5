"""The layout of diagrams."""

from fmeagraph.web.pictures.layers import layered
from fmeagraph.web.pictures.picture import Box


def test_an_fmea_whose_chain_stops_short_keeps_its_level_in_the_picture():
    lanes = {"a": "process", "b": "part", "c": "system", "end": "system", "short": "process"}
    boxes = [Box(id_, id_, lane=lane, look="short" if id_ == "short" else "plain") for id_, lane in lanes.items()]
    picture = layered(boxes, {pair: {} for pair in [("a", "b"), ("b", "c"), ("c", "end"), ("a", "short")]})
    assert [lane["label"] for lane in picture.lanes] == ["system", "part", "process"]
