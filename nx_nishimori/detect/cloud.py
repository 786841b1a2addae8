"""Any cloud of points can be cut into parts, and distances of all pairs would bear the cut out.

So such groups must also be tighter than those of one Gaussian cloud, after Liu et al. (2008).
"""

from dataclasses import replace

import numpy as np

from ..core.closeness import as_distances
from ..core.edges import Edges
from ..core.solution import Solution, one_group
from ..correlations.clumping import tighter_than
from ..correlations.modes import leading_modes
from ..correlations.recognise import LEAST_DENSITY

MOST_POINTS, MOST_AXES = 1000, 10


def unless_one_cloud(found: Solution, edges: Edges, *, forced: bool) -> Solution:
    """`edges` holds closenesses. Groups that are `forced`, as by k, stay but are not detectable."""
    if found.k < 2 or edges.n < 4 or edges.density < LEAST_DENSITY:
        return found
    rng, k = np.random.default_rng(0), min(found.k, MOST_AXES)
    some = edges.subgraph(rng.permutation(edges.n) < MOST_POINTS)
    squares = np.ones((some.n, some.n)) - np.eye(some.n)  # a missing distance counts as the median
    squares[some.u, some.v] = squares[some.v, some.u] = np.minimum(as_distances(some.w), 1e6) ** 2
    means = squares.mean(axis=0)
    values, axes = leading_modes((means + means[:, None] - means.mean() - squares) / 2, k)
    points = axes * np.sqrt(np.maximum(values, 0))  # classical scaling
    if tighter_than(lambda: rng.normal(0, points.std(axis=0), points.shape), points, k, rng):
        return found
    if forced:
        return replace(found, detectable=False, support=0.0, beta=found.beta_sg)
    return replace(one_group(edges.n, found.beta_sg), independent=False)
