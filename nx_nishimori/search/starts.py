"""Where the search begins: the Bethe-Hessian's embeddings, and greedy merging for many groups."""

from typing import NamedTuple

import numpy as np

from ..edges import Array, compact
from ..model.fit import hard_fit
from ..model.ties import Ties
from ..spectral.embedding import Spectrum, cluster, embed, groups_shown, spectrum
from .greedy import agglomerate, coupling_matrix
from .known import spread
from .race import Search
from .readings import read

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
    groups: int  # the most that any spectrum shows


def all_starts(search: Search) -> Starts:
    ties, k, links, rng = search.ties, search.k, search.links, search.rng
    edges, starts = ties.edges, spectral_starts(ties, search.readings, k, rng)
    many_groups = max(starts.groups, k or 0) >= MOST_MODES
    if many_groups or edges.m <= SMALL or (links and DENSE < edges.density < 1 - DENSE):
        starts.labels.append(greedy_start(search))
    if 1 < ties.labels_known <= MOST_MODES_FOR_K:
        starts.labels.append(spread(ties, rng))
    return starts


def spectral_starts(
    ties: Ties, tables: list[Array], k: int | None, rng: np.random.Generator
) -> Starts:
    least = min(k or 2, MOST_MODES_FOR_K)
    most = least if k else MOST_MODES
    spectra = [spectrum(read(ties.edges, table), least, most, rng) for table in tables]
    spectra.sort(key=lambda found: -found.negative)
    # A reading that shows nothing is worth propagating from only if none shows more.
    telling = [found for found in spectra if groups_shown(found) > 1] or spectra
    embedded = [_spectral(found, k, rng) for found in telling]
    if k is None and spectra[0].negative >= MOST_MODES:
        # On a lattice, slow waves of one split crowd the spectrum and pass for many groups.
        embedded.append(_spectral(spectra[0], 2, rng))
    groups = max(map(groups_shown, spectra))
    return Starts([labels for _, labels in embedded], embedded[0][0], groups)


def _spectral(found: Spectrum, k: int | None, rng: np.random.Generator) -> tuple[Array, Array]:
    k = min(k or max(groups_shown(found), 2), MOST_MODES_FOR_K)
    embedding = embed(found, k, rng)
    return embedding, compact(cluster(embedding, k, rng))


def greedy_start(search: Search) -> Array:
    """First on the reading, which with links is modularity; then on learnt couplings."""
    ties, links, rng = search.ties, search.links, search.rng
    reading = read(ties.edges, search.readings[0])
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
