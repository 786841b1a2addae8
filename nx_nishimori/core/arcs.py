"""A directed graph as arrays, and the undirected graphs by which the mathematics reads it."""

from typing import NamedTuple

import numpy as np

from .edges import Array, Edges, sorting_order

ABSENT = -1


class Arcs(NamedTuple):
    """Each ordered pair of the nodes 0..n-1 at most once, and no loop. The ends are int32."""

    n: int
    source: Array
    target: Array
    w: Array

    @classmethod
    def of(cls, edges: Edges) -> "Arcs":
        """Each edge as one arc, from its lower end."""
        return cls(edges.n, edges.u, edges.v, edges.w)

    def renumbered(self, place: Array, n: int) -> "Arcs":
        """Node i becomes place[i], and the arcs are sorted by their ends."""
        source, target = place.take(self.source), place.take(self.target)
        order = sorting_order(source.astype(np.int64) * n + target)
        return Arcs(n, source[order], target[order], self.w[order])

    def find(self, source: Array, target: Array) -> Array:
        """The position of each of these arcs, or ABSENT. The arcs must be sorted."""
        keys = self.source.astype(np.int64) * self.n + self.target
        wanted = source.astype(np.int64) * self.n + target
        found = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        return np.where(keys[found] == wanted, found, ABSENT)

    def double_cover(self) -> Edges:
        """Node i sends, and its copy n + i receives. The arcs must be sorted."""
        return Edges(2 * self.n, self.source, self.target + np.int32(self.n), self.w)

    def pairs(self) -> tuple[Edges, Array, Array]:
        """The pairs that have an arc, and each one's arcs from u and from v, or ABSENT."""
        rising = self.source < self.target
        low, high = np.sort([self.source, self.target], axis=0)
        order = sorting_order(keys := low.astype(np.int64) * self.n + high)
        fresh = np.diff(keys[order], prepend=-1) > 0
        arcs = np.full((2, np.count_nonzero(fresh)), ABSENT)
        arcs[(~rising[order]).astype(int), np.cumsum(fresh) - 1] = order
        first = order[fresh]
        return Edges(self.n, low[first], high[first], np.ones(len(first))), arcs[0], arcs[1]


class Ties(NamedTuple):
    """A graph with all that roles read of it. Unless `directed`, each tie is one arc."""

    arcs: Arcs
    directed: bool
    modes: Array  # of the nodes; all 0 unless there are two

    @classmethod
    def of(cls, edges: Edges, arcs: Arcs | None, modes: Array | None = None) -> "Ties":
        """Direction says nothing if every arc is returned alike, or if all leave one mode."""
        modes = np.zeros(edges.n, np.intp) if modes is None else modes
        if arcs is None or not len(arcs.w) or (modes.any() and not np.ptp(modes[arcs.source])):
            return cls(Arcs.of(edges), False, modes)
        _, forth, back = arcs.pairs()
        if 2 * len(forth) == len(arcs.w) and np.array_equal(arcs.w[forth], arcs.w[back]):
            return cls(Arcs.of(edges), False, modes)
        return cls(arcs, True, modes)
