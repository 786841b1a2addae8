"""Confidence where one fit's posterior is not enough.

A dense patch changes sides as a whole, and many faint groups can be lumped together in many ways.
No node's own posterior shows either. Refits do.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..edges import Array, Edges, sorting_order
from ..known import UNKNOWN
from ..matching import UNPAIRED, partners
from ..model.ranks import canonical_order, levels_of
from ..parallel import both
from ..progress import Progress
from ..solution import Solution

KEPT = 0.63  # of the edges, as many as a bootstrap sample holds; or of the variables
MOST_REFITS, FEWEST_REFITS = 12, 4
EDGES_IN_ALL = 500_000  # that the refits may read between them, unless they are the fewest


class Plan(NamedTuple):
    refits: int
    whole: bool = False  # whether each refit sees all the data, and differs only by its seed


class Refit(NamedTuple):
    edges: Edges
    labels: Array
    placed: Array  # a mask over the nodes; the others were left without ties
    whole: bool


def plan_refits(found: Solution, asked: int | None, m: int) -> Plan:
    """Independent ties are kept whole, as dropping some would make confidence too modest."""
    if found.k < 2 or m == 0:
        return Plan(0)
    if asked is not None:
        return Plan(asked)
    if not found.detectable:
        return Plan(0)
    if found.independent:
        return Plan(FEWEST_REFITS if found.contested else 0, whole=True)
    return Plan(int(np.clip(2 * (EDGES_IN_ALL // (2 * m)), FEWEST_REFITS, MOST_REFITS)))


def refits(
    edges: Edges,
    solve: Callable[[Edges, int], Solution],
    plan: Plan,
    *,
    by_node: bool,
    seed: int,
    show: Progress,
) -> list[Refit]:
    """Each starts afresh, from a seed of its own: a warm start would miss the other answers."""
    count, share = plan.refits, 1 if plan.whole else KEPT
    if count == 0:
        return []
    place = _canonical_places(edges, by_node)

    def refit(number: int) -> Refit | None:
        if number >= count:
            return None
        rng = np.random.default_rng([seed, number])
        if by_node:
            nodes = (rng.random(edges.n) < share)[place]
            kept = nodes[edges.u] & nodes[edges.v]
        else:
            kept = (rng.random(edges.m) < share)[place]
        part = edges.only(kept)
        found = solve(part, int(rng.integers(2**63)))
        return Refit(part, found.labels, ~found.undetermined, plan.whole)

    done: list[Refit] = []
    for number in range(0, count, 2):
        show(f"refit {number + 1} of {count}")
        done += filter(
            None, both(partial(refit, number), partial(refit, number + 1), work=4 * edges.m)
        )
    return done


def _canonical_places(edges: Edges, by_node: bool) -> Array:
    """Of the nodes or the edges, so that the draws do not depend on how the user listed them."""
    ranked = edges.with_weights(levels_of(edges.w))
    place = np.argsort(canonical_order(ranked, np.full(edges.n, UNKNOWN)))
    if by_node:
        return place
    a, b = place[edges.u], place[edges.v]
    return np.argsort(sorting_order(np.minimum(a, b) * edges.n + np.maximum(a, b)))


def with_resampled_confidence(found: Solution, tried: list[Refit], known: Array) -> Solution:
    """With its probabilities averaged over the refits.

    A refit that leaves a node in its group counts as the posterior, and one that moves it as a
    vote for where. One in which the group itself is gone says that the node could be anywhere.
    """
    if not tried or found.probabilities is None:
        return found
    n, k, labels = len(found.labels), found.k, found.labels
    stays, lost, votes = np.zeros(n), np.zeros(n), sparse.csr_array((n, k))
    for refit in tried:
        nodes = np.flatnonzero(refit.placed & ~found.undetermined & (known < 0))
        goes_to = _destinations(labels[nodes], refit.labels[nodes], k)
        moved = (goes_to != labels[nodes]) & (goes_to != UNPAIRED)
        stays[nodes] += goes_to == labels[nodes]
        lost[nodes] += goes_to == UNPAIRED
        votes += sparse.csr_array((np.ones(moved.sum()), (nodes[moved], goes_to[moved])), (n, k))
    trials = stays + lost + votes.sum(axis=1)
    survival = float(stays.sum() / max(trials.sum(), 1))
    stays[trials == 0] = trials[trials == 0] = 1

    posterior = sparse.csr_array(found.probabilities)
    anywhere = _evenly(posterior)
    mixed = _scaled(_scaled(posterior, stays) + _scaled(anywhere, lost) + votes, 1 / trials)
    return replace(
        found,
        probabilities=_like(found, mixed),
        resamples=len(tried),
        whole_refits=tried[0].whole,
        survival=survival,
    )


def consensus(found: Solution) -> Array | None:
    """Each node's likeliest group, if that moves some nodes and empties no group."""
    movers, labels = _lead_of_rivals(found) > 0, found.labels.copy()
    if not movers.any():
        return None
    labels[movers] = sparse.csr_array(found.probabilities)[movers].argmax(axis=1)
    return labels if np.bincount(labels[~found.undetermined], minlength=found.k).all() else None


def in_step(found: Solution) -> Solution:
    """With each node's own group raised, where it must be, to tie with its likeliest."""
    lead, n = _lead_of_rivals(found), len(found.labels)
    if not lead.any():
        return found
    own = sparse.csr_array((lead * (1 + 1e-6), found.labels, np.arange(n + 1)), (n, found.k))
    raised = sparse.csr_array(found.probabilities) + own
    return replace(found, probabilities=_like(found, _scaled(raised, 1 / raised.sum(axis=1))))


def _lead_of_rivals(found: Solution) -> Array:
    chances = sparse.csr_array(found.probabilities)
    own = chances[np.arange(len(found.labels)), found.labels]
    return np.asarray((chances.max(axis=1).toarray().ravel() - own) * ~found.undetermined)


def _like(found: Solution, chances: sparse.csr_array) -> Array | sparse.csr_array:
    return chances.toarray() if isinstance(found.probabilities, np.ndarray) else chances


def _destinations(ours: Array, theirs: Array, k: int) -> Array:
    """Each node's group in a refit, by our numbers; UNPAIRED if either group has no counterpart."""
    if len(np.unique(theirs)) < 2:  # the refit found no groups at all
        return np.full(len(ours), UNPAIRED)
    partner = partners(ours, theirs, k)
    kept = partner[ours] == theirs
    survives = 2 * np.bincount(ours, kept, k) > np.bincount(ours, minlength=k)
    counterpart = np.full(theirs.max(initial=0) + 1, UNPAIRED)
    counterpart[partner[survives]] = np.flatnonzero(survives)
    return np.where(kept, ours, np.where(survives[ours], counterpart[theirs], UNPAIRED))


def _evenly(posterior: sparse.csr_array) -> sparse.csr_array:
    """Equal chances of the groups that the posterior does not rule out."""
    possible = sparse.csr_array(posterior > 0, dtype=float)
    return _scaled(possible, 1 / possible.sum(axis=1))


def _scaled(matrix: sparse.csr_array, rows: Array) -> sparse.csr_array:
    return sparse.csr_array(sparse.diags_array(rows) @ matrix)
