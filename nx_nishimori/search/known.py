"""Nodes whose group is known. Group j is kept for label j throughout a fit."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..edges import Array, compact
from ..model.ties import Ties
from .readings import first_readings, read

SPREADING_STEPS = 4


def honour(ties: Ties, labels: Array) -> Array:
    """Renumber the groups to match the known labels best, and put known nodes in theirs."""
    count, nodes = ties.labels_known, np.flatnonzero(ties.known >= 0)
    if count == 0:
        return labels
    k = int(labels.max()) + 1
    agreement = np.bincount(labels[nodes] * count + ties.known[nodes], minlength=k * count)
    groups, matches = linear_sum_assignment(agreement.reshape(k, count), maximize=True)
    target = count + np.arange(k)
    target[groups] = matches
    labels = target[labels]
    labels[nodes] = ties.known[nodes]
    return compact(labels)


def spread(ties: Ties, rng: np.random.Generator) -> Array:
    """A start from the known nodes alone, which works even below the spectrum's threshold."""
    reading = read(ties.edges, first_readings(ties, links=False)[-1])
    matrix, nodes = reading.symmetric(reading.w), np.flatnonzero(ties.known >= 0)
    seeds = np.eye(ties.labels_known, dtype=np.float32)[ties.known[nodes]]
    scores = 1e-6 * rng.random((reading.n, ties.labels_known), np.float32)
    for _ in range(SPREADING_STEPS):
        scores[nodes] = seeds
        scores -= scores.mean(axis=0)
        scores = matrix @ scores / ties.degrees[:, None]
    return np.asarray(scores.argmax(axis=1))
