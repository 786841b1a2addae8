"""Files for Gephi."""

import copy
import math
from datetime import date
from decimal import Decimal
from itertools import combinations
from xml.etree import ElementTree

import igraph as ig
import networkx as nx
import numpy as np
import pytest

import nx_nishimori as nn
from nx_nishimori.io.write import gexf

FLOAT32 = np.finfo(np.float32)


def factions(nodes=range(8), name="weight", scale=1, kind=nx.Graph):
    """Two groups of four: friends inside, enemies between."""
    nodes, G = list(nodes), kind()
    for a, b in combinations(range(8), 2):
        G.add_edge(nodes[a], nodes[b], **{name: scale * (2 if a // 4 == b // 4 else -3)})
    return G


@pytest.fixture
def path(tmp_path):
    return tmp_path / "out.gexf"


@pytest.fixture
def exported(path):
    def exported(G, weight="weight", **options):
        nn.write_gexf(G, nn.communities(G, weight, **options), path)
        return nx.read_gexf(path)

    return exported


def test_nodes_carry_the_result_and_a_look(path):
    G = factions()
    result = nn.communities(G)
    nn.write_gexf(G, result, path)
    nodes = nx.read_gexf(path, node_type=int).nodes
    assert dict(nodes(data="community")) == result.labels
    for name in ("confidence", "torn", "standing"):
        assert dict(nodes(data=name)) == getattr(result, name)
    places = np.array([[nodes[node]["viz"]["position"][axis] for axis in "xy"] for node in G])
    assert np.allclose(places / np.abs(places).max(), [*nn.layout(G, result).values()], atol=1e-3)
    colours = [nodes[node]["viz"]["color"] for node in range(8)]
    assert colours == [colours[0]] * 4 + [colours[4]] * 4 != [colours[0]] * 8
    assert all(nodes[node]["viz"]["size"] > 1 for node in nodes)
    assert max(abs(nodes[node]["viz"]["position"]["x"]) for node in nodes) >= 100


def test_edges_carry_sign_frustration_and_a_colour_by_sign(exported, path):
    G = factions()
    G.edges[0, 1]["weight"] = -0.5
    edges = exported(G, known={node: node // 4 for node in G}).edges
    found = [
        [edges["0", other][name] for name in ("signed_weight", "sign", "frustrated")]
        for other in "124"
    ]
    assert found == [[-0.5, -1, True], [2, 1, False], [-3, -1, False]]
    written = ElementTree.parse(path).findall(".//{*}edge")
    colours = {edge.get("target"): edge.find("{*}color").attrib for edge in written[:7]}
    assert colours["1"] == colours["4"] != colours["2"]


def test_colours_have_no_alpha_and_positions_have_a_z(exported, path):
    exported(factions())
    tree = ElementTree.parse(path)
    assert {tuple(colour.attrib) for colour in tree.findall(".//{*}color")} == {("r", "g", "b")}
    assert {tuple(place.attrib) for place in tree.findall(".//{*}position")} == {("x", "y", "z")}


@pytest.mark.parametrize("scale", [1, 1e-60, 1e60])
def test_layout_weights_fit_float32_and_enemies_barely_pull(exported, scale):
    G = factions(scale=scale)
    G.edges[0, 1]["weight"], G.edges[0, 2]["weight"] = 0, 1e-50 * scale
    edges = [data for *_, data in exported(G).edges(data=True)]
    assert len(edges) == 28
    assert all(FLOAT32.tiny < data["weight"] < FLOAT32.max for data in edges)
    assert {data["weight"] for data in edges if data["sign"] < 0} == {0.01}
    assert max(data["weight"] for data in edges) == 1


def test_parallel_edges_become_one_with_their_net_weight(exported):
    G = factions(name="w", kind=nx.MultiGraph)
    G.add_edge(1, 0, w=-5, year=1990, kind="x")
    G.add_edge(0, 1, w=1, year=1991, kind="x")
    H = exported(G, "w")
    assert H.number_of_edges() == 28
    found = [H["0"]["1"][name] for name in ("signed_weight", "w", "sign", "weight", "year", "kind")]
    assert found == [-2, -2, -1, 0.01, "1990; 1991", "x"]
    assert exported(nx.MultiDiGraph(G), "w").number_of_edges() == 56


def test_attribute_ids_are_their_names(exported, path):
    exported(factions())
    declared = ElementTree.parse(path).findall(".//{*}attribute")
    assert all(each.get("id") == each.get("title") for each in declared)
    assert "signed_weight" in [each.get("id") for each in declared]


def test_the_description_has_beta_and_the_graphs_attributes(path):
    G = nn.planted_graph(200, 8, ratio=3)
    G.graph["source"] = "<a survey>"
    result = nn.communities(G, method="nishimori")
    nn.write_gexf(G, result, path)
    description = ElementTree.parse(path).findtext(".//{*}description")
    assert f"beta_N = {result.beta:.6g};" in description
    assert "source = <a survey>" in description


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([1, 2.5], [1, 2.5]),
        ([None, 3], [None, 3]),
        ([np.bool_(True), False], [True, False]),
        ([np.str_("a"), np.int8(3)], ["a", "3"]),
        ([np.float32(0.5), math.inf], [0.5, math.inf]),
        ([[1, 2], (3,)], ["[1, 2]", "(3,)"]),
        ([np.arange(2), {"a": 1}], ["[0, 1]", "{'a': 1}"]),
        ([Decimal("0.10"), date(2020, 1, 2)], ["0.10", "2020-01-02"]),
        ([np.datetime64("2020-01-02", "ns"), None], ["2020-01-02T00:00:00.000000000", None]),
        ([2**70 + 1, 1], [str(2**70 + 1), "1"]),
        (['<b a="1">&amp;]]>', " a\n\tb\r"], ['<b a="1">&amp;]]>', " a\n\tb\r"]),
        (["\x1b[0m", "\ud800😀"], [r"\x1b[0m", r"\ud800😀"]),
    ],
)
def test_attributes_survive_whatever_their_types(exported, values, expected):
    G = factions()
    for node, value in enumerate(values, 1):
        G.nodes[node]["note"] = G.edges[0, node]["note"] = value
    H = exported(G)
    assert [H.nodes[node].get("note") for node in "12"] == expected
    assert [H.edges["0", node].get("note") for node in "12"] == expected


def test_nan_is_spelt_as_java_and_javascript_read_it(exported, path):
    G = factions()
    G.nodes[0]["age"] = np.float64("nan")
    assert math.isnan(exported(G).nodes["0"]["age"])
    assert 'value="NaN"' in path.read_text()


def test_names_that_gexf_or_the_result_would_take_are_kept(exported):
    G = factions(name="w")
    plain = dict.fromkeys(["type", "start", "end", "pid"], "mine")
    G.nodes[0].update(plain, id=7, viz=7, label=7, size=7, community=7, original_id=8)
    G.edges[0, 1].update(plain, id=7, key=7, weight=7, sign=7, label="knows")
    H = exported(G, "w")
    node, edge = H.nodes["0"], H.edges["0", "1"]
    assert all(node[name] == edge[name] == "mine" for name in plain)
    assert all(node[f"original_{name}"] == 7 for name in ("viz", "label", "size", "community"))
    assert (node["original_id"], node["original_original_id"]) == (8, 7)
    assert all(edge[f"original_{name}"] == 7 for name in ("id", "key", "weight", "sign"))
    assert (edge["w"], edge["label"]) == (2, "knows")


def test_nodes_that_print_alike_stay_apart(exported):
    H = exported(factions([1, "1", "1 (2)", "", (1, 2), "<&>", "\0", r"\x00"]))
    assert (len(H), H.number_of_edges()) == (8, 28)
    assert [label for _, label in H.nodes(data="label")][:3] == ["1", "1", "1 (2)"]


def test_the_graph_is_unchanged(exported):
    G = factions()
    G.nodes[0].update(label="x", tags=["a"])
    before = copy.deepcopy(G)
    exported(G)
    assert nx.utils.graphs_equal(G, before)


def test_igraph_with_repeated_names_and_weights_in_a_list(exported):
    g = ig.Graph.from_networkx(factions())
    g.vs["name"] = ["same"] * 7 + [None]
    H = exported(g, [3 * w for w in g.es["weight"]])
    assert [label for _, label in H.nodes(data="label")] == ["same"] * 7 + ["7"]
    assert (H.edges["0", "1"]["signed_weight"], H.edges["0", "1"]["original_weight"]) == (6, 2)


def test_directions_and_matrices(exported):
    assert exported(factions().to_directed()).number_of_edges() == 56
    assert exported(nx.to_numpy_array(factions())).edges["0", "4"]["signed_weight"] == -3


@pytest.mark.parametrize("n", [0, 1, 3])
def test_graphs_without_edges(exported, n):
    assert len(exported(nx.empty_graph(n))) == n


def test_without_a_layout_or_a_posterior(path):
    G = nn.planted_graph(100, 8, ratio=3)
    nn.write_gexf(G, nn.communities(G, method="laplacian"), path, layout=False)
    node = nx.read_gexf(path).nodes["0"]
    assert "confidence" not in node
    assert set(node["viz"]) == {"color", "size"}


@pytest.mark.parametrize("name", ["out.gexf", "out.gexf.gz"])
def test_read_graph_gets_the_signed_weights_back(tmp_path, name):
    G = factions()
    nn.write_gexf(G, nn.communities(G), tmp_path / name)
    assert list(nn.read_graph(tmp_path / name).edges(data="weight")) == list(G.edges(data="weight"))


@pytest.mark.parametrize(
    ("write", "read"), [(nx.write_gexf, nx.read_gexf), (nx.write_graphml, nx.read_graphml)]
)
def test_networkx_can_write_an_annotated_graph(exported, path, write, read):
    exported(factions())
    G = nn.read_graph(path)  # which must leave no viz dictionary behind
    result = nn.communities(G)
    result.annotate(G, prefix="new_")
    write(G, path)
    assert dict(read(path, node_type=int).nodes(data="new_community")) == result.labels
    assert read(path).edges["0", "4"]["new_sign"] == -1


def test_annotating_first_doubles_no_column(exported):
    G = factions()
    nn.communities(G).annotate(G)
    H = exported(G)
    assert not [name for name in (*H.nodes["0"], *H.edges["0", "1"]) if "original" in name]


def test_a_failed_write_leaves_the_old_file(path, monkeypatch):
    def full_disk(*_):
        yield "<node/>"
        raise OSError("disk full")

    monkeypatch.setattr(gexf, "rows", full_disk)
    path.write_text("old")
    with pytest.raises(OSError, match="disk full"):
        nn.write_gexf(factions(), nn.communities(factions()), path)
    assert [file.read_text() for file in path.parent.iterdir()] == ["old"]


def test_the_wrong_result_is_refused(path):
    with pytest.raises(ValueError, match="'a' is not in the result"):
        nn.write_gexf(factions("abcdefgh"), nn.communities(factions()), path)
    with pytest.raises(TypeError, match="what communities"):
        nn.write_gexf(factions(), [set(range(8))], path)
