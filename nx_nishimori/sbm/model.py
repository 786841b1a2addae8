"""A graph under one form of the model: which evidence counts, and what a weight is held against."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..core.edges import Array, Edges
from ..core.labels import renumbered
from ..core.solution import STRAY, discounted
from .adjacency import Adjacency
from .effects import Effects, Strata
from .ranks import RankedGraph


@dataclass(frozen=True, eq=False)
class Model:
    """Each tie falls in a cell of a table. Its column is the bin of its weight, and its row is the
    weight that the effects of its two ends lead one to expect. Without effects there is one row.
    """

    edges: Edges  # its weights are the cells
    adjacency: Adjacency
    shape: tuple[int, int]
    negative_bins: int  # so many of the first columns hold enmities
    known: Array
    links: bool  # whether it also counts where the links are dense
    null_evidence: float  # the nats that node effects explain without any groups
    baseline: float  # by how many of them this model, without its groups, falls short
    effects: Effects | None = None

    @classmethod
    def of(cls, graph: RankedGraph, links: bool, null_evidence: float = 0.0) -> "Model":
        """Without node effects."""
        edges, sizes = graph.edges.with_weights(graph.bins), graph.bin_sizes
        negative = int(np.count_nonzero(graph.bin_weights < 0))
        # Where next to all weights are negative, their zero marks no line between friend and foe.
        negative *= bool(sizes[negative:].sum() >= STRAY * edges.m)
        adjacency, shape = Adjacency.of(edges), (1, len(sizes))
        return cls(
            edges, adjacency, shape, negative, graph.known, links, null_evidence, null_evidence
        )

    def with_effects(self, effects: Effects) -> "Model":
        strata, bins = Strata.of(effects.expected), np.int32(self.shape[1])
        return replace(
            self,
            edges=self.edges.with_weights(strata.places * bins + self.edges.w % bins),
            shape=(len(strata.grid), int(bins)),
            effects=effects,
            baseline=max(self.null_evidence - effects.evidence, 0),
        )

    def on_part(self, edges: Edges, nodes: Array) -> "Model":
        """The same cells on some of the nodes or ties, held against a null of their own."""
        adjacency, known = Adjacency.of(edges), renumbered(self.known[nodes])
        return replace(
            self, edges=edges, adjacency=adjacency, known=known, null_evidence=0.0, baseline=0.0
        )

    def score(self, support: float, k: int, dependent: bool) -> float:
        """What k is chosen by. Groups also gain from any misfit of the node effects, so what
        those explain is discounted too.
        """
        explained = support + self.null_evidence
        return discounted(explained, k) if dependent else explained

    @cached_property
    def sizes(self) -> Array:
        """The ties in each cell."""
        counts = np.bincount(self.edges.w, minlength=self.shape[0] * self.shape[1])
        return counts.reshape(self.shape).astype(float)

    @cached_property
    def ranks(self) -> Array:
        """For each cell, the quantile of its weight among those that its ends would give."""
        below = self.sizes.cumsum(axis=1)
        return np.asarray((below - self.sizes / 2) / np.maximum(below[:, -1:], 1)).ravel()

    @cached_property
    def negative(self) -> Array:
        """A mask over the cells."""
        return np.tile(np.arange(self.shape[1]) < self.negative_bins, self.shape[0])

    @cached_property
    def slot_cells(self) -> Array:
        return self.edges.w.take(self.adjacency.edge_ids)

    @cached_property
    def degrees(self) -> Array:
        return self.edges.degrees.astype(float)

    @cached_property
    def pairs(self) -> float:
        """Σ d_i·d_j over all pairs of nodes."""
        return (4.0 * self.edges.m**2 - float(np.square(self.degrees).sum())) / 2

    @cached_property
    def labels_known(self) -> int:
        return int(self.known.max()) + 1
