"""Dense matrices whose rows say more than "alike or not", such as correlations.

There, two groups can be distinct and still on good terms, as two parties of one coalition are.
The Potts model has one law for all pairs of groups and would merge them. Edges are also far from
independent, and the paper notes that mean field suffices. So rows are clustered directly.
"""

import math

import numpy as np

from ..edges import Array, Edges
from ..model.fit import Fit
from ..spectral.kmeans import kmeans
from ..spectral.lanczos import modes_above
from ..spectral.operators import Operator

DENSE = 0.5  # the share of pairs that must be linked
RESTARTS = 30  # of k-means, whose answer is final here
MOST_GROUPS = 64  # the embedding has 2k columns, and blocks need pairs enough for a mean


def better_by_profile(fit: Fit, k: int, rng: np.random.Generator) -> tuple[Array, Array] | None:
    """Labels and probabilities of k groups, if their blocks explain the weights far better."""
    ties = fit.ties
    if ties.edges.density < DENSE or not ties.weighted or ties.labels_known:
        return None
    if k > min(MOST_GROUPS, ties.edges.n // 8):
        return None
    edges = ties.edges.with_weights(ties.level_weights.astype(np.float32).take(ties.edges.w))
    directions = _latent_directions(edges, 2 * k, rng)
    labels = kmeans(directions, k, rng, RESTARTS)
    gain = edges.m / 2 * math.log(_unexplained(edges, fit.labels) / _unexplained(edges, labels))
    # Fitting the labels to noise can gain no more than it costs to name them.
    if labels.max() + 1 < k or gain < edges.n * math.log(k) + k * k:
        return None
    return labels, _mixture_probabilities(directions, labels)


def _latent_directions(edges: Edges, size: int, rng: np.random.Generator) -> Array:
    """Unit vectors whose products approximate the weights: mean field's modes, by their roots."""
    scale = np.full(edges.n, edges.node_sums(np.abs(edges.w)).max() ** -0.5, np.float32)
    start = rng.standard_normal(edges.n, np.float32)
    values, vectors = modes_above(Operator(edges, scale), start, 1, size, size)
    points = vectors.T * np.sqrt(np.maximum(values, 0))
    return np.asarray(points / np.maximum(np.linalg.norm(points, axis=1, keepdims=True), 1e-30))


def _unexplained(edges: Edges, labels: Array) -> float:
    """The matrix's sum of squares about the mean of each block, absent links counting as 0."""
    sizes = np.bincount(labels)
    k = len(sizes)
    sums = np.bincount(labels.take(edges.u) * k + labels.take(edges.v), edges.w, k * k).reshape(
        k, k
    )
    pairs = np.maximum(np.outer(sizes, sizes) - np.diag(sizes), 1)
    total = float(np.square(edges.w).sum(dtype=float))
    return max(total - float((np.square(sums + sums.T) / pairs).sum()) / 2, 1e-6 * total)


def _mixture_probabilities(points: Array, labels: Array) -> Array:
    """As if each group were a round Gaussian cloud, all of one spread."""
    members = np.eye(labels.max() + 1)[labels]
    centres = members.T @ points / members.sum(axis=0)[:, None]
    distances = np.square(centres).sum(axis=1) - 2 * points @ centres.T + 1
    own = distances[np.arange(len(labels)), labels]
    spread = max(own.mean() / points.shape[1], 1e-12)
    odds = np.exp(np.minimum(own[:, None] - distances, 0) / (2 * spread))
    return np.asarray(odds / odds.sum(axis=1, keepdims=True))
