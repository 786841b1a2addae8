"""Refits, for confidence where one fit's posterior is not enough.

A dense patch changes sides as a whole, and many faint groups can be merged in many ways.
No node's own posterior shows either.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import sparse

from ..core.components import components, tiny
from ..core.edges import Array
from ..core.labels import UNKNOWN, UNPAIRED, partners
from ..core.parallel import both
from ..core.progress import Progress
from ..core.solution import Solution
from ..sbm.fit import Fit
from ..sbm.model import Model
from ..sbm.propagation import propagated, settled
from .greedy import greedy_start, hopeless, pieces
from .ladder import descend
from .rungs import with_beliefs
from .spectral_start import MOST_CLUSTERS, spectral_groups

KEPT = 0.63  # of the ties, as many as a bootstrap sample holds; or of the variables
MOST_REFITS, FEWEST_REFITS = 12, 4
TIES_IN_ALL = 500_000  # that the refits may read between them, unless they are the fewest

# Gives each node's label in a fit to part of the data, or UNKNOWN if that part leaves it out.
Refit = Callable[[np.random.Generator], Array]


def with_refits(
    found: Solution, fit: Fit, asked: int | None, rng: np.random.Generator, show: Progress
) -> Solution:
    """`found` is the fit's solution, in the model's order of the nodes."""
    known, m = fit.model.known, fit.model.edges.m
    if asked is None and found.independent and found.detectable and fit.may_hide_groups:
        found = resampled(found, known, partial(_with_room, fit), FEWEST_REFITS, m, rng, show)
        return replace(found, whole_refits=True)
    count = refit_count(found, asked, m)
    return resampled(found, known, partial(_on_part, fit), count, m, rng, show)


def _with_room(fit: Fit, rng: np.random.Generator) -> Array:
    """On all the ties, with a spare group. Real groups take no notice of it; mergers change."""
    start = spectral_groups if fit.k < MOST_CLUSTERS else pieces
    return settled(start(fit.model, fit.k + 1, rng)).labels


def _on_part(fit: Fit, rng: np.random.Generator) -> Array:
    """On a random part of the ties. Nodes that it leaves in fragments get no label."""
    edges = fit.model.edges.only(rng.random(fit.model.edges.m) < KEPT)
    component = components(edges)
    placed = ~tiny(np.bincount(component))[component]
    labels = np.full(edges.n, UNKNOWN)
    if np.count_nonzero(placed) > max(fit.k, 2):
        labels[placed] = _afresh(fit.model.on_part(edges.subgraph(placed), placed), fit, rng).labels
    return labels


def _afresh(model: Model, like: Fit, rng: np.random.Generator) -> Fit:
    """The rung with as many groups as `like`, from new starts: its own would hide other answers."""
    start, fits = greedy_start(model, rng), []
    if not like.sharp and like.k <= MOST_CLUSTERS:
        fits.append(propagated(spectral_groups(model, like.k, rng)))
    if not (fits and hopeless(start)):
        *_, rung = descend(start if start.k >= like.k else pieces(model, like.k, rng), like.k)
        fits.append(rung)
    return with_beliefs(max(fits, key=lambda fit: fit.support))


def refit_count(found: Solution, asked: int | None, m: int) -> int:
    if found.k < 2 or asked is not None:
        return (asked or 0) * (found.k > 1)
    if found.independent or not found.detectable:
        return 0
    return min(max(2 * (TIES_IN_ALL // (2 * m)), FEWEST_REFITS), MOST_REFITS)


def resampled(
    found: Solution,
    known: Array,
    refit: Refit,
    count: int,
    m: int,
    rng: np.random.Generator,
    show: Progress,
) -> Solution:
    """With its probabilities averaged over `count` refits, run two at a time. No label changes."""
    streams, refits = rng.spawn(count), list[Array]()
    for number in range(0, count, 2):
        show(f"refit {number + 1} of {count}")
        tasks = [partial(refit, stream) for stream in streams[number : number + 2]]
        refits += both(*tasks, work=4 * m) if len(tasks) == 2 else [tasks[0]()]
    return in_step(_averaged(found, refits, known)) if refits else found


def _averaged(found: Solution, refits: list[Array], known: Array) -> Solution:
    """A refit that leaves a node in its group counts as the posterior, and one that moves it as a
    vote for where. One in which the group itself is gone says that the node could be anywhere.
    """
    n, k, labels = len(found.labels), found.k, found.labels
    tested = [np.flatnonzero((theirs != UNKNOWN) & (known == UNKNOWN)) for theirs in refits]
    goes_to = np.concatenate(
        [
            _destinations(labels[at], theirs[at], k)
            for at, theirs in zip(tested, refits, strict=True)
        ]
    )
    nodes = np.concatenate(tested)
    stayed, gone = goes_to == labels[nodes], goes_to == UNPAIRED
    moved = ~stayed & ~gone
    votes = sparse.csr_array((np.ones(moved.sum()), (nodes[moved], goes_to[moved])), (n, k))
    stays, lost, trials = (np.bincount(nodes, w, n).astype(float) for w in (stayed, gone, None))
    stays[trials == 0] = trials[trials == 0] = 1

    posterior = sparse.csr_array(found.probabilities)
    possible = sparse.csr_array(posterior > 0, dtype=float)
    mixed = _scaled(posterior, stays) + _scaled(possible, lost / possible.sum(axis=1)) + votes
    survival = float(stayed.sum() / max(len(nodes), 1))
    probabilities = _scaled(mixed, 1 / trials)
    return replace(found, probabilities=probabilities, resamples=len(refits), survival=survival)


def in_step(found: Solution) -> Solution:
    """With each node's own group raised, where it was outvoted, to tie with its likeliest."""
    chances, n = sparse.csr_array(found.probabilities), len(found.labels)
    lead = chances.max(axis=1).toarray().ravel() - chances[np.arange(n), found.labels]
    lead *= ~found.undetermined
    raised = chances + sparse.csr_array(
        (lead * (1 + 1e-6), found.labels, np.arange(n + 1)), (n, found.k)
    )
    return replace(found, probabilities=_scaled(raised, 1 / raised.sum(axis=1)))


def _destinations(ours: Array, theirs: Array, k: int) -> Array:
    """Each node's group in a refit, by our numbers; UNPAIRED if either group has no counterpart."""
    if not len(theirs) or theirs.min() == theirs.max():  # the refit found no groups at all
        return np.full(len(ours), UNPAIRED)
    partner = partners(ours, theirs, k)
    kept = partner[ours] == theirs
    survives = 2 * np.bincount(ours, kept, k) > np.bincount(ours, minlength=k)
    counterpart = np.full(theirs.max() + 1, UNPAIRED)
    counterpart[partner[survives]] = np.flatnonzero(survives)
    return np.where(kept, ours, np.where(survives[ours], counterpart[theirs], UNPAIRED))


def _scaled(matrix: sparse.csr_array, rows: Array) -> sparse.csr_array:
    values = matrix.data * np.repeat(rows, np.diff(matrix.indptr))
    return sparse.csr_array((values, matrix.indices, matrix.indptr), matrix.shape)
