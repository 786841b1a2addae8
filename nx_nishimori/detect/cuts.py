"""Rungs above the ladder's best: its groups cut finer, each under couplings of its own.

The model has one law for all pairs of groups. So it merges two that are distinct yet friendly, as
two parties of a coalition are, or two classes of one year.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..edges import Parts
from ..known import honour
from ..labels import naming_cost
from ..sbm.fit import Fit, hard_fit
from .greedy import hopeless, modules
from .ladder import descend

FEWEST_TIES = 4  # in a group that can be cut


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


def finer_rungs(outer: Fit, rng: np.random.Generator) -> Iterator[Rung]:
    """With ever more groups. Each time, the group is cut further that gains most for each part."""
    model, parts = outer.model, Parts(outer.model.edges, outer.labels)
    waiting: dict[int, list[tuple[Fit, float]]] = {}  # each group's own rungs, the coarsest last
    for group in range(outer.k):
        if (edges := parts.graph(group)).m >= FEWEST_TIES:
            inside = model.on_part(edges, parts.members(group))
            labels = honour(inside.known, modules(inside, rng))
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
    return inner.support - float(naming_cost(np.bincount(inner.labels)))
