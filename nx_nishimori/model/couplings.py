"""The model's parameters, and how they are learnt.

Nodes i and j, in groups a and b, get an edge whose weight falls in bin x at the rate
d_i·t_a · d_j·t_b · c(x), where c is c_in if a = b and c_out otherwise. The coupling is
J(x) = log c_in(x)/c_out(x). Learning it from the beliefs keeps the model on the Nishimori line.

The pulls t give each node its observed degree: without them, small groups would seem too dense
to be groups. When links are no evidence, t = 1 and c_in and c_out have the same total.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import isotonic_regression
from scipy.special import expit, gammaln, logit, rel_entr, xlogy

from ..edges import Array
from .ties import Ties

PRIOR_EDGES = 1.0  # each bin is given this many edges that say nothing, so that J stays finite
PARAMETER_COST = 1.0  # nats for each free coupling, as in Akaike's criterion
RARE = 1e-7  # keeps shares away from 0 and 1


class Loads(NamedTuple):
    """Each group's Σ d_i·ψ_i, Σ d_i²·ψ_i and Σ d_i²·ψ_i², with ψ_i the belief in it."""

    degrees: Array
    squares: Array
    own_squares: Array

    def pairs(self, pulls: Array) -> tuple[float, float]:
        """Σ d_i·t_a·d_j·t_b over the pairs of nodes inside groups, and over all pairs."""
        loads, squared = pulls * self.degrees, pulls * pulls
        inside = float(loads @ loads - squared @ self.own_squares) / 2
        return inside, float(loads.sum() ** 2 - squared @ self.squares) / 2


@dataclass(frozen=True, eq=False)
class Couplings:
    sizes: Array  # edges in each bin
    inside: Array  # the share of each bin's edges that lie inside a group
    chance: float  # the share that would, if edges said nothing
    pulls: Array | None = None  # t, with Σ t_a·D_a = 2m; None if links are no evidence
    density: float = 0.0  # edges for each unit of d_i·t_a·d_j·t_b

    @cached_property
    def table(self) -> Array:
        """J for each bin."""
        return np.asarray(logit(self.inside) - logit(self.chance))

    @cached_property
    def rates(self) -> tuple[float, float]:
        """How much denser than average the links are, inside groups and between them."""
        mean = float(self.sizes @ self.inside / self.sizes.sum())
        return mean / self.chance, (1 - mean) / (1 - self.chance)

    @property
    def information(self) -> tuple[float, float]:
        """The nats that the weights, and the links, hold on which pairs share a group."""
        m = float(self.sizes.sum())
        mean = self.chance * self.rates[0]
        return float(self.sizes @ divergence(self.inside, mean)), m * float(
            divergence(mean, self.chance)
        )

    @property
    def repulsion(self) -> float:
        """γ = Σ c_in − Σ c_out: what a pair pays for sharing a group, in links forgone."""
        return self.density * (self.rates[0] - self.rates[1])

    @property
    def background(self) -> float:
        """Σ c_out."""
        return self.density * self.rates[1]

    def best_pulls(self, degrees: Array) -> Array:
        """The t at which a group of total degree D expects just that: t·(2m·c_out + γ·t·D) = 1."""
        outward = self.background * float(self.sizes.sum())
        return np.asarray(1 / (outward + np.sqrt(outward**2 + self.repulsion * degrees)))

    def joining_cost(self, a: Array, b: Array, squares: tuple[Any, Any] = (0, 0)) -> Array:
        """The nats that absent links cost when groups of these total degrees become one.

        `squares` are their Σ d², which matter in tiny groups, as no node pairs with itself.
        """
        if self.pulls is None:
            return np.zeros(np.shape(a))

        def crowding(degrees: Array, square: Array) -> Array:
            others = np.maximum(degrees - square / np.maximum(degrees, 1), 0)
            pulls = self.best_pulls(others)
            return np.asarray(-degrees * (np.log(pulls) + self.repulsion * pulls**2 * others / 2))

        apart = crowding(a, squares[0]) + crowding(b, squares[1])
        return np.asarray(crowding(a + b, squares[0] + squares[1]) - apart)

    def baseline(self, ties: Ties, loads: Loads | None) -> float:
        """The log-likelihood over noise's that remains once every edge's e^J is taken out."""
        edges = float(self.sizes @ np.log((1 - self.inside) / (1 - self.chance)))
        if self.pulls is None or loads is None:
            return edges
        m, (inside, everywhere) = ties.edges.m, loads.pairs(self.pulls)
        present = loads.degrees @ np.log(self.pulls) + m * math.log(self.density * ties.pairs / m)
        return float(edges + present + m - self.background * everywhere - self.repulsion * inside)

    def cost(self, ties: Ties) -> float:
        """The price in nats of having been learnt from the data."""
        steps = 1 if ties.linear else np.count_nonzero(np.diff(self.inside) > 1e-9)
        return PARAMETER_COST * (steps + (self.pulls is not None))


