"""The model's parameters, and how they are learnt.

Nodes i and j, in groups a and b, get an edge whose weight falls in cell x at the rate
d_i·t_a · d_j·t_b · c(x), where c is c_in if a = b and c_out otherwise. The coupling is
J(x) = log c_in(x)/c_out(x). Learning it from the beliefs keeps the model on the Nishimori line.

The degree factors t give each node its observed degree: without them, small groups would seem too
dense to be groups. When links are no evidence, t = 1 and c_in and c_out have the same total.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import isotonic_regression
from scipy.special import expit, gammaln, logit, rel_entr, xlogy

from ..edges import Array
from .model import Model, Weights
from .weight_law import nonnegative_goal

RARE = 1e-7  # keeps shares away from 0 and 1


class Loads(NamedTuple):
    """Each group's Σ d_i·ψ_i, Σ d_i²·ψ_i and Σ d_i²·ψ_i², with ψ_i the belief in it."""

    degrees: Array
    squares: Array
    own_squares: Array

    def pairs(self, factors: Array) -> tuple[float, float]:
        """Σ d_i·t_a·d_j·t_b over the pairs of nodes inside groups, and over all pairs."""
        loads, squared = factors * self.degrees, factors * factors
        inside = float((loads * loads - squared * self.own_squares).sum()) / 2
        return inside, float(loads.sum() ** 2 - (squared * self.squares).sum()) / 2


@dataclass(frozen=True, eq=False)
class Couplings:
    sizes: Array  # edges in each cell
    inside: Array  # the share of each cell's edges that lie inside a group
    mean: float  # the share of all edges that do
    chance: float  # the share that would, if edges said nothing
    slopes: Array  # the free parameters of J; none is negative
    factors: Array | None = None  # t, with Σ t_a·D_a = 2m; None if links are no evidence
    density: float = 0.0  # edges for each unit of d_i·t_a·d_j·t_b

    @cached_property
    def table(self) -> Array:
        """J for each cell."""
        return np.asarray(logit(self.inside) - logit(self.chance))

    @property
    def rates(self) -> tuple[float, float]:
        """How much denser than average the links are, inside groups and between them."""
        return self.mean / self.chance, (1 - self.mean) / (1 - self.chance)

    @property
    def information(self) -> tuple[float, float]:
        """The nats that the weights, and the links, hold on which pairs share a group."""
        weights = (self.sizes * divergence(self.inside, self.mean)).sum()
        return float(weights), float(self.sizes.sum() * divergence(self.mean, self.chance))

    @property
    def resolution(self) -> float:
        """γ = Σ c_in − Σ c_out: what a pair pays for sharing a group, in links forgone."""
        return self.density * (self.rates[0] - self.rates[1])

    @property
    def background(self) -> float:
        """Σ c_out."""
        return self.density * self.rates[1]

    @property
    def cost(self) -> float:
        """The price of having been learnt: a nat for each parameter, as in Akaike's criterion."""
        return float(np.count_nonzero(self.slopes > 1e-9) + (self.factors is not None))

    def best_factors(self, degrees: Array) -> Array:
        """The t at which a group of total degree D expects just that: t·(2m·c_out + γ·t·D) = 1."""
        if self.factors is None:
            return np.ones(np.shape(degrees))
        outward = self.background * float(self.sizes.sum())
        return np.asarray(1 / (outward + np.sqrt(outward**2 + self.resolution * degrees)))

    def joining_cost(self, a: Array, b: Array, squares: tuple[Any, Any] = (0, 0)) -> Array:
        """The nats that absent links cost when groups of these total degrees become one.

        `squares` are their Σ d², which matter in tiny groups, as no node pairs with itself.
        """

        def crowding(degrees: Array, square: Array) -> Array:
            others = np.maximum(degrees - square / np.maximum(degrees, 1), 0)
            t = self.best_factors(others)
            return np.asarray(-degrees * (np.log(t) + self.resolution * t**2 * others / 2))

        apart = crowding(a, squares[0]) + crowding(b, squares[1])
        return np.asarray(crowding(a + b, squares[0] + squares[1]) - apart)

    def baseline(self, model: Model, loads: Loads | None) -> float:
        """The log-likelihood over noise's that remains once every edge's e^J is taken out."""
        edges = float((self.sizes * np.log((1 - self.inside) / (1 - self.chance))).sum())
        if self.factors is None or loads is None:
            return edges
        m, (inside, everywhere) = model.graph.edges.m, loads.pairs(self.factors)
        present = (loads.degrees * np.log(self.factors)).sum()
        present += m * math.log(self.density * model.graph.pairs / m)
        return float(edges + present + m - self.background * everywhere - self.resolution * inside)


