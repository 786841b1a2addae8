"""Time and memory, as ratios within one run: python benchmarks/speed.py [SECTION ...]."""

import argparse
import statistics
import time
import tracemalloc

import networkx as nx
import numpy as np
import peers
from graphs import from_edges, planted, public_networks

import nx_nishimori as nn
from nx_nishimori.adapters import as_network

RATIO = 1.6


def timed(*tasks, repeats=3):
    """The median seconds of each task. They take turns, so that a slow spell hits them alike."""
    laps = [[] for _ in tasks]
    for _ in range(repeats):
        for task, times in zip(tasks, laps, strict=True):
            start = time.perf_counter()
            task()
            times.append(time.perf_counter() - start)
    return [statistics.median(times) for times in laps]


def peak_bytes(task):
    tracemalloc.start()
    task()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def row(work, figure, aim, met, detail):
    print(f"| {work} | {figure} | {aim}{'' if met else ' (missed)'} | {detail} |", flush=True)


def slower(work, ours, theirs, limit, note=""):
    ratio = ours / theirs
    row(
        work, f"{ratio:.2f}×", f"≤ {limit}×", ratio <= limit, f"{ours:.2f} s / {theirs:.2f} s{note}"
    )


def faster(work, ours, theirs, least, note=""):
    ratio = theirs / ours
    detail = f"{theirs:.2f} s / {ours:.2f} s{note}"
    row(work, f"{ratio:.1f}× as fast", f"≥ {least}×", ratio >= least, detail)


def standard(n=200_000):
    return planted(np.random.default_rng(0), n, 10, RATIO)


def paper(_):
    matrix, truth, _ = standard()
    tasks = (
        lambda: nn.communities(matrix, method="nishimori"),
        lambda: peers.algorithm_2_with_eigsh(matrix),
        lambda: peers.algorithm_2_with_eigsh(matrix, eigsh_tol=1e-4),
    )
    our_overlap, *overlaps = (nn.overlap(truth, task()) for task in tasks)
    ours, *times = timed(*tasks, repeats=5)
    for rival, theirs, overlap in zip(
        ("`eigsh`", "`eigsh(tol=1e-4)`"), times, overlaps, strict=True
    ):
        note = f"; overlap {overlap:.3f} / {our_overlap:.3f}"
        faster(f'`method="nishimori"` against plain {rival}', ours, theirs, 10, note)


def leiden(_):
    graph = standard().to_igraph()
    free, given, theirs = timed(
        lambda: nn.communities(graph),
        lambda: nn.communities(graph, k=2),
        lambda: peers.leiden_cpm(graph),
    )
    slower("default, k unknown, over igraph's Leiden", free, theirs, 1)
    slower("default, k = 2, over igraph's Leiden", given, theirs, 0.5)
    for ratio in (RATIO, 8):  # at the first, no method can detect five groups
        sample = planted(np.random.default_rng(0), 200_000, 10, ratio, sizes=[1] * 5)
        five, found = sample.to_igraph(), nn.communities(sample.matrix)
        note = f"; k = {len(found)}, overlap {nn.overlap(sample.truth, found):.2f}"
        times = timed(lambda g=five: nn.communities(g), lambda g=five: peers.leiden_cpm(g))
        slower(f"default, five groups at β_N/β_SG = {ratio}, over igraph's Leiden", *times, 3, note)


def networks(folder):
    for name, sample in public_networks(folder).items() if folder else ():
        if sample.matrix.nnz > 2 * 10_000:
            g = sample.to_igraph()
            times = timed(lambda g=g: nn.communities(g), lambda g=g: peers.leiden_modularity(g))
            slower(f"default on {name}, over leidenalg", *times, 3)


def reading(_):
    G = nn.planted_graph(200_000, 10, ratio=RATIO)
    times = timed(lambda: as_network(G), lambda: nx.to_scipy_sparse_array(G))
    faster("reading a NetworkX graph against `to_scipy_sparse_array`", *times, 3)


