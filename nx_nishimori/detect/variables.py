"""The default method on a correlation matrix: its own model, and refits on some variables."""

from dataclasses import replace

import numpy as np

from ..core.edges import Array
from ..core.labels import UNKNOWN, renumbered
from ..core.progress import Progress
from ..core.solution import Solution
from ..correlations.clustering import cluster_variables, labels_at
from ..correlations.recognise import looks_reverse_keyed
from .refits import KEPT, refit_count, resampled


def group_variables(
    matrix: Array,
    k: int | None,
    known: Array,
    resamples: int | None,
    rng: np.random.Generator,
    show: Progress,
) -> Solution:
    """`matrix` is used up."""
    # In an order of the matrix's own, so that the user's has no say in the random choices.
    order = np.argsort(np.einsum("ij,ij->i", matrix, matrix, dtype=float), kind="stable")
    matrix[...], known = matrix[np.ix_(order, order)], known[order]
    found = cluster_variables(matrix, k, known, rng, show)
    found = replace(found, reverse_keyed=looks_reverse_keyed(matrix))

    def refit(rng: np.random.Generator) -> Array:
        """Without some entries, a correlation matrix is none. Without some variables, it is."""
        kept, labels = np.flatnonzero(rng.random(len(known)) < KEPT), np.full(len(known), UNKNOWN)
        if len(kept) > max(found.k, 3):
            labels[kept] = labels_at(
                matrix[np.ix_(kept, kept)], found.k, renumbered(known[kept]), rng
            )
        return labels

    m = matrix.size // 2
    found = resampled(found, known, refit, refit_count(found, resamples, m), m, rng, show)
    return found.of_nodes(np.argsort(order))
