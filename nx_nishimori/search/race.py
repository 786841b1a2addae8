"""The search over partitions: race the starts, then merge and split while the model gains."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..edges import Array
from ..model.fit import Fit, hard_fit
from ..model.ties import Ties
from ..progress import Progress
from . import moves
from .attempt import FEW_STATES, Attempt
from .known import honour
from .readings import first_readings

MAX_ROUNDS = 12  # each may double or halve the number of groups
OUT_OF_THE_RACE = 0.5  # a start with less of the best start's support is not run at all
WORTHWHILE = 0.5  # nats that another partition must gain, so that ties do not prolong the search
IMPRECISION = 1e-3  # of a group's share of the support, for the same reason
EMPTY_GROUP = 0.5  # with k given, a fit that leaves a group empty forfeits this much of its share

Score = Callable[[Fit], float]


@dataclass(frozen=True)
class Search:
    ties: Ties
    k: int | None
    links: bool
    rng: np.random.Generator
    show: Progress

    @cached_property
    def readings(self) -> list[Array]:
        return first_readings(self.ties, self.links)

    def race(self, starts: list[Array], score: Score | None = None) -> Fit:
        """Fit the starts briefly, and the best to the end."""
        labelled = (labels if self.k is None else self.resize(labels) for labels in starts)
        fits = sorted(map(self.hard_fit, _distinct(labelled)), key=lambda fit: -fit.support)
        leader = self._attempt(fits[0])
        for start in fits[1:]:
            if score is None and 0 < OUT_OF_THE_RACE * fits[0].support > start.support:
                break
            rival = self._attempt(start)
            judge = score or self._judge(leader.fit, rival.fit)
            leader = rival if judge(rival.fit) > judge(leader.fit) else leader
        return leader.finish()

    def improve(self, fit: Fit) -> Fit:
        """Try changes to the partition until none gains."""
        for _ in range(MAX_ROUNDS):
            for labels in self._free_moves(fit) if self.k is None else self._swaps(fit):
                attempt = self._attempt(self.hard_fit(labels), fit)
                if self.prefers(attempt.fit, fit):
                    fit = attempt.finish()
                    break
                del attempt  # its messages, before the next one makes its own
            else:
                break
        return fit

    def prefers(self, rival: Fit, fit: Fit) -> bool:
        judge, margin = self._judge(fit, rival), WORTHWHILE + IMPRECISION * abs(fit.support) / fit.k
        return rival.k > 1 and judge(rival) > judge(fit) + margin

    def hard_fit(self, labels: Array) -> Fit:
        return hard_fit(self.ties, honour(self.ties, labels), self.links)

    def resize(self, labels: Array) -> Array:
        """Exactly k groups, by the merges or splits that lose least."""
        assert self.k is not None
        labels = honour(self.ties, labels)
        for _ in range(8 * self.ties.edges.n.bit_length()):
            if (surplus := int(labels.max()) + 1 - self.k) == 0:
                break
            fit = hard_fit(self.ties, labels, self.links)
            if surplus > 0:
                pairs = moves.merges(fit, forced=True)
                labels = moves.apply_merges(labels, pairs[: min(surplus, fit.k // 4 + 1)])
            else:
                # Peeling adds too few groups a round when their number must double.
                splits = moves.splits(fit, self.rng, peel=-surplus < fit.k)
                labels = moves.apply_splits(labels, splits[:-surplus])
        return labels

    def _free_moves(self, fit: Fit) -> Iterator[Array]:
        """All the promising changes of a kind at once, and failing that the best alone."""
        pairs = moves.merges(fit) if fit.k > 2 else []
        for count in _all_then_one(len(pairs)):
            yield moves.apply_merges(fit.labels, pairs[:count])
        self.show(f"looking inside {fit.k} groups")
        splits = [split for split in moves.splits(fit, self.rng) if split.promising]
        for count in _all_then_one(len(splits)):
            yield moves.apply_splits(fit.labels, splits[:count])
        if fit.k < FEW_STATES and fit.support > 0 and not fit.restless:
            yield moves.misfits_apart(fit)

    def _swaps(self, fit: Fit) -> Iterator[Array]:
        """With k given: a group that is empty, or the twin of another, is put to better use."""
        if self.k is None or self.k == 2 or fit.support <= 0:
            return
        if fit.k == self.k:
            if not (pairs := moves.merges(fit)):
                return
            fit = hard_fit(self.ties, moves.apply_merges(fit.labels, pairs), self.links)
        splits = [split for split in moves.splits(fit, self.rng) if split.promising]
        if splits:
            yield moves.apply_splits(fit.labels, splits[: self.k - fit.k])
        if fit.k < FEW_STATES:
            yield moves.misfits_apart(fit)

    def _judge(self, one: Fit, other: Fit) -> Score:
        if (k := self.k) is not None:
            stray = 2 * math.log(self.ties.edges.n)  # what a group of one costs to name
            empty = stray + EMPTY_GROUP * max(one.support, other.support, 0) / k
            return lambda fit: fit.support - empty * abs(k - fit.k)
        # Only the finer fit can show whether edges are independent within the true groups.
        toll = 0.0 if one.k == other.k else max(one, other, key=lambda fit: fit.k).toll
        return lambda fit: fit.merit(toll) if fit.k > 1 else -math.inf

    def _attempt(self, start: Fit, parent: Fit | None = None) -> Attempt:
        self.show(f"fitting {start.k} groups")
        return Attempt(start, self.links, parent)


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
