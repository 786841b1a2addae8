"""The persistence of membership: each node is coupled to itself in a neighbouring slice.

The idea is that of Ghasemian et al. (2016). Here it is a learnt table, and not one probability.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..core.edges import Array

FIRST_STEPS = 8  # of EM on a new table; after that, one at each sweep is enough


@dataclass(frozen=True, eq=False)
class Persistence:
    """One slice's side of the coupling. As it is a table, groups may be born, split and merge."""

    rows: Array  # the nodes that the other slice has too
    lift: Array  # how much likelier than by chance it is to be in a here and in b there
    odds: Array  # for those nodes, what the other slice says for each group here
    gain: float  # the log odds of this coupling against none
    cost: float  # of learning it, which `gain` has paid

    @classmethod
    def learnt(cls, rows: Array, ours: Array, theirs: Array, lift: Array | None) -> "Persistence":
        """`ours` and `theirs` are each side's beliefs without the other's message."""
        steps, lift = (FIRST_STEPS, np.ones((1, 1))) if lift is None else (1, lift)
        lift = np.broadcast_to(lift, (ours.shape[1], theirs.shape[1]))
        for _ in range(steps):
            fits = np.einsum("na,na->n", ours, theirs @ lift.T)
            moves = lift * ((ours / fits[:, None]).T @ theirs)
            # One more node in each group, which goes anywhere, keeps every move possible.
            here, there = moves.sum(axis=1) + 1e-9, moves.sum(axis=0) + 1e-9
            lift = (moves * len(rows) / there + 1) / (here[:, None] + 1)
        odds = theirs @ lift.T
        free = min((len(here) - 1) * (len(there) - 1), int(np.count_nonzero(moves > 0.5)))
        cost = free * math.log(len(rows) + 1) / 2
        gain = float(np.log(np.einsum("na,na->n", ours, odds)).sum()) - cost
        return cls(rows, lift, odds, gain, cost)
