"""The planted model, and the score against its truth."""

import numpy as np
import pytest

import nx_nishimori as nn


@pytest.mark.parametrize("weights", ["gaussian", "signs"])
def test_planted_weights_lie_on_the_nishimori_line(weights):
    G = nn.planted_graph(10_000, 10, weights=weights, ratio=2, k=3, sizes=[1, 1, 2])
    truth = dict(G.nodes(data="truth"))
    assert np.bincount(list(truth.values())).tolist() == [2500, 2500, 5000]
    J = np.array([w if truth[a] == truth[b] else -w for a, b, w in G.edges(data="weight")])
    omega = np.tanh(G.graph["beta"] * J)
    assert omega.mean() == pytest.approx(np.square(omega).mean(), rel=0.02)
    assert 10 * np.mean(np.tanh(G.graph["beta"] / 2 * J) ** 2) == pytest.approx(1, rel=0.03)


def test_planted_degrees():
    largest = [max(d for _, d in nn.planted_graph(5000, 8, hubs=h).degree) for h in (False, True)]
    assert largest[0] < 30 < 60 < largest[1]
    assert nn.planted_graph(30, 29).number_of_edges() == 435


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"degree": 100}, "at most 99"),
        ({"degree": 0.2}, "raise the degree"),
        ({"sizes": [1, 2, 3]}, "pass k=3"),
        ({"sizes": [1, 1e6]}, "empty"),
        ({"weights": "uniform"}, "'gaussian' or 'signs'"),
        ({"ratio": -1}, "negative"),
    ],
)
def test_planted_graph_refuses_the_impossible(options, message):
    with pytest.raises(ValueError, match=message):
        nn.planted_graph(**{"n": 100, "degree": 5} | options)


def test_overlap():
    assert nn.overlap([0, 0, 0, 0, 1, 1, 1, 1], [1, 1, 1, 0, 0, 0, 0, 0]) == 0.75
    assert nn.overlap("aabbcc", [2, 2, 0, 0, 1, 0]) == 0.75
    assert nn.overlap([0, 0, 1, 1], [0, 0, 0, 0]) == 0
    assert nn.overlap({"x": 0, "y": 0, "z": 1}, [{"z"}, {"y", "x"}]) == 1
    assert nn.overlap([0, 0, 1], {2: "b", 0: "a", 1: "a"}) == 1
    with pytest.raises(ValueError, match="same nodes"):
        nn.overlap([0, 1], [0, 1, 1])
