"""The search over partitions: race the starts, then merge and split while the model gains."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, reduce

import numpy as np

from ..edges import Array
from ..known import honour
from ..model.beliefs import LONG_LIST
from ..model.fit import Fit, hard_fit
from ..model.model import Model
from ..model.propagation import Propagation
from ..progress import Progress
from . import moves
from .greedy import agglomerate
from .starts import coupling_matrix

HEAT = 8  # sweeps; a start that is behind after so many seldom catches up
MOST_ROUNDS = 12  # each may double or halve the number of groups

Score = Callable[[Fit], float]


@dataclass(frozen=True)
class Search:
    k: int | None
    rng: np.random.Generator
    show: Progress
    thorough: bool = True  # whether small graphs get fresh starts at the end
    enough: int | None = None  # with k unknown, a number of groups that needs no refining
    # Each with the support that it led to.
    embeddings: list[tuple[float, Array]] = field(default_factory=list)

    @property
    def embedding(self) -> Array:
        return max(self.embeddings, key=lambda entry: entry[0])[1]

    @cached_property
    def splitter(self) -> moves.Splitter:
        return moves.Splitter(self.rng)

    def race(self, model: Model, starts: list[Array], score: Score | None = None) -> Fit:
        """Fit the starts briefly, and the best to the end."""
        sized = (self.resize(model, labels) if self.k else labels for labels in starts)
        fits = [self.hard_fit(model, labels) for labels in _distinct(sized)]
        first, *others = sorted(fits, key=lambda fit: -fit.support)
        leader = self.heat(first)
        for start in others:
            if score is None and 0 < first.support / 2 > start.support:
                break
            rival = self.heat(start)
            judge = score or self._judge(leader, rival)
            leader = rival if judge(rival) > judge(leader) else leader
        return self.finish(leader)

    def improve(self, fit: Fit) -> Fit:
        """Try changes to the partition until none gains."""
        for _ in range(MOST_ROUNDS):
            proposals = self._swaps(fit) if self.k else self._free_moves(fit)
            rivals = (self.heat(self.hard_fit(fit.model, labels, fit)) for labels in proposals)
            if not (better := next((rival for rival in rivals if self.prefers(rival, fit)), None)):
                break
            fit = self.finish(better)
        return self.settle(fit)

    def settle(self, fit: Fit) -> Fit:
        """The one propagation that many sharp groups get, once their number is fixed."""
        return (
            _propagated(fit, HEAT // 2) if fit.propagated is None and sharp_and_many(fit) else fit
        )

    def heat(self, start: Fit) -> Fit:
        if start.k == 1 or sharp_and_many(start):
            return start
        self.show(f"fitting {start.k} groups")
        return _propagated(start, HEAT)

    def finish(self, fit: Fit) -> Fit:
        """Propagate until the beliefs settle, or, as among many short cycles, only circle."""
        if fit.settled or fit.propagated is None or fit.k == 1:
            return fit
        propagation = None
        for sweeps in (HEAT, 2 * HEAT, 4 * HEAT, 8 * HEAT):
            if propagation is None or propagation.messages.beliefs.k > fit.k:  # groups have emptied
                propagation = Propagation(fit.model, fit.beliefs, fit.couplings)
            fit, before = _unless_worse(propagation.run(sweeps), fit), fit
            circling = fit.overdispersed and fit.couplings.factors is not None
            if fit.settled or fit.k == 1 or circling or fit.support < before.support + _margin(fit):
                break
        return fit

    def best(self, fits: list[Fit]) -> Fit:
        """The first, unless a later one is clearly better."""
        return reduce(lambda fit, rival: rival if self.prefers(rival, fit) else fit, fits)

    def prefers(self, rival: Fit, fit: Fit) -> bool:
        judge = self._judge(fit, rival)
        return rival.k > 1 and judge(rival) > judge(fit) + _margin(fit)

    def hard_fit(self, model: Model, labels: Array, like: Fit | None = None) -> Fit:
        return hard_fit(model, honour(model.graph.known, labels), like.couplings if like else None)

    def resize(self, model: Model, labels: Array) -> Array:
        """Exactly k groups, by the merges or splits that lose least."""
        assert self.k is not None
        fit, graph = self.hard_fit(model, labels), model.graph
        resolution = max(fit.couplings.resolution, 1 / graph.pairs)
        while self.k - fit.k > moves.FEW_GROUPS:  # too many to bisect, so start from smaller pieces
            resolution *= 4
            labels = np.arange(graph.edges.n)
            if resolution < 1:
                labels = agglomerate(coupling_matrix(fit), graph.degrees, resolution, self.rng)
            if honour(graph.known, labels).max() + 1 >= self.k:
                fit = self.hard_fit(model, labels, fit)
        while surplus := fit.k - self.k:
            if surplus > 0:
                pairs = moves.merges(fit, forced=True)
                labels = moves.apply_merges(fit.labels, pairs[: min(surplus, fit.k // 4 + 1)])
            else:
                labels = moves.apply_splits(fit.labels, self.splitter.splits(fit)[:-surplus])
            fit = hard_fit(model, labels, fit.couplings)
        return fit.labels

    def _free_moves(self, fit: Fit) -> Iterator[Array]:
        """All the promising changes of a kind at once, and failing that the best alone."""
        pairs = moves.merges(fit) if fit.k > 2 else []
        for count in _all_then_one(len(pairs)):
            yield moves.apply_merges(fit.labels, pairs[:count])
        self.show(f"looking inside {fit.k} groups")
        splits = [split for split in self.splitter.splits(fit) if split.promising]
        for count in _all_then_one(len(splits)):
            yield moves.apply_splits(fit.labels, splits[:count])
        if fit.support > 0 and _may_hide_a_group(fit):
            yield moves.misfits_apart(fit)

    def _swaps(self, fit: Fit) -> Iterator[Array]:
        """With k given: a group that is empty, or the twin of another, is put to better use."""
        if self.k is None or self.k == 2 or fit.support <= 0:
            return
        if fit.k == self.k:
            if not (pairs := moves.merges(fit)):
                return
            fit = hard_fit(fit.model, moves.apply_merges(fit.labels, pairs), fit.couplings)
        if splits := [split for split in self.splitter.splits(fit) if split.promising]:
            yield moves.apply_splits(fit.labels, splits[: self.k - fit.k])
        if _may_hide_a_group(fit):
            yield moves.misfits_apart(fit)

    def _judge(self, one: Fit, other: Fit) -> Score:
        if (k := self.k) is not None:
            # An empty group forfeits the cost of naming a lone node, and half its share of support.
            empty = 2 * math.log(len(one.labels)) + max(one.support, other.support, 0) / (2 * k)
            return lambda fit: fit.support - empty * abs(k - fit.k)
        # Only the finer fit can show whether edges are independent within the true groups.
        penalty = 0.0 if one.k == other.k else max(one, other, key=lambda fit: fit.k).penalty
        return lambda fit: fit.merit(penalty) if fit.k > 1 else -math.inf


def sharp_and_many(fit: Fit) -> bool:
    """Whether to compare partitions without propagation, which here is slow and adds little."""
    return fit.model.graph.large and fit.k > moves.FEW_GROUPS and fit.support > len(fit.labels)


def _may_hide_a_group(fit: Fit) -> bool:
    """Only on a large graph would the members of a scattered group be enough to show as misfits."""
    return fit.k < LONG_LIST and (fit.outsider_odds > 1 or not fit.model.graph.large)


def _propagated(start: Fit, sweeps: int) -> Fit:
    propagation = Propagation(start.model, start.beliefs, start.couplings)
    return _unless_worse(propagation.run(sweeps), start)


def _margin(fit: Fit) -> float:
    """The nats that count as a gain, so that ties and rounding do not prolong the search."""
    return 0.2 + 1e-3 * abs(fit.support) / min(fit.k, moves.FEW_GROUPS)


def _unless_worse(later: Fit, fit: Fit) -> Fit:
    """Among many short cycles, propagation can wander off."""
    return later if later.support > fit.support - _margin(fit) or fit.support < 0 else fit


def _distinct(starts: Iterable[Array]) -> list[Array]:
    """Without those that only rename an earlier one's groups."""
    kept: list[Array] = []
    for labels in starts:
        first = np.unique(labels, return_index=True)[1]
        if not any(o.max() == labels.max() and np.array_equal(o[first][labels], o) for o in kept):
            kept.append(labels)
    return kept


def _all_then_one(count: int) -> list[int]:
    return [count, 1][: min(count, 2)]
