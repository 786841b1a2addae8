"""Changes to a solution's groups that need no new fit: dividing, merging, and reaching k."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy import sparse

from ..core.edges import Array
from ..core.labels import UNKNOWN
from ..core.solution import Solution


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


def merge_groups(found: Solution, target: Array) -> Solution:
    """Group a becomes group target[a]."""
    probabilities = found.probabilities
    if probabilities is not None:
        k = len(target)
        probabilities = probabilities @ sparse.csr_array((np.ones(k), target, np.arange(k + 1)))
    return replace(found, labels=target[found.labels], probabilities=probabilities)


def join_known(found: Solution, known: Array) -> Solution:
    """Groups in different components that hold the same known label become one."""
    target, nodes = np.arange(found.k), np.flatnonzero(known != UNKNOWN)
    target[found.labels[nodes]] = -1 - known[nodes]
    return merge_groups(found, np.unique(target, return_inverse=True)[1])


def fold(found: Solution, k: int, known: Array) -> Solution:
    """Deal the groups round k seats. Those of one component follow each other, so stay apart."""
    # `join_known` has put the groups with known labels first.
    assert found.labels[known != UNKNOWN].max(initial=0) < k
    folded = merge_groups(found, np.arange(found.k) % k)
    return replace(folded, detectable=found.detectable and k > 1)


def peel_to(found: Solution, k: int, known: Array) -> Solution:
    """Reach k groups, where the graph offers fewer, by setting the least certain nodes apart."""
    n, labels = len(found.labels), found.labels.copy()
    certainty = np.where(found.undetermined, 0.0, 1.0)
    if found.probabilities is not None:
        certainty += found.probabilities[np.arange(n), labels]
    certainty[known != UNKNOWN] = np.inf
    order = np.argsort(-certainty, kind="stable")
    anchors = np.unique(labels[order], return_index=True)[1]  # so that no group is emptied
    peeled = np.delete(order, anchors)[::-1][: k - found.k]
    labels[peeled] = np.arange(found.k, k)

    probabilities = found.probabilities
    if probabilities is not None:
        # Such a node only makes up the number, so it is given no more than an even chance.
        stays = 1 - np.isin(np.arange(n), peeled) / k
        kept = sparse.diags_array(stays) @ sparse.csr_array(probabilities)
        apart = sparse.csr_array(
            (np.full(len(peeled), 1 / k), (peeled, np.arange(len(peeled)))), shape=(n, len(peeled))
        )
        probabilities = sparse.hstack([kept, apart], format="csr")
    return replace(found, labels=labels, probabilities=probabilities, detectable=False)
