"""A partition with the model that was learnt for it, and how well the two explain the graph."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import xlogy

from ..edges import Array
from .couplings import Couplings, Loads, group_cost, learn
from .ties import Ties

# Nats of support that groups need. Noise seldom reaches 0, so odds of 7 to 1 are rare.
CONVINCING = 2.0
PULL_STEPS = 4  # the pulls of a fixed partition are within a percent after these
DENSEST = 0.75  # the correction for dense links is first-order, so it stops growing here
# To multiply the number of groups by e, a fit must gain a share of its support: the toll. It is
# slight if edges look independent. If not, each edge counts for too much, and links most of all,
# since any cut through a patch of triangles looks like the border of a group.
TOLL, TOLL_ON_DEPENDENT_WEIGHTS, TOLL_ON_DEPENDENT_LINKS = 0.01, 0.03, 0.12
DEPENDENT = 3.0  # the dispersion at which the higher tolls apply in full


@dataclass(frozen=True, eq=False)
class Fit:
    ties: Ties
    labels: Array  # 0..k-1, each in use
    beliefs: Array | None  # k × n, if propagation ran
    couplings: Couplings
    support: float  # log P(graph | groups exist) − log P(graph | noise)
    prediction: float  # the log-likelihood over noise's of each weight, given its link and the rest

    @cached_property
    def k(self) -> int:
        return int(self.labels.max()) + 1

    @property
    def convincing(self) -> bool:
        return self.k > 1 and self.support > CONVINCING

    def merit(self, toll: float) -> float:
        return min(self.support, self.support * math.pow(self.k, -toll))

    @cached_property
    def doubt(self) -> float:
        """From 0, if edges look independent given the groups, to 1, if they clearly are not."""
        return min(max((_dispersion(self) - 1) / (DEPENDENT - 1), 0), 1)

    @cached_property
    def toll(self) -> float:
        tolls = (TOLL_ON_DEPENDENT_WEIGHTS, TOLL_ON_DEPENDENT_LINKS)
        dependent = np.average(tolls, weights=np.abs(self.couplings.information) + 1e-9)
        return float(TOLL + self.doubt * (dependent - TOLL))

    @property
    def restless(self) -> bool:
        """Among links this dependent, propagation soon stops gaining and only circles."""
        return self.couplings.pulls is not None and self.doubt == 1

    @property
    def group_price(self) -> float:
        """The merit that one more group costs."""
        return self.toll * max(self.support, 0) / self.k


def hard_fit(ties: Ties, labels: Array, links: bool) -> Fit:
    """The fit that takes `labels` as certain. Its support is a lower bound on the true one."""
    edges, sizes = ties.edges, np.bincount(labels)
    inside = ties.bin_totals(edges.inside(labels))
    loads, couplings = None, None
    if links:
        squares = np.bincount(labels, np.square(ties.degrees, dtype=float))
        loads = Loads(np.bincount(labels, ties.degrees), squares, squares)
        for _ in range(PULL_STEPS):
            couplings = learn(ties, inside, loads, couplings)
    couplings = learn(ties, inside, loads, couplings)

    likelihood = inside @ couplings.table + couplings.baseline(ties, loads)
    rates = np.array([inside.sum(), edges.m - inside.sum()]) @ np.log(couplings.rates)
    from_weights = inside @ couplings.table + couplings.baseline(ties, None) - rates
    naming = -xlogy(np.bincount(labels, ties.known < 0), sizes / edges.n).sum()
    # The model lets a pair link twice. Pairs cannot, so dense links say more than it allows.
    # That matters only while the naming is still to be paid for.
    density = min(edges.density, DENSEST)
    understated = min((likelihood - from_weights) * density / (1 - density), naming)
    cost = naming + couplings.cost(ties) + group_cost(sizes, ties.labels_known)
    support = likelihood + understated - cost
    prediction = from_weights + min(support, 0)  # labels that are not paid for predict nothing
    return Fit(ties, labels, None, couplings, float(support), float(prediction))


def _dispersion(fit: Fit) -> float:
    """The variance of Σ J from a node to a group, over what independent edges would give it."""
    ties, couplings, k = fit.ties, fit.couplings, fit.k
    stride = max(ties.edges.n * k // 2**18, 1)  # a sample of the nodes is enough
    rows, own = ties.bin_matrix[::stride], fit.labels[::stride, None] == np.arange(k)
    degrees = np.diff(rows.indptr)[:, None]
    cells = np.repeat(np.arange(len(own)) * k, degrees.ravel()) + fit.labels.take(rows.indices)
    sums = np.bincount(cells, couplings.table.take(rows.data - 1), own.size).reshape(own.shape)

    laws = couplings.sizes * np.stack([1 - couplings.inside, couplings.inside])
    laws /= laws.sum(axis=1, keepdims=True)
    mean, square = (np.where(own, *(laws @ couplings.table**power)[::-1]) for power in (1, 2))
    if couplings.pulls is None:
        counts = np.bincount(cells, minlength=own.size).reshape(own.shape)
        variance = counts * (square - mean**2)
    else:  # a node's links fall on the groups as a multinomial
        loads = np.bincount(fit.labels, ties.degrees)
        odds = (
            np.where(own, *couplings.rates) * couplings.best_pulls(loads) * (loads - own * degrees)
        )
        shares = odds / odds.sum(axis=1, keepdims=True)
        counts = degrees * shares
        variance = counts * (square - shares * mean**2)
    return float(np.square(sums - counts * mean).sum() / max(variance.sum(), 1e-12))
