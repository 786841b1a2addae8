"""The ties between each two groups."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ..core.edges import Array, Edges

DENSE_GROUPS = 1000  # beyond so many, the tables are sparse
CLEAR = 1.64  # standard errors by which one sign must lead: the 5% level


class Relations(NamedTuple):
    """Symmetric k × k arrays. The diagonal counts each tie inside a group once."""

    positive: Any
    negative: Any
    weight: Any  # the mean; 0 where there is no tie


class Pairs(NamedTuple):
    """One entry for each two groups, a ≤ b, that have a tie."""

    a: Array
    b: Array
    positive: Array
    negative: Array
    weight: Array

    @classmethod
    def of(cls, edges: Edges, labels: Array, k: int) -> "Pairs":
        a, b = np.sort([labels[edges.u], labels[edges.v]], axis=0).astype(np.int64)
        w, keys = edges.w[b < k], (a * k + b)[b < k]
        keys, pair, counts = np.unique(keys, return_inverse=True, return_counts=True)
        positive = np.bincount(pair[w > 0], minlength=len(keys))
        means = np.bincount(pair, w / counts[pair], len(keys))
        return cls(keys // max(k, 1), keys % max(k, 1), positive, counts - positive, means)

    def tables(self, k: int) -> Relations:
        def table(values: Array) -> Any:
            upper = sparse.csr_array((values, (self.a, self.b)), shape=(k, k))
            whole = sparse.csr_array(upper + sparse.triu(upper, 1).T)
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
