"""A layout from the ties: friends near, enemies apart, and fragments at the rim.

Lengths are in units of the least distance between two nodes.
"""

import math

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from ..core.components import components
from ..core.edges import Array, Edges
from ..core.labels import compact, membership
from ..spectral.temperatures import sample
from .backbone import contrasts, is_dense, strongest
from .forces import centres, settle

ROOM = 1.0  # the root mean square radius over √n, which leaves most of the picture empty
FRAGMENT = 0.25  # a component with less than this share of the largest one's nodes
NEIGHBOURS = 8  # the ties of each sign that hold a node in a dense graph
MOST_PARTED = 5000  # nodes; among more, it cannot be seen whether two touch
LARGEST_NODE, SMALLEST_NODE = 0.48, 0.2  # radii


def positions(edges: Edges, labels: Array, certainty: Array, rng: np.random.Generator) -> Array:
    """An n × 2 array. A node leans to its group by its `certainty`, from 0 to 1."""
    if edges.n < 2:
        return np.zeros((edges.n, 2))
    component = components(edges)
    sizes = np.bincount(component)
    main = (sizes >= max(FRAGMENT * sizes.max(), min(sizes.max(), 2)))[component]
    points = np.zeros(edges.n, complex)
    inner = _spread(edges.subgraph(main), compact(labels[main]), certainty[main], rng)
    points[main] = _parted(_upright(inner))
    if not main.all():
        pieces = compact(component[~main])
        shapes = _spread(edges.subgraph(~main), pieces, np.ones(len(pieces)), rng)
        points[~main] = _at_the_rim(shapes, pieces, float(np.abs(points).max()))
    return np.column_stack([points.real, points.imag])


def node_radii(edges: Edges) -> Array:
    """Larger for nodes with more neighbours."""
    share = np.sqrt(edges.degrees / max(1, edges.degrees.max(initial=0)))
    return np.asarray(SMALLEST_NODE + (LARGEST_NODE - SMALLEST_NODE) * share)


def scaled_to_one(places: Array) -> Array:
    """Within ±1, as NetworkX's layouts are."""
    return np.asarray(places / (np.abs(places).max(initial=0) or 1))


def unit_of(places: Array) -> float:
    """The length that stands for 1 among positions from elsewhere."""
    spread = math.sqrt(places.var(axis=0).sum() / len(places)) if len(places) else 0
    return spread / ROOM or 1.0


def _spread(edges: Edges, labels: Array, certainty: Array, rng: np.random.Generator) -> Array:
    """The groups are placed first, as a graph of their own, and their nodes start from there."""

    def scattered(count: int) -> Array:
        return rng.normal(size=count) + 1j * rng.normal(size=count)

    springs, k = _springs(edges), int(labels.max()) + 1
    start = scattered(k) * (k > 1)
    if 2 < k < edges.n:
        members = membership(labels)
        between = sparse.csr_array(members.T @ springs @ members)
        between -= sparse.diags_array(between.diagonal())
        between.data = np.sign(between.data) * np.sqrt(np.abs(between.data))
        start = settle(between, start, np.arange(k), np.zeros(k))
    start -= np.average(start, weights=np.bincount(labels))
    start /= np.abs(start).mean() or 1
    return settle(springs, start[labels] + 0.1 * scattered(edges.n), labels, certainty)


def _springs(edges: Edges) -> sparse.csr_array:
    """The root of each weight over the typical one, bounded so that no outlier rules."""
    if is_dense(edges):
        w = contrasts(edges)
        kept = strongest(edges, w, NEIGHBOURS) | strongest(edges, -w, NEIGHBOURS)
        edges = edges.with_weights(w).only(kept)
    sizes = np.abs(edges.w)
    with np.errstate(over="ignore"):
        typical = np.quantile(sample(sizes), 0.5, method="lower") if edges.m else 1
        stiffness = np.sqrt(np.clip(sizes / typical, 0.01, 10))
    return edges.symmetric((np.sign(edges.w) * stiffness).astype(np.float32))


def _upright(points: Array) -> Array:
    """Centred, to scale, and widest from left to right."""
    points = points - points.mean()
    turn = np.exp(-0.5j * np.angle(np.square(points).sum()))
    spread = math.sqrt(np.mean(np.abs(points) ** 2)) or 1
    return np.asarray(points * turn * ROOM * math.sqrt(len(points)) / spread)


def _parted(points: Array) -> Array:
    """With nodes that touch moved apart."""
    for _ in range(100 if len(points) <= MOST_PARTED else 0):
        tree = KDTree(np.column_stack([points.real, points.imag]))
        a, b = tree.query_pairs(1, output_type="ndarray").T
        if not len(a):
            break
        apart = points[a] - points[b] + 1e-6 * np.exp(1j * (a + b))
        moves = 0.4 * (1.15 * apart / np.abs(apart) - apart)
        np.add.at(points, np.r_[a, b], np.r_[moves, -moves])
    return points


def _at_the_rim(shapes: Array, pieces: Array, inner: float) -> Array:
    """Each piece in a disc of its own, on rings beyond the radius `inner`, the largest first."""
    sizes, shapes = np.bincount(pieces), shapes - centres(pieces, shapes)[pieces]
    radii, reach = 0.8 * np.sqrt(sizes - 1), np.full(len(sizes), 1e-12)
    np.maximum.at(reach, pieces, np.abs(shapes))
    shapes, radii = shapes * (radii / reach)[pieces], radii + 0.75
    middles, waiting = np.zeros(len(sizes), complex), np.argsort(-sizes, kind="stable")
    while len(waiting):
        distance = inner + 1 + radii[waiting[0]]
        arcs = 2 * np.arcsin(radii[waiting] / distance)
        arcs = arcs[np.cumsum(arcs) <= 2 * math.pi]
        angles = (np.cumsum(arcs) - arcs / 2) * 2 * math.pi / arcs.sum()
        middles[waiting[: len(arcs)]] = distance * np.exp(1j * angles)
        inner, waiting = distance + radii[waiting[0]] - 1, waiting[len(arcs) :]
    return _parted(middles[pieces] + shapes)