def learn(ties: Ties, inside: Array, loads: Loads | None, before: Couplings | None) -> Couplings:
    """From the expected number of each bin's edges inside groups, and one step for the pulls.

    A larger weight never means less alike. Without `loads`, or if links avoid groups, only the
    law of the weight tells the two kinds of pair apart.
    """
    sizes, m = ties.bin_sizes, ties.edges.m
    mean = float(inside.sum()) / m
    if loads is not None:
        pulls = np.ones(len(loads.degrees))
        if before is not None and before.pulls is not None:
            pulls = before.best_pulls(loads.degrees)
            pulls *= 2 * m / (pulls @ loads.degrees)
        paired, everywhere = loads.pairs(pulls)
        if RARE < (chance := paired / everywhere) < mean - RARE:
            shares = _smooth(ties, inside, chance)
            if sizes @ shares > chance * m:
                return Couplings(sizes, shares, chance, pulls, m / everywhere)
    shares = _smooth(ties, inside, min(max(mean, RARE), 1 - RARE))
    return Couplings(sizes, shares, float(sizes @ shares) / m)


def _smooth(ties: Ties, inside: Array, chance: float) -> Array:
    sizes = ties.bin_sizes
    shares = (inside + PRIOR_EDGES * chance) / (sizes + PRIOR_EDGES)
    if ties.linear:
        centre, height, slope = _line(ties.bin_weights, logit(shares), sizes, shares)
        shares = expit(height + max(slope, 0) * (ties.bin_weights - centre))
    elif len(shares) > 1 and (shares[1:] < shares[:-1]).any():
        shares = isotonic_regression(shares, weights=sizes).x
    return np.asarray(np.minimum(np.maximum(shares, RARE**2), 1 - RARE**2))


def divergence(seen: Array | float, expected: float) -> Array:
    """The Kullback–Leibler divergence between two coins."""
    return np.asarray(rel_entr(seen, expected) + rel_entr(1 - seen, 1 - expected))


def group_cost(sizes: Array, labels_known: int) -> float:
    """The price in nats of learning the groups' shares, less the ways of naming the groups."""
    n, k = float(sizes.sum()), len(sizes)
    fitted = xlogy(sizes, sizes / n).sum()
    averaged = gammaln(sizes + 1).sum() + math.lgamma(k) - math.lgamma(n + k)
    return float(fitted - averaged) - math.lgamma(max(k - labels_known, 0) + 1)


def fitted_beta(ties: Ties, couplings: Couplings) -> float:
    """Half the slope of J against the weight: the paper's model has J = 2βw.

    Where no weight speaks against its ends, as on unweighted graphs, the line meets the origin.
    """
    J, w = couplings.table, ties.bin_weights
    if J[0] < 0 < J[-1] or (ties.signed and J[0] < J[-1]):
        for _ in range(3):  # a bin's J belongs to a weight nearer the point of doubt than its mean
            centre, height, slope = _line(w, J, couplings.sizes, couplings.inside)
            odds = np.clip(height + slope * (ties.level_weights - centre), -40, 40)
            mass = ties.level_sizes / np.cosh((odds + logit(couplings.chance)) / 2)
            moments = np.bincount(ties.level_bins, mass * ties.level_weights)
            w = moments / np.bincount(ties.level_bins, mass)
        return abs(slope) / 2
    return abs(float(couplings.sizes @ (w * J) / (couplings.sizes @ w**2))) / 2


def _line(w: Array, values: Array, sizes: Array, shares: Array) -> tuple[float, float, float]:
    """A least-squares line through one value a bin: a weight, the height there, and the slope.

    Bins that are nearly always inside, or never, count for little: their log odds are vague.
    """
    trust = sizes * np.square(shares * (1 - shares))
    trust /= trust.sum()
    centre = float(trust @ w)
    offsets = w - centre
    spread = float(trust @ offsets**2)
    return centre, float(trust @ values), float(trust @ (offsets * values)) / (spread or 1.0)
