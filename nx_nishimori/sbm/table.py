"""The general block model: each ordered pair of groups has a law of its own.

A pair in groups a and b is tied at the null's rate times links[kind, a, b]. An arc from a to b has
the null's law of weights, tilted by a factor for each class. Both are learnt by EM.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import xlogy

from ..core.compiled import unsigned
from ..core.edges import Array
from ..core.solution import CONVINCING
from .dyads import RoleModel
from .fit import SHARP, shares_cost
from .propagation import settled_change
from .residuals import Residuals
from .sweep import update_roles

PRIOR_TIES = 1.0  # between each two groups, which follow the null and so keep every factor finite
LEAST_SWEEPS = 3  # the laws lag the beliefs, and until they catch up the support is too low
SCALINGS = 6  # of iterative proportional fitting; one is exact where there is one row


class Laws(NamedTuple):
    tables: Array  # view × k × k: a tie's likelihood over the null's
    rates: Array  # kind × k × k: the ties expected for each unit of the two ends' degrees
    cost: float  # in nats, of learning them


def learn(model: RoleModel, counts: Array, volumes: Array) -> Laws:
    """From the expected ties of each view between each two groups, and each kind's volumes."""
    k, flat = counts.shape[1], counts.reshape(len(counts), -1)
    totals = volumes.sum(axis=1)[:, None, None] + 1e-9
    seen = (model.by_kind @ flat).reshape(-1, k, k)
    expected = volumes[:, :, None] * volumes[model.opposite, None, :] / totals
    links = ((seen if model.links else expected) + PRIOR_TIES) / (expected + PRIOR_TIES)

    arcs = (model.by_cell @ flat).reshape(*model.shape, k, k)
    arcs = arcs + arcs.swapaxes(2, 3) if model.symmetric else arcs
    null, by_row, by_class = model.null_law, arcs.sum(axis=1), arcs.sum(axis=0)
    prior = PRIOR_TIES * (by_class.sum(axis=(1, 2), keepdims=True) + 1e-9) / by_class.sum()
    tilts, norms = np.ones_like(by_class), np.ones_like(by_row)
    for _ in range(SCALINGS if len(null) > 1 else 1):
        tilts = (by_class + prior) / (np.tensordot(null.T, by_row / norms, 1) + prior)
        norms = np.tensordot(null, tilts, 1)
    weights = np.r_[(tilts / norms[:, None]).reshape(-1, k, k), np.ones((1, k, k))][model.sent]
    tables = links[model.kinds] * weights * weights[model.mirror].swapaxes(1, 2)

    # Each free parameter costs half the log of the ties that it rests on. The degrees fix the
    # sums of a table of links, and the null fixes one law of weights.
    rows = np.count_nonzero(volumes > 0, axis=1)[:, None, None]
    free = (1 - 1 / np.maximum(rows, 1)) * (1 - 1 / np.maximum(rows[model.opposite], 1))
    blocks = np.log1p(by_row.sum(axis=0))
    of_weights = (model.shape[1] - 1) * (blocks.sum() - blocks.max()) / (1 + model.symmetric)
    cost = ((free * np.log1p(expected)).sum() / 2 * model.links + of_weights) / 2
    return Laws(tables, links / totals, float(cost))


@dataclass(frozen=True, eq=False)
class RoleFit:
    model: RoleModel
    chances: Array  # n × k
    homes: Array  # each group's mode
    counts: Array  # view × k × k: the expected ties
    support: float
    settled: bool = False

    @property
    def k(self) -> int:
        return len(self.homes)

    @cached_property
    def labels(self) -> Array:
        """Each node's likeliest group; but a group that would be empty keeps its best member."""
        labels = self.chances.argmax(axis=1)
        for group in np.flatnonzero(np.bincount(labels, minlength=self.k) == 0):
            spare = (np.bincount(labels)[labels] > 1) & (self.model.modes == self.homes[group])
            labels[np.where(spare, self.chances[:, group], -1).argmax()] = group
        return np.asarray(labels)

    @cached_property
    def residuals(self) -> Residuals:
        return Residuals(self.model, self.labels)

    @property
    def convincing(self) -> bool:
        return self.support > CONVINCING

    @property
    def sharp(self) -> bool:
        return self.support > SHARP * len(self.chances)

    @property
    def margin(self) -> float:
        return 0.2 + 1e-3 * abs(self.support) / self.k


