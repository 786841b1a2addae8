"""Node effects: some nodes are busy, large or disliked, whoever the partner is.

The weight between i and j follows a `WeightLaw` with the hidden value a_i + a_j. The a_i have a
normal prior whose variance is learnt, and are fitted by variational EM.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..edges import Array
from ..labels import naming_cost
from .ranks import RankedGraph
from .weight_law import WeightLaw

STRATA = 128  # hidden values are rounded to so many; the error is far below a weight's own noise
MOST_STEPS = 60


class Strata(NamedTuple):
    """Hidden values, rounded to an even grid."""

    grid: Array
    places: Array

    @classmethod
    def of(cls, hidden: Array) -> "Strata":
        size = min(STRATA, 2 + math.isqrt(4 * hidden.size))
        low, high = float(hidden.min()), float(hidden.max())
        step = (high - low) / (size - 1) or 1.0
        return cls(low + step * np.arange(size), ((hidden - low) / step + 0.5).astype(np.int32))

    def counts(self, graph: RankedGraph) -> Array:
        """The edges in each stratum and bin. `places` may hold several rows, which are averaged."""
        shape = len(self.grid), len(graph.bin_sizes)
        cells = (self.places * shape[1] + graph.bins).ravel()
        return np.bincount(cells, None, math.prod(shape)).reshape(shape) * (
            graph.edges.m / len(cells)
        )


@dataclass(frozen=True, eq=False)
class Effects:
    means: Array  # in log odds of the higher of two typical weights
    variances: Array
    prior_variance: float
    law: WeightLaw
    boost: float  # what sharing a group adds to the hidden value
    # For each edge, a_i + a_j as the other edges give it. With its own part left in, a weight
    # would seem to be as expected whatever it was.
    expected: Array
    evidence: float  # the log odds of these effects alone, against weights that are all alike


def has_effects(graph: RankedGraph, agreement: Array | None = None) -> bool:
    """A score test: do edges that share a node lean the same way, beyond what groups explain?"""
    if not graph.weighted:
        return False
    edges, d = graph.edges, graph.degrees
    scores = WeightLaw.of_bins(graph.bin_sizes).scores
    residuals = (scores - np.average(scores, weights=graph.bin_sizes)).take(graph.bins)
    if agreement is not None and (together := agreement - agreement.mean(dtype=float)).any():
        residuals -= together * ((residuals * together).sum() / np.square(together).sum())
    squares = np.square(residuals)
    products = (np.square(edges.node_sums(residuals)) - edges.node_sums(squares)) / np.sqrt(d)
    standard_error = squares.mean() * math.sqrt(2 * (d - 1).sum())
    return bool(products.sum() > 3 * standard_error + 1e-9)


class _Posterior(NamedTuple):
    means: Array
    variances: Array
    prior_variance: float
    law: WeightLaw
    boost: float = 0.0

    @property
    def divergence(self) -> float:
        """Kullback–Leibler, from the prior: what the effects cost to learn."""
        ratios = self.variances / self.prior_variance
        terms = np.square(self.means) / self.prior_variance + ratios - 1 - np.log(ratios)
        return float(terms.sum() / 2)


def fit_effects(
    graph: RankedGraph, agreement: Array | None = None, start: Effects | None = None
) -> Effects:
    """`agreement` is each edge's chance of lying inside a group, whose part is then left out."""
    edges = graph.edges
    together = np.zeros(edges.m) if agreement is None else agreement - agreement.mean(dtype=float)
    state = _Posterior(
        np.zeros(edges.n), 1 / (1 + graph.degrees), 1.0, WeightLaw.of_bins(graph.bin_sizes)
    )
    if start is not None:
        state = _Posterior(start.means, start.variances, start.prior_variance, start.law)
    # An edge's two ends both answer to its residual, so each goes only part of the way.
    pace, bound = 0.7, -math.inf
    for step in range(MOST_STEPS):
        hidden = _spread(graph, state.means, state.variances) + state.boost * together
        strata = Strata.of(hidden)
        counts = strata.counts(graph)
        if step > 1:  # until then, the effects say too little to learn the law from
            state = state._replace(law=state.law.fitted(strata.grid, counts, steps=1))
        value = state.law.log_likelihood(strata.grid, counts) - state.divergence
        if (gain := value - bound) > 0 or step < 3:
            best, bound = state, value
            residuals, information = _derivatives(state.law, strata, hidden, graph.bins)
        else:
            pace /= 2
        if pace < 0.05 or (step > 4 and abs(gain) < 0.02 + 1e-5 * edges.m):
            break
        state = _improved(graph, best, together, residuals, information, pace)

    def without_own_part(ends: Array) -> Array:
        variance = best.variances.take(ends)
        left = np.maximum(1 - variance * information, variance / best.prior_variance)
        return np.asarray(best.means.take(ends) - variance * residuals / left)

    expected = without_own_part(edges.u) + without_own_part(edges.v)
    evidence = _gain(graph, best.law, best.means, best.variances) - best.divergence
    return Effects(*best, expected, evidence)


