"""igraph's idiom."""

import pickle
import subprocess
import sys

import igraph as ig
import networkx as nx
import pytest
from matplotlib.figure import Figure

import nx_nishimori as nn


@pytest.fixture
def g():
    g = ig.Graph.Full(7)
    g.vs["name"] = list("aabbccd")
    g.es["weight"] = [1 if (a < 3) == (b < 3) else -1 for a, b in g.get_edgelist()]
    return g


@pytest.mark.parametrize("given", [lambda g: "weight", lambda g: iter(g.es["weight"])])
def test_a_clustering_by_index_although_names_repeat(g, given):
    clustering = nn.community_nishimori(g, given(g))
    assert type(clustering) is ig.VertexClustering
    assert clustering.membership == clustering.result.membership == [1, 1, 1, 0, 0, 0, 0]
    assert {type(group) for group in clustering.membership} == {int}


def test_it_prints_plots_pickles_and_takes_subgraphs_on_a_signed_graph(g):
    clustering = nn.community_nishimori(g, "weight")
    assert "[1] a, a, b" in str(clustering)
    assert [part.es["weight"] for part in clustering.subgraphs()] == [[1] * 6, [1] * 3]
    assert pickle.loads(pickle.dumps(clustering)).result == clustering.result
    ax = Figure().add_subplot()
    ig.plot(clustering, target=ax, mark_groups=True)
    ax.figure.draw_without_rendering()
    assert ax.artists


def test_modularity_is_that_of_the_positive_edges(g):
    clustering = nn.community_nishimori(g, "weight")
    assert clustering.modularity == pytest.approx(1 - (6 / 9) ** 2 - (3 / 9) ** 2)
    assert clustering.recalculate_modularity() == clustering.q


def test_options_are_passed_on(g):
    assert len(nn.community_nishimori(g, "weight", k=1)) == 1


def test_ignoring_signs_warns(g):
    with pytest.warns(nn.NishimoriWarning, match="weights='weight'"):
        nn.community_nishimori(g, k=1)


def test_no_vertices():
    assert list(nn.community_nishimori(ig.Graph())) == []


def test_mistakes_are_explained(g):
    with pytest.raises(TypeError, match="call communities"):
        nn.community_nishimori(nx.path_graph(3))
    with pytest.raises(TypeError, match="spells it weights="):
        nn.community_nishimori(g, weight="weight")


def test_the_rest_works_without_the_extras(tmp_path):
    script = """import sys
sys.modules.update(igraph=None, matplotlib=None, pandas=None, sklearn=None)
from nx_nishimori import *
from nx_nishimori.cli import main
print(main(["--demo", "-q", "-o", "a.gexf"]), main(["--demo", "-o", "a.png"]))
"""
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stdout == "0 1\n", done.stderr
    assert "pip install matplotlib" in done.stderr
    assert [file.name for file in tmp_path.iterdir()] == ["a.gexf"]
