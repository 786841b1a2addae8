"""The paper's two-group methods: Algorithm 2, propagation after it, and the rivals."""

import math

import numpy as np

from ..checks import warn
from ..edges import Array, Edges
from ..spectral import rivals
from ..spectral.temperatures import (
    Crossing,
    ferromagnetic_crossing,
    first_mode,
    nishimori_crossing,
    spin_glass_beta,
    standardise,
)
from .balance import components, perfect_split
from .ising import IsingModel
from .solution import Solution, one_group

METHODS = ("nishimori", "belief_propagation", "spin_glass", "mean_field", "laplacian")
TOLERANCE = 3e-4  # in β; a finer root moves only nodes that sit on the fence
LARGE_TOLERANCE, LARGE = 2e-3, 200_000  # edges; still below the sampling error of β̂_N at a million


def two_groups(edges: Edges, k: int | None, method: str, rng: np.random.Generator) -> Solution:
    """Split a connected graph by the named method. With k=None, noise stays one group."""
    shifted, unit = standardise(edges, shift=True)
    if not shifted.w.any():
        warn(f"method={method!r} reads only the weights, and all are equal; use method='auto'")
    beta_sg = math.inf if edges.m < edges.n else spin_glass_beta(shifted)
    start = _start(shifted, beta_sg, rng)
    if k is None and not start.detectable:
        return one_group(edges.n, beta_sg / unit, posterior=method == "belief_propagation")
    found = _nishimori(shifted, start, LARGE_TOLERANCE if edges.m > LARGE else TOLERANCE)

    vector, probabilities = found.vector, None
    if method == "spin_glass" and math.isfinite(beta_sg):
        vector = rivals.spin_glass_vector(shifted, start)
    elif method == "mean_field" and shifted.w.any():
        vector = rivals.mean_field_vector(shifted, rng)
    elif method == "laplacian" and shifted.w.any():
        vector = rivals.laplacian_vector(shifted, rng)
    vector = vector * np.sign(vector[np.abs(vector).argmax()])

    labels = _cut(vector)
    if method == "belief_propagation":
        labels, probabilities = _propagate(shifted, found, vector, labels)
    return Solution(
        labels,
        probabilities,
        embedding=vector[:, None] / np.linalg.norm(vector.astype(float)),
        undetermined=np.zeros(edges.n, bool),
        beta=found.beta / unit,
        beta_sg=beta_sg / unit,
        detectable=found.detectable,
    )


def nishimori_beta(
    edges: Edges, shift: bool, tol: float, rng: np.random.Generator
) -> tuple[float, bool]:
    """β̂_N, and whether it is an estimate rather than the threshold β_SG."""
    if edges.m == 0:
        return math.inf, True
    scaled, unit = standardise(edges, shift=shift)
    if perfect_split(scaled) is not None:
        return math.inf, True
    found = _nishimori(scaled, _start(scaled, spin_glass_beta(scaled), rng), tol)
    return found.beta / unit, found.detectable


def transition_betas(edges: Edges, tol: float) -> tuple[float, float, float]:
    """β_F, β_SG and β̂_N. Without a negative mode at β_SG, the other two coincide with it."""
    if edges.m == 0 or edges.m == edges.n - components(edges).max() - 1:  # a forest
        return math.inf, math.inf, math.inf
    scaled, unit = standardise(edges)
    start = _start(scaled, spin_glass_beta(scaled), np.random.default_rng(0))
    balanced = perfect_split(scaled) is not None
    ordered = start.detectable or (balanced and math.isfinite(start.beta))
    beta_f = ferromagnetic_crossing(scaled, start, tol).beta if ordered else start.beta
    beta_n = math.inf if balanced else _nishimori(scaled, start, tol).beta
    return beta_f / unit, start.beta / unit, beta_n / unit


def _start(edges: Edges, beta_sg: float, rng: np.random.Generator) -> Crossing:
    if math.isfinite(beta_sg):
        return first_mode(edges, beta_sg, rng)
    # Too few cycles for any test. A given k=2 still needs a vector, and any β gives one.
    return first_mode(edges, 1.0, rng)._replace(beta=beta_sg, detectable=False)


def _nishimori(edges: Edges, start: Crossing, tol: float) -> Crossing:
    """Algorithm 1, with a true estimate where it stops at its cap."""
    if not start.detectable:
        return start
    found = nishimori_crossing(edges, start, tol)
    if not found.capped:
        return found
    if perfect_split(edges) is not None:
        return found._replace(beta=math.inf)
    return found._replace(beta=IsingModel(edges, found.vector).fit_beta(found.beta, tol))


def _cut(vector: Array) -> Array:
    """By sign, which unlike 2-means is not dragged by uneven groups or a few huge entries."""
    labels = vector < 0
    if labels.any():
        return labels.astype(np.intp)
    order = np.argsort(vector, kind="stable")
    labels[order[: len(vector) // 2]] = True
    return labels.astype(np.intp)


def _propagate(edges: Edges, found: Crossing, vector: Array, labels: Array) -> tuple[Array, Array]:
    spins = np.zeros(edges.n)
    if found.detectable:
        beta = min(found.beta, 1e6)
        spins = IsingModel(edges, vector).propagate(beta).astype(float)
        if spins.min() < 0 < spins.max():
            labels = (spins < 0).astype(np.intp)
    return labels, np.c_[1 + spins, 1 - spins] / 2
