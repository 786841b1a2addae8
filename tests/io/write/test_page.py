"""The page, driven in headless Chromium."""

import json
import re
import shutil
import sys

import igraph
import networkx as nx
import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

import nx_nishimori as nn
from nx_nishimori.io.write.page import contents

MARKUP = ['</script><img src=x onerror="window.ran=1">', '<a href="x">$data</a> &amp; <!--']


@pytest.fixture(scope="module")
def browser():
    path = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if path is None:
        pytest.skip("there is no Chromium on the PATH, so the page is not tested")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])


@pytest.fixture
def opened(browser, tmp_path):
    """Writes a page and opens it. It may raise no error, and ask for no other file."""
    page, faults, path = browser.new_page(offline=True), [], tmp_path / "<i>study.html"
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on(
        "request", lambda request: request.is_navigation_request() or faults.append(request.url)
    )

    def opened(G, result):
        nn.write_html(G, result, path)
        page.goto(path.as_uri())
        return page

    yield opened
    assert (faults, page.evaluate("window.ran")) == ([], None)
    page.close()


def column(page, number):
    return page.locator(f"#nodes td:nth-child({number})").all_text_contents()


def point_at(page, node):
    page.locator("#map").scroll_into_view_if_needed()
    box = page.locator("#map .point").nth(node).bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.wait_for_selector("#map .hovertext")


def test_search_click_sort_and_names_that_hold_markup(opened, F):
    G = nx.relabel_nodes(F, dict(enumerate(MARKUP)))
    nx.set_node_attributes(G, {node: 10 - place for place, node in enumerate(G)}, MARKUP[0])
    page = opened(G, result := nn.communities(G))
    assert page.text_content("h1") == "<i>study"
    assert "2 groups among 8 nodes" in page.text_content("#sections")
    assert page.text_content("#methods") == result.methods()
    assert page.locator("#relations td").all_text_contents() == ["+6", "−16", "−16", "+6"]

    heading = page.locator("#nodes th", has_text="onerror")
    heading.click()
    assert column(page, 5) == [str(value) for value in range(3, 11)]
    heading.click()
    assert column(page, 1)[:2] == MARKUP

    page.fill("#search", "HREF")
    assert column(page, 1) == page.locator("#marks .marked").all_text_contents() == MARKUP[1:]
    page.fill("#search", "")

    point_at(page, 1)
    assert page.text_content("#map .hovertext") == f"{MARKUP[1]}group 0"
    page.mouse.down()
    page.mouse.up()
    assert page.text_content("#chosen h3") == MARKUP[1]
    assert (page.locator("#marks line").count(), page.locator("#marks .negative").count()) == (7, 4)
    assert MARKUP[0] in page.locator("#chosen td button").all_text_contents()
    assert page.locator("img, a[href='x']").count() == 0

    before = page.get_attribute("#marks line", "x2")
    page.mouse.wheel(0, -200)
    page.wait_for_selector(f'#marks line:first-child:not([x2="{before}"])', state="attached")


def test_a_series_has_a_timeline_and_a_map_for_each_time(opened):
    graphs = {MARKUP[0]: nx.caveman_graph(2, 5), "now": nx.caveman_graph(3, 5)}
    page = opened(graphs, nn.track(graphs))
    assert (page.locator("#timeline .legendtext").count(), len(column(page, 1))) == (3, 10)
    page.select_option("#time", label="now")
    assert set(column(page, 2)) == {"lineage 0", "lineage 1", "lineage 2"}


def test_it_says_what_it_leaves_out(opened, monkeypatch):
    monkeypatch.setattr(contents, "MOST_NODES", 20)
    page = opened(G := nx.karate_club_graph(), nn.communities(G))
    assert "20 of the 34 nodes" in page.text_content("#left-out")
    assert len(column(page, 1)) == 20


@pytest.mark.parametrize("G", [nx.Graph(), nx.empty_graph(3), nx.complete_graph(5)], ids=str)
def test_graphs_without_groups(opened, G):
    assert "No groups" in opened(G, nn.communities(G)).text_content("#sections")


def test_bad_arguments(F, tmp_path, monkeypatch):
    with pytest.raises(TypeError, match="a list of the 2 graphs"):
        nn.write_html(F, nn.track([F, F]), tmp_path / "a.html")
    monkeypatch.setitem(sys.modules, "plotly.offline", None)
    with pytest.raises(ImportError, match="pip install plotly"):
        nn.write_html(F, nn.communities(F), tmp_path / "a.html")
    assert not list(tmp_path.iterdir())


def test_each_slice_gets_its_own_graph_however_they_come(F, tmp_path):
    other = nx.Graph((a, b, {"weight": 1 if (a + b) % 2 == 0 else -1}) for a, b in F.edges)
    graphs = {2000: F, 2001: other}
    table = pd.concat(nx.to_pandas_edgelist(G).assign(year=year) for year, G in graphs.items())
    table = table.rename(columns={"weight": "w"})
    G = nx.from_pandas_edgelist(table, edge_attr=True, create_using=nx.MultiGraph)
    g = igraph.Graph.from_networkx(G)
    for given, found in (
        ({2001: other, 2000: F}, nn.track(graphs)),
        *((each, nn.track(each, "w", time="year")) for each in (table, G, g)),
    ):
        nn.write_html(given, found, path := tmp_path / "a.html")
        ties = re.findall(r'"ties":(\[.*?\]\])', path.read_text(encoding="utf-8"))
        assert [sum(json.loads(each)[2]) for each in ties] == [0, 0]  # none is frustrated
