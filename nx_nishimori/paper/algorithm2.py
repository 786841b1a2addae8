"""Algorithm 2: two groups from the Bethe-Hessian's lowest mode at β̂_N, or from a rival's vector."""

import math

import numpy as np

from ..core.checks import warn
from ..core.edges import Array, Edges
from ..core.solution import Solution, one_group
from ..spectral.temperatures import spin_glass_beta, standardise
from . import rivals
from .algorithm1 import Crossing, nishimori_estimate, starting_point
from .ising import IsingModel

METHODS = ("nishimori", "belief_propagation", "spin_glass", "mean_field", "laplacian")
TOLERANCE = 3e-4  # in β; a finer root moves only nodes that sit on the fence
LARGE_TOLERANCE, LARGE = 2e-3, 200_000  # edges; still below the sampling error of β̂_N at a million


def two_groups(edges: Edges, k: int | None, method: str, rng: np.random.Generator) -> Solution:
    """Split a connected graph by the named method. With k=None, noise stays one group."""
    shifted, unit = standardise(edges, shift=True)
    if not shifted.w.any():
        warn(f"method={method!r} reads only the weights, and all are equal; use method='auto'")
    beta_sg = math.inf if edges.m < edges.n else spin_glass_beta(shifted)
    start = starting_point(shifted, beta_sg, rng)
    if k is None and not start.detectable:
        return one_group(edges.n, beta_sg / unit, posterior=method == "belief_propagation")
    found = nishimori_estimate(shifted, start, LARGE_TOLERANCE if edges.m > LARGE else TOLERANCE)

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
