"""One attempt from one start: a short heat, and a final if it proves worth finishing."""

from dataclasses import replace

import numpy as np

from ..edges import Array
from ..model.fit import Fit
from ..model.propagation import Propagation
from .greedy import local_probabilities

HEAT_SWEEPS, FINAL_SWEEPS = 10, 100  # a start that is behind after a heat seldom catches up
ROUGH, SETTLED = 4e-3, 1e-3  # mean change of a belief in one sweep, to end a heat and a final
START_TRUST = 0.85  # the belief in a starting label that nothing else is known about
# Propagation keeps k numbers a message. Past FEW_STATES it runs only if the messages are few
# enough, and the labels are not all but certain already.
FEW_STATES, MOST_MESSAGES, CERTAIN = 32, 10_000_000, 0.995
# Among many short cycles propagation can wander off. These are the shares of its support that it
# may lose and still be kept; more against a start, which has no beliefs to offer.
LOST_FROM_START, LOST_FROM_HEAT = 0.02, 0.002


class Attempt:
    def __init__(self, start: Fit, links: bool, parent: Fit | None = None) -> None:
        """`parent` is the fit that `start` was made from by a move. It gives a warm start."""
        self.fit, self.links = start, links
        self.propagation = None
        if not _needs_propagation(start):
            return
        if parent is None or parent.beliefs is None:
            beliefs = np.full((start.k, len(start.labels)), (1 - START_TRUST) / start.k, np.float32)
            beliefs[start.labels, np.arange(len(start.labels))] += START_TRUST
            self.propagation = Propagation(start.ties, beliefs, start.couplings, links)
        else:
            self._resume(parent, _inherit(parent.beliefs, parent.labels, start.labels))
        self._advance(HEAT_SWEEPS // 2 if parent and parent.restless else HEAT_SWEEPS, ROUGH)

    def finish(self) -> Fit:
        unsettled = self.propagation and self.propagation.change > SETTLED
        if self.propagation and unsettled and self.fit.k > 1 and not self.fit.restless:
            if self.fit.beliefs is not None and self.fit.k < len(self.propagation.beliefs):
                self._resume(self.fit, self.fit.beliefs)  # without the groups that emptied
            self._advance(FINAL_SWEEPS, SETTLED)
        self.propagation = None
        return self.fit

    def _resume(self, fit: Fit, beliefs: Array) -> None:
        couplings = fit.couplings
        if couplings.pulls is not None:
            loads = (beliefs * fit.ties.degrees).sum(axis=1, dtype=float)
            couplings = replace(couplings, pulls=couplings.best_pulls(loads))
        self.propagation = Propagation(fit.ties, beliefs, couplings, self.links)

    def _advance(self, sweeps: int, settled: float) -> None:
        assert self.propagation is not None
        fit = self.propagation.run(sweeps, settled)
        slack = LOST_FROM_START if self.fit.beliefs is None else LOST_FROM_HEAT
        if self.fit.support <= max((1 + slack) * fit.support, 0) + 0.5:
            self.fit = fit


def _needs_propagation(start: Fit) -> bool:
    if start.k <= FEW_STATES:
        return start.k > 1
    if start.k * start.ties.edges.m > MOST_MESSAGES:
        return False
    own = local_probabilities(start)[np.arange(len(start.labels)), start.labels]
    return bool(start.support <= 0 or own.mean() < CERTAIN)


def _inherit(beliefs: Array, old: Array, new: Array) -> Array:
    """Beliefs in the old groups, shared among the new ones as the old groups' members were."""
    nodes, k = np.arange(len(old)), int(new.max()) + 1
    flows = np.bincount(new * len(beliefs) + old, minlength=k * len(beliefs)).reshape(k, -1)
    shares = (flows / flows.sum(axis=0)).astype(np.float32)
    own = START_TRUST * beliefs[old, nodes]
    rest = beliefs.copy()
    rest[old, nodes] -= own
    inherited = shares @ rest
    inherited[new, nodes] += own
    return np.asarray(inherited)
