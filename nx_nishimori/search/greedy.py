"""The same model at zero temperature: nodes, then whole groups, move where they gain most.

Its cost does not depend on the number of groups, so it serves where groups are many and sharp.
"""

from typing import Any

import numpy as np
from scipy import sparse

from ..edges import Array, compact
from ..model.couplings import Couplings
from ..model.fit import Fit
from ..model.ties import Ties

MAX_ROUNDS = 20
MAX_LEVELS = 30
# Neighbours that all moved at once would only trade places.
MOVING_SHARE = 0.7
TIE = 1e-4  # nats; smaller gains are ties
DENSE_CELLS = 20_000  # a table of nodes by groups this small is quicker than any sparse one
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
    rows, n = row_numbers(matrix), len(labels)
    for _ in range(MAX_ROUNDS):
        k = int(labels.max()) + 1
        if n * k <= DENSE_CELLS + 2 * matrix.nnz:
            cells = rows * k + labels.take(matrix.indices)
            sums, best_moves = np.bincount(cells, matrix.data, n * k).reshape(n, k), _best_of_all
        else:
            sums, best_moves = matrix @ membership(labels), _best_of_neighbours
        # Without noise, the first neighbour would win every tie.
        targets, margins = best_moves(sums, labels, loads, gamma, TIE * rng.random(k))
        wishing = margins > 2 * TIE
        labels = compact(np.where(wishing & (rng.random(n) < MOVING_SHARE), targets, labels))
        if wishing.sum() <= STILL * n:
            break
    return labels


def _best_of_all(
    gains: Array, labels: Array, loads: Array, gamma: float, noise: Array
) -> tuple[Array, Array]:
    """Each node's best group and its gain there, from its Σ J to every group."""
    nodes = np.arange(len(labels))
    gains = gains + noise - np.outer(loads, gamma * np.bincount(labels, loads))
    gains[nodes, labels] += gamma * loads**2
    targets = gains.argmax(axis=1)
    return targets, gains[nodes, targets] - gains[nodes, labels]


def _best_of_neighbours(
    gains: Any, labels: Array, loads: Array, gamma: float, noise: Array
) -> tuple[Array, Array]:
    """The same among the groups that it has an edge to, for when the groups are many."""
    rows, lengths = row_numbers(gains), np.diff(gains.indptr)
    crowds = gamma * np.bincount(labels, loads)
    home = np.flatnonzero(gains.indices == labels[rows])
    own = loads * (gamma * loads - crowds[labels])
    own[rows[home]] += gains.data[home]
    scores = gains.data + noise[gains.indices] - loads[rows] * crowds[gains.indices]
    scores[home] = own[rows[home]]

    linked = np.flatnonzero(lengths)
    targets, best, starts = labels.copy(), own.copy(), gains.indptr[linked]
    if len(linked):
        best[linked] = np.maximum.reduceat(scores, starts)
        hits = np.flatnonzero(scores == best[rows])
        targets[linked] = gains.indices[hits[np.searchsorted(hits, starts)]]
    return targets, best - own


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
