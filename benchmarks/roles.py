"""Roles beside `communities` and graph-tool: python benchmarks/roles.py [large] [graph-tool]."""

import argparse
import time
from functools import partial

import numpy as np
from graphs import planted
from scipy import sparse
from sklearn.metrics import adjusted_rand_score
from speed import timed

import nx_nishimori as nn

DEGREE = 10


def drawn(rng, n, k, directed, degree=DEGREE):
    """Links are random. Each role is kind to one other, and hostile to the rest and to itself."""
    truth, (u, v) = rng.integers(k, size=n), rng.integers(n, size=(2, n * degree // 2))
    step = (truth[v] - truth[u]) % k
    kind = step == 1 if directed else (truth[u] ^ 1) == truth[v]
    w = rng.normal(np.where(kind, 1, -1) * (0.4 + k / 4))
    matrix = sparse.csr_array((w, (np.int32(u), np.int32(v))), shape=(n, n))
    return (matrix if directed else matrix + matrix.T), truth


def large():
    print("| Roles | k found | Index | Time over `communities` | Seconds |\n|---|---|---|---|---|")
    rng = np.random.default_rng(0)
    nn.roles(drawn(rng, 5000, 3, True)[0])  # so that no compiling is timed
    nn.communities(planted(rng, 5000, DEGREE, 8, sizes=[1] * 4).matrix)
    for k, directed in ((2, False), (3, True), (4, False), (8, False), (8, True)):
        n, degree = (200_000, DEGREE) if k < 8 else (100_000, 2 * DEGREE)
        (matrix, truth), found = drawn(rng, n, k, directed, degree), []
        factions = planted(rng, n, degree, 2 * k, sizes=[1] * k).matrix
        ours, theirs = timed(
            lambda matrix=matrix, found=found: found.append(nn.roles(matrix)),
            partial(nn.communities, factions),
            repeats=1,
        )
        index = adjusted_rand_score(truth, found[0].membership)
        name = f"{k}, {'directed' if directed else 'undirected'}"
        figures = f"{found[0].k} | {index:.2f} | {ours / theirs:.1f}× | {ours:.1f} / {theirs:.1f}"
        print(f"| {name} | {figures} |", flush=True)


def graph_tool():
    """Its degree-corrected block model, with normal weights and the number of groups open."""
    try:
        import graph_tool.all as gt
    except ImportError:
        print("graph-tool is not installed")
        return
    print("| Roles | Index | graph-tool's | Time over its | Seconds |\n|---|---|---|---|---|")
    rng, n = np.random.default_rng(0), 2000
    gt.seed_rng(1)
    nn.roles(drawn(rng, 5000, 3, True)[0])
    for k, directed in ((2, False), (3, True), (4, False), (8, True)):
        matrix, truth = drawn(rng, n, k, directed, DEGREE if k < 8 else 2 * DEGREE)
        ties = (matrix if directed else sparse.triu(matrix)).tocoo()
        g = gt.Graph(n, directed=directed)
        g.add_edge_list(np.c_[ties.row, ties.col])
        weights = {"recs": [g.new_ep("double", vals=ties.data)], "rec_types": ["real-normal"]}
        start, found = time.perf_counter(), nn.roles(matrix)
        ours = time.perf_counter() - start
        blocks = gt.minimize_blockmodel_dl(g, state_args=weights).get_blocks().a
        theirs = time.perf_counter() - start - ours
        indices = (f"{adjusted_rand_score(truth, x):.2f}" for x in (found.membership, blocks))
        name = f"{k}, {'directed' if directed else 'undirected'}"
        figures = f"{' | '.join(indices)} | {ours / theirs:.3f}× | {ours:.2f} / {theirs:.1f}"
        print(f"| {name} | {figures} |", flush=True)


SECTIONS = {"large": large, "graph-tool": graph_tool}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help="all by default")
    for section in parser.parse_args().sections or SECTIONS:
        SECTIONS[section]()
