"""Who goes where between the slices of a series."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from ..edges import Array

NO_GROUP = -1


class Members(NamedTuple):
    """One slice: its nodes, and each one's lineage, or NO_GROUP."""

    nodes: Sequence[Hashable]
    lineages: Array


def in_both(before: Members, after: Members) -> tuple[Array, Array]:
    """The positions, in each slice, of the nodes that are in a group in both."""
    place = {node: row for row, node in enumerate(before.nodes)}
    earlier = np.array([place.get(node, -1) for node in after.nodes], np.intp)
    later = np.flatnonzero((earlier >= 0) & (after.lineages != NO_GROUP))
    later = later[before.lineages[earlier[later]] != NO_GROUP]
    return earlier[later], later


def flows(before: Members, after: Members) -> list[tuple[int, int, int]]:
    """How many nodes go from each lineage to each, as (from, to, count)."""
    earlier, later = in_both(before, after)
    moves = np.column_stack([before.lineages[earlier], after.lineages[later]])
    pairs, counts = np.unique(moves, axis=0, return_counts=True)
    return [(a, b, count) for (a, b), count in zip(pairs.tolist(), counts.tolist(), strict=True)]
