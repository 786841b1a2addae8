"""The same model at zero temperature: nodes, then whole groups, move where they gain most.

Its cost does not depend on the number of groups, so it serves where groups are many and sharp.
"""

import numpy as np
from scipy import sparse

from ..edges import Array, compact
from .couplings import Couplings
from .fit import Fit
from .ties import Ties

MAX_ROUNDS = 20
MAX_LEVELS = 30
# Neighbours that all moved at once would only trade places.
MOVING_SHARE = 0.7
STILL = 0.005  # the share of nodes that may yet want to move when a level ends


def coupling_matrix(ties: Ties, couplings: Couplings) -> sparse.csr_array:
    pattern, table = ties.bin_matrix, np.r_[0, couplings.table].astype(np.float32)
    return sparse.csr_array((table[pattern.data], pattern.indices, pattern.indptr), pattern.shape)


def membership(labels: Array) -> sparse.csr_array:
    steps = np.arange(len(labels) + 1, dtype=np.int32)
    return sparse.csr_array((np.ones(len(labels), np.float32), labels.astype(np.int32), steps))


def agglomerate(
    matrix: sparse.csr_array, loads: Array, gamma: float, rng: np.random.Generator
) -> Array:
    """Climb Σ (J_ij − γ·d_i·d_j) over the pairs inside groups, as the Louvain method does."""
    labels = groups = move_nodes(matrix, loads, gamma, np.arange(len(loads)), rng)
    coarse, coarse_loads = matrix, loads
    for _ in range(MAX_LEVELS):
        coarse, coarse_loads = contract(coarse, groups), np.bincount(groups, coarse_loads)
        groups = move_nodes(coarse, coarse_loads, gamma, np.arange(len(coarse_loads)), rng)
        if groups.max() + 1 == len(groups):
            break
        labels = groups[labels]
    return move_nodes(matrix, loads, gamma, labels, rng)


def contract(matrix: sparse.csr_array, labels: Array) -> sparse.csr_array:
    """The sums of the entries between different groups."""
    members = membership(labels)
    coarse = sparse.csr_array(members.T.tocsr() @ (matrix @ members))
    coarse.data[coarse.indices == row_numbers(coarse)] = 0
    coarse.eliminate_zeros()
    return coarse


def move_nodes(
    matrix: sparse.csr_array, loads: Array, gamma: float, labels: Array, rng: np.random.Generator
) -> Array:
    labels = labels.copy()
    for _ in range(MAX_ROUNDS):
        gains, own = node_gains(matrix, loads, gamma, labels)
        if gains.nnz == 0:
            break
        # A little noise breaks ties at random, where the first neighbour would always win.
        gains.data *= 1 + 1e-4 * rng.random(gains.nnz, np.float32)
        rows, best, targets = _row_maxima(gains)
        wishing = best > own[rows] + 2e-4 * np.abs(best)
        if not wishing.any():
            break
        moving = wishing & (rng.random(len(rows)) < MOVING_SHARE)
        labels[rows[moving]] = targets[moving]
        if wishing.sum() < STILL * len(labels):
            break
    return compact(labels)


def node_gains(
    matrix: sparse.csr_array, loads: Array, gamma: float, labels: Array
) -> tuple[sparse.csr_array, Array]:
    """What each node would gain in each neighbouring group, and what it gains in its own."""
    gains, totals = matrix @ membership(labels), np.bincount(labels, loads)
    rows = row_numbers(gains)
    home = np.flatnonzero(gains.indices == labels[rows])
    own = -gamma * loads * (totals[labels] - loads)
    own[rows[home]] += gains.data[home]
    if gamma:
        gains.data -= (gamma * loads)[rows] * totals.astype(np.float32)[gains.indices]
    gains.data[home] = own[rows[home]]
    return gains, own


def local_probabilities(fit: Fit) -> sparse.csr_array:
    """Each node's chances among its own and its neighbours' groups, all other labels as given."""
    ties, labels, d = fit.ties, fit.labels, fit.ties.degrees.astype(float)
    members = membership(labels)
    # A sliver of membership makes sure that each row has an entry for the node's own group.
    scores = (coupling_matrix(ties, fit.couplings) @ members).astype(float) + 1e-20 * members
    rows, groups = row_numbers(scores), scores.indices
    home = groups == labels[rows]
    others = np.bincount(labels, d)[groups] - home * d[rows]
    scores.data += np.log(np.bincount(labels))[groups] - fit.couplings.joining_cost(others, d[rows])
    odds = np.exp(np.minimum(scores.data - scores.data[home][rows], 0))
    odds[~home & (ties.known[rows] >= 0)] = 0
    scores.data = odds / np.bincount(rows, odds)[rows]
    return scores


def row_numbers(matrix: sparse.csr_array) -> Array:
    return np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))


def _row_maxima(matrix: sparse.csr_array) -> tuple[Array, Array, Array]:
    """The rows that have entries, the largest entry of each, and its column."""
    lengths = np.diff(matrix.indptr)
    rows = np.flatnonzero(lengths)
    starts = matrix.indptr[rows]
    best = np.maximum.reduceat(matrix.data, starts)
    hits = np.flatnonzero(matrix.data == np.repeat(best, lengths[rows]))
    return rows, best, matrix.indices[hits[np.searchsorted(hits, starts)]]
