"""A disc for each group, filled evenly with its nodes. The cost is a few sorts and products.

Lengths are in units of the distance between neighbouring nodes.
"""

import math

import numpy as np
from scipy import sparse

from ..edges import Array, Edges

GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
SEED_SCALE = 0.6  # the i-th seed of a sunflower at this × √i leaves neighbours about 1 apart
MARGIN = 1.45  # room round a disc, as a factor of its radius, where edges between groups show
CENTRAL_GROUPS = 8  # more than these in one ring leave a large hole in the middle
SMOOTHING_STEPS = 30  # enough to draw friends together; more would only cost time
LARGEST_NODE, SMALLEST_NODE = 0.42, 0.16  # radii, so that no two nodes touch


def positions(edges: Edges, labels: Array) -> Array:
    """An n × 2 array, the same on every call."""
    if edges.n == 0:
        return np.zeros((0, 2))
    _, groups, sizes = np.unique(labels, return_inverse=True, return_counts=True)
    centres = _disc_centres(MARGIN * SEED_SCALE * np.sqrt(sizes) + 0.5)
    points = centres[groups] + _seats(_wishes(edges, groups, sizes), groups, sizes)
    return np.column_stack([points.real, points.imag])


def node_radii(edges: Edges) -> Array:
    """Larger for nodes with more neighbours."""
    share = np.sqrt(edges.degrees / max(1, edges.degrees.max(initial=0)))
    return np.asarray(SMALLEST_NODE + (LARGEST_NODE - SMALLEST_NODE) * share)


def _disc_centres(radii: Array) -> Array:
    """Rings of discs, the largest innermost. Each disc has a wedge of its ring to itself."""
    centres = np.zeros(len(radii), complex)
    if len(radii) == 1:
        return centres
    waiting, inner = np.argsort(-radii, kind="stable"), 0.0
    while len(waiting):
        if inner == 0:
            ring = waiting[:CENTRAL_GROUPS]
            half_angles = np.minimum(radii[ring], radii[ring[1:]].sum())  # a giant takes half
        else:
            half_angles = np.arcsin(radii[waiting] / (inner + radii[waiting]))
            half_angles = half_angles[np.cumsum(half_angles) <= math.pi]
            ring = waiting[: len(half_angles)]
        half_angles = half_angles * math.pi / half_angles.sum()
        fitting = radii[ring] / np.sin(np.minimum(half_angles, math.pi / 2))
        distances = np.maximum(fitting, inner + radii[ring])
        angles = 2 * np.cumsum(half_angles) - half_angles - half_angles[0]
        centres[ring] = distances * np.exp(1j * (math.pi - angles))
        waiting, inner = waiting[len(ring) :], float((distances + radii[ring]).max())
    return centres


def _wishes(edges: Edges, groups: Array, sizes: Array) -> Array:
    """Where in its disc each node would like to be: near its friends there, hubs in the middle."""
    friendly = (groups[edges.u] == groups[edges.v]) & (edges.w > 0)
    friends = edges.symmetric(friendly.astype(float)) + sparse.eye_array(edges.n)
    counts = friends.sum(axis=1)

    def group_means(values: Array) -> Array:
        return np.asarray((np.bincount(groups, values) / sizes)[groups])

    def standardised(values: Array) -> Array:
        values = values - group_means(values)
        return np.asarray(values / np.sqrt(group_means(values**2) + 1e-12))

    x, y = np.random.default_rng(0).normal(size=(2, edges.n))
    for _ in range(SMOOTHING_STEPS):
        x, y = standardised(friends @ x / counts), standardised(friends @ y / counts)
        y = standardised(y - x * group_means(x * y))
    direction = np.exp(1j * np.arctan2(y, x))
    return np.asarray(direction * (1 + np.hypot(x, y)) / counts)


def _seats(wishes: Array, groups: Array, sizes: Array) -> Array:
    """Seeds of a sunflower, handed out ring by ring in the order of the wishes' angles."""
    by_radius = np.lexsort((np.abs(wishes), groups))
    owner = groups[by_radius]
    rank = np.arange(len(groups)) - (np.cumsum(sizes) - sizes)[owner]
    seeds = SEED_SCALE * np.sqrt(rank + 0.5) * np.exp(1j * GOLDEN_ANGLE * rank)
    ring = np.abs(seeds).astype(int)
    nodes = by_radius[np.lexsort((np.angle(wishes[by_radius]), ring, owner))]
    seats = np.empty(len(groups), complex)
    seats[nodes] = seeds[np.lexsort((np.angle(seeds), ring, owner))]
    return seats
