"""Refits, for confidence where one fit's posterior is not enough.

A dense patch changes sides as a whole, and many faint groups can be lumped together in many ways.
No node's own posterior shows either.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from ..components.connectivity import components
from ..components.sizes import tiny
from ..edges import Array
from ..known import UNKNOWN
from ..progress import Progress
from ..sbm.fit import Fit
from ..sbm.model import Model
from ..sbm.propagation import propagated, settled
from ..solution import Solution
from .confidence import FEWEST_REFITS, KEPT, refit_count, resampled
from .greedy import greedy_start, hopeless, pieces
from .ladder import descend
from .rungs import with_beliefs
from .spectral_start import MOST_CLUSTERS, spectral_groups


def with_refits(
    found: Solution, fit: Fit, asked: int | None, rng: np.random.Generator, show: Progress
) -> Solution:
    """`found` is the fit's solution, in the model's order of the nodes."""
    known, m = fit.model.known, fit.model.edges.m
    if asked is None and found.independent and found.detectable and fit.may_be_lumps:
        found = resampled(found, known, partial(_with_room, fit), FEWEST_REFITS, m, rng, show)
        return replace(found, whole_refits=True)
    count = refit_count(found, asked, m)
    return resampled(found, known, partial(_on_part, fit), count, m, rng, show)


def _with_room(fit: Fit, rng: np.random.Generator) -> Array:
    """On all the ties, with a spare group. Real groups take no notice of it; lumps rearrange."""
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
