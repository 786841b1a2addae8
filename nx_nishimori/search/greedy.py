"""The same model at zero temperature: nodes, then whole groups, move where they gain most.

Its cost does not depend on the number of groups, so it serves where groups are many and sharp.
"""

import numpy as np
from scipy import sparse

from ..compiled import Kernel, unsigned
from ..edges import Array
from ..labels import compact, membership


def agglomerate(
    matrix: sparse.csr_array, loads: Array, resolution: float, rng: np.random.Generator
) -> Array:
    """Climb Σ (J_ij − γ·d_i·d_j) over the pairs inside groups, as the Louvain method does."""
    labels = groups = move_nodes(matrix, loads, resolution, np.arange(len(loads)), rng)
    coarse, coarse_loads = matrix, loads
    while True:  # each round but the last leaves fewer groups
        coarse, coarse_loads = contract(coarse, groups), np.bincount(groups, coarse_loads)
        groups = move_nodes(coarse, coarse_loads, resolution, np.arange(len(coarse_loads)), rng)
        if groups.max() + 1 == len(groups):
            return move_nodes(matrix, loads, resolution, labels, rng)
        labels = groups[labels]


def contract(matrix: sparse.csr_array, labels: Array) -> sparse.csr_array:
    """The sums of the entries between different groups."""
    members = membership(labels)
    to_groups = sparse.csr_array(
        (matrix.data, members.indices.take(matrix.indices), matrix.indptr), members.shape
    )
    coarse = sparse.csr_array(members.T.tocsr() @ to_groups)
    coarse.data[coarse.indices == row_numbers(coarse)] = 0
    coarse.eliminate_zeros()
    return coarse


def row_numbers(matrix: sparse.csr_array) -> Array:
    return np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))


def move_nodes(
    matrix: sparse.csr_array,
    loads: Array,
    resolution: float,
    labels: Array,
    rng: np.random.Generator,
) -> Array:
    n, labels = len(labels), labels.astype(np.uint32)
    _move_nodes(
        *unsigned(*(a.astype(np.int32, copy=False) for a in (matrix.indptr, matrix.indices))),
        matrix.data,
        loads,
        float(resolution),
        labels,
        np.bincount(labels, loads),
        np.roll(np.arange(n, dtype=np.int32), rng.integers(n)),  # rows in order stay in cache
        np.ones(n, bool),
        np.zeros(n),
        np.empty(int(np.diff(matrix.indptr).max()) + 1, np.uint32),
    )
    return compact(labels)


@Kernel
def _move_nodes(
    starts: Array,
    neighbours: Array,
    couplings: Array,
    loads: Array,
    resolution: float,
    labels: Array,
    totals: Array,
    queue: Array,
    waiting: Array,
    sums: Array,
    candidates: Array,
) -> None:
    """Move each waiting node to its best group. A move calls back the neighbours that it harms."""
    n = len(labels)
    head, length = 0, n
    while length:
        node = queue[head]
        head, length, waiting[node] = head + 1 if head + 1 < n else 0, length - 1, False
        count = 0
        for slot in range(starts[node], starts[node + 1]):
            group = candidates[count] = labels[neighbours[slot]]
            count += sums[group] == 0.0
            sums[group] += couplings[slot]

        own = best = labels[node]
        totals[own] -= loads[node]
        price = resolution * loads[node]
        most = sums[own] - price * totals[own] + 1e-6  # so that rounding cannot cause a move
        for index in range(count):
            group = candidates[index]
            gain = sums[group] - price * totals[group]
            if gain > most:
                best, most = group, gain
        for index in range(count):
            sums[candidates[index]] = 0.0
        labels[node] = best
        totals[best] += loads[node]

        if best != own:
            for slot in range(starts[node], starts[node + 1]):
                other = neighbours[slot]
                if not waiting[other] and (labels[other] == best) != (couplings[slot] > 0):
                    tail = head + length
                    queue[tail if tail < n else tail - n], waiting[other] = other, True
                    length += 1
