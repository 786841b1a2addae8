"""The ladder: a partition for each number of groups, and the score that chooses among them."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ..core.edges import Array
from ..sbm.fit import Fit, hard_fit
from .greedy import pieces
from .moves import FEW_GROUPS, merged, moved

FALLEN = 0.98  # of the best score; among very many groups, the descent ends below it
# Among so few groups, one merge changes the couplings too much for a second to go by the old ones.
ONE_BY_ONE = 8


class Ladder:
    """The rungs from a start downwards. `top` is the one with the most support."""

    def __init__(self, start: Fit, embedding: Array | None = None) -> None:
        self.model, self.embedding = start.model, embedding
        self.rungs: dict[int, Fit] = {}
        for fit in descend(start):
            self.rungs[fit.k] = fit
            self.top = max(self.rungs.values(), key=_support)
            if fit.k > FEW_GROUPS and fit is not self.top and fit.convincing:
                scores = [self.score(rung.support, k) for k, rung in self.rungs.items()]
                if scores[-1] < FALLEN * max(scores):
                    break

    @cached_property
    def best(self) -> Fit:
        """The convincing rung with the highest score."""
        rungs = [fit for fit in self.rungs.values() if fit.convincing] or [self.top]
        return max(rungs, key=lambda fit: self.score(fit.support, fit.k))

    def score(self, support: float, k: int) -> float:
        return self.model.score(support, k, self.top.overdispersed)

    def at(self, k: int, rng: np.random.Generator) -> Fit:
        """The rung with k groups. Beyond the start's, it comes down from smaller pieces."""
        if k in self.rungs:
            return self.rungs[k]
        above = [count for count in self.rungs if count > k]
        *_, fit = descend(self.rungs[min(above)] if above else pieces(self.model, k, rng), k)
        return fit


def descend(fit: Fit, least: int = 2) -> Iterator[Fit]:
    """The rungs from this fit down to `least` groups. On each, the couplings are learnt anew."""
    model, least, pace = fit.model, max(least, fit.model.labels_known), 1
    while True:
        if fit.propagated is None and (labels := moved(fit, least)) is not fit.labels:
            fit = hard_fit(model, labels, fit.couplings)
        yield fit
        if fit.k <= least:
            return
        most = 1 if fit.k <= ONE_BY_ONE else fit.k - least
        k, fit = fit.k, hard_fit(model, merged(fit, most, least=pace), fit.couplings)
        # Among hundreds of groups, a short step is followed by a long one, to reach the bottom.
        pace = k // 4 if k - fit.k < k // 100 else 1


def best_of(ladders: list[Ladder]) -> Ladder:
    return max(ladders, key=lambda ladder: _support(ladder.top))


def _support(fit: Fit) -> float:
    return fit.support if fit.k > 1 else -math.inf
