"""The ladder and its steps."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import nx_nishimori as nn
from nx_nishimori.adapters import as_network
from nx_nishimori.detect.louvain import Pulls
from nx_nishimori.detect.moves import merged
from nx_nishimori.detect.problem import Problem
from nx_nishimori.detect.starts import build_ladder
from nx_nishimori.labels import compact
from nx_nishimori.sbm.fit import hard_fit

RNG = np.random.default_rng


def model_of(G):
    edges = as_network(G).edges
    return Problem(edges, np.full(edges.n, -1)).models(links=True)[0]


def test_there_is_a_rung_for_every_k_and_the_planted_one_is_best():
    ladder = build_ladder(model_of(nx.planted_partition_graph(6, 12, 0.7, 0.03, seed=0)), RNG(0))
    rungs = [ladder.at(k, RNG(0)) for k in range(2, 73)]
    assert [fit.k for fit in rungs] == list(range(2, 73))
    assert max(rungs, key=lambda fit: fit.support) is ladder.best is rungs[4]


@pytest.mark.parametrize("seed", range(3))
def test_the_merge_that_is_chosen_is_the_one_that_leaves_most_support(seed):
    G = nx.random_partition_graph([10, 14, 18, 22, 26], 0.5, 0.05, seed=seed)
    fit = build_ladder(model_of(G), RNG(0)).at(5, RNG(0))
    supports = [
        hard_fit(fit.model, compact(np.where(fit.labels == a, b, fit.labels))).support
        for a, b in combinations(range(5), 2)
    ]
    assert hard_fit(fit.model, merged(fit, 1)).support == pytest.approx(max(supports), abs=0.5)


def test_the_graph_of_the_groups_holds_the_sums_between_them():
    model, labels = model_of(nx.les_miserables_graph()), np.arange(77) % 5
    starts, neighbours, _, sums = Pulls.of(model, model.ranks).between(labels)
    found, members = np.zeros((5, 5)), np.eye(5)[labels]
    found[np.repeat(range(5), np.diff(starts)), neighbours] = sums
    expected = members.T @ model.edges.symmetric(model.ranks[model.edges.w]) @ members
    assert np.allclose(found, expected - np.diag(expected.diagonal()))


def test_cliques_stay_firm_under_refits():
    found = nn.communities(nx.ring_of_cliques(5, 7), resamples=12)
    assert (found.k, min(found.confidence.values()) > 0.9) == (5, True)
