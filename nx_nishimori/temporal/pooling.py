"""Starts from several slices added up, which show groups that are too faint in any one."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..components.combine import solve
from ..edges import Array, Edges
from ..known import UNKNOWN, renumbered
from ..spectral.temperatures import standardise
from .slices import MOST_GROUPS, Slice

WINDOW = 5  # slices; then so many times more, for as long as none of them shows groups


class Start(NamedTuple):
    labels: Array  # UNKNOWN for nodes that it does not place
    evidence: str  # what its groups rest on


def starts(slices: Sequence[Slice]) -> list[Start | None]:
    """Each slice's own groups, unless a window round it shows more. None where neither has any."""
    found = [
        Start(part.own_labels, part.alone.solution.evidence)
        if _count(part.own_labels) > 1
        else None
        for part in slices
    ]
    # Among ties that repeat each other's evidence, more ties would only show more patches.
    open_to_more = [not part.is_settled and part.alone.solution.independent for part in slices]
    length, wanting = WINDOW, open_to_more
    while any(wanting) and length < WINDOW * len(slices):
        windows = np.array_split(np.arange(len(slices)), max(round(len(slices) / length), 1))
        for window in (w.tolist() for w in windows):
            if sum(wanting[t] for t in window) > len(window) / 2:
                for t, start in zip(window, _pooled([slices[t] for t in window]), strict=False):
                    count = _count(own.labels) if (own := found[t]) else 1
                    if wanting[t] and count < _count(start.labels) < MOST_GROUPS:
                        found[t] = start
        if len(windows) == 1:
            break
        length, wanting = (
            length * WINDOW,
            [a and not b for a, b in zip(wanting, found, strict=True)],
        )
    return found


def _pooled(window: Sequence[Slice]) -> list[Start]:
    ids, places = np.unique(np.concatenate([part.ids for part in window]), return_inverse=True)
    rows = np.split(places, np.cumsum([len(part.ids) for part in window])[:-1])
    tied = [
        (r, standardise(part.edges)[0])
        for r, part in zip(rows, window, strict=True)
        if part.edges.m
    ]
    u, v, w = map(np.concatenate, zip(*((r[e.u], r[e.v], e.w) for r, e in tied), strict=True))
    total = sparse.coo_array(
        (w.astype(float), (np.minimum(u, v), np.maximum(u, v))), (len(ids),) * 2
    )
    total.sum_duplicates()
    total.eliminate_zeros()
    edges = Edges.from_pairs(len(ids), total.row, total.col, total.data)
    method = replace(window[0].alone.method, thorough=False, nesting=False, correlations=False)
    found = solve(edges, window[0].k, np.full(len(ids), UNKNOWN), method, quiet=True)
    if found.support <= 0 or not found.detectable:
        return []
    labels = np.where(found.undetermined, UNKNOWN, found.labels)
    return [
        Start(among_the_tied(part, labels[r]), found.evidence)
        for r, part in zip(rows, window, strict=True)
    ]


def among_the_tied(part: Slice, labels: Array) -> Array:
    return renumbered(np.where(part.tied, labels, UNKNOWN))


def _count(labels: Array) -> int:
    return int(labels.max(initial=UNKNOWN)) + 1
