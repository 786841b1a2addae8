"""How well and how quickly graphs are laid out: python benchmarks/layouts.py NETWORKS_FOLDER."""

import random
import sys
from functools import partial

import numpy as np
from graphs import many_groups, public_networks
from speed import HEADER, bare, ratio, row, standard, timed

import nx_nishimori as nn


def shorter_than_rewired(places, u, v, groups, rng, draws=20):
    """How often a tie inside a group is shorter than one from its end to a random other member."""
    inside = groups[u] == groups[v]
    u, v = np.tile(u[inside], draws), np.tile(v[inside], draws)
    members, sizes = np.argsort(groups), np.bincount(groups)
    other = members[(np.cumsum(sizes) - sizes)[groups[u]] + rng.integers(sizes[groups[u]])]
    real, rewired = (np.linalg.norm(places[u] - places[end], axis=1) for end in (v, other))
    return np.mean((real < rewired)[(other != u) & (other != v)])


def quality(folder):
    sample = public_networks(folder)["cora"]
    found, upper = nn.communities(sample.matrix), sample.upper
    random.seed(0)  # igraph draws from Python's generator
    layouts = nn.layout(sample.matrix, found).values(), sample.to_igraph().layout("fr").coords
    ends = upper.row, upper.col, np.array(found.membership), np.random.default_rng(0)
    ours, theirs = (shorter_than_rewired(np.array(list(places)), *ends) for places in layouts)
    detail = f"igraph's Fruchterman–Reingold {theirs:.0%}"
    row("cora: ties shorter than if rewired in their group", f"{ours:.0%}", detail)


def cost():
    samples = {"2": standard(), "782": many_groups(np.random.default_rng(0), 200_000)}
    for k, (matrix, *_) in samples.items():
        found = bare(matrix)
        times = timed(lambda m=matrix, found=found: nn.layout(m, found), lambda m=matrix: bare(m))
        ratio(f"layout of a million edges in {k} groups, over the analysis", *times)


def triangles(folder):
    matrix = public_networks(folder)["slashdot"].matrix
    count = sum(nn.balance(matrix, shuffles=1).triangles)
    (seconds,) = timed(lambda: nn.balance(matrix))
    row("`balance` on slashdot", f"{seconds:.1f} s", f"{count:,} triangles")


def frustration(folder):
    networks = public_networks(folder)
    for name in (
        "tribes",
        "sampson_t4",
        "congress",
        "cow_1961",
        "house108",
        "bitcoin_alpha",
        "wikielections",
        "slashdot",
    ):
        matrix = networks[name].matrix
        two, free = (nn.frustration_index(matrix, k=k) for k in (2, None))
        ours, groups = timed(partial(nn.frustration_index, matrix), partial(nn.communities, matrix))
        counts = (
            f"{index.lower_bound:,} to " * (not index.exact) + f"{index.count:,}"
            for index in (two, free)
        )
        row(
            f"`frustration_index` of {name}",
            "; ".join(counts),
            f"{ours:.1f} s, {ours / groups:.1f}× `communities`",
        )


if __name__ == "__main__":
    print(HEADER)
    quality(sys.argv[1])
    cost()
    triangles(sys.argv[1])
    frustration(sys.argv[1])
