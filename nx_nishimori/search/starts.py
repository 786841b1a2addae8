"""Where the search begins: the Bethe-Hessian's embeddings, and greedy merging for many groups."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..edges import Array
from ..labels import compact
from ..model.fit import Fit, hard_fit
from ..model.model import Model
from ..model.ranks import RankedGraph
from ..spectral.embedding import Spectrum, cluster, embed, groups_shown, spectrum
from .greedy import agglomerate

MOST_MODES = 16  # further groups are found at less cost by greed, or by splitting


class Starts(NamedTuple):
    labels: list[Array]  # one from each scoring
    embedding: Array  # under the scoring with the most negative modes
    groups: int  # the most that any spectrum shows


def spectral_starts(
    model: Model, scorings: list[Array], k: int | None, rng: np.random.Generator
) -> Starts:
    k = k and min(k, 2 * MOST_MODES)
    graphs = (model.graph.edges.with_weights(scores) for scores in scorings)
    spectra = [spectrum(edges, k or 2, k or MOST_MODES, rng) for edges in graphs]
    spectra.sort(key=lambda found: -found.negative)
    # Scores that show nothing are worth propagating from only if none show more.
    telling = [found for found in spectra if groups_shown(found) > 1] or spectra
    embedded = [_clustered(found, k or max(groups_shown(found), 2), rng) for found in telling]
    if k is None and spectra[0].negative >= MOST_MODES:
        # On a lattice, slow waves of one split crowd the spectrum and pass for many groups.
        embedded.append(_clustered(spectra[0], 2, rng))
    return Starts(
        [labels for _, labels in embedded], embedded[0][0], max(map(groups_shown, spectra))
    )


def shows_more(model: Model, scores: Array, k: int, rng: np.random.Generator) -> bool:
    """Whether the spectrum shows more than k groups."""
    return groups_shown(spectrum(model.graph.edges.with_weights(scores), k + 1, k + 1, rng)) > k


def rough_embedding(model: Model, scores: Array, rng: np.random.Generator) -> Array:
    """Two modes for the result to hold, where the search has needed none."""
    found = spectrum(model.graph.edges.with_weights(scores), 2, 2, rng, quick=True)
    return np.asarray((found.modes / np.linalg.norm(found.modes, axis=1, keepdims=True)).T)


def _clustered(found: Spectrum, k: int, rng: np.random.Generator) -> tuple[Array, Array]:
    embedding = embed(found, k, rng)
    return embedding, compact(cluster(embedding, k, rng))


def greedy_start(model: Model, scores: Array, rng: np.random.Generator) -> Array:
    """First on the scores, which with links is modularity; then on the couplings so learnt."""
    graph = model.graph
    resolution = max(float(scores.sum(dtype=float)), 0) / graph.pairs if model.links else 0.0
    matrix = graph.adjacency.matrix(scores.take(graph.adjacency.edge_ids))
    best = hard_fit(model, agglomerate(matrix, graph.degrees, resolution, rng))
    hopeless = best.support + model.handicap < -0.05 * graph.edges.m  # greed has fitted noise
    for _ in range(2 if model.links and not hopeless else 0):
        labels = agglomerate(coupling_matrix(best), graph.degrees, best.couplings.resolution, rng)
        trial = hard_fit(model, labels, best.couplings)
        if trial.merit(trial.penalty) <= best.merit(trial.penalty):
            break
        best = trial
    # Greed leaves many pairs and lone nodes, which are no groups.
    return compact(np.where(np.bincount(best.labels)[best.labels] > 2, best.labels + 1, 0))


def known_start(graph: RankedGraph, scores: Array, rng: np.random.Generator) -> Array:
    """A start from the known nodes alone, which works even below the spectrum's threshold."""
    matrix, nodes = graph.edges.symmetric(scores), np.flatnonzero(graph.known >= 0)
    seeds = np.eye(graph.labels_known, dtype=np.float32)[graph.known[nodes]]
    votes = 1e-6 * rng.random((graph.edges.n, graph.labels_known), np.float32)
    for _ in range(4):  # further off, the votes are drowned
        votes[nodes] = seeds
        votes -= votes.mean(axis=0)
        votes = matrix @ votes / graph.degrees[:, None]
    return compact(votes.argmax(axis=1))


def coupling_matrix(fit: Fit) -> sparse.csr_array:
    table = fit.couplings.table.astype(np.float32)
    return fit.model.graph.adjacency.matrix(table.take(fit.model.slot_cells))
