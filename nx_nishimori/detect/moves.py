"""The two steps of the ladder: merging groups, and moving single nodes between them."""

import math

import numpy as np

from ..core.compiled import Kernel, floats, helper, integers
from ..core.edges import Array
from ..core.labels import compact
from ..sbm.beliefs import degree_fields
from ..sbm.fit import Fit
from .louvain import Pulls

FEW_GROUPS = 48  # up to here, every two groups are tried for a merge, and each can be cut finer
LARGEST = 4  # groups that a node may join without a tie to them
PASSES = 2  # over the nodes at each rung; the rungs below go on where it stops


def merged(fit: Fit, most: int, *, least: int = 1, within: Array | None = None) -> Array:
    """Labels with between `least` and `most` pairs of groups merged, those that gain most first.

    All pairs that gain go at once. If none does, then one pair goes, or among many groups, up to a
    quarter of them. Groups that hold different known labels stay apart, and so do those whose
    nodes have different labels in `within`.
    """
    model, couplings, labels, k = fit.model, fit.couplings, fit.labels, fit.k
    totals = np.stack([np.bincount(labels, model.degrees**power) for power in range(3)])
    partners, gains = np.zeros(k, np.uint32), np.full(k, -np.inf)
    starts, neighbours, _, sums = Pulls.of(model, couplings.table).between(labels)
    homes = np.zeros(k, np.intp)
    if within is not None:
        homes[labels] = within
    outward = couplings.background * model.edges.m
    _find_partners(
        starts,
        neighbours,
        sums,
        totals,
        outward,
        couplings.resolution,
        model.labels_known,
        homes,
        partners,
        gains,
    )
    forced = 1 if k <= FEW_GROUPS // 2 or gains.max() > 0 else k // (8 if k <= FEW_GROUPS else 4)
    forced = max(forced, least)
    target = np.arange(k, dtype=np.uint32)
    _pair_off(
        np.argsort(-gains, kind="stable"),
        partners,
        gains,
        totals[0],
        model.labels_known,
        forced,
        most,
        target,
    )
    return compact(target)[labels]


def moved(fit: Fit, least: int) -> Array:
    """Labels with each node in its likeliest group, leaving at least `least` groups."""
    model, couplings, labels = fit.model, fit.couplings, fit.labels.astype(np.uint32)
    sizes, volumes = np.bincount(labels), np.bincount(labels, model.degrees)
    count = _move_nodes(
        *Pulls.of(model, couplings.table),
        model.known,
        labels,
        sizes,
        np.argsort(-sizes, kind="stable")[:LARGEST].astype(np.uint32),
        *degree_fields(couplings, volumes),
        fit.k - least,
    )
    return compact(labels) if count else fit.labels


@Kernel
def _move_nodes(
    starts: Array,
    neighbours: Array,
    cells: Array,
    table: Array,
    known: Array,
    labels: Array,
    sizes: Array,
    largest: Array,
    fields: Array,
    self_pairs: Array,
    spare: int,
) -> int:
    """A node tries its neighbours' groups and the largest. Returns the number of moves."""
    k, moves = len(sizes), 0
    sums, priors, seen_by, candidates = floats(k), floats(k), integers(k), integers(k + 1)
    resting, visit = integers(len(labels)), 0
    for group in range(k):
        priors[group] = math.log(sizes[group] + 1)
    for _ in range(PASSES):
        for node in range(len(labels)):
            own = best = labels[node]
            if resting[node] or known[node] >= 0 or (sizes[own] == 1 and spare <= 0):
                continue
            resting[node], visit, count = 1, visit + 1, 0
            for slot in range(starts[node], starts[node + 1]):
                group = candidates[count] = labels[neighbours[slot]]
                count, seen_by[group] = count + (seen_by[group] != visit), visit
                sums[group] += table[cells[slot]]
            for group in largest:
                candidates[count] = group
                count += seen_by[group] != visit

            degree = float(starts[node + 1] - starts[node])
            most = sums[own] + math.log(sizes[own]) + 1e-6
            most += degree * (fields[own] + degree * self_pairs[own])
            for index in range(count):
                group = candidates[index]
                gain, sums[group] = sums[group] + priors[group] + degree * fields[group], 0.0
                if gain > most and group != own and sizes[group]:
                    best, most = group, gain
            if best == own:
                continue
            labels[node], moves, spare = best, moves + 1, spare - (sizes[own] == 1)
            for group, change in ((own, -1), (best, 1)):
                sizes[group] += change
                priors[group] = math.log(sizes[group] + 1)
                fields[group] -= change * degree * self_pairs[group]
            for slot in range(starts[node], starts[node + 1]):
                resting[neighbours[slot]] = 0
    return moves


@Kernel
def _find_partners(
    starts: Array,
    neighbours: Array,
    pulls: Array,
    totals: Array,
    outward: float,
    resolution: float,
    labels_known: int,
    homes: Array,
    partners: Array,
    gains: Array,
) -> None:
    """For each group, the one that it gains most by joining. `totals` are Σ 1, Σ d and Σ d²."""
    k, n = len(gains), 0.0
    alone, sums = floats(k), floats(k)
    for a in range(k):
        alone[a] = _group_term(totals[0, a], totals[1, a], totals[2, a], outward, resolution)
        n += totals[0, a]
    one_fewer = math.log((n + k) / (k * k))
    for a in range(k):
        first, end = starts[a], starts[a + 1]
        for slot in range(first, end):
            sums[neighbours[slot]] = pulls[slot]
        for index in range(k if k <= FEW_GROUPS else end - first + 1):
            b = index
            if k > FEW_GROUPS:  # its neighbours, and one more for a group that has none
                b = neighbours[first + index] if first + index < end else (a + 1) % k
            if b == a or max(a, b) < labels_known or homes[a] != homes[b]:
                continue
            size, volume = totals[0, a] + totals[0, b], totals[1, a] + totals[1, b]
            joined = _group_term(size, volume, totals[2, a] + totals[2, b], outward, resolution)
            gain = sums[b] + joined - alone[a] - alone[b] + one_fewer
            if gain > gains[a]:
                partners[a], gains[a] = b, gain
        for slot in range(first, end):
            sums[neighbours[slot]] = 0.0


@helper
def _group_term(size: float, volume: float, squares: float, outward: float, gamma: float) -> float:
    """What a group adds to the support by its size and its absent links, at its best factor t."""
    term = (size + 0.5) * math.log(size) + 0.9  # log size!, less a part that all partitions share
    if outward > 0:
        others = max(volume - squares / max(volume, 1.0), 0.0)  # no node pairs with itself
        t = 1 / (outward + math.sqrt(outward * outward + gamma * others))
        term += volume * (math.log(t) + gamma * t * t * others / 2)
    return term


@Kernel
def _pair_off(
    order: Array,
    partners: Array,
    gains: Array,
    sizes: Array,
    labels_known: int,
    forced: int,
    most: int,
    target: Array,
) -> None:
    """No group takes part in two merges, but for a large one that gathers far smaller ones."""
    taken, count = integers(len(order)), 0
    for a in order:
        b = partners[a]
        if count >= most or gains[a] == -math.inf or (gains[a] <= 0 and count >= forced):
            break
        gathers = gains[a] > 0 and target[b] == b and 8 * sizes[a] < sizes[b] and a >= labels_known
        if not taken[a] and (gathers or not taken[b]):
            joining, host = (b, a) if a < labels_known else (a, b)
            taken[a], taken[b], target[joining] = 1, 1, host
            count += 1
