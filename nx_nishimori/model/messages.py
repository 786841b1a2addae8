"""Belief propagation on the Potts model: equal labels across an edge gain a factor e^J.

Nodes are updated in turn, each from its neighbours' latest messages. That settles in about half
the sweeps of updating all at once, and needs no damping.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from ..compiled import Kernel, unsigned
from ..edges import Array
from ..parallel import both
from .adjacency import Adjacency
from .beliefs import Beliefs

STRONGEST_COUPLING = 12.0  # e^12 leaves float32 two digits for the weaker side
LARGE = 400_000  # slots; a sweep over more is shared between two threads
ROUNDS = 8  # of a shared sweep; with fewer, too many messages arrive a sweep late


class Field(NamedTuple):
    """What acts on a node besides its edges.

    The n² absent links act as one mean field: in group a, a node of degree d gains
    d·(log t_a − t_a·(c_out·Σ t·D + γ·t_a·D_a)), where D is each group's degree without it.
    """

    log_shares: Array
    factors: Array  # t
    background: float = 0.0  # c_out
    resolution: float = 0.0  # γ


class Sweep(NamedTuple):
    change: float  # the mean change of a node's belief
    node_terms: float  # of minus the Bethe free energy; only from a sweep that holds the beliefs
    inside: Array  # the expected number of each cell's edges inside groups


class Messages:
    """The messages on a graph, and the beliefs that go with them."""

    def __init__(self, adjacency: Adjacency, cells: Array, beliefs: Beliefs, known: Array) -> None:
        """`cells` gives each slot its entry in the table of couplings."""
        self.adjacency, self.cells, self.known = adjacency, cells, known
        self.beliefs = beliefs._replace(chances=beliefs.chances.copy())
        self.incoming = np.zeros((len(cells), beliefs.chances.shape[1]), np.float32)
        # For each edge, the chance that its ends share a group, that edge left out.
        self.agreement = np.zeros(len(cells) // 2, np.float32)
        # For each group: Σ ψ, Σ d·ψ, Σ d²·ψ and Σ d²·ψ².
        self.tallies = np.zeros((4, beliefs.k))
        self.tallies[1] = beliefs.totals(np.diff(adjacency.starts)[:, None])

    def sweep(self, couplings: Array, field: Field, *, hold: bool = False) -> Sweep:
        """Update every message once. If `hold`, only so that they agree with the beliefs."""
        table = np.stack([field.log_shares, np.log(field.factors), field.factors])
        step = _Step(
            gains(couplings), table, float(field.background), float(field.resolution), hold
        )
        lanes = [_Lane(self, step) for _ in range(1 + (len(self.cells) > LARGE))]
        if len(lanes) == 1:
            lanes[0].update(0, len(self.known), self.incoming)
        else:
            self._sweep_in_two_lanes(*lanes)
        self.tallies = np.sum([lane.tallies for lane in lanes], axis=0)
        self.tallies[1] = lanes[0].tallies[1]
        change, node_terms = np.sum([lane.sums for lane in lanes], axis=0).tolist()
        inside = np.sum([lane.inside for lane in lanes], axis=0)
        return Sweep(change / (2 * len(self.known)), node_terms, inside)

    def _sweep_in_two_lanes(self, first: "_Lane", second: "_Lane") -> None:
        """Two runs of nodes at a time, whose messages are delivered once both are done.

        So neither sees the other's progress, and the answer is the same on one thread.
        """
        starts, size = self.adjacency.starts, len(self.cells)
        cuts = np.searchsorted(starts, np.linspace(0, size, 2 * ROUNDS + 1)).tolist()
        boxes = np.empty((2, np.diff(starts[cuts]).max(), self.incoming.shape[1]), np.float32)
        for low, middle, high in zip(cuts[:-2:2], cuts[1::2], cuts[2::2], strict=True):
            loads = first.tallies[1].copy()
            runs = (first, low, middle, boxes[0]), (second, middle, high, boxes[1])
            for task in (_Lane.update, _Lane.deliver):
                both(partial(task, *runs[0]), partial(task, *runs[1]), work=size)
            first.tallies[1] = second.tallies[1] = first.tallies[1] + second.tallies[1] - loads


class _Step(NamedTuple):
    gains: Array
    field: Array  # rows of log share, log t and t
    background: float
    resolution: float
    hold: bool


class _Lane:
    """One thread's share of a sweep, with its own running totals."""

    def __init__(self, messages: Messages, step: _Step) -> None:
        self.messages, self.step = messages, step
        self.tallies = messages.tallies * [[0], [1], [0], [0]]
        self.inside, self.sums = np.zeros(len(step.gains)), np.zeros(2)
        self.scratch = np.zeros((3, 64))[:, : messages.incoming.shape[1]]  # a cache line each

    def update(self, low: int, high: int, outbox: Array) -> None:
        messages, adjacency = self.messages, self.messages.adjacency
        groups, chances, k = messages.beliefs
        deferred = outbox is not messages.incoming
        places = range(chances.shape[1])
        self.sums += _update_nodes(
            # A tuple's length is known to the compiler, which then unrolls the loops over it.
            # That costs a compilation for each length, which only a large graph repays.
            tuple(places) if deferred and len(places) <= 8 else np.array(places),
            low,
            high,
            int(adjacency.first_edges[low]),
            *unsigned(adjacency.starts, adjacency.neighbours, adjacency.reverse, messages.cells),
            *self.step,
            float((self.step.field[2] * self.tallies[1]).sum()),
            messages.known,
            *unsigned(groups),
            chances,
            messages.incoming,
            outbox,
            deferred,
            messages.agreement,
            self.inside,
            self.tallies,
            *self.scratch,
            np.zeros(k),
        )

    def deliver(self, low: int, high: int, outbox: Array) -> None:
        adjacency = self.messages.adjacency
        targets = adjacency.reverse[adjacency.starts[low] : adjacency.starts[high]]
        _deliver(*unsigned(targets), outbox, self.messages.incoming)


