"""A solution with some of its groups divided."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy import sparse

from ..edges import Array
from ..solution import Solution


def nested(outer: Solution, inner: Mapping[int, Solution]) -> Solution:
    """Each of these groups divided as its own fit says. The supports add up."""
    if not inner:
        return outer
    counts = np.ones(outer.k, int)
    counts[list(inner)] = [solution.k for solution in inner.values()]
    labels = (np.cumsum(counts) - counts)[outer.labels]
    columns, chances = [], sparse.csc_array(outer.probabilities)
    for group in range(outer.k):
        column = chances[:, [group]]
        if group in inner:
            members, solution = np.flatnonzero(outer.labels == group), inner[group]
            labels[members] += solution.labels
            column = _divided(column, members, solution)
        columns.append(column)
    support = outer.support + sum(solution.support for solution in inner.values())
    probabilities = sparse.hstack(columns, format="csr")
    solutions = [outer, *inner.values()]
    return replace(
        outer,
        labels=labels,
        probabilities=probabilities,
        support=support,
        nested=True,
        independent=all(solution.independent for solution in solutions),
        resamples=max(solution.resamples for solution in solutions),
        whole_refits=all(solution.whole_refits for solution in solutions if solution.resamples),
        survival=_survival(outer, inner),
    )


def _survival(outer: Solution, inner: Mapping[int, Solution]) -> float | None:
    """A node must stay in its parent, and then in its group inside it."""
    lost = [(1 - s.survival) * len(s.labels) for s in inner.values() if s.survival is not None]
    if outer.survival is None and not lost:
        return None
    return (1 if outer.survival is None else outer.survival) * (1 - sum(lost) / len(outer.labels))


def _divided(column: sparse.csc_array, members: Array, inner: Solution) -> sparse.csc_array:
    """A group's chances, shared among its parts: for outsiders, by the parts' sizes."""
    shares = np.tile(np.bincount(inner.labels) / len(members), (column.shape[0], 1))
    shares[members] = sparse.csr_array(inner.probabilities).toarray()
    return sparse.csc_array(column.toarray() * shares)
