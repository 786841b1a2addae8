"""Partitions as arrays of labels."""

import numpy as np
from scipy import sparse
from scipy.special import entr

from .edges import Array


def compact(labels: Array) -> Array:
    """Non-negative labels renumbered 0, 1, ... in their order, with none unused."""
    return np.asarray((np.cumsum(np.bincount(labels) > 0) - 1)[labels])


def membership(labels: Array) -> sparse.csr_array:
    """The n × k matrix with a 1 for each node's group."""
    steps = np.arange(len(labels) + 1, dtype=np.int32)
    return sparse.csr_array((np.ones(len(labels), np.float32), labels.astype(np.int32), steps))


def frustrated(one: Array, other: Array, weights: Array, k: int) -> Array:
    """Which ties are negative inside a group or positive between two, given their ends' labels.

    The label k marks undetermined nodes, which are in no group.
    """
    against = np.where(one == other, weights < 0, weights > 0)
    return np.asarray(against & (np.maximum(one, other) < k))


def naming_cost(sizes: Array) -> Array:
    """The nats that it takes to give every item's class. `sizes` has a row for each class."""
    total = sizes.sum(axis=0)
    return np.asarray(total * entr(sizes / np.maximum(total, 1)).sum(axis=0))
