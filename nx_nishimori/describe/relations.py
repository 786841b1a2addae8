"""The ties between each two groups."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ..core.arcs import Ties
from ..core.edges import Array

DENSE_GROUPS = 1000  # beyond so many, the tables are sparse
CLEAR = 1.64  # standard errors by which one sign must lead: the 5% level


class Relations(NamedTuple):
    """k × k arrays. The diagonal counts each tie inside a group once.

    They are symmetric; but among the roles of a directed graph, rows send and columns receive.
    """

    positive: Any
    negative: Any
    weight: Any  # the mean; 0 where there is no tie


class Pairs(NamedTuple):
    """One entry for each two groups that have a tie: from a to b if `directed`, and else a ≤ b."""

    a: Array
    b: Array
    positive: Array
    negative: Array
    weight: Array
    directed: bool

    @classmethod
    def of(cls, ties: Ties, labels: Array, k: int) -> "Pairs":
        ends = np.array([labels[ties.arcs.source], labels[ties.arcs.target]], np.int64)
        (a, b), kept = ends if ties.directed else np.sort(ends, axis=0), (ends < k).all(axis=0)
        w, keys = ties.arcs.w[kept], (a * k + b)[kept]
        keys, pair, counts = np.unique(keys, return_inverse=True, return_counts=True)
        positive = np.bincount(pair[w > 0], minlength=len(keys))
        means = np.bincount(pair, w / counts[pair], len(keys))
        return cls(*np.divmod(keys, max(k, 1)), positive, counts - positive, means, ties.directed)

    def tables(self, k: int) -> Relations:
        def table(values: Array) -> Any:
            upper = sparse.csr_array((values, (self.a, self.b)), shape=(k, k))
            whole = upper if self.directed else sparse.csr_array(upper + sparse.triu(upper, 1).T)
            return whole if k > DENSE_GROUPS else whole.toarray()

        return Relations(table(self.positive), table(self.negative), table(self.weight))

    def leaning(self, sign: int) -> Array:
        """The entries for different groups whose ties clearly have this sign, clearest first."""
        counts = self.positive + self.negative
        lead = sign * (self.positive - self.negative)
        clear = lead >= CLEAR * np.sqrt(counts)
        if sign > 0:  # where nearly all ties are positive, only more than the usual is an alliance
            clear &= self.positive / counts >= self.positive.sum() / max(counts.sum(), 1)
        found = np.flatnonzero(clear & (sign * self.weight > 0) & (self.a != self.b))
        return found[np.argsort(-(lead / np.sqrt(counts))[found], kind="stable")]

    def hostile_inside(self) -> bool:
        """Whether the ties inside the groups are negative more often than coins would make them."""
        own = self.a == self.b
        positive, negative = self.positive[own].sum(), self.negative[own].sum()
        return bool(negative - positive > 3 * np.sqrt(positive + negative))

    def closest(self, sizes: Array) -> Array:
        """The entries for different groups, from the most weight for each pair of their nodes."""
        shares = (self.positive + self.negative) / (sizes[self.a] * sizes[self.b])
        found = np.flatnonzero((self.a != self.b) & (self.weight > 0))
        return found[np.argsort(-(shares * self.weight)[found], kind="stable")]
