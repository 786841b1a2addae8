"""One slice: its own answer, and the part of it that other slices may bear on."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from ..analysis.resampling import in_step, with_resampled_confidence
from ..analysis.whole_graph import Analysis
from ..components.connectivity import components
from ..components.sizes import beyond_chance
from ..edges import Array, Edges
from ..known import UNKNOWN
from ..labels import compact, membership
from ..model.fit import Fit
from ..search.problem import Problem
from ..solution import Solution

MOST_GROUPS = 64  # a bond's table has an entry for each two; slices with more are left alone


@dataclass(frozen=True, eq=False)
class Slice:
    ids: Array  # each node's number in the whole series
    alone: Analysis
    k: int | None  # as asked for

    @property
    def edges(self) -> Edges:
        return self.alone.edges

    @cached_property
    def core(self) -> Array:
        """A mask: all but the lesser components that are groups in their own right."""
        if not self.edges.m or self.k is not None:
            return np.ones(self.edges.n, bool)
        component = components(self.edges)
        sizes = np.bincount(component)
        apart = beyond_chance(self.edges, component, np.arange(len(sizes)) != sizes.argmax())
        return np.asarray(~apart[component] | self.alone.solution.undetermined)

    @property
    def is_forest(self) -> bool:
        """Or nearly so. Its pieces then fit any groups, and its own answer is no guide."""
        return bool(self.edges.m < 1.25 * np.count_nonzero(self.edges.degrees))

    @cached_property
    def own_labels(self) -> Array:
        """UNKNOWN outside the core, and where the slice alone says nothing."""
        own, labels = self.alone.solution, np.full(self.edges.n, UNKNOWN)
        placed = self.core & ~own.undetermined
        if own.detectable and not self.is_forest and placed.any():
            labels[placed] = compact(own.labels[placed])
        return labels

    @cached_property
    def is_settled(self) -> bool:
        """Whether its answer is one that propagation under one set of couplings cannot give."""
        own = self.alone.solution
        exact = own.evidence == "balance" and not self.is_forest
        unusual = own.evidence == "correlations" or own.nested or exact
        return unusual or self.own_labels.max(initial=0) >= MOST_GROUPS or self.tied.sum() < 4

    @cached_property
    def tied(self) -> Array:
        return np.asarray(self.core & (self.edges.degrees > 0))

    @cached_property
    def problem(self) -> Problem:
        edges = self.edges.subgraph(self.tied)
        return self.alone.method.problem(edges, np.full(edges.n, UNKNOWN), self.k)

    @cached_property
    def rows(self) -> Array:
        """For each node of the problem's graph, its position in the slice."""
        return np.flatnonzero(self.tied)[np.argsort(self.problem.place)]

    def with_joint_fit(self, fit: Fit, chances: Array, heard: Array) -> Solution:
        """`chances` cover every node; `heard` marks those that time places."""
        own, k = self.alone.solution, chances.shape[1]
        labels = chances.argmax(axis=1)
        labels[self.rows] = fit.labels
        labels[~self.core] = k + compact(own.labels[~self.core])
        outside = membership(labels) * ~self.core[:, None]
        inside = sparse.csr_array(chances * self.core[:, None])
        inside.resize(outside.shape)
        found = self.problem.solution(fit, own.embedding[self.tied])
        standing = np.zeros(len(labels)) if own.standing is None else own.standing.copy()
        standing[self.tied] = 0 if found.standing is None else found.standing
        found = replace(
            found,
            labels=labels,
            probabilities=sparse.csr_array(inside + outside),
            embedding=own.embedding,
            undetermined=own.undetermined & ~heard,
            standing=standing,
            pooled=True,
        )
        # Groups that only undetermined nodes are in would be empty once those are set apart.
        lost = np.bincount(labels, ~found.undetermined) == 0
        found = replace(found, undetermined=found.undetermined & ~lost[labels])
        # That the slice alone has rival answers says nothing of the joint one.
        tried = [refit for refit in self.alone.refits if not refit.whole]
        return in_step(with_resampled_confidence(found, tried, self.alone.known))
