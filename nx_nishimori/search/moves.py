"""Proposals for a better partition: splitting groups, merging them, and gathering misfits."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from ..edges import Array, Edges, Parts
from ..labels import compact
from ..model.fit import Fit
from ..spectral.embedding import bisections
from .greedy import contract, row_numbers
from .scores import learnt_scores
from .starts import coupling_matrix

FEW_GROUPS = 48  # so many can be bisected one by one, and all their pairs tried for a merge


class Split(NamedTuple):
    promising: bool
    gain: float  # in nats, with the labels taken as certain and the couplings as they are
    leaving: Array  # the nodes that would form a new group


@dataclass(frozen=True)
class Splitter:
    """Bisects groups by their own spectrum, and remembers, so that none is solved twice."""

    rng: np.random.Generator
    cuts: dict[bytes, list[tuple[Array, bool]]] = field(default_factory=dict)

    def splits(self, fit: Fit) -> list[Split]:
        """The best split of each of the largest groups, the best first."""
        graph, found = fit.model.graph, []
        parts = Parts(graph.edges.with_weights(fit.model.weights.cells), fit.labels)
        free = np.bincount(fit.labels, graph.known < 0) * (parts.sizes > 1)
        for group in np.argsort(-free, kind="stable")[: min(FEW_GROUPS, np.count_nonzero(free))]:
            members, inner = parts.members(group), parts.graph(group)
            if (key := members.tobytes()) not in self.cuts:
                self.cuts[key] = self._cuts(fit, members, inner)
            judged = [_judge(fit, members, inner, side, shown) for side, shown in self.cuts[key]]
            possible = [split for split in judged if 0 < len(split.leaving) < len(members)]
            found.append(max(possible, key=lambda split: split[:2]))
        return sorted(found, key=lambda split: split[:2], reverse=True)

    def _cuts(self, fit: Fit, members: Array, inner: Edges) -> list[tuple[Array, bool]]:
        scorings = learnt_scores(fit.couplings, inner.w) if inner.m and inner.n > 3 else []
        cuts = [cut for w in scorings for cut in bisections(inner.with_weights(w), self.rng)]
        loosest = np.where(fit.model.graph.known[members] < 0, inner.degrees, inner.n).argmin()
        return [*cuts, (np.arange(inner.n) == loosest, False)]


def apply_splits(labels: Array, chosen: list[Split]) -> Array:
    labels = labels.copy()
    for new, split in enumerate(chosen, start=labels.max() + 1):
        labels[split.leaving] = new
    return labels


def merges(fit: Fit, *, forced: bool = False, within: Array | None = None) -> list[tuple[int, int]]:
    """Disjoint pairs of groups that would gain by merging, best first; if `forced`, losers too.

    `within` labels the nodes, and allows only groups with the same label to merge.
    """
    graph, k = fit.model.graph, fit.k
    if k == 1:
        return []
    sizes, loads = np.bincount(fit.labels), np.bincount(fit.labels, graph.degrees)
    between = contract(coupling_matrix(fit), fit.labels)
    if k <= FEW_GROUPS:
        a, b = np.triu_indices(k, 1)
        energy = between.toarray()[a, b]
    else:  # neighbours, and for the rest, groups of like size
        by_size, rows = np.argsort(sizes, kind="stable"), row_numbers(between)
        once = rows < between.indices
        a, b = np.r_[rows[once], by_size[:-1]], np.r_[between.indices[once], by_size[1:]]
        energy = np.r_[between.data[once], between[by_size[:-1], by_size[1:]]]
    squares = np.bincount(fit.labels, np.square(graph.degrees))
    gains = energy - fit.couplings.joining_cost(loads[a], loads[b], (squares[a], squares[b]))
    gains += _naming(sizes[a], sizes[b], k - 1, graph.edges.n) + (0 if forced else fit.group_price)
    allowed = (np.maximum(a, b) >= graph.labels_known) & ((gains > 0) | forced)
    if within is not None:
        homes = np.empty(k, int)
        homes[fit.labels] = within
        allowed &= homes[a] == homes[b]
    order = np.flatnonzero(allowed)[np.argsort(-gains[allowed], kind="stable")][: 8 * k]

    pairs, taken = [], set[int]()
    for pair in zip(a[order].tolist(), b[order].tolist(), strict=True):
        if taken.isdisjoint(pair):
            pairs.append(pair)
            taken.update(pair)
    return pairs


def apply_merges(labels: Array, pairs: list[tuple[int, int]]) -> Array:
    target = np.arange(labels.max() + 1)
    for pair in pairs:
        target[max(pair)] = min(pair)
    return compact(target[labels])


def misfits_apart(fit: Fit) -> Array:
    """A new group, a third of the mean size, of the nodes that their own suits least.

    A small group that is scattered over the others shows in the spectrum of none of them.
    """
    edges, labels, d = fit.model.graph.edges, fit.labels, fit.model.graph.degrees
    couplings = fit.couplings.table.astype(np.float32).take(fit.model.weights.cells)
    ease = edges.node_sums(couplings * edges.inside(labels))
    ease = (ease - fit.couplings.joining_cost(np.bincount(labels, d)[labels] - d, d)) / d
    ease -= (np.bincount(labels, ease) / np.bincount(labels))[labels]
    count = len(labels) // (3 * fit.k) + 1
    labels = labels.copy()
    labels[np.argpartition(ease * np.sqrt(d), count - 1)[:count]] = fit.k
    return compact(labels)


def _judge(fit: Fit, members: Array, inner: Edges, side: Array, shown: bool) -> Split:
    graph = fit.model.graph
    known = graph.known[members] >= 0
    side = (side ^ (2 * side[known].sum() > known.sum())) & ~known  # known nodes stay
    loads, leaving = graph.degrees[members], int(side.sum())
    a, b = loads[side], loads[~side]
    energy = float(
        fit.couplings.joining_cost(a.sum(), b.sum(), (np.square(a).sum(), np.square(b).sum()))
    )
    energy -= fit.couplings.table.take(inner.w[~inner.inside(side)]).sum()
    naming = float(_naming(leaving, inner.n - leaving, fit.k, graph.edges.n))
    # A rough cut under the old couplings understates a true split. It is worth a trial once it
    # repays a part of its naming: less if the group's own spectrum shows it.
    needed = fit.group_price + naming * (0.2 if shown else 0.6)
    return Split(energy > needed and 1 < leaving < inner.n - 1, energy - naming, members[side])


def _naming(a: Array | int, b: Array | int, k: int, n: int) -> Array:
    """The nats that it costs to name k + 1 groups in place of k, one being cut into a and b."""
    members = gammaln(a + b + 1) - gammaln(a + 1) - gammaln(b + 1)
    return np.asarray(members + math.log((n + k) / (k * (k + 1))))
