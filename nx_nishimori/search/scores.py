"""Scores: bounded stand-ins for the weights, one an edge, under which the spectrum is taken.

The best score of a weight is the chance that it lies inside a group. Until a fit has learnt that,
a few guesses stand in for it.
"""

import numpy as np

from ..edges import Array
from ..model.couplings import Couplings
from ..model.model import Model
from ..model.ranks import mid_ranks
from ..spectral.temperatures import sample

ALIKE = 0.95  # two scorings with this cosine have the same modes


def first_scores(model: Model) -> list[Array]:
    """The weights as given, and measured from what was expected of them."""
    graph, ranks = model.graph, _ranks(model)
    if model.effects is None:
        magnitudes = np.unique(np.abs(graph.level_weights), return_inverse=True)[1]
        sizes = _per_edge(model, mid_ranks(np.bincount(magnitudes, graph.level_sizes))[magnitudes])
        offsets = np.sign(ranks - 0.5) * np.sqrt(np.abs(ranks - 0.5))
    else:
        sizes, offsets = ranks, ranks
    given = _per_edge(model, np.sign(graph.level_weights)) * np.sqrt(sizes)

    scores: list[Array] = []
    if model.links and _cosine(given, np.ones_like(given)) < 0.6:
        scores.append(np.ones_like(given))  # the signs are too mixed to show where links are dense
    if model.links or not graph.weighted or (graph.signed and model.effects is None):
        scores.append(given)
    return scores + unlike([_centred(offsets)], scores) or [given]


def tail_scores(model: Model) -> list[Array]:
    """For when only extreme weights tell: with many groups the top sixth, or else both tails."""
    if not model.graph.weighted:
        return []
    ranks = _ranks(model)
    top, offsets = np.square(np.square(ranks)) * ranks, ranks - np.float32(0.5)
    return [_centred(top), _centred(np.square(offsets) * offsets)] + [top] * model.links


def learnt_scores(couplings: Couplings, cells: Array) -> list[Array]:
    """For the edges in these cells."""
    inside = couplings.inside.astype(np.float32).take(cells)
    scores = [inside / inside.max()] if couplings.factors is not None else []
    return scores + unlike([_centred(inside)], scores)


def unlike(scorings: list[Array], others: list[Array]) -> list[Array]:
    """The scorings that say something, and something that no other one does."""
    kept: list[Array] = []
    for scores in scorings:
        if scores.any() and all(_cosine(scores, other) < ALIKE for other in others + kept):
            kept.append(scores)
    return kept


def _ranks(model: Model) -> Array:
    """Each weight's quantile among those that its ends would give."""
    if model.effects is None:
        return _per_edge(model, mid_ranks(model.graph.level_sizes))
    expected = model.weights.expected
    ranks: Array = (expected.cumsum(axis=1) - expected / 2).astype(np.float32)
    return ranks.take(model.weights.cells)


def _per_edge(model: Model, by_level: Array) -> Array:
    return by_level.astype(np.float32).take(model.graph.edges.w)


def _centred(scores: Array) -> Array:
    centred = scores - np.float32(scores.mean(dtype=float))
    size = np.abs(centred).max()
    return np.asarray(centred / size if size > 1e-6 else 0 * centred)


def _cosine(one: Array, other: Array) -> float:
    a, b = sample(one).astype(float), sample(other).astype(float)
    return float((a * b).sum() / np.sqrt((a * a).sum() * (b * b).sum() + 1e-300))
