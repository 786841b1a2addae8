"""Belief propagation that learns the couplings and the groups' shares as it goes.

This is expectation-maximisation as in Decelle, Krzakala, Moore and Zdeborová (2011).
"""

import numpy as np

from ..core.edges import Array
from ..core.labels import UNKNOWN, compact
from .couplings import learn
from .fit import Fit, hard_fit, shares_cost
from .messages import Field, Messages, gains

SETTLED = 1e-3  # the mean change of a belief in one sweep
CIRCLING = 2.0  # the dispersion from which beliefs seldom settle
MANY_NODES, MOST_SLACK = 20_000, 4  # beyond so many, that change may be up to so many times more
TRIAL = 8  # sweeps; a start that is behind after so many seldom catches up


def propagated(fit: Fit, sweeps: int = TRIAL) -> Fit:
    return Propagation(fit).run(sweeps).fit() if fit.k > 1 else fit


def settled(fit: Fit) -> Fit:
    """Propagate until the beliefs stop changing, or, as among many short cycles, only circle."""
    for sweeps in (TRIAL, 2 * TRIAL, 4 * TRIAL, 8 * TRIAL):
        if fit.settled or fit.k == 1 or (fit.propagated and fit.dispersion > CIRCLING):
            break
        fit, before = propagated(fit, sweeps), fit
        if fit.support < before.support + before.margin:
            return fit if fit.support > before.support - before.margin else before
    return fit


def settled_change(n: int) -> float:
    """Among very many nodes, no single patch can matter, so beliefs may stop sooner."""
    return SETTLED * min(max(n / MANY_NODES, 1), MOST_SLACK)


class Propagation:
    """One run from one start. `run` may be called again to go on."""

    def __init__(self, start: Fit) -> None:
        model, self.couplings, self.change = start.model, start.couplings, np.inf
        self.model = model
        self.messages = Messages(model.adjacency, model.slot_cells, start.beliefs, model.known)
        self.messages.sweep(self.couplings.table, self._field(), hold=True)

    def run(self, sweeps: int) -> "Propagation":
        for _ in range(sweeps):
            self.step()
            if self.settled:
                break
        return self

    @property
    def settled(self) -> bool:
        return bool(self.change < settled_change(self.model.edges.n))

    def step(self) -> None:
        self.change, inside = self.messages.sweep(self.couplings.table, self._field())
        volumes = np.maximum(self.messages.tallies[1:], 0)
        self.couplings = learn(self.model, inside, volumes, self.couplings)

    def fit(self) -> Fit:
        """Its support is minus the Bethe free energy of the beliefs, over that of the null."""
        model, couplings, field, known = self.model, self.couplings, self._field(), self.model.known
        # Sweeps with the beliefs held fixed make the messages agree with them. Without that, a
        # run that has not settled can claim any free energy at all.
        for _ in range(1 if self.change < 5 * SETTLED else 2):
            self.messages.sweep(couplings.table, field, hold=True)
        node_terms = self.messages.node_terms - np.where(
            known == UNKNOWN, 0, field.log_shares[known]
        )
        agreement = self.messages.agreement.copy()
        edge_terms = np.log1p(agreement * gains(couplings.table).take(model.edges.w)).sum()

        beliefs = self.messages.beliefs
        winners = beliefs.winners()
        used = np.bincount(winners, minlength=beliefs.k) > 0
        # Groups that blur into each other earn nothing for the ways of numbering them.
        shares = max(
            shares_cost(self.messages.tallies[0, used], model.labels_known), used.sum() - 1
        )
        support = node_terms.sum() - edge_terms + couplings.ties_term + couplings.pairs_term
        support -= couplings.parameters + shares + model.baseline

        # Each is a lower bound. The second is the better on small, dense graphs.
        labels = compact(winners).astype(np.int32)
        support = max(float(support), hard_fit(model, labels, couplings).support)
        kept = beliefs._replace(chances=beliefs.chances.copy()).among(used)
        couplings = couplings._replace(factors=couplings.factors[used])
        outsiders = not couplings.density and _has_outsiders(node_terms)
        return Fit(model, labels, couplings, support, kept, agreement, self.settled, outsiders)

    def _field(self) -> Field:
        sizes, couplings = self.messages.tallies[0] + 1e-3, self.couplings
        shares = np.log(sizes / sizes.sum())
        return Field(shares, couplings.factors, couplings.background, couplings.resolution)


def _has_outsiders(node_terms: Array) -> bool:
    """A node's term is the log odds of its weights if it is in some group, against in none."""
    excess = np.expm1(np.minimum(-node_terms, 100))
    return any(np.log1p(share * excess).sum() > 1 for share in (1e-3, 1e-2, 0.05))