def learn(model: Model, inside: Array, loads: Loads, before: Couplings | None) -> Couplings:
    """One step of learning, from the expected number of each cell's edges inside groups.

    If links do not count, or avoid groups, only the law of the weight tells pairs apart.
    """
    weights, m = model.weights, model.graph.edges.m
    seen = min(max(float(inside.sum()) / m, RARE), 1 - RARE)
    if model.links:
        factors = (
            np.ones(len(loads.degrees)) if before is None else before.best_factors(loads.degrees)
        )
        factors *= 2 * m / (factors * loads.degrees).sum()
        paired, everywhere = loads.pairs(factors)
        if RARE < (chance := paired / everywhere) < seen - RARE:
            shares, mean, slopes = _shares_inside(weights, inside, chance, before)
            if mean > chance:
                return Couplings(
                    weights.sizes, shares, mean, chance, slopes, factors, m / everywhere
                )
    shares, mean, slopes = _shares_inside(weights, inside, seen, before)
    return Couplings(weights.sizes, shares, mean, mean, slopes)


def _shares_inside(
    weights: Weights, inside: Array, chance: float, before: Couplings | None
) -> tuple[Array, float, Array]:
    """Each cell's share, their mean, and J's parameters. A larger weight never means less alike."""
    table = weights.sizes.reshape(weights.expected.shape)
    # Each bin gets one more edge, which says nothing, so that J stays finite.
    added = (table / table.sum(axis=0)).ravel()
    sizes, inside = weights.sizes + added, inside + added * chance
    if weights.shapes is None:
        shares = inside / sizes
        if (shares[1:] < shares[:-1]).any():
            shares = isotonic_regression(shares, weights=weights.sizes).x
        mean, slopes = float(weights.expected[0] @ shares), np.diff(shares)
    else:
        mean, slopes = float(inside.sum() / sizes.sum()), np.zeros(weights.shapes.shape[1])
        shares = np.full(len(sizes), mean)
        if before and before.sizes is weights.sizes and len(before.slopes) == len(slopes):
            slopes, shares = before.slopes, before.inside
            if abs(logit(mean) - logit(before.mean)) > 0.05:
                shares = _tilted(weights.expected, weights.shapes @ slopes, mean)
        tables = (cells.reshape(table.shape) for cells in (sizes, inside, shares))
        slopes = _newton_step(weights.expected, weights.shapes, slopes, *tables)
        shares = _tilted(weights.expected, weights.shapes @ slopes, mean).ravel()
    return np.clip(shares, RARE**2, 1 - RARE**2), mean, slopes


def _tilted(expected: Array, odds: Array, mean: float) -> Array:
    """Shares with these log odds across the bins, and the same mean in every row.

    So what the ends lead one to expect says nothing of their groups; only the surprise does.
    """
    low, high = (np.full(len(expected), logit(mean) - end) for end in (odds.max(), odds.min()))
    offsets = logit(mean) - expected @ odds
    for _ in range(40):  # Newton's method, and bisection where it would leave the bracket
        shares = expit(odds + offsets[:, None])
        excess = (expected * shares).sum(axis=1) - mean
        if np.abs(excess).max() < 1e-5 * mean * (1 - mean):
            break
        low, high = np.where(excess < 0, offsets, low), np.where(excess > 0, offsets, high)
        goal = offsets - excess / ((expected * shares * (1 - shares)).sum(axis=1) + 1e-300)
        offsets = np.where((low <= goal) & (goal <= high), goal, (low + high) / 2)
    return np.asarray(shares)


def _newton_step(
    expected: Array, shapes: Array, slopes: Array, sizes: Array, inside: Array, shares: Array
) -> Array:
    """Logistic regression of "inside a group" on the shapes of J, each centred in every row."""
    variances = shares * (1 - shares)
    pivots = expected * variances + 1e-300
    centres = pivots @ shapes / pivots.sum(axis=1, keepdims=True)
    residuals, trust = inside - sizes * shares, sizes * variances
    gradient = residuals.sum(axis=0) @ shapes - residuals.sum(axis=1) @ centres
    mixed = (trust @ shapes).T @ centres
    curvature = shapes.T * trust.sum(axis=0) @ shapes + centres.T * trust.sum(axis=1) @ centres
    step = nonnegative_goal(slopes, gradient, curvature - mixed - mixed.T) - slopes
    changes = shapes @ step - (centres @ step)[:, None]
    return np.asarray(
        slopes + step / max(math.sqrt(np.average(np.square(changes), weights=sizes)), 1)
    )


def divergence(seen: Array | float, expected: float) -> Array:
    """The Kullback–Leibler divergence between two coins."""
    return np.asarray(rel_entr(seen, expected) + rel_entr(1 - seen, 1 - expected))


def group_cost(sizes: Array, labels_known: int) -> float:
    """The price in nats of learning the groups' shares, less the ways of naming the groups."""
    n, k = float(sizes.sum()), len(sizes)
    fitted = xlogy(sizes, sizes / n).sum()
    averaged = gammaln(sizes + 1).sum() + math.lgamma(k) - math.lgamma(n + k)
    return float(fitted - averaged) - math.lgamma(max(k - labels_known, 0) + 1)
