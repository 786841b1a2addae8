"""k-means on the rows of an embedding. SciPy's starts badly too often to rest an answer on."""

import math

import numpy as np

from ..core.compiled import Kernel, floats, helper, integers
from ..core.edges import Array
from ..core.labels import compact

RESTARTS = 5  # enough for a start that propagation will mend
ROUNDS = 20
ROWS_A_GROUP = 200  # centres are found on a sample this large, then applied to every row
TRIALS = 4  # candidates for each seed, of which the one that helps most is kept


def kmeans(points: Array, k: int, rng: np.random.Generator, restarts: int = RESTARTS) -> Array:
    """A label for each row. There are fewer than k only if rows coincide."""
    size = max(ROWS_A_GROUP * k, 2000)
    some = points[rng.choice(len(points), size)] if len(points) > size else points
    columns, centres = np.ascontiguousarray(some.T, float), np.empty((restarts, k, points.shape[1]))
    losses = [
        _fit_centres(columns, rng.random((k, TRIALS)), centres[run]) for run in range(restarts)
    ]
    best = centres[np.argmin(losses)].astype(points.dtype)
    return compact((points @ best.T - np.square(best).sum(axis=1) / 2).argmax(axis=1))


@Kernel
def _fit_centres(columns: Array, draws: Array, centres: Array) -> float:
    """Greedy k-means++, then Lloyd's rounds. Returns the sum of the squared distances."""
    (width, n), k = columns.shape, len(draws)
    gaps, distances, labels = floats(n), floats(n), integers(n)
    for row in range(n):
        gaps[row] = 1e30
    loss: float = 1e30 * n
    for group in range(k):
        total, chosen = loss, 0
        for trial in range(TRIALS if group else 1):
            row, reach = 0, gaps[0]
            while reach < draws[group, trial] * total and row < n - 1:
                row += 1
                reach += gaps[row]
            for axis in range(width):
                centres[group, axis] = columns[axis, row]
            _measure(columns, centres, group, distances)
            left = 0.0
            for other in range(n):
                left += min(gaps[other], distances[other])
            if left < loss:
                loss, chosen = left, row
        for axis in range(width):
            centres[group, axis] = columns[axis, chosen]
        _claim(columns, centres, group, distances, gaps, labels)

    for _ in range(ROUNDS):
        sizes = floats(k)
        for row in range(n):
            group, gaps[row] = labels[row], math.inf
            sizes[group] += 1
            for axis in range(width):
                centres[group, axis] += (columns[axis, row] - centres[group, axis]) / sizes[group]
        for group in range(k):
            _claim(columns, centres, group, distances, gaps, labels)
        before, loss = loss, 0.0
        for row in range(n):
            loss += gaps[row]
        if loss > 0.999 * before:
            break
    return loss


@helper
def _measure(columns: Array, centres: Array, group: int, distances: Array) -> None:
    for row in range(len(distances)):
        distances[row] = 0.0
    for axis in range(columns.shape[0]):
        centre = centres[group, axis]
        for row in range(len(distances)):
            distances[row] += (columns[axis, row] - centre) * (columns[axis, row] - centre)


@helper
def _claim(
    columns: Array, centres: Array, group: int, distances: Array, gaps: Array, labels: Array
) -> None:
    """Give a group the rows that are nearer to its centre than to any so far."""
    _measure(columns, centres, group, distances)
    for row in range(len(gaps)):
        if distances[row] < gaps[row]:
            gaps[row], labels[row] = distances[row], group
