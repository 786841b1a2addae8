"""Pairing off the groups of two partitions."""

import numpy as np
from scipy import sparse
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

from .edges import Array

UNPAIRED = -1
SMALL_TABLE = 10_000  # cells; a dense one is then far quicker


def partners(ours: Array, theirs: Array, k: int, weights: Array | None = None) -> Array:
    """For each of our k groups, one of theirs, so that as many nodes as can be are in a pair."""
    count = int(theirs.max(initial=0)) + 1
    weights = np.ones(len(ours)) if weights is None else weights
    if k * count <= SMALL_TABLE:
        shared = np.bincount(ours * count + theirs, weights, k * count).reshape(k, count)
        rows, columns = linear_sum_assignment(shared, maximize=True)
        found = np.full(k, UNPAIRED)
        found[rows] = np.where(shared[rows, columns] > 0, columns, UNPAIRED)
        return found
    table = sparse.csr_array((weights, (ours, theirs)), shape=(k, count))
    # A spare column for each group lets it go unpaired; the 1 keeps its entry stored.
    table.data += 1
    padded = sparse.hstack([table, sparse.eye_array(k)], format="csr")
    padded.indices, padded.indptr = padded.indices.astype(np.int32), padded.indptr.astype(np.int32)
    columns = min_weight_full_bipartite_matching(padded, maximize=True)[1]
    return np.where(columns < count, columns, UNPAIRED)
