"""Algorithm 1: β̂_N is the largest β at which the Bethe-Hessian's smallest eigenvalue is zero."""

import math
from typing import NamedTuple

import numpy as np

from ..core.components import components, perfect_split
from ..core.edges import Array, Edges
from ..spectral.lanczos import leading_mode
from ..spectral.operators import normalised_hessian
from ..spectral.temperatures import (
    EARLY_STOP,
    branching,
    form_root,
    lowest_mode,
    noise_ceiling,
    spin_glass_beta,
    standardise,
)
from .ising import IsingModel

MAX_STEPS = 30  # the iteration converges quadratically, in about five


class Transitions(NamedTuple):
    beta_f: float
    beta_sg: float
    beta_n: float


class Crossing(NamedTuple):
    beta: float
    vector: Array  # H's lowest mode there
    detectable: bool
    capped: bool = False  # the search ended at the cap, short of the root


def nishimori_beta(
    edges: Edges, shift: bool, tol: float, rng: np.random.Generator
) -> tuple[float, bool]:
    """β̂_N, and whether it is an estimate rather than the threshold β_SG."""
    if edges.m == 0:
        return math.inf, True
    scaled, unit = standardise(edges, shift=shift)
    if perfect_split(scaled) is not None:
        return math.inf, True
    found = nishimori_estimate(scaled, starting_point(scaled, spin_glass_beta(scaled), rng), tol)
    return found.beta / unit, found.detectable


def transition_betas(edges: Edges, tol: float = 1e-4) -> Transitions:
    """β_F, β_SG and β̂_N. Without a negative mode at β_SG, the other two coincide with it."""
    if edges.m == 0 or edges.m == edges.n - components(edges).max() - 1:  # a forest
        return Transitions(math.inf, math.inf, math.inf)
    scaled, unit = standardise(edges)
    start = starting_point(scaled, spin_glass_beta(scaled), np.random.default_rng(0))
    balanced = perfect_split(scaled) is not None
    ordered = start.detectable or (balanced and math.isfinite(start.beta))
    beta_f = ferromagnetic_crossing(scaled, start, tol).beta if ordered else start.beta
    beta_n = math.inf if balanced else nishimori_estimate(scaled, start, tol).beta
    return Transitions(beta_f / unit, start.beta / unit, beta_n / unit)


def starting_point(edges: Edges, beta_sg: float, rng: np.random.Generator) -> Crossing:
    if math.isfinite(beta_sg):
        return first_mode(edges, beta_sg, rng)
    # Too few cycles for any test. A given k=2 still needs a vector, and any β gives one.
    return first_mode(edges, 1.0, rng)._replace(beta=beta_sg, detectable=False)


def nishimori_estimate(edges: Edges, start: Crossing, tol: float) -> Crossing:
    """Algorithm 1, with a true estimate where it stops at its cap."""
    if not start.detectable:
        return start
    found = nishimori_crossing(edges, start, tol)
    if not found.capped:
        return found
    if perfect_split(edges) is not None:
        return found._replace(beta=math.inf)
    return found._replace(beta=IsingModel(edges, found.vector).fit_beta(found.beta, tol))


def first_mode(edges: Edges, beta_sg: float, rng: np.random.Generator) -> Crossing:
    """The detectability test of Appendix B: has H a negative mode at β_SG?"""
    ceiling, matrix = noise_ceiling(edges.n), normalised_hessian(edges, beta_sg)
    start = rng.standard_normal(edges.n, np.float32)
    theta, v = leading_mode(matrix, start, lambda theta: max(EARLY_STOP * (theta - 1), 3e-4))
    return Crossing(beta_sg, matrix.scale * v, theta > ceiling)


def nishimori_crossing(edges: Edges, start: Crossing, tol: float) -> Crossing:
    """Algorithm 1: climb from β_SG to the second zero of H's smallest eigenvalue.

    For any x, xᵀH(β)x bounds that eigenvalue from above (Courant–Fischer), so its root never
    overshoots. The climb ends at √c·β_SG, beyond which H is too stiff to trust.
    """
    return _follow(edges, start, math.sqrt(branching(edges)) * start.beta, tol)


def ferromagnetic_crossing(edges: Edges, start: Crossing, tol: float) -> Crossing:
    """The same descent towards β = 0, which ends at the first zero: β_F."""
    return _follow(edges, start, 0.0, tol)


def _follow(edges: Edges, start: Crossing, limit: float, tol: float) -> Crossing:
    beta, x = start.beta, start.vector
    for _ in range(MAX_STEPS):
        previous, beta = beta, form_root(edges, x, beta, limit)
        x = lowest_mode(edges, beta, x, precision=3 * tol)
        if beta == limit or abs(beta - previous) <= math.sqrt(tol) * beta:
            break
    # The error after a step is about the square of that step, so one more root settles it.
    beta = beta if beta == limit else form_root(edges, x, beta, limit)
    return Crossing(beta, x, detectable=True, capped=beta == limit)
