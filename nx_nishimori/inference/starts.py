"""Where the search begins: the Bethe-Hessian's embeddings, and greedy merging for many groups."""

from typing import NamedTuple

import numpy as np

from ..edges import Array, Edges, compact
from ..spectral.embedding import Spectrum, cluster, embed, groups_shown, spectrum
from .fit import hard_fit
from .greedy import agglomerate, coupling_matrix
from .known import spread
from .ties import Ties

MOST_MODES = 16  # further groups are found at less cost by greed, or by splitting
MOST_MODES_FOR_K = 32
SMALL = 10_000  # edges; the spectrum of so few misses groups, and a greedy start costs little
DENSE = 0.15  # above this share of pairs linked, β_SG overstates the noise in the links
GREEDY_ROUNDS = 2  # of learning the couplings, which sets the resolution, and starting afresh
HOPELESS = -0.05  # support an edge, below which greed has only fitted noise
DUST = 2  # greed leaves many groups of at most this size, and each would cost propagation a state


class Starts(NamedTuple):
    labels: list[Array]  # the first comes from the embedding
    embedding: Array  # of the reading with the most negative modes
    shown: bool  # whether any spectrum shows groups


def find_starts(ties: Ties, k: int | None, links: bool, rng: np.random.Generator) -> Starts:
    edges, least = ties.edges, min(k or 2, MOST_MODES_FOR_K)
    readings = list(ties.readings(edges, links).values())
    spectra = [spectrum(reading, least, least if k else MOST_MODES, rng) for reading in readings]
    spectra.sort(key=lambda found: -found.negative)
    # A reading that shows nothing is worth propagating from only if none shows more.
    telling = [found for found in spectra if groups_shown(found) > 1]
    embeddings, labels = map(
        list, zip(*(_spectral(found, k, rng) for found in telling or spectra), strict=True)
    )

    if k is None and spectra[0].negative >= MOST_MODES:
        # On a lattice, slow waves of one split crowd the spectrum and pass for many groups.
        labels.append(_spectral(spectra[0], 2, rng)[1])
    many_groups = max(spectra[0].negative, k or 0) >= MOST_MODES
    if many_groups or edges.m <= SMALL or (links and DENSE < edges.density < 1 - DENSE):
        labels.append(_greedy(ties, readings[0], links, rng))
    if 1 < ties.labels_known <= MOST_MODES_FOR_K:
        labels.append(spread(ties, rng))
    return Starts(labels, embeddings[0], bool(telling))


def _spectral(found: Spectrum, k: int | None, rng: np.random.Generator) -> tuple[Array, Array]:
    k = min(k or max(groups_shown(found), 2), MOST_MODES_FOR_K)
    embedding = embed(found, k, rng)
    return embedding, compact(cluster(embedding, k, rng))


def _greedy(ties: Ties, reading: Edges, links: bool, rng: np.random.Generator) -> Array:
    """First on the reading, which with links is modularity; then on learnt couplings."""
    gamma = max(float(reading.w.sum(dtype=float)), 0) / ties.pairs if links else 0.0
    labels = agglomerate(reading.symmetric(reading.w), ties.degrees, gamma, rng)
    best = hard_fit(ties, labels, links)
    for _ in range(GREEDY_ROUNDS if links and best.support > HOPELESS * ties.edges.m else 0):
        matrix, gamma = coupling_matrix(ties, best.couplings), best.couplings.repulsion
        trial = hard_fit(ties, agglomerate(matrix, ties.degrees, gamma, rng), links)
        if trial.merit(trial.toll) <= best.merit(trial.toll):
            break
        best = trial
    return compact(np.where(np.bincount(best.labels)[best.labels] > DUST, best.labels + 1, 0))
