"""What must not change the answer, and what must hold on any graph."""

import math
import os
import random
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_nishimori as nn
from common import METHODS

seeds = st.integers(0, 10_000)
main_methods = st.sampled_from(["auto", "nishimori"])


def groups(found):
    return set(map(frozenset, found))


def shuffled(G, seed):
    nodes, edges = list(G), [(b, a, data) for a, b, data in G.edges(data=True)]
    random.Random(seed).shuffle(nodes)
    random.Random(seed).shuffle(edges)
    H = nx.empty_graph(nodes)
    H.add_edges_from(edges)
    return H


@st.composite
def any_graph(draw):
    n = draw(st.integers(1, 24))
    node = st.integers(0, n - 1)
    weight = draw(
        st.sampled_from(
            [
                st.just(1),
                st.sampled_from([-1, 1]),
                st.integers(-3, 10),
                st.floats(-5, 5),
                st.floats(-1e300, 1e300),
            ]
        )
    )
    G = nx.empty_graph(n, draw(st.sampled_from([nx.Graph, nx.MultiDiGraph])))
    size = draw(st.integers(0, 4 * n))
    G.add_weighted_edges_from(draw(st.lists(st.tuples(node, node, weight), min_size=size)))
    return G


@st.composite
def symmetric_graph(draw):
    """Regular, bipartite and grid graphs, whose spectra repeat and whose nodes are twins."""
    a, b, seed = draw(st.integers(2, 8)), draw(st.integers(3, 8)), draw(seeds)
    G = draw(
        st.sampled_from(
            [
                nx.complete_bipartite_graph(a, b),
                nx.grid_2d_graph(a, b),
                nx.grid_2d_graph(a, b, periodic=True),
                nx.random_regular_graph(a, 2 * a + 2 * b, seed),
                nx.complete_graph(a + b),
                nx.complete_multipartite_graph(a, b, a),
                nx.hypercube_graph(min(a, 5)),
            ]
        )
    )
    rng = np.random.default_rng(seed)
    values = draw(st.sampled_from([[1], [-1], [1, -1], [1, 2, 3], rng.uniform(-0.3, 0.6, 99)]))
    nx.set_edge_attributes(G, {edge: rng.choice(values) for edge in G.edges}, "weight")
    return G


@st.composite
def correlation_graph(draw):
    n, samples, rng = (
        draw(st.integers(4, 30)),
        draw(st.integers(3, 60)),
        np.random.default_rng(draw(seeds)),
    )
    factors = draw(st.sampled_from([0, 1, 100])) * rng.normal(
        size=(draw(st.integers(1, 4)), samples)
    )
    series = factors[rng.integers(len(factors), size=n)] + rng.normal(size=(n, samples))
    return nx.from_numpy_array(draw(st.sampled_from([np.cov, np.corrcoef]))(series))


@settings(max_examples=int(os.environ.get("NISHIMORI_EXAMPLES", 400)))
@given(
    any_graph() | symmetric_graph() | correlation_graph(),
    st.sampled_from(["auto"] * 9 + METHODS),
    st.data(),
)
def test_always_a_partition_and_never_a_nan(G, method, data):
    options = {"k": data.draw(st.sampled_from([None, 2])) if len(G) > 1 else None}
    if method == "auto":
        known = data.draw(st.dictionaries(st.sampled_from(list(G)), st.integers(0, 2), max_size=4))
        least = len(set(known.values()))
        k = data.draw(st.none() | st.integers(max(least, 1), len(G) - len(known) + least))
        evidence = data.draw(st.sampled_from(["auto", "weights", "both"]))
        options = {
            "k": k,
            "known": known,
            "evidence": evidence,
            "resamples": data.draw(st.integers(0, 1)),
        }
    with warnings.catch_warnings(action="ignore", category=nn.NishimoriWarning):
        levels = nn.hierarchy(G, **options) if method == "auto" else []
        found = nn.communities(G, method=method, **options)

    assert len(found) == (options["k"] or len(found))
    assert found in levels or method != "auto"
    for coarse, fine in pairwise(levels):
        assert coarse.k < fine.k
        assert all(any(group <= parent for parent in coarse) for group in fine)
    for level in levels or [found]:
        check_result(G, level, options.get("known", {}))


