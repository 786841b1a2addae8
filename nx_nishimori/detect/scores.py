"""Scores: bounded stand-ins for the weights, under which the Bethe-Hessian's spectrum is taken."""

from collections.abc import Iterator

import numpy as np

from ..core.edges import Array, Edges
from ..sbm.fit import Fit
from ..sbm.model import Model

ENMITY = 0.1  # of a friendship's score, where only the density of links is looked at


def first_scores(model: Model) -> Iterator[Edges]:
    """Guesses, until a fit has learnt what each weight says. The likeliest comes first."""
    ranks, edges, signed = model.ranks, model.edges, model.negative_bins > 0
    weighted = np.count_nonzero(model.sizes.any(axis=0)) > 1

    def around(zero: float) -> Array:
        return np.asarray(np.sign(ranks - zero) * np.sqrt(np.abs(ranks - zero)))

    if model.links or not weighted:
        yield scored(edges, np.where(model.negative, ENMITY, 1.0) if signed else around(0))
    if weighted and signed and model.effects is None:
        # As given: centring would hide a small group.
        yield scored(edges, around(model.sizes[0, : model.negative_bins].sum() / edges.m))
    if weighted:
        yield centred(scored(edges, ranks if model.effects else around(0.5)))
    if weighted and model.shape[1] > 2:  # among several groups, only the top weights tell
        yield centred(scored(edges, ranks**5))


def learnt_scores(fit: Fit) -> Array:
    """For each cell. The best score of a tie is the chance that it lies inside a group."""
    couplings = fit.couplings
    scores = couplings.shares - (0 if couplings.density else couplings.mean)
    return np.asarray(scores / max(np.abs(scores).max(), 1e-9))


def scored(edges: Edges, scores: Array) -> Edges:
    """With each tie's cell replaced by its score."""
    return edges.with_weights(scores.astype(np.float32).take(edges.w))


def centred(edges: Edges) -> Edges:
    scores = edges.w - np.float32(edges.w.mean(dtype=float))
    size = np.abs(scores).max()
    return edges.with_weights(scores / size if size > 1e-6 else 0 * scores)
