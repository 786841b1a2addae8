"""The groups of a correlation matrix: cluster its modes finely, then merge and polish."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..core.edges import Array
from ..core.labels import compact, honour, membership
from ..core.progress import Progress
from ..core.solution import CONVINCING, Solution, discounted, one_group
from ..spectral.kmeans import kmeans
from .clumping import clump
from .market import Residual, given, without_market
from .modes import leading_modes, noise_of
from .sectors import Sectors

SPARE_GROUPS = 4  # beyond those that the modes allow, in the finest clustering
TURNS = 60  # of moving variables, over k: the rungs below go on where a fine one stops
CLUMPED_MODES = 6  # enough to see whether the variables clump


def cluster_variables(
    matrix: Array, k: int | None, known: Array, rng: np.random.Generator, show: Progress
) -> Solution:
    show("counting the modes that stand out from sampling noise")
    residual, n = without_market(matrix), len(matrix)
    modes, least = residual.noise.modes, max(int(known.max()) + 1, 2)
    beta_sg = math.sqrt(n / max(residual.squares, 1e-12))
    nothing = replace(one_group(n, beta_sg), standing=residual.loadings, evidence="correlations")
    if k is None and modes == 0 and known.max() < 1:
        return nothing

    show("clustering the variables")
    most = min(max(modes + 2, k or least), least + int(np.count_nonzero(known < 0)), n)
    values, vectors = leading_modes(residual.matrix, most - 1)
    points = (vectors * np.sqrt(np.maximum(values, 0))).astype(float)
    path = {
        fit.k: fit
        for fit in _coarsened(_start(residual, known, points, most + SPARE_GROUPS, rng), least)
    }
    options = _plausible([path[size] for size in range(least, most + 1) if size in path], modes)
    independent = _explains_every_mode(max(options, key=lambda fit: fit.support))
    wanted = k or max(options, key=lambda fit: _merit(fit, independent)).k
    afresh = _start(residual, known, points[:, : wanted - 1], wanted, rng)
    fit = max(_polished(path[wanted]), _polished(afresh), key=lambda fit: fit.support)
    # Groups that do not clump may be faint ones. Among uneven samples, they are not even that.
    shown = min(modes, CLUMPED_MODES)
    clumped = modes > 0 and clump(points[:, :shown], shown + 1, rng)
    real = clumped or known.max() > 0 or (modes > 0 and not residual.noise.uneven)
    support = fit.support if real else min(fit.support, 0)
    if k is None and known.max() < 1 and support <= CONVINCING:
        return replace(nothing, independent=modes == 0)
    probabilities = fit.settled_probabilities()
    return Solution(
        _likeliest(probabilities, fit),
        probabilities,
        points[:, : max(modes, 1)],
        undetermined=np.zeros(n, bool),
        beta=beta_of(fit),
        beta_sg=beta_sg,
        detectable=support > CONVINCING,
        evidence="correlations",
        support=support,
        standing=residual.loadings,
        independent=independent and (clumped or modes == 0),
    )


def labels_at(matrix: Array, k: int, known: Array, rng: np.random.Generator) -> Array:
    """The best k groups, without any test of them."""
    residual = without_market(matrix)
    values, vectors = leading_modes(residual.matrix, k - 1)
    points = (vectors * np.sqrt(np.maximum(values, 0))).astype(float)
    return _polished(_start(residual, known, points, max(k, int(known.max()) + 1), rng)).labels


def _plausible(fits: list[Sectors], modes: int) -> list[Sectors]:
    """Those that do not merely halve noise, or set a group's weakest members apart."""
    kept = fits[:1]
    for coarser, fit in pairwise(fits):
        # k groups make k − 1 modes. One more group may hold the variables that follow no factor.
        if fit.k <= modes + 1 or (fit.support > 1.05 * coarser.support and fit.without_factor < 2):
            kept.append(fit)
    return kept


def _merit(fit: Sectors, independent: bool) -> float:
    """Real matrices hold far more modes than groups, and every cut gains, as among dependent ties.

    Nor may a cut gain by merely parting a group's keen members from its lukewarm ones.
    """
    return fit.support if independent else discounted(fit.support + fit.unevenness, fit.k)


