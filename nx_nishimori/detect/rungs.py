"""Choosing a rung of the ladder, and propagating beliefs on it.

The model has one law for all pairs of groups. So it merges two that are distinct yet friendly, as
two parties of a coalition are. The best rung's groups are therefore also cut finer, each under
couplings of its own, which gives further rungs to choose from.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..core.edges import Parts
from ..core.labels import description_length, honour
from ..sbm.fit import Fit, hard_fit
from ..sbm.propagation import propagated, settled
from .greedy import by_modularity, hopeless
from .ladder import Ladder, descend
from .moves import FEW_GROUPS
from .spectral_start import MOST_MODES, spectral_groups

FEWEST_TIES = 4  # in a group that can be cut
FEW_SWEEPS = 4  # sharp groups change little after so many


class Rung(NamedTuple):
    """A fit, and for some of its groups, a fit of their members alone."""

    outer: Fit
    inner: Mapping[int, Fit] = {}
    inner_support: float = 0.0  # as `_net_support` counts it

    @property
    def k(self) -> int:
        return self.outer.k + sum(fit.k - 1 for fit in self.inner.values())

    @property
    def net_support(self) -> float:
        return self.outer.support + self.inner_support


def choose_rung(ladder: Ladder, k: int | None, rng: np.random.Generator) -> Rung:
    """The rung with the highest score, or else the best with k groups, with its beliefs.

    It has fewer than k only if the model fits the graph and finds no more.
    """
    dependent = ladder.top.overdispersed
    best = with_beliefs(ladder.best, keep_k=dependent)
    may_hold_more = (dependent or best.sharp) and best.k <= FEW_GROUPS
    cuts = list(_finer_rungs(best, rng)) if may_hold_more else []
    rung = max([Rung(best), *cuts], key=lambda rung: ladder.score(rung.net_support, rung.k))
    if k is not None and k != rung.k:
        rivals = [Rung(fit) for fit in _fits_with(k, ladder, rng)]
        rivals += (cut for cut in cuts if cut.k == k)
        rung = max(rivals, key=lambda rung: rung.net_support)
    return rung._replace(inner={group: with_beliefs(fit) for group, fit in rung.inner.items()})


def _fits_with(k: int, ladder: Ladder, rng: np.random.Generator) -> list[Fit]:
    """The ladder's rung, and the Bethe-Hessian's groups, which owe nothing to the merges above."""
    best = ladder.best
    if k > best.k and best.propagated and not (best.sharp or best.overdispersed):
        fit = settled(spectral_groups(ladder.model, k, rng))  # Louvain would only cut noise
        return [fit if fit.k > best.k and fit.convincing else best]
    starts = [ladder.at(k, rng)]
    if k <= MOST_MODES and (fit := spectral_groups(ladder.model, k, rng)).k == k:
        starts += descend(fit, k)
    return list(map(with_beliefs, starts))


def with_beliefs(fit: Fit, *, keep_k: bool = True) -> Fit:
    """Sharp groups need few sweeps. Among short cycles, propagation may only make them worse."""
    if fit.propagated:
        return fit
    later = propagated(fit, FEW_SWEEPS) if fit.sharp else settled(fit)
    lost_groups = later.k < (fit.k if keep_k else 2)
    return fit if lost_groups or later.support < fit.support - fit.margin else later


def _finer_rungs(outer: Fit, rng: np.random.Generator) -> Iterator[Rung]:
    """With ever more groups. Each time, the group is cut further that gains most for each part."""
    model, parts = outer.model, Parts(outer.model.edges, outer.labels)
    waiting: dict[int, list[tuple[Fit, float]]] = {}  # each group's own rungs, the coarsest last
    for group in range(outer.k):
        if (edges := parts.graph(group)).m >= FEWEST_TIES:
            inside = model.on_part(edges, parts.members(group))
            labels = honour(inside.known, by_modularity(inside, rng))
            if labels.any() and not hopeless(start := hard_fit(inside, labels)):
                waiting[group] = [(fit, _net_support(fit)) for fit in descend(start)]

    inner: dict[int, Fit] = {}
    supports = dict.fromkeys(waiting, 0.0)

    def gain(group: int) -> float:
        k = inner[group].k if group in inner else 1
        return max((support - supports[group]) / (fit.k - k) for fit, support in waiting[group])

    gains = {group: gain(group) for group in waiting}
    while gains:
        group = max(gains, key=gains.__getitem__)
        del gains[group]
        inner[group], supports[group] = waiting[group].pop()
        yield Rung(outer, dict(inner), sum(supports.values()))
        if waiting[group]:
            gains[group] = gain(group)


def _net_support(inner: Fit) -> float:
    """Any cut through a patch of triangles gains a little, so a cut pays for its labels twice."""
    return inner.support - float(description_length(np.bincount(inner.labels)))