def small(_):
    graphs = [nn.planted_graph(50, 10, ratio=RATIO, seed=seed) for seed in range(20)]
    times = timed(*(lambda G=G: nn.communities(G) for G in graphs))
    typical, worst = 1e3 * statistics.median(times), 1e3 * max(times)
    detail = f"median of 20 graphs; the slowest {worst:.0f} ms"
    row("default, 50 nodes", f"{typical:.0f} ms", "< 50 ms", typical < 50, detail)


def scaling(_):
    costs = []
    for n in (200_000, 2_000_000):
        matrix, x = standard(n).matrix, np.ones(n)
        (product,) = timed(lambda matrix=matrix, x=x: matrix @ x, repeats=21)
        (run,) = timed(lambda matrix=matrix: nn.communities(matrix), repeats=1)
        size = peak_bytes(lambda matrix=matrix: nn.communities(matrix)) / (matrix.nnz / 2)
        costs.append((run, run / product, size))
    (quick, few, lean), (slow, many, large) = costs
    row("peak memory beyond the input", f"{lean:.0f} B an edge", "≤ 300", lean <= 300, "")
    detail = f"{many:.0f} / {few:.0f} products; {slow:.0f} s / {quick:.1f} s"
    work = "ten million edges over one million"
    row(f"{work}: time", f"{many / few:.2f}×", "≤ 1.3×", many <= 1.3 * few, detail)
    detail = f"{large:.0f} / {lean:.0f} B an edge"
    row(f"{work}: memory", f"{large / lean:.2f}×", "≤ 1.3×", large <= 1.3 * lean, detail)


def hard_shapes(size):
    """Each shape with about `size` times the edges of its full form."""
    rng = np.random.default_rng(0)

    def signed(n, a, b, flips):
        side = rng.choice([-1.0, 1.0], n)
        w = side[a] * side[b] * np.where(rng.random(len(a)) < flips, -1, 1)
        return from_edges(n, a, b, w, side > 0)

    n = int(1e6 * size)
    yield "star, a million leaves", from_edges(n + 1, np.zeros(n), np.arange(n) + 1, np.ones(n))
    yield "signed path, a million nodes", signed(n, np.arange(n - 1), np.arange(1, n), 0)
    grid = np.arange(round(500 * size**0.5) ** 2).reshape(round(500 * size**0.5), -1)
    a, b = (
        np.r_[grid[:, :-1].ravel(), grid[:-1].ravel()],
        np.r_[grid[:, 1:].ravel(), grid[1:].ravel()],
    )
    yield "500 × 500 grid, 5% of signs flipped", signed(grid.size, a, b, 0.05)
    yield "500 × 500 grid, random signs", signed(grid.size, a, b, 0.5)
    n = int(2e5 * size)
    pairs = from_edges(n, np.arange(0, n, 2), np.arange(1, n, 2), np.ones(n // 2))
    yield "100,000 two-node components", pairs
    n = round(2000 * size**0.5)
    yield "complete, 2,000 nodes, 40% of signs flipped", signed(n, *np.triu_indices(n, 1), 0.4)


def shapes(_):
    for (name, full), (_, quarter) in zip(hard_shapes(1), hard_shapes(0.25), strict=True):
        found = nn.communities(full.matrix)
        big, little = timed(*(lambda s=s: nn.communities(s.matrix) for s in (full, quarter)))
        detail = f"{big:.1f} s; k = {len(found):,}, frustration {found.frustration:.1%}"
        if full.truth is not None:
            detail += f", overlap {nn.overlap(full.truth, found):.2f}"
        growth = big / little / 4
        row(
            f"{name}: time an edge, over a quarter's", f"{growth:.2f}×", "≤ 2×", growth <= 2, detail
        )


SECTIONS = {f.__name__: f for f in (paper, leiden, networks, reading, small, scaling, shapes)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; all by default")
    parser.add_argument("--networks", help="a folder of NAME.edges.csv.gz files")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(unknown)}")
    print("| Work | Measured | Aim | Detail |\n|---|---|---|---|")
    for section in options.sections or SECTIONS:
        SECTIONS[section](options.networks)
