"""The largest eigenpairs of a symmetric operator.

ARPACK cannot stop on a rule that depends on the eigenvalue, nor count the eigenvalues above a
line, and those two savings are most of this package's speed. Hence a small Lanczos of our own.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh, eigh_tridiagonal

from ..core.edges import Array
from ..core.parallel import both
from .operators import Operator

DENSE_SIZE = 128  # up to here LAPACK is quicker than iterating
BASIS_SIZE = 48  # vectors kept before a restart; they are most of the solver's memory
CHECK_EVERY = 4  # a look at the Ritz values costs as much as a product on a small graph
LONG_VECTOR = 10_000  # a shorter one is orthogonalised sooner than its need of it is worked out
EXHAUSTED = 1e-6  # a new direction this short is rounding error: the subspace is invariant


class Modes(NamedTuple):
    values: Array  # largest first; each is a lower bound on the true eigenvalue
    vectors: Array  # one a row


def leading_mode(
    operator: Operator, start: Array, residual: Callable[[float], float], restarts: int = 4
) -> tuple[float, Array]:
    """The largest eigenvalue θ and its vector v, once ‖Mv − θv‖ is under `residual(θ)`."""
    if len(start) <= DENSE_SIZE:
        values, vectors = _dense_modes(operator, 1)
        return float(values[0]), vectors[0]
    vector, theta = start, 0.0
    for _ in range(restarts):
        # Lost orthogonality only repeats eigenvalues that have converged, so one mode is safe.
        for ritz in _lanczos(operator, vector, BASIS_SIZE, reorthogonalise=False):
            theta = float(ritz.values[0])
            if converged := ritz.residuals[0] <= residual(theta):
                break
        vector = ritz.modes(1).vectors[0]
        if converged:
            break
    return theta, vector / norm(vector)


def modes_above(
    operator: Operator,
    start: Array,
    floor: float,
    least: int,
    most: int,
    *,
    awaited: float = np.inf,
) -> Modes:
    """The eigenpairs above `floor`, but at least `least` and at most `most` of them.

    Until `awaited` have been found, it waits longer for one that may yet rise above the floor.
    """
    n = len(start)
    if n <= max(DENSE_SIZE, 4 * least):
        found = _dense_modes(operator, min(most, n))
        count = max(int(np.count_nonzero(found.values > floor)), least)
        return Modes(found.values[:count], found.vectors[:count])

    # A mode must outgrow a random start's 1/√n share of it before it shows.
    # On very sparse graphs it grows more slowly.
    patience = int(2.5 * np.log(n) * max(1, min(3 * n / operator.edges.m, 2)))
    longest = min(n, (2 if awaited else 1) * (patience + 2 * most))
    for ritz in _lanczos(operator, start, longest, reorthogonalise=True):
        above = int(np.count_nonzero(ritz.values > floor))
        count = min(max(above, least), most, len(ritz.values))
        wanted = np.maximum(0.2 * (ritz.values[:count] - floor), 0.01)
        sharp = (ritz.residuals[:count] <= wanted).all()
        # The next Ritz value may still be rising towards an eigenvalue above the floor.
        rising = (
            above < min(awaited, most)
            and (ritz.values + ritz.residuals)[above : above + 1].sum() > floor
        )
        steps = len(ritz.values) - 2 * count
        if steps >= patience and (
            (sharp and not rising) or not awaited or steps >= 2 * patience + count
        ):
            break
    return ritz.modes(count)


def dot(a: Array, b: Array) -> float:
    """Without BLAS, whose threads would fight ours and whose sums depend on their number."""
    return float(np.einsum("i,i", a, b))


def norm(vector: Array) -> float:
    return float(np.sqrt(dot(vector, vector)))


class _Ritz(NamedTuple):
    values: Array
    residuals: Array
    coordinates: Array
    basis: Array

    def modes(self, count: int) -> Modes:
        mix = self.coordinates[:, :count].astype(self.basis.dtype)
        return Modes(self.values[:count], np.einsum("sc,sn->cn", mix, self.basis))


def _lanczos(
    operator: Operator, start: Array, steps: int, *, reorthogonalise: bool
) -> Iterator[_Ritz]:
    basis = np.empty((steps + 1, len(start)), operator.scale.dtype)
    basis[0] = start / norm(start)
    alphas, betas, drift = np.zeros(steps), np.zeros(steps), _Drift(basis)
    for j in range(steps):
        ahead = operator @ basis[j]
        alphas[j] = alpha = dot(ahead, basis[j])
        ahead -= alpha * basis[j]
        if j:
            ahead -= float(betas[j - 1]) * basis[j - 1]
        beta = before = norm(ahead)
        if reorthogonalise and drift.advance(alphas[: j + 1], betas[:j], beta):
            _orthogonalise(ahead, basis[: j + 1])
            beta = norm(ahead)
        betas[j] = beta

        exhausted = beta < max(EXHAUSTED, before / 2)  # most of it lay in the basis already
        if exhausted or j + 1 == steps or (j + 1) % CHECK_EVERY == 0:
            values, vectors = eigh_tridiagonal(alphas[: j + 1], betas[:j], lapack_driver="stev")
            values, vectors = values[::-1], vectors[:, ::-1]
            yield _Ritz(values, beta * np.abs(vectors[-1]), vectors, basis[: j + 1])
        if exhausted:
            return
        np.divide(ahead, beta, out=basis[j + 1])


class _Drift:
    """Simon's recurrence for how far the next vector leans on the earlier ones.

    Until that nears the root of the rounding error, a pass over the basis can be spared.
    """

    def __init__(self, basis: Array) -> None:
        self.rounding = float(np.finfo(basis.dtype).eps)
        self.always = basis.shape[1] < LONG_VECTOR
        self.before, self.now, self.again = np.zeros(0), np.ones(1), False

    def advance(self, alphas: Array, betas: Array, beta: float) -> bool:
        """Take one step, and say whether the new vector needs that pass."""
        if self.always:
            return True
        leans = betas * self.now[1:] + (alphas[:-1] - alphas[-1]) * self.now[:-1]
        leans[1:] += betas[:-1] * self.now[:-2]
        leans -= betas[-1:] * self.before
        leans = np.r_[leans, 0]
        leans = (leans + np.copysign(2 * self.rounding, leans)) / max(beta, self.rounding)
        # Each vector comes from the last two, so both must be mended.
        due = bool(np.abs(leans).max() > self.rounding**0.5)
        needed, self.again = due or self.again, due and not self.again
        if needed:
            leans[:] = self.rounding
        self.before, self.now = self.now, np.r_[leans, 1]
        return needed


def _orthogonalise(vector: Array, basis: Array) -> None:
    def shadow(rows: Array) -> Array:
        return np.asarray(np.einsum("s,sn->n", np.einsum("sn,n->s", rows, vector), rows))

    half = len(basis) // 2
    for part in both(
        lambda: shadow(basis[:half]), lambda: shadow(basis[half:]), work=basis.size // 8
    ):
        vector -= part


def _dense_modes(operator: Operator, count: int) -> Modes:
    # The full divide-and-conquer driver: the subset drivers can fail on repeated eigenvalues.
    values, vectors = eigh(operator.dense(), driver="evd", check_finite=False)
    return Modes(values[::-1][:count], vectors.T[::-1][:count].astype(operator.scale.dtype))
