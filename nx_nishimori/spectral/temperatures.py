"""β_SG, and the steps that follow the Bethe-Hessian's lowest mode as β changes.

Weights are expected to be of order 1, as `standardise` leaves them.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from ..core.edges import Array, Edges
from ..core.parallel import chunks, each
from .lanczos import dot, leading_mode
from .operators import STRONGEST_BOND, common_magnitude, normalised_hessian

SAMPLE_SIZE = 50_000  # weights enough for a quantile or a mean to a few parts in a thousand
OUTLIER = 5.0  # times the 95th percentile: no Gaussian weight of any real graph gets there
POOLS = 1024  # on each side of zero; rounding to them moves a root by about 1e-5
EARLY_STOP = 0.3  # far from the root, a residual of this share of θ − 1 still points the way


def sample(values: Array) -> Array:
    """An even spread of at most twice SAMPLE_SIZE values."""
    return values[:: max(len(values) // SAMPLE_SIZE, 1)]


def standardise(edges: Edges, *, shift: bool = False) -> tuple[Edges, float]:
    """Weights in float32, of order 1, their outliers clipped; and the unit they are now in."""
    unit = float(np.quantile(np.abs(sample(edges.w)), 0.95, method="lower"))
    with np.errstate(over="ignore"):
        w = np.clip(edges.w / unit, -OUTLIER, OUTLIER)
    if shift:
        mean = float(w.mean())
        # ±J weights keep their quicker form when the mean is no more than sampling noise.
        if common_magnitude(w) is None or abs(mean) > min(3 / math.sqrt(edges.m), 0.01):
            w -= mean
            spread = float(max(w.max(), -w.min())) or 1.0
            w /= spread
            unit *= spread
    return edges.with_weights(w.astype(np.float32)), unit


def branching(edges: Edges) -> float:
    """⟨d²⟩/⟨d⟩ − 1: the ways onward from an edge's end. The paper's c, made right for hubs."""
    degrees = edges.degrees.astype(float)
    return dot(degrees, degrees) / (2 * edges.m) - 1 if edges.m else 0.0


def spin_glass_beta(edges: Edges) -> float:
    """The root of c·E[tanh²(βw)] = 1; infinite where paths die out faster than they branch."""
    c = branching(edges)
    sizes = np.abs(edges.w if edges.m <= 4 * SAMPLE_SIZE else sample(edges.w))
    if c * np.count_nonzero(sizes > 1e-30) <= len(sizes) * (1 + 1e-6):
        return math.inf
    if (size := common_magnitude(sizes)) is not None:
        return math.atanh(c**-0.5) / size

    def excess(beta: float) -> float:
        omega = np.tanh(beta * sizes)
        return c * float(np.square(omega, out=omega).mean()) - 1

    low = 0.999 / math.sqrt(c * float(np.square(sizes, dtype=float).mean()))  # as tanh z < z
    while excess(2 * low) < 0:  # ends, since tanh saturates and c·share > 1
        low *= 2
    return float(brentq(excess, low, 2 * low, xtol=1e-7 * low))


def threshold(edges: Edges) -> float:
    """β_SG of a connected graph, in the unit of its own weights. A tree has none."""
    if edges.m < edges.n:
        return math.inf
    scaled, unit = standardise(edges)
    return spin_glass_beta(scaled) / unit


def noise_ceiling(n: int) -> float:
    """How high noise lifts M's spectrum at β_SG: the bulk's edge at 1 is blurred by n^(-2/3)."""
    return float(1 + 0.75 * n ** (-2 / 3))


def lowest_mode(edges: Edges, beta: float, guess: Array, precision: float) -> Array:
    """H's lowest mode at β, from a guess at it; only roughly while β is far from a crossing."""
    matrix = normalised_hessian(edges, beta)
    _, v = leading_mode(
        matrix, guess / matrix.scale, lambda theta: max(EARLY_STOP * abs(theta - 1), precision)
    )
    return np.asarray(matrix.scale * v)


def form_root(edges: Edges, x: Array, beta: float, limit: float) -> float:
    """Where xᵀHx, negative at `beta`, returns to zero on the way to `limit`."""
    form = _quadratic_form(edges, x)
    if form(beta) >= 0:
        return beta
    if form(limit) <= 0:
        return limit
    return float(brentq(form, *sorted((beta, limit)), xtol=1e-6 * beta))


def _quadratic_form(edges: Edges, x: Array) -> Callable[[float], float]:
    """β ↦ xᵀH(β)x = |x|² + ¼ Σ (e^(2βw) − 1)(x_i − x_j)² + (e^(−2βw) − 1)(x_i + x_j)²."""

    def terms(span: slice) -> Array:
        x_u, x_v = x.take(edges.u[span]), x.take(edges.v[span])
        return np.square([x_u - x_v, x_u + x_v])

    def pooled_terms(span: slice) -> Array:
        pools = (edges.w[span] * (1 / step) + (POOLS + 0.5)).astype(np.intp)
        return np.array([np.bincount(pools, term, 2 * POOLS + 1) for term in terms(span)])

    if edges.m <= SAMPLE_SIZE:
        w, (apart, together) = edges.w, terms(slice(None))
    else:  # edges of like weight are pooled, so that finding the root costs next to nothing
        step = float(max(edges.w.max(), -edges.w.min())) / POOLS
        w = np.arange(-POOLS, POOLS + 1) * step
        apart, together = np.sum(each(pooled_terms, chunks(edges.m), work=edges.m), axis=0)
    length = dot(x, x)

    def form(beta: float) -> float:
        rise = np.expm1(np.clip(2 * beta * w, -2 * STRONGEST_BOND, 2 * STRONGEST_BOND))
        return length + float((rise * (apart - together / (1 + rise))).sum()) / 4

    return form
