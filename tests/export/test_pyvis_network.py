"""``Repository.to_pyvis``: the network, and its page in a real browser."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from pyvis.network import Network
from worksheets import BOM, DOOR, LATCH, titled

import fmeagraph

MARKUP = [
    "</script><img src=x onerror=window.injected=1>",
    "<a href='x' onmouseover=window.injected=1>Pawl</a> {{ 7 * 7 }} <!--<script> 爪が折れる",
]


def arrows(network):
    """Return each edge as (cause, effect, whether it is dashed)."""
    text = {node["id"]: node["text"] for node in network.nodes}
    return {(text[edge["from"]], text[edge["to"]], edge["dashes"]) for edge in network.edges}


def dashed_boxes(network):
    dashed = {node["text"] for node in network.nodes if node["shapeProperties"]["borderDashes"]}
    assert dashed == {node["text"] for node in network.nodes if not node["confirmed"]}
    return dashed


@pytest.fixture
def reworded(repo, load):
    """The door, with a pawl FMEA that is worded differently from the latch's, so its link is only suggested."""
    load(
        bom=BOM,
        door=DOOR,
        latch=LATCH,
        pawl=titled("Pawl", "Pawl | Tooth of pawl sheared off | Noise | 6 | Tooth too soft | 4 | 5"),
    )
    assert [link.lower.text for link in repo.links(status="suggested")] == ["Tooth of pawl sheared off"]
    return repo


@pytest.fixture
def with_markup(repo, load):
    """A network in which the item, the mode and the effect contain markup."""
    load(pawl=titled("Pawl", f"{MARKUP[0]} | {MARKUP[1]} | {MARKUP[0]} | 9 | Tooth too soft | 4 | 5"))
    return repo.to_pyvis("Tooth too soft")


@pytest.fixture
def offline_page(browser):
    """A page that blocks every request but the one for page.html. It lists the requests, and any errors."""
    page = browser.new_page(viewport={"width": 1200, "height": 700})
    page.address, page.requests, page.errors = Path("page.html").resolve().as_uri(), [], []
    page.route(lambda url: url != page.address, lambda route: route.abort())
    page.on("request", lambda request: page.requests.append(request.url))
    page.on("console", lambda message: message.type == "error" and page.errors.append(message.text))
    page.on("pageerror", lambda error: page.errors.append(str(error)))
    yield page
    page.close()


@pytest.mark.parametrize(("start", "down"), [("Tooth too soft", False), ("Occupant falls out", True)])
def test_arrows_and_levels_go_from_cause_to_effect(door, start, down):
    network = door.to_pyvis(start, down=down)
    assert isinstance(network, Network)
    assert network.directed
    assert network.options.layout.hierarchical.enabled
    assert arrows(network) == {
        ("Tooth too soft", "Pawl tooth shears", False),
        ("Pawl tooth shears", "Latch lets go", False),
        ("Latch lets go", "Door opens while driving", False),
        ("Door opens while driving", "Occupant falls out", False),
    }
    assert sorted((node["level"], node["text"], node["item"], node["file"], node["row"]) for node in network.nodes) == [
        (0, "Tooth too soft", "Pawl", "pawl.csv", 4),
        (1, "Pawl tooth shears", "Pawl", "pawl.csv", 4),
        (2, "Latch lets go", "Latch", "latch.csv", 4),
        (3, "Door opens while driving", "Door", "door.csv", 4),
        (4, "Occupant falls out", "Door", "door.csv", 4),
    ]
    assert dashed_boxes(network) == set()


def test_a_tooltip_lists_every_place_where_the_failure_is_written(door):
    (node,) = [node for node in door.to_pyvis("Tooth too soft").nodes if node["text"] == "Pawl tooth shears"]
    assert "mode of Pawl, pawl.csv row 4" in node["title"]
    assert "cause of Latch, latch.csv row 4" in node["title"]


@pytest.mark.parametrize("suggested", [False, True])
def test_everything_above_an_unconfirmed_link_is_dashed(reworded, suggested):
    network = reworded.to_pyvis("Tooth too soft", suggested=suggested)
    assert arrows(network) == {
        ("Tooth too soft", "Tooth of pawl sheared off", False),
        ("Tooth of pawl sheared off", "Noise", False),
        ("Tooth of pawl sheared off", "Pawl tooth shears", True),
        ("Pawl tooth shears", "Latch lets go", True),
        ("Latch lets go", "Door opens while driving", True),
        ("Door opens while driving", "Occupant falls out", True),
    }
    assert dashed_boxes(network) == {
        "Pawl tooth shears",
        "Latch lets go",
        "Door opens while driving",
        "Occupant falls out",
    }
    assert [edge["label"] for edge in network.edges if "label" in edge] == ["?"]
    labels = {node["text"]: node["label"].splitlines() for node in network.nodes}
    assert "S 6" in labels["Noise"]
    assert "would be S 10" in labels["Occupant falls out"]