def _start(
    residual: Residual, known: Array, embedding: Array, k: int, rng: np.random.Generator
) -> Sectors:
    """Exactly k groups, or as many as the known labels allow, by direction among the modes."""
    free = np.flatnonzero(known < 0)
    k = min(k, int(known.max()) + 1 + len(free))
    directions = embedding / np.maximum(np.linalg.norm(embedding, axis=1, keepdims=True), 1e-30)
    labels = honour(known, kmeans(directions, k, rng, restarts=10))
    for node in free[np.argsort(np.linalg.norm(embedding[free], axis=1), kind="stable")]:
        if labels.max() + 1 >= k:
            break
        if np.count_nonzero(labels == labels[node]) > 1:
            labels[node] = labels.max() + 1
    return next(fit for fit in _coarsened(Sectors.of(residual, known, labels), k) if fit.k <= k)


def _coarsened(fit: Sectors, least: int) -> Iterator[Sectors]:
    """The polished partition, and then one for each smaller number of groups."""
    yield (fit := _polished(fit))
    while fit.k > least:
        yield (fit := _polished(merged_pair(fit)))


def merged_pair(fit: Sectors) -> Sectors:
    """With the two groups joined that lose least by it. Known labels stay apart."""
    gains = fit.merging_gains()
    gains[np.tril_indices(fit.k)] = gains[:, : fit.known.max() + 1] = -np.inf
    kept, lost = np.unravel_index(gains.argmax(), gains.shape)
    sums = np.delete(fit.sums, lost, axis=1)
    sums[:, kept] += fit.sums[:, lost]
    return replace(fit, labels=compact(np.where(fit.labels == lost, kept, fit.labels)), sums=sums)


def _likeliest(probabilities: Array, fit: Sectors) -> Array:
    """Each variable's likeliest group; but a group that would be emptied keeps its best member."""
    labels, own = (
        probabilities.argmax(axis=1),
        probabilities[np.arange(len(fit.labels)), fit.labels],
    )
    best = np.lexsort((-own, fit.labels))[(np.cumsum(fit.sizes) - fit.sizes).astype(int)]
    while (emptied := np.bincount(labels, minlength=fit.k) == 0).any():
        labels[best[emptied]] = np.flatnonzero(emptied)
    return np.asarray(labels)


def _polished(fit: Sectors) -> Sectors:
    """Move variables to their likeliest groups."""
    for turn in range(2 + TURNS // fit.k):
        labels = _likeliest(fit.probabilities, fit)
        if not len(moved := np.flatnonzero(labels != fit.labels)):
            break
        half = fit.labels.copy()  # all at once, they could trade places for ever
        half[moved[turn % 2 :: 2]] = labels[moved[turn % 2 :: 2]]
        if turn and len(moved) > 1 and np.bincount(half, minlength=fit.k).all():
            labels, moved = half, moved[turn % 2 :: 2]
        shifts = np.eye(fit.k, dtype=np.float32)
        change = fit.residual.matrix[moved].T @ (shifts[labels[moved]] - shifts[fit.labels[moved]])
        fit = replace(fit, labels=labels, sums=fit.sums + change)
    return fit


def _explains_every_mode(fit: Sectors) -> bool:
    """Whether only noise is left, once each group's factor is taken off too."""
    if fit.k + 1 >= len(fit.labels):  # nothing is left at all
        return True
    loadings = fit.sums[np.arange(len(fit.labels)), fit.labels].astype(np.float32)
    mixes = membership(fit.labels).toarray() * loadings[:, None]
    mixes /= np.maximum(np.linalg.norm(mixes, axis=0), 1e-9)
    return noise_of(given(fit.residual.matrix, mixes), skip=fit.k + 1).modes == 0


def beta_of(fit: Sectors) -> float:
    """The paper's β_N for Gaussian weights: half the gap between the means, over the variance."""
    n, pairs = len(fit.labels), float((fit.sizes * (fit.sizes - 1)).sum())
    within = (fit.blocks.trace() - n) / max(pairs, 1)
    explained = pairs * within**2 + (n * (n - 1) - pairs) * fit.between**2
    return float(
        abs(within - fit.between) / 2 * n * (n - 1) / max(fit.residual.squares - explained, 1e-12)
    )
