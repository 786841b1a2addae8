"""Nodes whose group is known. Group j is kept for label j throughout a fit."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from .edges import Array
from .labels import compact

UNKNOWN = -1  # in an array of known labels


def honour(known: Array, labels: Array) -> Array:
    """Renumber the groups to match the known labels best, and put known nodes in theirs."""
    count, nodes = int(known.max()) + 1, np.flatnonzero(known >= 0)
    if count == 0:
        return labels
    k = int(labels.max()) + 1
    agreement = np.bincount(labels[nodes] * count + known[nodes], minlength=k * count)
    groups, matches = linear_sum_assignment(agreement.reshape(k, count), maximize=True)
    target = count + np.arange(k)
    target[groups] = matches
    labels = target[labels]
    labels[nodes] = known[nodes]
    return compact(labels)


def renumbered(known: Array) -> Array:
    """The labels of some of the nodes, as 0, 1, ... again."""
    return compact(np.r_[0, known - UNKNOWN])[1:] + UNKNOWN
