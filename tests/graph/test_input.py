"""What counts as a graph and as a weight."""

import copy
import math
import tracemalloc
from decimal import Decimal
from fractions import Fraction

import igraph as ig
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import nx_nishimori as nn
from nx_nishimori.graph import as_network

HALVES = [{0, 1, 2, 3}, {4, 5, 6, 7}]


def weights_read(G, weight="weight"):
    network = as_network(G, weight)
    nodes, edges = network.nodes, network.edges
    return {(nodes[a], nodes[b]): w for a, b, w in zip(edges.u, edges.v, edges.w, strict=True)}


def as_igraph(G):
    return ig.Graph.from_networkx(G)


FORMS = {
    "DiGraph": nx.DiGraph,
    "MultiGraph": nx.MultiGraph,
    "MultiDiGraph": nx.MultiDiGraph,
    "frozen": nx.freeze,
    "subgraph view": lambda G: G.subgraph(list(G)),
    "filtered multigraph": lambda G: nx.subgraph_view(nx.MultiGraph(G), filter_edge=lambda *_: 1),
    "reversed view": lambda G: G.to_directed().reverse(copy=False),
    "undirected view": lambda G: G.to_directed().to_undirected(as_view=True),
    "directed view": lambda G: G.to_directed(as_view=True),
    "igraph": as_igraph,
    "directed igraph": lambda G: as_igraph(G.to_directed()),
    "csr_array": nx.to_scipy_sparse_array,
    "coo_matrix": lambda G: sparse.coo_matrix(nx.to_numpy_array(G)),
    "lil_array": lambda G: sparse.lil_array(nx.to_numpy_array(G)),
    "upper triangle": lambda G: np.triu(nx.to_numpy_array(G)),
    "ndarray": nx.to_numpy_array,
    "object array": lambda G: nx.to_numpy_array(G).astype(object),
    "DataFrame": nx.to_pandas_adjacency,
    "DataFrame, columns shuffled": lambda G: nx.to_pandas_adjacency(G).iloc[:, ::-1],
    "DataFrame, text header": lambda G: nx.to_pandas_adjacency(G).rename(columns=str),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_graph_gives_the_same_edges(form):
    G = nn.planted_graph(60, 6)
    assert weights_read(FORMS[form](G)) == {(a, b): w for a, b, w in G.edges(data="weight")}


def test_a_view_hides_its_edges(F):
    view = nx.restricted_view(nx.MultiGraph(F), [7], [(0, 1, 0)])
    assert set(weights_read(view)) == {e for e in F.edges if 7 not in e} - {(0, 1)}


def test_a_data_frame_names_its_nodes(F):
    frame = nx.to_pandas_adjacency(nx.relabel_nodes(F, dict(enumerate("abcdefgh"))))
    assert nn.communities(frame) == [set("abcd"), set("efgh")]


def test_igraph_takes_weights_in_edge_order(F):
    weights = np.array([w for *_, w in F.edges(data="weight")])
    assert nn.communities(ig.Graph(list(F.edges)), weights) == HALVES
    with pytest.raises(ValueError, match="27 values for 28 edges"):
        nn.communities(ig.Graph(list(F.edges)), weights[1:])


@pytest.mark.parametrize("convert", [nx.Graph, as_igraph])
def test_a_missing_weight_name_lists_the_attributes(F, convert):
    with pytest.raises(ValueError, match=r"'w'.*they have 'weight'"):
        nn.communities(convert(F), weight="w")


@pytest.mark.parametrize("convert", [nx.Graph, as_igraph])
def test_the_default_name_on_no_edge_warns_of_other_numbers(convert):
    G = nx.Graph([(0, 1, {"trust": -2}), (1, 2, {"trust": 3})])
    with pytest.warns(nn.NishimoriWarning, match="weight='trust'") as caught:
        nn.communities(convert(G))
    assert caught[0].filename == __file__
    assert weights_read(convert(G), None) == {(0, 1): 1, (1, 2): 1}
    assert weights_read(convert(nx.Graph([(0, 1, {"kind": "kin"})]))) == {(0, 1): 1}


@pytest.mark.parametrize("convert", [nx.Graph, as_igraph])
def test_edges_without_the_attribute_count_as_one(convert):
    G = nx.Graph([(0, 1, {"weight": -2}), (1, 2), (2, 3)])
    with pytest.warns(nn.NishimoriWarning, match="2 of 3 edges"):
        assert weights_read(convert(G)) == {(0, 1): -2, (1, 2): 1, (2, 3): 1}


@pytest.mark.parametrize(
    ("value", "number"),
    [
        ("-1", -1),
        (" −2.5 ", -2.5),
        (Decimal("0.5"), 0.5),
        (Fraction(-1, 4), -0.25),
        (True, 1),
        (np.True_, 1),
        (np.int8(-3), -3),
        (np.float32(1.5), 1.5),
    ],
)
def test_any_kind_of_number_is_read(value, number):
    assert weights_read(nx.Graph([(0, 1, {"weight": value})])) == {(0, 1): number}


@pytest.mark.parametrize(
    "value", [math.nan, -math.inf, None, "friend", "nan", 1j, np.complex64(1), [1], 10**400]
)
def test_what_is_no_number_names_its_edge_and_changes_nothing(value):
    G = nx.Graph([("a", "b", {"weight": 1}), ("b", "c", {"weight": value})])
    with pytest.raises(ValueError, match=r"edge \('b', 'c'\).*correct it"):
        nn.communities(G, node_attribute="group")
    assert all(not data for _, data in G.nodes(data=True))


@pytest.mark.parametrize("convert", [np.array, sparse.csr_array, pd.DataFrame])
def test_nan_in_a_matrix_names_its_entry_unless_on_the_diagonal(convert):
    matrix = np.array([[np.nan, 1], [1, 5]])
    assert weights_read(convert(matrix)) == {(0, 1): 1}
    matrix[1, 0] = np.nan
    with pytest.raises(ValueError, match=r"edge \(1, 0\)"):
        nn.communities(convert(matrix))


def test_zeros_and_loops_are_ignored():
    G = nx.Graph([(0, 0, {"weight": math.nan}), (0, 1, {"weight": 0}), (1, 2, {"weight": 2})])
    assert weights_read(G) == weights_read(as_igraph(G)) == {(1, 2): 2}


def test_parallel_edges_are_summed_and_then_directions_averaged():
    G = nx.MultiDiGraph()
    G.add_weighted_edges_from([(0, 1, 1), (0, 1, 2), (1, 0, -1), (2, 1, 5), (2, 3, 1), (3, 2, -1)])
    G.add_weighted_edges_from([(0, 3, 0.1), (0, 3, 0.2), (0, 3, -0.3)])
    assert weights_read(G) == weights_read(as_igraph(G)) == {(0, 1): 1, (1, 2): 5}
    assert "2 pairs with opposite signs" in str(nn.communities(G))


def test_repeated_small_integers_do_not_wrap_around():
    matrix = sparse.coo_array((np.int8([100, 100]), ([0, 0], [1, 1])), shape=(2, 2))
    assert weights_read(matrix) == {(0, 1): 200}


def test_a_sum_too_large_for_a_float_is_refused():
    with pytest.raises(ValueError, match="common factor"):
        nn.communities(nx.MultiGraph([(0, 1, {"weight": 1e308})] * 2))


def test_nodes_of_mixed_types_are_never_sorted(F):
    names = [1, "1", (1, 2), 2.5, frozenset({3}), b"x", object(), len]
    found = nn.communities(nx.relabel_nodes(F, dict(enumerate(names))))
    assert found == [set(names[:4]), set(names[4:])]
    assert list(found.labels) == names


def test_the_input_is_left_as_it_was():
    G = nn.planted_graph(300, 8)
    matrix = sparse.csr_array(([1.0, 2, 3, 4], [1, 1, 0, 0], [0, 2, 4]))  # with repeats
    graph_before, data_before = copy.deepcopy(G), matrix.data.copy()
    nn.communities(G), nn.communities(matrix)
    assert nx.utils.graphs_equal(G, graph_before)
    assert np.array_equal(matrix.data, data_before)


def test_an_edit_in_place_changes_the_answer(F):
    assert nn.communities(F) == HALVES
    for other in F[3]:
        F[3][other]["weight"] *= -1
    assert nn.communities(F) == [{3, 4, 5, 6, 7}, {0, 1, 2}]


@pytest.mark.parametrize(
    ("G", "options", "error", "message"),
    [
        ("edges.csv", {}, TypeError, "read_graph"),
        ([[0, 1], [1, 0]], {}, TypeError, "not list"),
        (np.ones((2, 3)), {}, ValueError, "must be square"),
        (np.ones((2, 2), complex), {}, TypeError, "real numbers"),
        (np.ones((2, 2)), {"weight": "w"}, ValueError, "no edge attributes"),
        (pd.DataFrame(1, ["a", "a"], ["a", "b"]), {}, ValueError, "repeats 'a'"),
        (pd.DataFrame(1, ["a", "b"], ["a", "c"]), {}, ValueError, "same nodes"),
        (np.ones((2, 2)), {"node_attribute": "x"}, TypeError, "NetworkX or igraph"),
        (nx.path_graph(3), {"weight": [1, 2]}, TypeError, "name of an edge attribute"),
        (nx.path_graph(3), {"k": 0}, ValueError, "k must be at least 1"),
        (nx.path_graph(3), {"k": 4}, ValueError, "3 nodes"),
        (nx.path_graph(3), {"k": 2.0}, TypeError, "whole number"),
        (nx.path_graph(3), {"k": True}, TypeError, "whole number"),
        (nx.path_graph(3), {"method": "leiden"}, ValueError, "one of 'auto'"),
        (nx.path_graph(3), {"evidence": "links"}, ValueError, "one of 'auto'"),
        (nx.path_graph(3), {"seed": "x"}, TypeError, "seed"),
        (nx.path_graph(3), {"known": [0]}, TypeError, "map nodes"),
        (nx.path_graph(3), {"known": {9: "a"}}, ValueError, "names 9"),
        (nx.path_graph(3), {"known": {0: math.nan}}, ValueError, "NaN"),
        (nx.path_graph(3), {"known": {0: "a", 1: "b"}, "k": 1}, ValueError, "allow 2 to 3"),
        (nx.path_graph(3), {"method": "nishimori", "k": 3}, ValueError, "cannot honour k=3"),
        (nx.path_graph(3), {"method": "laplacian", "known": {0: 1}}, ValueError, "honour known"),
        (nx.path_graph(3), {"method": "nishimori", "evidence": "both"}, ValueError, "honour"),
        (sparse.csr_array((10**6, 10**6)), {"k": 10**6}, ValueError, "GB.*lower k"),
    ],
)
def test_bad_arguments_get_an_error_with_the_remedy(G, options, error, message):
    with pytest.raises(error, match=message):
        nn.communities(G, **options)


def test_the_nodes_own_attributes_cost_the_analysis_nothing():
    G = nx.path_graph(2000)
    nx.set_node_attributes(G, {node: {f"word {node}": 1} for node in G})
    tracemalloc.start()
    as_network(G)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < len(G) ** 2
