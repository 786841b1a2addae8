"""k-means on the rows of an embedding. SciPy's starts badly too often to rest an answer on."""

import numpy as np

from ..edges import Array
from ..labels import compact

RESTARTS = 5  # enough for a start that propagation will mend
ROUNDS = 20
ROWS_A_GROUP = 200  # centres are found on a sample this large, then applied to every row
TRIALS = 6  # candidates for each seed, of which the one that helps most is kept


def kmeans(points: Array, k: int, rng: np.random.Generator, restarts: int = RESTARTS) -> Array:
    """Labels for rows of unit length. There are fewer than k only if rows coincide."""
    size = max(ROWS_A_GROUP * k, 2000)
    some = points[rng.choice(len(points), size)] if len(points) > size else points
    runs = (_lloyd(some, _seeds(some, k, rng)) for _ in range(restarts))
    centres, _ = max(runs, key=lambda run: run[1])
    return compact(_closeness(points, centres).argmax(axis=1))


def _seeds(points: Array, k: int, rng: np.random.Generator) -> Array:
    """Greedy k-means++."""
    chosen = [int(rng.integers(len(points)))]
    gaps = np.maximum(1 - points @ points[chosen[0]], 1e-9)
    for draws in rng.random((k - 1, TRIALS)):
        reach = np.cumsum(gaps, dtype=float)
        trials = np.searchsorted(reach, draws * reach[-1])
        left = np.clip(1 - points[trials] @ points.T, 1e-9, gaps)
        best = left.sum(axis=1).argmin()
        chosen.append(int(trials[best]))
        gaps = left[best]
    return points[chosen]


def _lloyd(points: Array, centres: Array) -> tuple[Array, float]:
    labels = np.zeros(0)
    for _ in range(ROUNDS):
        closeness = _closeness(points, centres)
        previous, labels = labels, closeness.argmax(axis=1)
        if np.array_equal(previous, labels):
            break
        members = (labels == np.arange(len(centres))[:, None]).astype(points.dtype)
        sizes = members.sum(axis=1, keepdims=True)
        centres = np.where(sizes > 0, members @ points / np.maximum(sizes, 1), centres)
    return centres, float(closeness.max(axis=1).sum())


def _closeness(points: Array, centres: Array) -> Array:
    """Minus half the squared distance, but for a term that is the same for every centre."""
    return np.asarray(points @ centres.T - np.square(centres).sum(axis=1) / 2)