def _improved(
    graph: RankedGraph,
    state: _Posterior,
    together: Array,
    residuals: Array,
    information: Array,
    pace: float,
) -> _Posterior:
    """A share `pace` of a Newton step, from each edge's slope and curvature."""
    means, _, prior, law, boost = state
    variances = 1 / (1 / prior + graph.edges.node_sums(information))
    moves = variances * (graph.edges.node_sums(residuals) - means / prior)
    means = means + pace * np.clip(moves, -math.sqrt(prior), math.sqrt(prior))
    # A weak prior keeps the boost finite where the groups explain every sign.
    pull = ((residuals * together).sum() - 0.1 * boost) / ((information * together**2).sum() + 0.1)
    boost += pace * float(np.clip(pull, -2, 2))
    # MacKay's update, which unlike EM's does not crawl when the effects are faint.
    learnt = np.square(means).sum() / (1 - variances / prior + 1e-12).sum()
    prior = max(float(learnt), float(variances.max()))
    # The law takes over the effects' mean and scale, which they could trade for ever.
    centre, unit = float(means.mean()), _typical_gap(law.scores, graph.bin_sizes)
    law = WeightLaw(law.base + 2 * centre * law.scores, law.scores / unit)
    return _Posterior(
        (means - centre) * unit, variances * unit**2, prior * unit**2, law, boost * unit
    )


def _spread(graph: RankedGraph, means: Array, variances: Array) -> Array:
    """Two values of a_i + a_j for each edge, with the posterior's mean and variance."""
    u, v = graph.edges.u, graph.edges.v
    centre, width = means.take(u) + means.take(v), np.sqrt(variances.take(u) + variances.take(v))
    return np.stack([centre - width, centre + width])


def _derivatives(law: WeightLaw, strata: Strata, hidden: Array, bins: Array) -> tuple[Array, Array]:
    """The slope and the curvature of each edge's log-likelihood in its hidden value."""
    chances = np.exp(law.log_chances(strata.grid))
    mean = chances @ law.scores
    variance = (chances * np.square(law.scores - mean[:, None])).sum(axis=1)
    slopes = variance.take(strata.places)
    expected = (mean - variance * strata.grid).take(strata.places) + slopes * hidden
    return law.scores.take(bins) - (expected[0] + expected[1]) / 2, (slopes[0] + slopes[1]) / 2


def _gain(graph: RankedGraph, law: WeightLaw, means: Array, variances: Array) -> float:
    """The weights' log-likelihood under the effects alone, over that under the bins' shares."""
    strata, sizes = Strata.of(_spread(graph, means, variances)), graph.bin_sizes
    counts = strata.counts(graph)
    fitted = law.fitted(strata.grid, counts, MOST_STEPS).log_likelihood(strata.grid, counts)
    return fitted + float(naming_cost(sizes))


def _typical_gap(scores: Array, sizes: Array) -> float:
    """The mean difference in score between two weights from different bins."""
    pairs = np.outer(sizes, sizes) - np.diag(sizes**2)
    return max(float(np.average(np.abs(scores[:, None] - scores), weights=pairs)), 1e-3)
