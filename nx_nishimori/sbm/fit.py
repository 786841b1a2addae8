"""A partition with the couplings that were learnt for it, and how well they explain the graph."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.compiled import Kernel, unsigned
from ..core.edges import Array
from ..core.solution import CONVINCING
from .beliefs import Beliefs, local_beliefs
from .couplings import Couplings, learn
from .dependence import OVERDISPERSED, dispersion, has_short_cycles
from .model import Model

SHARP = 1.0  # nats of support a node
CLEAR = 0.1  # groups that repay this share of the description of their labels hide no others
DENSEST = 0.75  # the correction for dense graphs holds to first order, and is trusted this far


@dataclass(frozen=True, eq=False)
class Fit:
    model: Model
    labels: Array  # 0..k-1, each in use
    couplings: Couplings
    support: float  # the log Bayes factor: log P(graph | groups exist) − log P(graph | no groups)
    propagated: Beliefs | None = None
    cavity_agreement: Array | None = None
    settled: bool = False
    has_outsiders: bool = False  # whether the weights of some nodes suit none of the groups

    @cached_property
    def k(self) -> int:
        return int(self.labels.max()) + 1

    @cached_property
    def beliefs(self) -> Beliefs:
        return self.propagated or local_beliefs(self.model, self.couplings, self.labels)

    @property
    def agreement(self) -> Array:
        """For each edge, the chance that its ends share a group, as the other edges give it."""
        if self.cavity_agreement is None:
            return self.model.edges.inside(self.labels).astype(np.float32)
        return self.cavity_agreement

    @property
    def convincing(self) -> bool:
        return self.k > 1 and self.support > CONVINCING

    @property
    def sharp(self) -> bool:
        """Whether the groups are clear enough to be found and compared without propagation."""
        return self.k > 1 and self.support + self.model.baseline > SHARP * len(self.labels)

    @property
    def may_hide_groups(self) -> bool:
        """Whether three or more groups are so faint that each may gather several fainter ones."""
        return self.k > 2 and 0 < self.support < CLEAR * len(self.labels) * math.log(self.k)

    @property
    def margin(self) -> float:
        """The nats that count as a gain on this fit, so that rounding does not prolong a search."""
        return 0.2 + 1e-3 * abs(self.support) / self.k

    def beats(self, other: "Fit") -> bool:
        """By the score. Only the finer of the two can show whether ties are independent."""
        dependent = self.k != other.k and max(self, other, key=lambda fit: fit.k).overdispersed
        ours, theirs = (self.model.score(f.support, f.k, dependent) for f in (self, other))
        return self.k > 1 and ours > theirs + other.margin

    @cached_property
    def dispersion(self) -> float:
        return dispersion(self.model, self.couplings, self.labels)

    @property
    def overdispersed(self) -> bool:
        return self.dispersion > OVERDISPERSED

    @cached_property
    def independent(self) -> bool:
        """Whether the posterior can be taken at its word."""
        return not (self.overdispersed or has_short_cycles(self.model, self.couplings, self.labels))


def hard_fit(model: Model, labels: Array, start: Couplings | None = None) -> Fit:
    """The fit that takes `labels` as certain. Its support is a lower bound on the true one."""
    edges, labels = model.edges, labels.astype(np.int32, copy=False)
    k = int(labels.max()) + 1
    inside, totals = np.zeros(model.sizes.size), np.zeros((4, k))
    ties_inside, description = _tally(
        *unsigned(edges.u, edges.v, edges.w, labels), model.degrees, model.known, inside, totals
    )
    couplings = learn(model, inside, totals[1:], start)
    of_ties = float(inside @ couplings.table) + couplings.ties_term
    likelihood = of_ties + couplings.pairs_term
    rate_inside, rate_between = couplings.rates
    of_weights = of_ties - ties_inside * math.log(rate_inside)
    of_weights -= (edges.m - ties_inside) * math.log(rate_between)

    # The model lets a pair link twice. Pairs cannot, so dense links say more than it allows.
    density = min(edges.density, DENSEST)
    understated = (likelihood - of_weights) * density / (1 - density)
    cost = description + couplings.parameters + shares_cost(totals[0], model.labels_known)
    return Fit(model, labels, couplings, likelihood + understated - cost - model.baseline)


def shares_cost(sizes: Array, labels_known: int) -> float:
    """The price in nats of learning the groups' shares, less the ways of numbering the groups."""
    counts, k = sizes.tolist(), len(sizes)
    n = sum(counts)
    fitted = sum(size * math.log(size / n) - math.lgamma(size + 1) for size in counts if size > 0)
    return fitted - math.lgamma(k) + math.lgamma(n + k) - math.lgamma(max(k - labels_known, 0) + 1)


@Kernel
def _tally(
    u: Array,
    v: Array,
    cells: Array,
    labels: Array,
    degrees: Array,
    known: Array,
    inside: Array,
    totals: Array,
) -> tuple[float, float]:
    """Count each cell's ties inside groups, and each group's Σ 1, Σ d, Σ d² and Σ d² again.

    Returns the number of ties inside, and the description length of the labels not known.
    """
    ties_inside, description = 0, 0.0
    for edge in range(len(u)):
        together = labels[u[edge]] == labels[v[edge]]
        inside[cells[edge]] += together
        ties_inside += together
    for node in range(len(labels)):
        group = labels[node]
        totals[0, group] += 1
        totals[1, group] += degrees[node]
        totals[2, group] += degrees[node] * degrees[node]
        totals[3, group] += known[node] < 0
    for group in range(totals.shape[1]):
        description -= totals[3, group] * math.log(totals[0, group] / len(labels))
        totals[3, group] = totals[2, group]
    return float(ties_inside), description
