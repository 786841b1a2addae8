"""Positions at which springs along the ties balance a repulsion between all nodes.

A point is a complex number. A positive tie draws a node to its other end, and a negative one to the
point opposite that end, which parts enemies and yet cannot fling them off.
"""

from collections.abc import Callable

import numpy as np
from scipy import fft, sparse

from ..core.edges import Array

# Beside a node's ties, which add up to 1.
GRAVITY = 0.04  # keeps parts that hardly touch within sight of each other
COHESION = 0.35  # to the middle of its group, if it is sure of that
EXACT_UP_TO = 300  # nodes; among more, the repulsion is worked out on a mesh
MOST_CELLS = 192  # along a side of that mesh
# Steps are fewer on a large graph, where single nodes cannot be made out.
FEWEST_STEPS, MOST_STEPS, ENTRIES_IN_ALL = 40, 300, 3e7


def settle(springs: sparse.csr_array, points: Array, labels: Array, certainty: Array) -> Array:
    """`springs` is symmetric and signed. `certainty` is each node's of its label, from 0 to 1."""
    strength = np.abs(springs).sum(axis=1) + 1e-9
    charges = np.sqrt(1 + strength)
    means = sparse.csr_array(sparse.diags_array(1 / strength) @ springs, dtype=np.float32)
    cohesion = COHESION * certainty
    repulsion = (_exact if len(points) <= EXACT_UP_TO else _on_a_mesh)(charges / charges.sum())
    steps = int(np.clip(ENTRIES_IN_ALL / (springs.nnz + len(points)), FEWEST_STEPS, MOST_STEPS))
    velocity = np.zeros_like(points)
    for done in np.arange(steps) / steps:
        pulled = means @ points.real.astype(np.float32) + 1j * (
            means @ points.imag.astype(np.float32)
        )
        middles = centres(labels, points)
        # The repulsion starts weak, so that nodes can pass each other to join their friends.
        push = repulsion(points) * min(0.1 + 2 * done, 1)
        goals = (pulled + cohesion * middles[labels] + push) / (1 + cohesion + GRAVITY)
        velocity = 0.7 * velocity + (0.7 - 0.5 * done) * (goals - points)
        points = points + velocity
    return points


def _exact(charges: Array) -> Callable[[Array], Array]:
    """Σ q_j·(z_i − z_j)/|z_i − z_j|², softened at the usual distance between neighbours."""

    def repulsion(points: Array) -> Array:
        apart = points[:, None] - points
        return np.asarray((apart / (apart.real**2 + apart.imag**2 + 1 / len(points))) @ charges)

    return repulsion


def _on_a_mesh(charges: Array) -> Callable[[Array], Array]:
    """The same, as a convolution of the charge in each cell."""
    side = min(fft.next_fast_len(int(2.5 * len(charges) ** 0.5)), MOST_CELLS)
    offsets = np.fft.fftfreq(2 * side, 1 / (2 * side))
    apart = offsets[:, None] + 1j * offsets
    kernel = fft.fft2((apart / (np.abs(apart) ** 2 + 0.5)).astype(np.complex64))
    rng = np.random.default_rng(0)
    jitter = rng.random(2 * len(charges)) + 1j * rng.random(2 * len(charges))

    def repulsion(points: Array) -> Array:
        corner = complex(points.real.min(), points.imag.min())
        cell = max(np.ptp(points.real), np.ptp(points.imag), 1e-9) / (side - 2)
        # Rounding each node at random, afresh at each step, leaves no trace of the mesh.
        scaled = (points - corner) / cell + jitter[rng.integers(len(points)) :][: len(points)]
        cells = scaled.real.astype(np.intp) * side + scaled.imag.astype(np.intp)
        density = np.bincount(cells, charges, side * side).astype(np.float32).reshape(side, side)
        field = fft.ifft2(fft.fft2(density, kernel.shape) * kernel)[:side, :side]
        return np.asarray(field.ravel()[cells] / cell)

    return repulsion


def centres(labels: Array, points: Array) -> Array:
    sums = np.bincount(labels, points.real) + 1j * np.bincount(labels, points.imag)
    return np.asarray(sums / np.bincount(labels))
