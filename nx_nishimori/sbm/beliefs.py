"""Each node's chances of being in each group; among many groups, only in its few likely ones."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..core.compiled import Kernel, floats, integers, unsigned
from ..core.edges import Array
from .couplings import Couplings
from .model import Model

# A message holds a number for each group on its node's shortlist. The long list bounds memory;
# the short one serves where nearly every node is sure of its group.
LONG_LIST, SHORT_LIST = 16, 4


class Beliefs(NamedTuple):
    groups: Array  # n × width. If the width is k, every row is 0..k-1
    chances: Array  # n × width
    k: int

    @classmethod
    def in_all_groups(cls, chances: Array) -> "Beliefs":
        n, k = chances.shape
        groups = np.tile(np.arange(k, dtype=np.int32), (n, 1))
        return cls(groups, np.ascontiguousarray(chances, np.float32), k)

    @property
    def complete(self) -> bool:
        return bool(self.groups.shape[1] == self.k)

    def winners(self) -> Array:
        return np.asarray(self.groups[np.arange(len(self.groups)), self.chances.argmax(axis=1)])

    def totals(self, weights: Array | float = 1.0) -> Array:
        """Σ weight·chance for each group. `weights` is a column, or has the chances' shape."""
        return np.bincount(self.groups.ravel(), (self.chances * weights).ravel(), self.k)

    def among(self, kept: Array) -> "Beliefs | None":
        """Given that no node is outside the groups of a mask; None if shortlists get gaps."""
        if kept.all():
            return self
        return Beliefs.in_all_groups(_normalised(self.chances[:, kept])) if self.complete else None

    def of_nodes(self, rows: Array) -> "Beliefs":
        return Beliefs(self.groups[rows], self.chances[rows], self.k)

    def dense(self) -> Array:
        """n × k, with rows that sum to 1."""
        return _normalised(self.chances.astype(float)) if self.complete else self.matrix().toarray()

    def matrix(self) -> sparse.csr_array:
        rows, places = np.nonzero(self.chances)
        values = _normalised(self.chances.astype(float))[rows, places]
        return sparse.csr_array(
            (values, (rows, self.groups[rows, places])), (len(self.groups), self.k)
        )


def local_beliefs(model: Model, couplings: Couplings, labels: Array) -> Beliefs:
    """Each node's chances if all other labels are right. Its own group stays its likeliest."""
    sizes, adjacency = np.bincount(labels), model.adjacency
    n, k, width = len(labels), len(sizes), min(len(sizes), LONG_LIST)
    groups, logs = np.empty((n, width), np.int32), np.full((n, width), -np.inf, np.float32)
    _shortlist(
        *unsigned(adjacency.starts, adjacency.neighbours, model.slot_cells),
        couplings.table,
        labels.astype(np.uint32),
        np.argsort(-sizes, kind="stable")[:width].astype(np.uint32),
        np.log(sizes),
        *degree_fields(couplings, np.bincount(labels, model.degrees)),
        groups,
        logs,
    )
    chances = np.exp(np.clip(logs, -40, 0))
    chances[model.known >= 0, 1:] = 0
    chances = _normalised(chances)
    if width == k:
        return Beliefs.in_all_groups(np.take_along_axis(chances, groups.argsort(axis=1), axis=1))
    if chances[:, SHORT_LIST:].sum() < 0.01 * n:
        groups, chances = groups[:, :SHORT_LIST].copy(), _normalised(chances[:, :SHORT_LIST])
    return Beliefs(groups, chances, k)


def degree_fields(couplings: Couplings, volumes: Array) -> tuple[Array, Array]:
    """What absent links give a node of degree d in each group: d times the first, and in its own
    group d² times the second more, as it does not pair with itself.
    """
    t = couplings.factors
    mean_fields = couplings.background * (t @ volumes) + couplings.resolution * t * volumes
    return np.log(t) - t * mean_fields, couplings.resolution * t * t


def _normalised(chances: Array) -> Array:
    return np.asarray(chances / np.einsum("nk->n", chances)[:, None])


@Kernel
def _shortlist(
    starts: Array,
    neighbours: Array,
    cells: Array,
    couplings: Array,
    labels: Array,
    largest: Array,
    priors: Array,
    fields: Array,
    self_pairs: Array,
    groups: Array,
    logs: Array,
) -> None:
    """Each node's own group, then the likeliest of its neighbours' and the largest, by log odds."""
    width = len(largest)
    sums, seen_by, candidates = floats(len(priors)), integers(len(priors)), integers(len(priors))
    for node in range(len(labels)):
        own, degree, count = labels[node], starts[node + 1] - starts[node], 0
        seen_by[own], sums[own] = node + 1, 0.0
        for slot in range(starts[node], starts[node + 1] + width):
            beyond = slot - starts[node + 1]
            linked = beyond < 0
            group = labels[neighbours[slot]] if linked else largest[beyond]
            if seen_by[group] != node + 1:
                seen_by[group], sums[group], candidates[count] = node + 1, 0.0, group
                count += 1
            if linked:
                sums[group] += couplings[cells[slot]]

        at_home = sums[own] + priors[own] + degree * (fields[own] + degree * self_pairs[own])
        groups[node, 0], logs[node, 0] = own, 0.0
        for index in range(count):
            group = candidates[index]
            odds = sums[group] + priors[group] + degree * fields[group] - at_home
            place = min(index + 1, width)
            while place > 1 and odds > logs[node, place - 1]:
                if place < width:
                    groups[node, place] = groups[node, place - 1]
                    logs[node, place] = logs[node, place - 1]
                place -= 1
            if place < width:
                groups[node, place], logs[node, place] = group, odds