def table_fit(model: RoleModel, labels: Array) -> RoleFit:
    """The fit that takes `labels` as certain. No group may hold nodes of both modes."""
    k, edges = int(labels.max()) + 1, model.edges
    keys = (edges.w.astype(np.intp) * k + labels.take(edges.u)) * k + labels.take(edges.v)
    half = np.bincount(keys, minlength=len(model.kinds) * k * k).reshape(-1, k, k)
    counts = _from_both_ends(model, half.astype(float))
    chances, homes = np.eye(k, dtype=np.float32)[labels], np.zeros(k, np.intp)
    homes[labels] = model.modes
    volumes, sizes = model.degrees.T @ chances, np.bincount(labels)
    laws = learn(model, counts, volumes)
    support = xlogy(half, laws.tables).sum() + sizes @ _priors(sizes, homes).max(axis=0)
    support += _beyond_the_ties(model, laws, volumes, sizes, homes)
    return RoleFit(model, chances, homes, counts, float(support))


class TablePropagation:
    """Belief propagation from one start, which learns the table as it goes."""

    def __init__(self, start: RoleFit) -> None:
        self.model, self.homes, self.counts = start.model, start.homes, start.counts
        self.chances, self.change = start.chances.copy(), math.inf
        self.incoming = self.chances.take(self.model.adjacency.neighbours, axis=0)
        self._relearn()

    def run(self, sweeps: int) -> "TablePropagation":
        for done in range(1, sweeps + 1):
            self.change, _, self.counts = self.sweep(hold=False)
            self._relearn()
            if self.settled and done >= LEAST_SWEEPS:
                break
        return self

    @property
    def settled(self) -> bool:
        return self.change < settled_change(self.model.edges.n)

    def fit(self) -> RoleFit:
        """Its support is minus the Bethe free energy, or that of its labels if that is more."""
        for _ in range(1 if self.settled else 2):  # until the messages agree with the beliefs
            _, terms, _ = self.sweep(hold=True)
        model, sizes = self.model, self.sizes
        support = terms + _beyond_the_ties(model, self.laws, self.volumes, sizes, self.homes)
        fit = RoleFit(model, self.chances.copy(), self.homes, self.counts, support, self.settled)
        support = max(support, table_fit(model, fit.labels).support)
        return RoleFit(model, fit.chances, self.homes, self.counts, support, self.settled)

    def sweep(self, *, hold: bool) -> tuple[float, float, Array]:
        """The mean change of a belief, the free energy's terms if they are held, and the counts."""
        model, adjacency = self.model, self.model.adjacency
        tables = np.ascontiguousarray(self.laws.tables.swapaxes(1, 2))
        half = np.zeros_like(tables)
        change, terms = update_roles(
            *unsigned(adjacency.starts, adjacency.reverse, model.slot_views),
            tables,
            model.degrees,
            model.opposite,
            self.laws.rates,
            _priors(self.sizes, self.homes),
            model.modes,
            hold,
            self.volumes.copy(),
            self.chances,
            self.incoming,
            half,
            np.empty((model.edges.degrees.max(), len(self.homes))),
        )
        counts = _from_both_ends(model, (half * tables).swapaxes(1, 2))
        return change / (2 * model.edges.n), terms, counts

    def _relearn(self) -> None:
        self.sizes = self.chances.sum(axis=0, dtype=float)
        self.volumes = np.einsum("nt,nk->tk", self.model.degrees, self.chances)
        self.laws = learn(self.model, self.counts, self.volumes)


def _from_both_ends(model: RoleModel, half: Array) -> Array:
    return np.asarray(half + half[model.mirror].swapaxes(1, 2))


def _priors(sizes: Array, homes: Array) -> Array:
    """For each mode, the log of each group's share of it."""
    shares = np.log((sizes + 1e-3) / np.bincount(homes, sizes + 1e-3)[homes])
    return np.where(homes == np.arange(homes.max() + 1)[:, None], shares, -np.inf)


def _beyond_the_ties(
    model: RoleModel, laws: Laws, volumes: Array, sizes: Array, homes: Array
) -> float:
    """The support's terms for the absent ties, and for learning the laws and the shares."""
    expected = np.einsum("ta,tab,tb", volumes, laws.rates, volumes[model.opposite]) / 2
    each_mode = (sizes[homes == mode] for mode in range(homes.max() + 1))
    shares = sum(max(shares_cost(own, 0), len(own) - 1) for own in each_mode)
    return float(model.edges.m - expected - laws.cost - shares - model.handicap)
