"""Belief propagation that learns the couplings and the groups' shares as it goes (EM)."""

import numpy as np

from ..edges import Array, compact
from .absent_links import with_absent_links
from .couplings import Couplings, Loads, group_cost, learn
from .fit import Fit, hard_fit
from .messages import STRONGEST_COUPLING, softmax, start_messages
from .ties import Ties

# A run has stalled if so many sweeps neither calm the beliefs nor teach the couplings by so much.
PATIENCE, CALMING, LEARNING = 6, 0.8, 1.003
DAMPING = 0.4  # applied from the first sweep that turns back on the one before
AT_REST = 0.003
SCORING_SWEEPS = 3
RULED_OUT = -1e4  # the log belief of a known node in another group


class Propagation:
    """One run from one start. `run` may be called again to go on, so that runs can be raced."""

    def __init__(self, ties: Ties, beliefs: Array, couplings: Couplings, links: bool) -> None:
        self.ties, self.couplings, self.links = ties, couplings, links
        self.messages = start_messages(ties.edges, ties.bins, len(beliefs))
        self.clamped = np.flatnonzero(ties.known >= 0)
        self.log_beliefs = self._clamp(np.log(np.maximum(beliefs, 1e-12)))
        self.beliefs = softmax(self.log_beliefs)
        self.shares = self.beliefs.mean(axis=1)
        self.step, self.change, self.damping = np.zeros_like(self.beliefs), np.inf, 0.0

    def run(self, sweeps: int, settled: float) -> Fit:
        """Sweep until the mean change of a node's belief is under `settled`, or the run stalls."""
        changes, learnt = [], []
        for _ in range(sweeps):
            self._sweep()
            self._learn()
            if self.change < settled * (1 - self.damping):
                break
            changes.append(self.change)
            learnt.append(sum(self.couplings.information))
            if len(changes) > 2 * PATIENCE:
                calming = min(changes[-PATIENCE:]) < CALMING * min(changes[:-PATIENCE])
                if not calming and max(learnt[-PATIENCE:]) < LEARNING * max(
                    learnt[-2 * PATIENCE : -PATIENCE]
                ):
                    break
        return self._score()

    def _sweep(self) -> None:
        incoming = self.messages.sweep(self.log_beliefs, self.couplings.table, self.damping)
        incoming += np.log(self.shares)[:, None]
        self.log_beliefs = with_absent_links(
            self._clamp(incoming), self.beliefs, self.ties.degrees, self.couplings
        )
        previous, self.beliefs = self.beliefs, softmax(self.log_beliefs)
        step = self.beliefs - previous
        if np.einsum("an,an", step, self.step) < 0:
            self.damping = DAMPING
        self.step, self.change = step, float(np.abs(step).sum()) / (2 * self.ties.edges.n)

    def _learn(self) -> None:
        same = self.messages.same
        factor = self._factors().take(self.ties.bins) * same
        inside = self.ties.bin_totals(factor / (factor + (1 - same)))
        self.couplings = learn(self.ties, inside, self._loads(), self.couplings)
        self.shares = (self.beliefs.sum(axis=1) + 1e-3) / self.ties.edges.n

    def _score(self) -> Fit:
        """Support is minus the Bethe free energy of the beliefs, over that of noise."""
        ties, couplings = self.ties, self.couplings
        # Sweeps with the beliefs held fixed make the messages agree with them. Without that, a
        # run that has not settled can claim any free energy at all.
        for _ in range(1 if self.change < AT_REST else SCORING_SWEEPS):
            incoming = self.messages.sweep(self.log_beliefs, couplings.table)
        same = self.messages.same
        edge_terms = np.log(1 - same + same * self._factors().take(ties.bins)).sum(dtype=float)
        incoming += np.log(self.shares)[:, None] - np.log(self.beliefs)
        node_terms = (self.beliefs * incoming).sum(dtype=float)
        node_terms += self.messages.log_scale(couplings.table)
        node_terms -= np.log(self.shares)[ties.known[self.clamped]].sum(dtype=float)

        winners = self.beliefs.argmax(axis=0)
        used = np.bincount(winners, minlength=len(self.shares)) > 0
        sizes = self.beliefs.sum(axis=1, dtype=float)
        # Groups that blur into each other earn nothing for the ways of naming them.
        cost = couplings.cost(ties) + max(
            group_cost(sizes[used], ties.labels_known), used.sum() - 1
        )
        support = node_terms - edge_terms + couplings.baseline(ties, self._loads()) - cost

        inside, between = couplings.rates
        links_alone = np.log(between + (inside - between) * same).sum(dtype=float)
        prediction = edge_terms + couplings.baseline(ties, None) - links_alone

        # Each is a lower bound. The second is the better on small, dense graphs.
        labels = compact(winners)
        support = max(float(support), hard_fit(ties, labels, self.links).support)
        return Fit(ties, labels, self.beliefs[used], couplings, support, float(prediction))

    def _loads(self) -> Loads | None:
        if not self.links:
            return None
        d = self.ties.degrees
        loads = self.beliefs * d
        return Loads(*(x.sum(axis=1, dtype=float) for x in (loads, loads * d, loads * loads)))

    def _factors(self) -> Array:
        bounded = np.clip(self.couplings.table, -STRONGEST_COUPLING, STRONGEST_COUPLING)
        return np.asarray(np.exp(bounded), np.float32)

    def _clamp(self, log_beliefs: Array) -> Array:
        if len(self.clamped):
            own = self.ties.known[self.clamped], self.clamped
            kept = log_beliefs[own]
            log_beliefs[:, self.clamped] = kept + RULED_OUT
            log_beliefs[own] = kept
        return log_beliefs
