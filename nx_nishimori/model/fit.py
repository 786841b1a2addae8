"""A partition with the couplings that were learnt for it, and how well they explain the graph."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import xlogy

from ..edges import Array
from ..solution import CONVINCING
from .beliefs import Beliefs, local_beliefs
from .couplings import Couplings, Loads, group_cost, learn
from .dependence import dispersions, has_echoes
from .model import Model

# To multiply the number of groups by e, a fit must gain a share of its support: the penalty. It is
# slight if edges look independent. If not, each edge counts for too much, and links most of all,
# since any cut through a patch of triangles looks like the border of a group.
PENALTY, PENALTY_ON_DEPENDENT_WEIGHTS, PENALTY_ON_DEPENDENT_LINKS = 0.01, 0.03, 0.12
DEPENDENT = 3.0  # the dispersion at which the higher penalties apply in full


@dataclass(frozen=True, eq=False)
class Fit:
    model: Model
    labels: Array  # 0..k-1, each in use
    couplings: Couplings
    support: float  # log P(graph | groups exist) − log P(graph | no groups)
    prediction: float  # the log-likelihood over noise's of each weight, given its link and the rest
    propagated: Beliefs | None = None
    cavity_agreement: Array | None = None
    settled: bool = False
    outsider_odds: float = math.inf  # log odds that some nodes fit no group; infinite if untested
    patches: bool = False  # whether links show groups that the signs do not bear out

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
            return self.model.graph.edges.inside(self.labels).astype(np.float32)
        return self.cavity_agreement

    @property
    def convincing(self) -> bool:
        return self.k > 1 and self.support > CONVINCING

    def merit(self, penalty: float) -> float:
        return self.support - self._at_stake(penalty) * (1 - math.pow(self.k, -penalty))

    def _at_stake(self, penalty: float) -> float:
        """Among dependent edges, groups also gain from any misfit of the node effects."""
        misfit = self.model.null_evidence * max(1 - PENALTY / max(penalty, PENALTY), 0)
        return max(self.support, 0) + misfit

    @cached_property
    def dispersion(self) -> float:
        information = np.abs(self.couplings.information) + 1e-9
        return float(
            np.average(dispersions(self.model, self.couplings, self.labels), weights=information)
        )

    @property
    def dependence(self) -> float:
        """From 0, if edges look independent given the groups, to 1, if they clearly are not."""
        return min(max((self.dispersion - 1) / (DEPENDENT - 1), 0), 1)

    @property
    def overdispersed(self) -> bool:
        return self.dependence > 0.5

    @property
    def independent(self) -> bool:
        """Whether the posterior can be taken at its word."""
        return self.dependence < 0.25 and not has_echoes(self.model, self.couplings, self.labels)

    @property
    def contested(self) -> bool:
        """Whether another search could end elsewhere. Two camps or clear groups seldom do.

        Clear ones repay a tenth of the nats that it takes to label the nodes.
        """
        return self.k > 2 and bool(self.support < 0.1 * len(self.labels) * np.log(self.k))

    @cached_property
    def penalty(self) -> float:
        penalties = (PENALTY_ON_DEPENDENT_WEIGHTS, PENALTY_ON_DEPENDENT_LINKS)
        dependent = np.average(penalties, weights=np.abs(self.couplings.information) + 1e-9)
        return float(PENALTY + self.dependence * (dependent - PENALTY))

    @property
    def group_price(self) -> float:
        """The merit that one more group costs."""
        return self.penalty * self._at_stake(self.penalty) / self.k


def hard_fit(model: Model, labels: Array, start: Couplings | None = None) -> Fit:
    """The fit that takes `labels` as certain. Its support is a lower bound on the true one."""
    graph, sizes = model.graph, np.bincount(labels)
    edges = graph.edges
    inside = model.cell_totals(edges.inside(labels))
    squares = np.bincount(labels, np.square(graph.degrees))
    loads = Loads(np.bincount(labels, graph.degrees), squares, squares)
    couplings, likelihood = start, -math.inf
    for _ in range(12):
        couplings, before = learn(model, inside, loads, couplings), likelihood
        present = float((inside * couplings.table).sum())
        likelihood = present + couplings.baseline(model, loads)
        if likelihood - before < 0.05 + 1e-5 * abs(likelihood):
            break
    assert couplings is not None

    rates = np.array([inside.sum(), edges.m - inside.sum()]) @ np.log(couplings.rates)
    from_weights = present + couplings.baseline(model, None) - rates
    naming = -xlogy(np.bincount(labels, graph.known < 0), sizes / edges.n).sum()
    # The model lets a pair link twice. Pairs cannot, so dense links say more than it allows.
    # That matters only while the naming is still to be paid for, and holds to first order.
    density = min(edges.density, 0.75)
    understated = min((likelihood - from_weights) * density / (1 - density), naming)
    cost = naming + couplings.cost + group_cost(sizes, graph.labels_known)
    support = likelihood + understated - cost - model.handicap
    # Labels that are not paid for predict nothing.
    prediction = from_weights + min(support + model.handicap, 0) - model.handicap
    return Fit(model, labels, couplings, float(support), float(prediction))
