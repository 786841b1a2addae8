"""Signed triangles, against counts by brute force."""

import math
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import nx_nishimori as nn
from nx_nishimori.describe import balance


def signed(G, seed=0):
    rng = np.random.default_rng(seed)
    nx.set_edge_attributes(G, {edge: rng.normal(0.4) for edge in G.edges}, "weight")
    return G


def by_brute_force(G, negative):
    counts = [0] * 4
    for nodes in combinations(G, 3):
        if all(G.has_edge(*pair) for pair in combinations(nodes, 2)):
            counts[sum(frozenset(pair) in negative for pair in combinations(nodes, 2))] += 1
    return counts


def negative_edges(G):
    return {frozenset((a, b)) for a, b, w in G.edges(data="weight") if w < 0}


@pytest.mark.parametrize("seed", range(5))
def test_the_counts(seed):
    G = signed(nx.powerlaw_cluster_graph(40, 4, 0.5, seed=seed), seed)
    found, counts = nn.balance(G), by_brute_force(G, negative_edges(G))
    assert list(found.triangles) == counts
    assert found.balanced == (counts[0] + counts[2]) / sum(counts)


@pytest.mark.parametrize("bytes_at_once", [2**20, 5000])
def test_the_null_is_that_of_every_way_to_place_the_signs(bytes_at_once, monkeypatch):
    monkeypatch.setattr(balance, "BYTES_AT_ONCE", bytes_at_once)
    G = nx.lollipop_graph(5, 2)
    nx.set_edge_attributes(
        G, {edge: -1 if 0 in edge[:1] and edge[1] < 4 else 1 for edge in G.edges}, "weight"
    )
    placings = combinations(map(frozenset, G.edges), 3)
    shares = np.array([sum(by_brute_force(G, negative)[::2]) / 10 for negative in placings])
    found = nn.balance(G, shuffles=4000)
    assert found.expected == pytest.approx(shares.mean())
    assert found.p_value == pytest.approx(np.mean(shares >= found.balanced), abs=0.02)
    assert found == nn.balance(G, shuffles=4000)


def test_a_hub_costs_no_more_than_its_edges():
    assert sum(nn.balance(signed(nx.wheel_graph(100_001)), shuffles=5).triangles) == 100_000


def test_the_report(F):
    text = str(nn.balance(F))
    assert text.startswith("100.0% of 56 triangles are balanced")
    assert "That is more than chance would give (p = 0.001)" in text
    assert "no more than chance" in str(nn.balance(signed(nx.complete_graph(3), 3)))


def test_correlations_get_no_p_value():
    found = nn.balance(np.corrcoef(np.random.default_rng(0).normal(size=(60, 150))))
    assert found.balanced > found.expected
    assert math.isnan(found.p_value)
    assert "no p-value" in str(found)


def test_without_triangles():
    found = nn.balance(signed(nx.cycle_graph(30)))
    assert (sum(found.triangles), math.isnan(found.balanced), found.p_value) == (0, True, 1)
    assert "no triangles" in str(found)


def test_bad_input(F):
    with pytest.raises(ValueError, match="needs a signed graph"):
        nn.balance(nx.karate_club_graph())
    with pytest.raises(ValueError, match="shuffles must be at least 1"):
        nn.balance(F, shuffles=0)
