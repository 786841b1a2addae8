"""Which groups at different times are the same group."""

from collections.abc import Sequence
from itertools import count, islice
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..edges import Array
from ..known import UNKNOWN
from ..labels import compact
from ..matching import UNPAIRED, partners

SAME = 0.4  # the correlation between belonging to one group and to the other


class Grouping(NamedTuple):
    labels: Array  # k for a node in no group
    k: int
    detectable: bool
    ties: Array  # each node's positive ones inside its group


def lineages(ids: Sequence[Array], groupings: Sequence[Grouping]) -> list[Array]:
    """A number for each group of each slice. It follows the core, and not the hangers-on.

    A member counts by the square of the ties that it had inside its group. A group continues the
    one that its members were last in; or else, as after a brief merger, one that they were in
    before that and which has ended. Noise has numbers of its own throughout.
    """
    size = max(int(nodes.max(initial=0)) for nodes in ids) + 1
    latest, former = np.full(size, UNKNOWN), np.full(size, UNKNOWN)
    last_ties = np.zeros(size)
    numbers, of_noise, found = count(), list[int](), []
    for nodes, (groups, k, detectable, ties) in zip(ids, groupings, strict=True):
        if not detectable:
            of_noise += islice(numbers, max(k - len(of_noise), 0))
            found.append(np.array(of_noise[:k], int))
            continue
        nodes, ties, groups = nodes[groups < k], ties[groups < k], groups[groups < k]
        before, lineage = latest[nodes], np.full(k, UNPAIRED)
        weights, last_ties[nodes] = 1 + np.square(last_ties[nodes]), ties
        for past in (before, np.where(former[nodes] == UNKNOWN, before, former[nodes])):
            heirs = _continued(groups, past, k, weights)
            free = (lineage == UNPAIRED) & ~np.isin(heirs, lineage)
            lineage[free] = heirs[free]
        new = np.flatnonzero(lineage == UNPAIRED)
        lineage[new] = list(islice(numbers, len(new)))
        ended = (before != UNKNOWN) & ~np.isin(before, lineage)
        former[nodes[ended]], latest[nodes] = before[ended], lineage[groups]
        found.append(lineage)
    return found


def _continued(groups: Array, past: Array, k: int, weights: Array) -> Array:
    """For each group, the lineage that it shares most nodes with, if far more than by chance."""
    seen = past != UNKNOWN
    if not seen.any():
        return np.full(k, UNPAIRED)
    groups, names, past = groups[seen], np.unique(past[seen]), compact(past[seen])
    partner = partners(groups, past, k, weights[seen])
    table = sparse.csr_array((weights[seen], (groups, past)), shape=(k, len(names)))
    n, common = table.sum(), table[np.arange(k), partner]
    a, b = table.sum(axis=1), table.sum(axis=0)[partner]
    excess, scale = n * common - a * b, np.sqrt(a * (n - a) * b * (n - b))
    same = (excess > SAME * scale) | ((common == a) & (common == b))
    # A lineage whose core has joined another group has merged, whoever stays behind.
    same &= common >= table.max(axis=0).toarray().ravel()[partner]
    return np.where(same & (common > 0) & (partner != UNPAIRED), names[partner], UNPAIRED)
