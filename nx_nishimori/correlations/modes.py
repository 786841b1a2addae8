"""Which modes of a correlation matrix stand out from the noise of its samples."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh, eigvalsh
from scipy.sparse.linalg import eigsh

from ..edges import Array

MOST_MODES = 100
MARGIN = 2.5  # Tracy–Widom units above the edge of the bulk; noise gets there once in 200 times


class Noise(NamedTuple):
    modes: int  # how many stand out
    samples: float  # the number of independent samples that would give the rest their spread
    uneven: bool  # whether the rest are skewed, as when a few samples weigh far more than others


def leading_modes(matrix: Array, count: int) -> tuple[Array, Array]:
    """The largest eigenvalues, largest first, and their vectors as columns."""
    n = len(matrix)
    if n < max(20 * count, 300):
        values, vectors = eigh(matrix, driver="evd", check_finite=False)
    else:
        start = np.random.default_rng(0).standard_normal(n, np.float32)
        values, vectors = eigsh(matrix, count, which="LA", v0=start, tol=1e-3)
    return values[::-1][:count], vectors[:, ::-1][:, :count]


def noise_of(matrix: Array, skip: int = 0) -> Noise:
    """Hold each eigenvalue against the Marchenko–Pastur edge of those below it.

    `skip` leaves out the smallest, where they are zeros from taking factors off.
    """
    values = eigvalsh(matrix, driver="evd", check_finite=False).astype(float)[skip:][::-1]
    rank = int(np.count_nonzero(values > 0.01 * values.mean()))
    # Modes of like size hide each other, so the count is the last that stands out.
    tested = range(min(rank // 2, len(values) - 3, MOST_MODES))
    modes = max((r + 1 for r in tested if values[r] > _ceiling(values[r + 1 :])), default=0)
    rest = values[modes:]
    samples = len(rest) * rest.mean() ** 2 / max(rest.var(), 1e-6)
    return Noise(
        modes, samples, bool(_skewness(rest) > np.sqrt(len(rest) / samples) + 8 / len(rest))
    )


def _skewness(values: Array) -> float:
    return float(np.mean(((values - values.mean()) / (values.std() + 1e-4)) ** 3))


def _ceiling(values: Array) -> float:
    """How high noise lifts the largest of such eigenvalues."""
    n, spread = len(values), values.std() + 1e-4
    # The law's skewness is √q, its spread over its mean. Uneven samples skew it further.
    skew = max(_skewness(values), min(spread / max(values.mean(), 1e-9), 1))
    blur = (1 + skew) ** (4 / 3) * n ** (-2 / 3)
    # From few eigenvalues, the spread is itself vague.
    return float(values.mean() + spread * (2 + skew + MARGIN * blur * (1 + 10 / n)))
