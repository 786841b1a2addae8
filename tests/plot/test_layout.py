"""Positions from the ties."""

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist

import nx_nishimori as nn
from nx_nishimori.plot.layout import node_radii
from nx_nishimori.plot.scene import as_scene


def places(G, *args, **options):
    return np.array(list(nn.layout(G, *args, **options).values()))


def separation(points, labels):
    """The mean distance between groups over that within them."""
    same = pdist(np.array(labels)[:, None]) == 0
    return pdist(points)[~same].mean() / pdist(points)[same].mean()


@pytest.mark.parametrize("n", [200, 1000])
def test_factions_lie_apart_as_far_as_they_are_clear_and_noise_is_one_cloud(n):
    gaps = []
    for ratio in (4, 1.8):
        G = nn.planted_graph(n, 10, ratio=ratio)
        found = nn.communities(G)
        gaps.append(separation(places(G, found), found.membership))
    assert gaps[0] > max(2.5, 1.2 * gaps[1])

    noise = nn.planted_graph(n, 10, ratio=0)
    with pytest.warns(nn.NishimoriWarning, match="do not stand out"):
        forced = nn.communities(noise, k=2)
    points = places(noise, forced)
    assert np.array_equal(points, places(noise))
    # Two clouds would leave the middle of the long axis empty.
    assert np.mean(np.abs(points[:, 0]) < 0.2 * points[:, 0].std()) > 0.08


def test_a_broker_lies_between_and_fragments_at_the_rim():
    G = nx.caveman_graph(2, 10)
    G.add_edges_from([("broker", node) for node in (0, 1, 2, 10, 11, 12)] + [("x", "y")])
    G.add_node("alone")
    pos = nn.layout(G)
    one, other = (np.mean([pos[node + first] for node in range(10)], axis=0) for first in (0, 10))
    assert np.linalg.norm(pos["broker"] - (one + other) / 2) < np.linalg.norm(one - other) / 5
    radii = {node: np.linalg.norm(place) for node, place in pos.items()}
    assert set(sorted(radii, key=radii.get)[-3:]) == {"x", "y", "alone"}


@pytest.mark.parametrize("side", [12, 30])
def test_neighbours_inside_a_group_lie_near(side):
    G = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    points = places(G, nn.communities(G, k=1))
    lengths = [np.linalg.norm(points[a] - points[b]) for a, b in G.edges]
    assert np.mean(lengths) < 3 / side * pdist(points).mean()


def test_sectors_of_a_dense_matrix_of_positive_correlations_lie_apart():
    rng, sector = np.random.default_rng(0), np.arange(90) % 3
    series = rng.normal(size=(90, 500)) + 2 * rng.normal(size=500)
    matrix = np.corrcoef(series + 0.7 * rng.normal(size=(3, 500))[sector])
    assert separation(places(matrix, nn.communities(matrix, k=1)), sector) > 2.5


@pytest.mark.parametrize(
    "G",
    [
        nx.empty_graph(9),
        nx.star_graph(60),
        nx.complete_graph(50),
        nx.caveman_graph(30, 2),
        nx.gnm_random_graph(400, 300, seed=0),
    ],
    ids=str,
)
def test_no_nodes_touch(G):
    scene = as_scene(G, nn.communities(G, resamples=0))
    points = scene.positions()
    assert KDTree(points).query(points, 2)[0][:, 1].min() >= 2 * node_radii(scene.edges).max()


def test_it_is_seeded_and_shaped_as_networkx_has_it(F):
    pos = nn.layout(F)
    assert (list(pos), pos[0].shape, np.abs(places(F)).max()) == (list(F), (2,), 1)
    assert np.array_equal(places(F), places(F))
    assert not np.allclose(places(F), places(F, seed=1))
    assert nn.layout(nx.Graph()) == {}
    assert nn.layout(nx.empty_graph(1))[0].tolist() == [0, 0]


def test_the_weights_are_the_results_own(F):
    G = nx.Graph((a, b, {"w": w}) for a, b, w in F.edges(data="weight"))
    assert np.array_equal(places(G, nn.communities(G, "w")), places(G, weight="w"))
    assert separation(places(G, weight="w"), np.arange(8) // 4) > 2
