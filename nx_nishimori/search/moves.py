"""Proposals for a better partition: splitting groups, merging them, and gathering misfits."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from ..edges import Array, Edges, Parts, compact
from ..model.fit import Fit
from ..spectral.embedding import bisections
from .greedy import contract, coupling_matrix, row_numbers
from .readings import learnt_readings, read

FEW_GROUPS = 64  # up to here, merges are sought in a dense table of all pairs
# A rough cut under the old couplings understates a true split. It is worth a trial once it
# repays this share of its naming: less if the group's own spectrum shows it, more if not.
REPAID_IF_SHOWN, REPAID_IF_NOT = 0.2, 0.6


class Split(NamedTuple):
    promising: bool
    gain: float  # in nats, with the labels taken as certain and the couplings as they are
    leaving: Array  # the nodes that would form a new group


def splits(fit: Fit, rng: np.random.Generator, *, peel: bool = True) -> list[Split]:
    """The best split of each group, the best first. If `peel`, one node alone may leave."""
    parts, found = Parts(fit.ties.edges, fit.labels), []
    for group in np.flatnonzero(parts.sizes > 1).tolist():
        members, inner = parts.members(group), parts.graph(group)
        counts = np.bincount(inner.w, minlength=len(fit.ties.level_bins))
        tables = learnt_readings(fit.ties, fit.couplings, counts) if inner.m and inner.n > 3 else []
        cuts = [cut for table in tables for cut in bisections(read(inner, table), rng)]
        loosest = np.where(fit.ties.known[members] < 0, inner.degrees, inner.n).argmin()
        fallback = np.arange(inner.n) == loosest if peel else np.arange(inner.n) % 2 == 0
        cuts.append((fallback, False))
        judged = [_judge(fit, members, inner, side, shown) for side, shown in cuts]
        possible = [split for split in judged if 0 < len(split.leaving) < len(members)]
        found += [max(possible, key=lambda split: split[:2])] if possible else []
    return sorted(found, key=lambda split: split[:2], reverse=True)


def apply_splits(labels: Array, chosen: list[Split]) -> Array:
    labels = labels.copy()
    for new, split in enumerate(chosen, start=labels.max() + 1):
        labels[split.leaving] = new
    return labels


def merges(fit: Fit, *, forced: bool = False) -> list[tuple[int, int]]:
    """Disjoint pairs of groups that would gain by merging, best first; if `forced`, losers too."""
    ties, k = fit.ties, fit.k
    sizes, loads = np.bincount(fit.labels), np.bincount(fit.labels, ties.degrees)
    if k <= FEW_GROUPS:
        a, b = np.triu_indices(k, 1)
        blocks = fit.labels.take(ties.edges.u) * k + fit.labels.take(ties.edges.v)
        sums = np.bincount(blocks, fit.couplings.table.take(ties.bins), k * k).reshape(k, k)
        energy = sums[a, b] + sums[b, a]
    else:  # neighbours, and for the rest, groups of like size
        between = contract(coupling_matrix(ties, fit.couplings), fit.labels)
        by_size = np.argsort(sizes, kind="stable")
        a, b = np.r_[row_numbers(between), by_size[:-1]], np.r_[between.indices, by_size[1:]]
        energy = between[a, b]
    squares = np.bincount(fit.labels, np.square(ties.degrees))
    gains = energy - fit.couplings.joining_cost(loads[a], loads[b], (squares[a], squares[b]))
    gains += _naming(sizes[a], sizes[b], k - 1, ties.edges.n) + (0 if forced else fit.group_price)
    allowed = (np.maximum(a, b) >= ties.labels_known) & ((gains > 0) | forced)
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
    ties, labels, d = fit.ties, fit.labels, fit.ties.degrees
    couplings = fit.couplings.table.astype(np.float32).take(ties.bins)
    ease = ties.edges.node_sums(couplings * ties.edges.inside(labels))
    ease = (ease - fit.couplings.joining_cost(np.bincount(labels, d)[labels] - d, d)) / d
    ease -= (np.bincount(labels, ease) / np.bincount(labels))[labels]
    count = len(labels) // (3 * fit.k) + 1
    labels = labels.copy()
    labels[np.argpartition(ease * np.sqrt(d), count - 1)[:count]] = fit.k
    return compact(labels)


def _judge(fit: Fit, members: Array, inner: Edges, side: Array, shown: bool) -> Split:
    ties, known = fit.ties, fit.ties.known[members] >= 0
    side = (side ^ (2 * side[known].sum() > known.sum())) & ~known  # known nodes stay
    loads, leaving = ties.degrees[members].astype(float), int(side.sum())
    a, b = loads[side], loads[~side]
    energy = float(
        fit.couplings.joining_cost(a.sum(), b.sum(), (np.square(a).sum(), np.square(b).sum()))
    )
    energy -= fit.couplings.table[ties.level_bins].take(inner.w[~inner.inside(side)]).sum()
    naming = float(_naming(leaving, inner.n - leaving, fit.k, ties.edges.n))
    needed = fit.group_price + naming * (REPAID_IF_SHOWN if shown else REPAID_IF_NOT)
    return Split(energy > needed and 1 < leaving < inner.n - 1, energy - naming, members[side])


def _naming(a: Array | int, b: Array | int, k: int, n: int) -> Array:
    """The nats that it costs to name k + 1 groups in place of k, one being cut into a and b."""
    members = gammaln(a + b + 1) - gammaln(a + 1) - gammaln(b + 1)
    return np.asarray(members + math.log((n + k) / (k * (k + 1))))
