"""Belief propagation on the Potts model: equal labels across an edge gain a factor e^J.

A sweep updates every message once. Node arrays are k × n, and J comes as a table with one
entry for each bin of edges.
"""

from typing import Protocol

import numpy as np
from scipy import sparse

from ..edges import Array, Edges
from ..parallel import both, chunks, each

STRONGEST_COUPLING = 12.0  # e^12 leaves float32 two digits for the weaker side


class Messages(Protocol):
    same: Array  # for each edge, the chance that its ends share a group, that edge left out

    def sweep(self, log_beliefs: Array, couplings: Array, damping: float = 0) -> Array:
        """Update the messages, and return the sum of their logarithms at each node."""

    def log_scale(self, couplings: Array) -> float:
        """The logarithm of the factor that the sums leave out."""


def start_messages(edges: Edges, bins: Array, k: int) -> Messages:
    return TwoStateMessages(edges, bins) if k == 2 else ManyStateMessages(edges, bins, k)


def softmax(log_beliefs: Array) -> Array:
    # The floor keeps the products of a sweep clear of float32's slow subnormal numbers.
    beliefs = np.exp(np.maximum(log_beliefs - log_beliefs.max(axis=0), -30))
    beliefs /= beliefs.sum(axis=0)
    return np.asarray(beliefs)


class TwoStateMessages:
    """The Ising case, where a message is one number: atanh(tanh(J/2)·m), m the cavity's spin."""

    def __init__(self, edges: Edges, bins: Array) -> None:
        self.edges, self.bins = edges, bins
        self.to_u, self.to_v, self.same = (np.zeros(edges.m, np.float32) for _ in range(3))
        self.at_u, self.at_v = edges.upper(self.to_u), edges.upper(self.to_v).T
        self.at_u.data, self.at_v.data = self.to_u, self.to_v
        self.ones = np.ones(edges.n, np.float32)
        self.chunks = chunks(edges.m)

    def sweep(self, log_beliefs: Array, couplings: Array, damping: float = 0) -> Array:
        field = (log_beliefs[0] - log_beliefs[1]) / 2
        omegas = np.tanh(_bounded(couplings) / 2).astype(np.float32)

        def update(chunk: slice) -> None:
            omega = omegas.take(self.bins[chunk])
            spin_u = np.tanh(field.take(self.edges.u[chunk]) - self.to_u[chunk])
            spin_v = np.tanh(field.take(self.edges.v[chunk]) - self.to_v[chunk])
            self.same[chunk] = 0.5 + 0.5 * spin_u * spin_v
            _blend(self.to_u[chunk], np.arctanh(omega * spin_v), damping)
            _blend(self.to_v[chunk], np.arctanh(omega * spin_u), damping)

        each(update, self.chunks, work=self.edges.m)
        from_v, from_u = both(
            lambda: self.at_u @ self.ones, lambda: self.at_v @ self.ones, work=self.edges.m
        )
        total = from_u + from_v
        return np.stack([total, -total])

    def log_scale(self, couplings: Array) -> float:
        counts = np.bincount(self.bins, minlength=len(couplings))
        means = 2 * counts @ np.log((1 + np.exp(_bounded(couplings))) / 2)
        tilts = sum(np.log(np.cosh(side)).sum(dtype=float) for side in (self.to_u, self.to_v))
        return float(means - tilts)


class ManyStateMessages:
    """A message is k numbers, 1 + ψ·(e^J − 1), with ψ the cavity's belief."""

    def __init__(self, edges: Edges, bins: Array, k: int) -> None:
        self.edges, self.bins = edges, bins
        self.same = np.zeros(edges.m, np.float32)
        self.to_u, self.to_v = (np.zeros((edges.m, k), np.float32) for _ in range(2))  # logarithms
        ones, steps = np.ones(edges.m, np.float32), np.arange(edges.m + 1, dtype=np.int32)
        self.at_u = sparse.csr_array((ones, steps[:-1], edges.row_starts), (edges.n, edges.m))
        self.at_v = sparse.csc_array((ones, edges.v, steps), (edges.n, edges.m))
        self.chunks = chunks(edges.m, k)

    def sweep(self, log_beliefs: Array, couplings: Array, damping: float = 0) -> Array:
        beliefs = np.ascontiguousarray(softmax(log_beliefs).T)
        gains = np.expm1(_bounded(couplings)).astype(np.float32)

        def update(chunk: slice) -> None:
            gain, to_u, to_v = gains.take(self.bins[chunk]), self.to_u[chunk], self.to_v[chunk]
            cavity_u, total_u = _cavity(beliefs, self.edges.u[chunk], to_u)
            cavity_v, total_v = _cavity(beliefs, self.edges.v[chunk], to_v)
            shared = np.einsum("ea,ea->e", cavity_u, cavity_v)
            self.same[chunk] = np.minimum(shared / (total_u * total_v), 1)
            for message, cavity, total in ((to_u, cavity_v, total_v), (to_v, cavity_u, total_u)):
                cavity *= (gain / total)[:, None]
                cavity += 1
                _blend(message, np.log(cavity, out=cavity), damping)

        each(update, self.chunks, work=self.to_u.size)
        from_v, from_u = both(
            lambda: self.at_u @ self.to_u, lambda: self.at_v @ self.to_v, work=self.to_u.size
        )
        from_u += from_v
        return np.ascontiguousarray(from_u.T)

    def log_scale(self, couplings: Array) -> float:
        return 0.0


def _cavity(beliefs: Array, nodes: Array, incoming: Array) -> tuple[Array, Array]:
    """Each node's belief without one incoming message, unnormalised; and its sum."""
    cavity = beliefs.take(nodes, axis=0)
    cavity /= np.exp(incoming)
    return cavity, np.einsum("ea->e", cavity)


def _blend(old: Array, new: Array, damping: float) -> None:
    if damping:
        new *= 1 - damping
        new += damping * old
    old[...] = new


def _bounded(couplings: Array) -> Array:
    return np.asarray(np.clip(couplings, -STRONGEST_COUPLING, STRONGEST_COUPLING))
