"""How each node stands to its group."""

import numpy as np

from ..edges import Array, Edges


def torn(edges: Edges, labels: Array) -> Array:
    """The share of each node's absolute weight that is negative inside or positive outside."""
    sizes = np.abs(_scaled(edges))
    against = edges.node_sums(sizes * (edges.inside(labels) != (edges.w > 0))) if edges.m else 0
    totals = edges.node_sums(sizes)
    return np.asarray(against / np.where(totals > 0, totals, 1), float)


def most_torn(edges: Edges, labels: Array) -> Array:
    """The torn nodes, in order. One tie would make a node wholly so; hence only the well tied."""
    shares, degrees = torn(edges, labels), edges.degrees
    found = np.flatnonzero((shares > 0) & (degrees >= max(np.median(degrees[degrees > 0]), 2)))
    return found[np.lexsort((-degrees[found], -shares[found]))]


def central_first(edges: Edges, labels: Array) -> Array:
    """The nodes by group, and in each from the most net weight to its other members."""
    inside = edges.node_sums(_scaled(edges) * edges.inside(labels)) if edges.m else 0 * labels
    return np.lexsort((-np.round(inside, 9), labels))


def _scaled(edges: Edges) -> Array:
    """So that sums cannot overflow."""
    return np.asarray(edges.w / np.abs(edges.w).max(initial=0), float)
