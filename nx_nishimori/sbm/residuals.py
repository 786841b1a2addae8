"""What a partition into roles leaves unexplained, and whether that is independent noise."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.arcs import ABSENT
from ..core.edges import Array
from .dependence import OVERDISPERSED, SAMPLE, cycles_stand_out
from .dyads import RoleModel


@dataclass(frozen=True, eq=False)
class Residuals:
    """Arrays have an entry for each slot of the adjacency, unless they say otherwise."""

    model: RoleModel
    labels: Array
    tail: int = 0  # of the weights' scores

    @cached_property
    def weights(self) -> Array:
        """The score of the weight that is sent, less the mean between the same two groups."""
        model, blocks = self.model, self._blocks
        scores = model.scores(self.tail)[model.slot_views]
        means = np.bincount(blocks, scores) / np.maximum(np.bincount(blocks, self._sent), 1)
        return np.asarray((scores - means[blocks]) * self._sent)

    @cached_property
    def links(self) -> Array:
        """For an arc that is sent, what makes ties equally dense between all groups."""
        ties, kinds = self._ties, self.model.kinds[self.model.slot_views]
        volumes = ties.sum(axis=2)
        expected = volumes[:, :, None] * volumes[self.model.opposite, None, :]
        factors = expected / (ties.sum(axis=(1, 2), keepdims=True) + 1e-9) / np.maximum(ties, 1)
        return np.asarray(factors.reshape(len(ties), -1)[kinds, self._blocks] * self._sent)

    @cached_property
    def overdispersed(self) -> bool:
        """Whether a node's ties to a group vary too much, in number or in weight."""
        model, k, adjacency = self.model, self._k, self.model.adjacency
        stride = max(model.degrees.size * k, len(self._owners)) // SAMPLE + 1
        slots = np.flatnonzero(self._owners % stride == stride // 2)
        degrees, labels = (x[stride // 2 :: stride] for x in (model.degrees, self.labels))
        kinds = model.kinds[model.slot_views[slots]]
        keys = self._owners[slots] // stride * degrees.shape[1] + kinds
        keys = keys * k + self.labels[adjacency.neighbours[slots]]
        shares = self._ties / (self._ties.sum(axis=2, keepdims=True) + 1e-9)
        shares = shares.swapaxes(0, 1)[labels]
        expected = degrees[:, :, None] * shares
        excess = np.bincount(keys, minlength=expected.size) - expected.ravel()
        of_links = np.square(excess).sum() / ((expected * (1 - shares)).sum() + 1)
        residuals = self._both_ways[slots]
        of_weights = np.square(np.bincount(keys, residuals)).sum() / (residuals @ residuals + 1e-9)
        return bool(max(of_links, of_weights) > OVERDISPERSED)

    @property
    def independent(self) -> bool:
        model, labels, adjacency = self.model, self.labels, self.model.adjacency
        ties, degrees = self._ties.sum(axis=0), model.edges.degrees
        reach = degrees / ties.sum(axis=1)[labels]

        def chances(a: Array, b: Array) -> Array:
            return np.asarray(ties[labels[a], labels[b]] * reach[a] * reach[b])

        residuals = np.empty((model.edges.m, 2))
        residuals[adjacency.edge_ids] = self._both_ways[:, None]
        own = np.arange(model.edges.m, dtype=np.int32)
        return not self.overdispersed and not cycles_stand_out(
            adjacency, own, labels.astype(np.int32), residuals, chances
        )

    @property
    def _both_ways(self) -> Array:
        return np.asarray(self.weights + self.weights[self.model.adjacency.reverse])

    @cached_property
    def _sent(self) -> Array:
        return np.asarray((self.model.sent != ABSENT)[self.model.slot_views])

    @cached_property
    def _k(self) -> int:
        return int(self.labels.max()) + 1

    @cached_property
    def _owners(self) -> Array:
        return np.repeat(np.arange(len(self.labels)), self.model.edges.degrees)

    @cached_property
    def _blocks(self) -> Array:
        theirs = self.labels.take(self.model.adjacency.neighbours)
        return np.asarray(self.labels.take(self._owners) * self._k + theirs)

    @cached_property
    def _ties(self) -> Array:
        """kind × k × k."""
        model, size = self.model, self._k**2
        keys = model.kinds[model.slot_views] * size + self._blocks
        return np.bincount(keys, minlength=len(model.opposite) * size).reshape(-1, self._k, self._k)
