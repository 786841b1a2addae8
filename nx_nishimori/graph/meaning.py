"""What the weights stand for. The analysis takes ties, in which more is closer."""

import numpy as np

from ..core.checks import warn
from ..core.closeness import CLOSEST, as_closeness
from ..core.edges import Array, Edges
from .listing import Listing

MEANINGS = ("ties", "distances", "magnitudes")
NEARLY_ALL = 0.9  # of the pairs
SAMPLED_NODES = 200


def as_ties(listing: Listing, weights: Array, weights_are: str) -> Array:
    """One for each row of the listing."""
    if weights_are != "distances":
        return np.abs(weights) if weights_are == "magnitudes" else weights
    ties = listing.source != listing.target
    size = np.abs(weights).max(initial=0)
    for bad in np.flatnonzero(ties & (weights < -1e-9 * size))[:1]:  # by more than rounding
        raise ValueError(
            f"edge {listing.edge(bad)!r} has the weight {weights[bad]:g}, and a distance cannot be "
            "negative; correct it, or leave out weights_are="
        )
    return np.where(ties, as_closeness(np.maximum(weights, 0) * ties), 0)


def with_twins_joined(edges: Edges) -> Edges:
    """A matrix shows a distance of 0 as no tie. Two such nodes are equally far from all others."""
    if edges.n < 3 or not 0.25 < edges.density < 1:
        return edges
    _, row = np.unique(edges.symmetric(edges.w).toarray(), axis=0, return_inverse=True)
    a, b = np.nonzero(np.triu(row.ravel()[:, None] == row.ravel(), 1) & (edges.degrees > 0))
    joined = Edges.from_pairs(
        edges.n, np.r_[edges.u, a], np.r_[edges.v, b], np.r_[edges.w, np.full(len(a), CLOSEST)]
    )
    return joined if joined.density >= NEARLY_ALL else edges


def warn_if_distances(edges: Edges) -> None:
    """Between ties, nodes with like rows have a heavy weight. Between distances, a light one.

    That is the sign of the sum over triangles, once each node's mean is taken off.
    """
    if edges.n < 6 or edges.diagonal is not None or edges.density < 0.25 or edges.w.min() < 0:
        return
    some = edges.subgraph(np.arange(edges.n) % (edges.n // SAMPLED_NODES + 1) == 0)
    matrix, n = some.symmetric(some.w / edges.w.max()).toarray(), some.n
    if with_twins_joined(some).density < NEARLY_ALL or not np.ptp(some.w):
        return
    sums = matrix.sum(axis=0)
    matrix -= (sums + sums[:, None] - sums.sum() / (n - 1)) / (n - 2)
    np.fill_diagonal(matrix, 0)
    standard_error = np.sqrt(6 * n**3) * matrix.std() ** 3
    if np.vdot(matrix @ matrix, matrix) < -4 * standard_error - 1e-12:
        warn(
            "these weights look like distances, as nodes that are alike have the smallest; they "
            "were read as ties, where more is closer. If less is, pass weights_are='distances'"
        )