def gains(couplings: Array) -> Array:
    """e^J − 1."""
    return np.asarray(np.expm1(np.clip(couplings, -STRONGEST_COUPLING, STRONGEST_COUPLING)), float)


@Kernel
def _deliver(targets: Array, outbox: Array, incoming: Array) -> None:
    for slot in range(len(targets)):
        for a in range(outbox.shape[1]):
            incoming[targets[slot], a] = outbox[slot, a]


@Kernel
def _update_nodes(
    places: Array,
    low: int,
    high: int,
    edge: int,
    starts: Array,
    neighbours: Array,
    reverse: Array,
    cells: Array,
    gains: Array,
    field: Array,
    background: float,
    resolution: float,
    hold: bool,
    all_loads: float,
    known: Array,
    groups: Array,
    chances: Array,
    incoming: Array,
    outbox: Array,
    deferred: bool,
    agreement: Array,
    inside: Array,
    tallies: Array,
    logs: Array,
    belief: Array,
    cavity: Array,
    by_group: Array,
) -> tuple[float, float]:
    width, change, node_terms = len(places), 0.0, 0.0
    for node in range(low, high):
        first, end = starts[node], starts[node + 1]
        degree = float(end - first)

        # Each message multiplies the odds by 1 + (e^J − 1)·ψ. Thirty-two cannot overflow.
        for a in range(width):
            logs[a] = field[0, groups[node, a]]
        for block in range(first, end, 32):
            for a in range(width):
                belief[a] = 1.0
            for slot in range(block, min(block + 32, end)):
                gain = gains[cells[slot]]
                for a in range(width):
                    belief[a] *= 1.0 + gain * incoming[slot, a]
            for a in range(width):
                logs[a] += math.log(belief[a])

        if hold:
            for a in range(width):
                belief[a] = chances[node, a]
                if belief[a] > 0:
                    node_terms += belief[a] * (logs[a] - math.log(belief[a]))
        else:
            top, total = -math.inf, 0.0
            for a in range(width):
                group = groups[node, a]
                tallies[1, group] -= degree * chances[node, a]
                all_loads -= degree * chances[node, a] * field[2, group]
            for a in range(width):
                group = groups[node, a]
                crowd = background * all_loads + resolution * field[2, group] * tallies[1, group]
                logs[a] += degree * (field[1, group] - field[2, group] * crowd)
                if known[node] >= 0 and group != known[node]:
                    logs[a] = -math.inf
                top = max(top, logs[a])
            for a in range(width):
                # The floor keeps clear of float32's slow subnormal numbers.
                belief[a] = 1.0 if logs[a] == top else math.exp(max(logs[a] - top, -50.0))
                total += belief[a]
            for a in range(width):
                group = groups[node, a]
                belief[a] /= total
                change += abs(belief[a] - chances[node, a])
                chances[node, a] = belief[a]
                tallies[1, group] += degree * belief[a]
                all_loads += degree * belief[a] * field[2, group]
        for a in range(width):
            group, load = groups[node, a], degree * belief[a]
            tallies[0, group] += belief[a]
            tallies[2, group] += load * degree
            tallies[3, group] += load * load

        for slot in range(first, end):
            gain, total, shared = gains[cells[slot]], 0.0, 0.0
            for a in range(width):
                cavity[a] = belief[a] / (1.0 + gain * incoming[slot, a])
                total += cavity[a]
                shared += cavity[a] * incoming[slot, a]
            scale, back = 1.0 / total, reverse[slot]
            if back > slot:  # each edge once, in the edges' own order
                agreement[edge] = shared * scale
                inside[cells[slot]] += (1.0 + gain) * shared
                edge += 1
            box = slot - starts[low] if deferred else back
            if width == len(by_group):
                for a in range(width):
                    outbox[box, a] = cavity[a] * scale
            else:  # the neighbour has a shortlist of its own
                for a in range(width):
                    by_group[groups[node, a]] = cavity[a] * scale
                for a in range(width):
                    outbox[box, a] = by_group[groups[neighbours[slot], a]]
        for a in range(width):
            by_group[groups[node, a]] = 0.0
    return change, node_terms
