"""Readings: bounded stand-ins for the weights, under which the spectrum is taken.

The best reading of a weight is the chance that it lies inside a group. Until a fit has learnt
that, a few guesses stand in for it. Each is a table with one entry a level.
"""

import numpy as np

from ..edges import Array, Edges
from ..model.couplings import Couplings
from ..model.ties import Ties, mid_ranks

ALIKE = 0.95  # two readings with this cosine have the same modes
SHOWS_LINKS = 0.6  # the cosine with all ones from which a reading shows where links are dense
TOP_HEAVY = 5  # this power of the rank dwells on the top sixth of the weights


def first_readings(ties: Ties, links: bool) -> list[Array]:
    """As given, a weight is its sign times the root of its magnitude's rank; or from the median."""
    counts, weights = ties.level_sizes, ties.level_weights
    magnitudes = np.unique(np.abs(weights), return_inverse=True)[1]
    given = np.sign(weights) * np.sqrt(mid_ranks(np.bincount(magnitudes, counts))[magnitudes])
    offsets = mid_ranks(counts) - 0.5
    tables = [given] if links or ties.signed or not ties.weighted else []
    if links and _cosine(given, np.ones(len(counts)), counts) < SHOWS_LINKS:
        tables.insert(0, np.ones(len(counts)))
    centred = _centred(np.sign(offsets) * np.sqrt(np.abs(offsets)), counts)
    return tables + unlike([centred], tables, counts)


def second_readings(ties: Ties, links: bool) -> list[Array]:
    """For when only extreme weights tell: with many groups the highest, or else both tails."""
    counts = ties.level_sizes
    ranks = mid_ranks(counts)
    tables = [_centred(table, counts) for table in (ranks**TOP_HEAVY, (ranks - 0.5) ** 3)]
    tables += [ranks**TOP_HEAVY] if links and ties.weighted else []
    return tables


def learnt_readings(ties: Ties, couplings: Couplings, counts: Array) -> list[Array]:
    """For the part of the graph that has `counts` edges of each level."""
    inside = couplings.inside[ties.level_bins]
    tables = [inside / inside.max()] if couplings.pulls is not None else []
    return tables + unlike([_centred(inside, counts)], tables, counts)


def unlike(tables: list[Array], others: list[Array], counts: Array) -> list[Array]:
    """The readings that say something, and something that no other one does."""
    kept: list[Array] = []
    for table in tables:
        if table.any() and all(_cosine(table, other, counts) < ALIKE for other in others + kept):
            kept.append(table)
    return kept


def read(edges: Edges, table: Array) -> Edges:
    return edges.with_weights(table.astype(np.float32).take(edges.w))


def _centred(table: Array, counts: Array) -> Array:
    centred = table - counts @ table / counts.sum()
    size = np.abs(centred[counts > 0]).max()
    return np.asarray(centred / size if size > 1e-9 else 0 * centred)


def _cosine(one: Array, other: Array, counts: Array) -> float:
    return float(counts @ (one * other) / np.sqrt((counts @ one**2) * (counts @ other**2)))