def check_result(G, found, known):
    assert nx.community.is_partition(G, found)
    assert all(found)
    sizes = [len(group) for group in found[: found.k]]
    assert sizes == sorted(sizes, reverse=True)
    assert found[found.k :] in ([], [found.undetermined])
    assert math.isfinite(found.support or 0)
    assert np.isfinite(list(found.standing.values())).all()
    assert found.beta >= 0
    assert found.beta_sg > 0
    assert 0 <= found.frustration <= 1
    assert np.isfinite(found.embedding).all()
    assert len(found.embedding) == len(G)
    assert "nan" not in str(found)
    if found.probabilities is not None:
        assert found.probabilities.shape == (len(G), len(found))
        assert found.probabilities.min() >= 0
        assert np.allclose(found.probabilities.sum(axis=1), 1)
    for a, label_a in known.items():
        for b, label_b in known.items():
            assert (found.labels[a] == found.labels[b]) == (label_a == label_b)


@settings(max_examples=15)
@given(seeds, main_methods, st.sampled_from([1e-12, 1e12, 0.3, 1e-200, 1e200]))
def test_the_unit_of_weight_only_scales_beta(seed, method, factor):
    matrix = nx.to_scipy_sparse_array(nn.planted_graph(400, 10, ratio=2.5, seed=seed))
    plain, scaled = (nn.communities(matrix * f, method=method) for f in (1, factor))
    assert scaled == plain
    assert scaled.beta * factor == pytest.approx(plain.beta, rel=1e-3)
    assert scaled.beta_sg * factor == pytest.approx(plain.beta_sg, rel=1e-3)


@settings(max_examples=20)
@given(seeds, main_methods)
def test_node_and_edge_order_do_not_matter(seed, method):
    G = nn.planted_graph(400, 12, k=3 if method == "auto" else 2, ratio=3, seed=seed)
    one, other = (nn.communities(H, method=method) for H in (G, shuffled(G, seed)))
    assert groups(one) == groups(other)
    assert one.beta == pytest.approx(other.beta, rel=1e-2)


@pytest.mark.parametrize("G", [nx.les_miserables_graph(), nx.karate_club_graph()])
def test_order_does_not_matter_on_social_graphs(G):
    assert all(
        groups(nn.communities(shuffled(G, s))) == groups(nn.communities(G)) for s in range(3)
    )


@pytest.mark.parametrize("method", ["auto", "nishimori"])
def test_one_huge_weight_changes_nothing(method):
    G = nn.planted_graph(1000, 16, ratio=4)
    before = nn.communities(G, method=method)
    a, b, _ = max(G.edges(data="weight"), key=lambda edge: edge[2])
    G[a][b]["weight"] *= 1e6
    after = nn.communities(G, method=method)
    assert after == before
    assert after.beta == pytest.approx(before.beta, rel=0.02)


def test_hash_seed_and_thread_count_do_not_matter():
    script = (
        "import networkx as nx, nx_nishimori as nn, zlib\n"
        "G = nx.relabel_nodes(nn.planted_graph(15_000, 28, k=3, ratio=3), str)\n"
        "print(zlib.crc32(nn.communities(G, resamples=2).probabilities.tobytes()))"
    )
    answers = {
        subprocess.check_output(
            [sys.executable, "-c", script],
            env=os.environ | {"PYTHONHASHSEED": number, "OMP_NUM_THREADS": number},
        )
        for number in "12"
    }
    assert len(answers) == 1


def test_calls_from_several_threads_do_not_disturb_each_other():
    graphs = [nn.planted_graph(n, 10, seed=n) for n in (300, 900, 21_000, 22_000)]
    alone = [nn.communities(G) for G in graphs]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(nn.communities, graphs))
    assert together == alone
    assert [found.beta for found in together] == [found.beta for found in alone]


def test_global_random_state_is_untouched():
    def states():
        return random.getstate(), np.random.get_state()[1].tolist()  # noqa: NPY002

    before = states()
    for seed in (0, None, np.random.default_rng(1)):
        assert math.isfinite(nn.communities(nn.planted_graph(300, 10, seed=seed), seed=seed).beta)
    assert states() == before
