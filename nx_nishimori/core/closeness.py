"""Distances as ties: 2 for none, 1 for the median one, and towards 0 far away."""

import numpy as np

from .edges import Array

CLOSEST = 2.0  # above 1, so that these cannot pass for correlations


def as_closeness(distances: Array) -> Array:
    apart = distances[distances > 0]
    median = np.quantile(apart, 0.5, method="lower") if len(apart) else 1.0
    with np.errstate(over="ignore"):
        return np.asarray(CLOSEST / (1 + distances / median))


def as_distances(closeness: Array) -> Array:
    """In units of the median."""
    return np.asarray(np.maximum(CLOSEST / closeness - 1, 0))
