"""Propagation with a table of laws, against the exact sum."""

from itertools import product

import networkx as nx
import numpy as np
import pytest

from nx_nishimori.core.arcs import Arcs
from nx_nishimori.sbm.dyads import Dyads
from nx_nishimori.sbm.table import Laws, TablePropagation, table_fit

N = 7


@pytest.mark.parametrize("k", [2, 3])
def test_beliefs_counts_and_free_energy_are_exact_on_a_tree_of_arcs(k):
    rng = np.random.default_rng(k)
    tree = list(nx.random_labeled_tree(N, seed=k).edges)
    listed = tree[:4] + [(b, a) for a, b in tree[2:]]  # two pairs are mutual
    source, target = np.array(listed, np.int32).T
    arcs = Arcs(N, source, target, rng.choice([-1.0, 1.0], len(listed)))
    model = Dyads(arcs.renumbered(np.arange(N, dtype=np.int32), N), np.zeros(N, int), True).model

    halves = rng.lognormal(size=(len(model.kinds), k, k))
    tables = halves * halves[model.mirror].swapaxes(1, 2)
    assert not np.allclose(tables, tables.swapaxes(1, 2))
    propagation = TablePropagation(table_fit(model, np.arange(N) % k))
    propagation.laws = Laws(tables, np.zeros_like(propagation.laws.rates), 0.0)
    for _ in range(2 * N):
        _, _, counts = propagation.sweep(hold=False)
    _, log_sum, _ = propagation.sweep(hold=True)

    edges, states = model.edges, np.array(list(product(range(k), repeat=N)))
    shares = (propagation.sizes + 1e-3) / (propagation.sizes + 1e-3).sum()
    a, b = states[:, edges.u], states[:, edges.v]
    weights = tables[edges.w, a, b].prod(axis=1) * shares[states].prod(axis=1)
    chances, exact = weights / weights.sum(), np.zeros_like(counts)
    np.add.at(exact, (edges.w, a, b), chances[:, None])
    np.add.at(exact, (model.mirror[edges.w], b, a), chances[:, None])
    marginals = [chances @ (states == group) for group in range(k)]
    assert np.allclose(propagation.chances.T, marginals, atol=1e-4)
    assert np.allclose(counts, exact, atol=1e-4)
    assert log_sum == pytest.approx(np.log(weights.sum()), abs=1e-4)
