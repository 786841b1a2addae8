"""Groups inside groups, each set fitted with couplings of its own.

The Potts model has one law for all pairs of groups. So it merges two that are distinct yet
friendly, as two parties of a coalition are, or two classes of one year.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from ..edges import Array
from ..solution import Solution


def nested(outer: Solution, inner: dict[int, Solution]) -> Solution:
    """Each of these groups divided as its own solution says. Their supports add up."""
    if not inner:
        return outer
    counts = np.ones(outer.k, int)
    counts[list(inner)] = [solution.k for solution in inner.values()]
    labels = (np.cumsum(counts) - counts)[outer.labels]
    columns, chances = [], sparse.csc_array(outer.probabilities)
    for group in range(outer.k):
        column = chances[:, [group]]
        if group in inner:
            members, solution = np.flatnonzero(outer.labels == group), inner[group]
            labels[members] += solution.labels
            column = _divided(column, members, solution)
        columns.append(column)
    support = outer.support + sum(solution.support for solution in inner.values())
    probabilities = sparse.hstack(columns, format="csr")
    return replace(outer, labels=labels, probabilities=probabilities, support=support, nested=True)


def _divided(column: sparse.csc_array, members: Array, inner: Solution) -> sparse.csc_array:
    """A group's chances, shared among its parts: for outsiders, by the parts' sizes."""
    shares = np.tile(np.bincount(inner.labels) / len(members), (column.shape[0], 1))
    shares[members] = sparse.csr_array(inner.probabilities).toarray()
    return sparse.csc_array(column.toarray() * shares)
