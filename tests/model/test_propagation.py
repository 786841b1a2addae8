"""Propagation against exact sums."""

from itertools import product

import networkx as nx
import numpy as np
import pytest

from nx_nishimori.adapters import as_network
from nx_nishimori.model.messages import softmax, start_messages


@pytest.mark.parametrize("k", [2, 3])
def test_propagation_is_exact_on_a_tree(k):
    rng = np.random.default_rng(k)
    edges = as_network(nx.random_labeled_tree(7, seed=k)).edges
    J, prior = rng.normal(0, 2, 6), rng.normal(size=(k, 7)).astype(np.float32)
    messages, log_beliefs = start_messages(edges, np.arange(6), k), prior
    for _ in range(8):
        log_beliefs = prior + messages.sweep(log_beliefs, J)

    states = np.array(list(product(range(k), repeat=7)))
    energy = (states[:, edges.u] == states[:, edges.v]) @ J + prior[states, np.arange(7)].sum(
        axis=1
    )
    chances = np.exp(energy) / np.exp(energy).sum()
    exact = [chances @ (states == state) for state in range(k)]
    assert np.allclose(softmax(log_beliefs), exact, atol=1e-4)
