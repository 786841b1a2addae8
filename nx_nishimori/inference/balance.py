"""Signed graphs in which no cycle is frustrated: their split needs no statistics."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ..edges import Array, Edges

LOOK_FIRST = 20_000  # above this many edges, a corner of the graph is searched before the whole


def components(edges: Edges) -> Array:
    """The number of each node's connected component."""
    return np.asarray(connected_components(edges.upper(np.ones(edges.m)), directed=False)[1])


def sides(edges: Edges) -> tuple[Array, Array]:
    """Each node's side, and whether its component has a split that satisfies every edge.

    Each node gets a copy for either side. Positive edges join like copies and negative edges
    unlike ones, so a frustrated cycle is a path from a node to its own other copy.
    """
    n, crossing = edges.n, np.where(edges.w < 0, edges.n, 0).astype(np.int32)
    rows, columns = np.r_[edges.u, edges.u + n], np.r_[edges.v + crossing, edges.v + n - crossing]
    cover = sparse.csr_array((np.ones(2 * edges.m), (rows, columns)), shape=(2 * n, 2 * n))
    first, second = connected_components(cover, directed=False)[1].reshape(2, n)
    return first > second, first != second


def perfect_split(edges: Edges) -> Array | None:
    """The sides that satisfy every edge, if there are such."""
    if edges.w.min(initial=0) >= 0:
        return np.zeros(edges.n, bool)
    if edges.m > LOOK_FIRST:
        # Nodes enough to keep a mean degree of 2 among themselves, and so many cycles.
        corner = np.arange(edges.n) < edges.n * min(edges.n / edges.m, 0.5)
        if not sides(edges.subgraph(corner))[1].all():
            return None
    side, balanced = sides(edges)
    return side if balanced.all() else None
