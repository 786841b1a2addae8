"""Belief propagation that learns the couplings and the groups' shares as it goes (EM)."""

from dataclasses import replace

import numpy as np

from ..edges import Array
from ..known import UNKNOWN
from ..labels import compact
from .beliefs import Beliefs
from .couplings import Couplings, Loads, group_cost, learn
from .fit import Fit, hard_fit
from .messages import Field, Messages, gains
from .model import Model

SETTLED = 1e-3  # the mean change of a belief in one sweep
SHARP_SLACK = 5  # beliefs that are all 0 or 1 may change so many times as much


class Propagation:
    """One run from one start. `run` may be called again to go on."""

    def __init__(self, model: Model, beliefs: Beliefs, couplings: Couplings) -> None:
        graph = model.graph
        self.model, self.change = model, np.inf
        self.messages = Messages(graph.adjacency, model.slot_cells, beliefs, graph.known)
        if couplings.factors is not None:
            couplings = replace(couplings, factors=couplings.best_factors(self._loads().degrees))
        self.couplings = couplings
        self.messages.sweep(couplings.table, self._field(), hold=True)

    def run(self, sweeps: int) -> Fit:
        for _ in range(sweeps):
            self.step()
            if self.settled:
                break
        return self.score()

    def step(self) -> None:
        self.change, inside = self.messages.sweep(self.couplings.table, self._field())
        self.couplings = learn(self.model, inside, self._loads(), self.couplings)

    @property
    def settled(self) -> bool:
        """On a large graph, sharp beliefs may stop sooner: no single patch can matter there."""
        if not self.model.graph.large:
            return self.change < SETTLED
        sizes, _, squares, own_squares = self.messages.tallies
        blurred = np.square(sizes / sizes.sum()).sum()
        sharpness = (own_squares.sum() / squares.sum() - blurred) / (1 - blurred + 1e-9)
        return bool(self.change < SETTLED * max(SHARP_SLACK * sharpness, 1))

    def score(self) -> Fit:
        """Support is minus the Bethe free energy of the beliefs, over that of noise."""
        model, couplings, field = self.model, self.couplings, self._field()
        known, labels_known = model.graph.known, model.graph.labels_known
        # Sweeps with the beliefs held fixed make the messages agree with them. Without that, a
        # run that has not settled can claim any free energy at all.
        for _ in range(1 if self.change < 5 * SETTLED else 2):
            self.messages.sweep(couplings.table, field, hold=True)
        given_shares = np.where(known == UNKNOWN, 0, field.log_shares[known])
        node_terms = self.messages.node_terms - given_shares
        agreement = self.messages.agreement.copy()
        edge_terms = np.log1p(agreement * gains(couplings.table).take(model.weights.cells)).sum()

        beliefs = self.messages.beliefs
        winners = beliefs.winners()
        used = np.bincount(winners, minlength=beliefs.k) > 0
        # Groups that blur into each other earn nothing for the ways of naming them.
        sharing = max(group_cost(self.messages.tallies[0, used], labels_known), used.sum() - 1)
        support = node_terms.sum() - edge_terms + couplings.baseline(model, self._loads())
        support -= couplings.cost + sharing + model.handicap

        inside, between = couplings.rates
        links_alone = np.log(between + (inside - between) * agreement).sum(dtype=float)
        prediction = edge_terms + couplings.baseline(model, None) - links_alone - model.handicap

        # Each is a lower bound. The second is the better on small, dense graphs.
        labels = compact(winners)
        support = max(float(support), hard_fit(model, labels, couplings).support)
        kept = beliefs._replace(chances=beliefs.chances.copy()).among(used)
        return Fit(
            model,
            labels,
            couplings,
            support,
            float(prediction),
            kept,
            agreement,
            self.settled,
            _outsider_odds(node_terms) if couplings.factors is None else np.inf,
        )

    def _field(self) -> Field:
        sizes, couplings = self.messages.tallies[0] + 1e-3, self.couplings
        factors = np.ones(len(sizes)) if couplings.factors is None else couplings.factors
        shares = np.log(sizes / sizes.sum())
        return Field(shares, factors, couplings.background, couplings.resolution)

    def _loads(self) -> Loads:
        return Loads(*np.maximum(self.messages.tallies[1:], 0))


def _outsider_odds(node_terms: Array) -> float:
    """The log odds that some share of the nodes is in none of the groups.

    A node's term is the log odds of its weights if it is in some group, against in none.
    """
    excess = np.expm1(np.minimum(-node_terms, 100))
    return max(float(np.log1p(share * excess).sum()) for share in (1e-3, 1e-2, 0.05))
