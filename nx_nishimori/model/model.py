"""One account of a graph: which evidence counts, and what a weight is judged against."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..edges import Array
from .effects import MOST_STEPS, Effects, Strata
from .ranks import RankedGraph


class Weights(NamedTuple):
    """Edges sorted into cells: a row for what their ends lead one to expect, a column a bin."""

    cells: Array  # of each edge
    sizes: Array  # of each cell
    expected: Array  # the law of the bins in each row, without groups
    # Rising functions of the bin, one a column, of which J is a sum. None leaves J free.
    shapes: Array | None


@dataclass(frozen=True, eq=False)
class Model:
    graph: RankedGraph
    links: bool  # whether it counts where the links are dense
    weights: Weights
    effects: Effects | None = None
    # The nats by which the best account without groups beats this one's.
    handicap: float = 0.0

    @classmethod
    def plain(cls, graph: RankedGraph, links: bool) -> "Model":
        """Weights depend on the groups alone."""
        sizes = graph.bin_sizes
        return cls(graph, links, Weights(graph.bins, sizes, sizes[None] / sizes.sum(), None))

    def beside(self, null: Effects) -> "Model":
        """Without node effects itself, but judged against a null that has them."""
        return replace(self, handicap=max(null.evidence, 0))

    def straightened(self) -> "Model":
        """With J a straight line in the weight, as in the paper, or in the effects' score."""
        line = self.graph.bin_weights if self.effects is None else self.effects.law.scores
        return replace(self, weights=self.weights._replace(shapes=line[:, None]))

    def with_effects(self, effects: Effects, best_evidence: float) -> "Model":
        graph, strata = self.graph, Strata.of(effects.expected)
        counts = strata.counts(graph)
        law = effects.law.fitted(strata.grid, counts, MOST_STEPS)
        shapes = [effects.law.scores, np.tri(counts.shape[1], k=-1)[:, :-1]]
        weights = Weights(
            strata.places * np.int32(counts.shape[1]) + graph.bins,
            counts.ravel(),
            np.exp(law.log_chances(strata.grid)),
            np.column_stack(shapes),
        )
        return Model(graph, self.links, weights, effects, best_evidence - effects.evidence)

    @property
    def null_evidence(self) -> float:
        """What node effects explain without any groups."""
        return self.handicap + (self.effects.evidence if self.effects else 0.0)

    @cached_property
    def slot_cells(self) -> Array:
        return self.weights.cells.take(self.graph.adjacency.edge_ids)

    def cell_totals(self, values: Array) -> Array:
        return np.bincount(self.weights.cells, values, len(self.weights.sizes))