@pytest.mark.parametrize("suggested", [False, True])
def test_everything_below_an_unconfirmed_link_is_dashed(reworded, suggested):
    network = reworded.to_pyvis("Occupant falls out", down=True, suggested=suggested)
    assert {(cause, effect) for cause, effect, dashed in arrows(network) if dashed} == {
        ("Tooth too soft", "Tooth of pawl sheared off"),
        ("Tooth of pawl sheared off", "Pawl tooth shears"),
    }
    assert dashed_boxes(network) == {"Tooth too soft", "Tooth of pawl sheared off"}


def test_nothing_is_dashed_once_the_link_is_accepted(reworded):
    reworded.accept_links([link.id for link in reworded.links(status="suggested")])
    network = reworded.to_pyvis("Tooth too soft")
    assert (dashed_boxes(network), {edge["dashes"] for edge in network.edges}) == (set(), {False})


def test_a_loop_is_drawn(repo, load):
    load(
        pump=titled(
            "Pump",
            "Pump | Overheats | Seizes | 8 | Seizes | 2 | 2\nPump | Seizes | Overheats | 8 | Dry bearing | 2 | 2",
        )
    )
    assert arrows(repo.to_pyvis("Dry bearing")) == {
        ("Dry bearing", "Seizes", False),
        ("Seizes", "Overheats", False),
        ("Overheats", "Seizes", False),
    }


def test_every_way_to_save_writes_the_same_page_and_no_other_file(door, monkeypatch):
    opened = []
    monkeypatch.setattr("webbrowser.open", opened.append)
    network, folder = door.to_pyvis("Tooth too soft"), Path("pages")
    folder.mkdir()
    monkeypatch.chdir(folder)
    network.write_html(Path("a.html"))
    network.save_graph("b.html")
    assert network.show("c.html").src == "c.html"
    assert network.show("d.html", notebook=False) is None
    assert opened == [Path("d.html").resolve().as_uri()]
    page = network.generate_html().encode()
    assert {path.name: path.read_bytes() == page for path in Path().iterdir()} == {
        f"{name}.html": True for name in "abcd"
    }


@pytest.mark.parametrize("name", ["trace.xlsx", "missing/trace.html"])
def test_a_file_name_that_cannot_be_used_is_refused(door, name):
    with pytest.raises(fmeagraph.BadInput, match="trace"):
        door.to_pyvis("Tooth too soft").write_html(name)


def test_pyvis_is_imported_only_when_needed_and_the_page_is_utf8_in_any_locale(door):
    script = (
        "import sys, fmeagraph\n"
        "assert 'pyvis' not in sys.modules\n"
        "network = fmeagraph.open().to_pyvis('Tooth too soft')\n"
        "network.heading = '\\u722a'\n"
        "network.write_html('page.html')"
    )
    ascii_locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    subprocess.run([sys.executable, "-c", script], env=os.environ | ascii_locale, check=True)
    assert "<h1>爪</h1>" in Path("page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("method", ["write_html", "show", "_repr_html_"])
def test_the_page_requests_nothing_and_shows_markup_as_text(with_markup, offline_page, method):
    page, with_markup.heading = offline_page, MARKUP[0]
    if method == "_repr_html_":
        Path("page.html").write_text(f'<meta charset="utf-8">{with_markup._repr_html_()}', encoding="utf-8")
    else:
        getattr(with_markup, method)("page.html")
    page.goto(page.address)
    frame = page.frames[-1]
    frame.wait_for_function("() => window.network && network.getScale() > 0")
    assert frame.inner_text("h1") == MARKUP[0]
    assert [node["text"] for node in with_markup.nodes] == ["Tooth too soft", MARKUP[1], MARKUP[0]]
    for node in with_markup.nodes:
        position = frame.evaluate("id => network.canvasToDOM(network.getPosition(id))", node["id"])
        frame.hover("canvas", position=position)
        frame.wait_for_function(
            "text => document.querySelector('.vis-tooltip')?.innerText.startsWith(text)", arg=node["text"]
        )
        assert "pawl.csv row 4" in frame.inner_text(".vis-tooltip")
    assert frame.locator("img, a").count() == 0
    assert frame.evaluate("window.injected") is None
    assert (page.requests, page.errors) == ([page.address], [])


def test_the_options_of_pyvis_still_apply(door, offline_page):
    network = door.to_pyvis("Tooth too soft")
    network.set_options('{"physics": {"enabled": false}, "layout": {"hierarchical": {"direction": "DU"}}}')
    network.write_html("page.html")
    offline_page.goto(offline_page.address)
    heights = [offline_page.evaluate("id => network.getPosition(id).y", node["id"]) for node in network.nodes]
    assert heights == sorted(set(heights), reverse=True)
    assert (offline_page.requests, offline_page.errors) == ([offline_page.address], [])
