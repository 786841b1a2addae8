"""Where the search for roles starts: both ends of the spectra of the links and of the weights."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..core.edges import Array, Edges
from ..core.labels import compact
from ..sbm.dyads import RoleModel
from ..sbm.residuals import Residuals
from ..spectral.embedding import spectrum
from ..spectral.kmeans import kmeans
from .spectral_start import MOST_MODES

FAINT_MODE = 0.01  # the weight of a mode that noise could give, beside those that pass it


class Embedding(NamedTuple):
    points: Array
    modes: int  # that stand out from noise, in the links or in the weights
    tail: int  # of the scores under which they do


def first_embedding(model: RoleModel, rng: np.random.Generator) -> Embedding:
    """Among many roles only extreme weights tell, so they are tried if the ranks show nothing."""
    found = embed_roles(Residuals(model, model.modes), rng)
    tails = (1, -1) if model.shape[1] > 2 and not found.modes else ()
    others = (embed_roles(Residuals(model, model.modes, tail), rng) for tail in tails)
    return next((other for other in others if other.modes), found)


def embed_roles(left: Residuals, rng: np.random.Generator) -> Embedding:
    """The Bethe-Hessian's lowest modes on what is `left`, each by how far it stands out."""
    model, columns, shown, n = left.model, [], [], left.model.edges.n
    with_links = model.links and not left.tail
    for is_link, values in enumerate([left.weights, left.links] if with_links else [left.weights]):
        count = -is_link  # the first mode of the links only follows the degrees
        for edges in _parts(model, values):
            found = spectrum(edges, 2, MOST_MODES, rng, quick=True)
            sizes = np.sqrt(np.maximum(found.excess, 0) + FAINT_MODE)
            modes = found.modes * (sizes / np.linalg.norm(found.modes, axis=1))[:, None]
            columns.append(modes.reshape(-1, n))
            count += found.negative * (edges.n // n)
        shown.append(count)
    points = np.vstack(columns or [np.zeros(n)]).T
    lengths = np.maximum(np.linalg.norm(points, axis=1, keepdims=True), 1e-30)
    return Embedding((points / lengths).astype(np.float32), max(*shown, 0), left.tail)


def clustered(
    model: RoleModel, points: Array, counts: list[int], rng: np.random.Generator
) -> Array:
    """Labels with so many groups in each mode."""
    labels = np.zeros(len(points), np.intp)
    for mode, k in enumerate(counts):
        nodes = np.flatnonzero(model.modes == mode)
        own = kmeans(points[nodes], k, rng)
        # Nodes that are exactly alike give fewer clusters, so some make up the number alone.
        spare = np.delete(np.arange(len(own)), np.unique(own, return_index=True)[1])
        missing = np.arange(own.max() + 1, k)
        own[spare[: len(missing)]] = missing
        labels[nodes] = sum(counts[:mode]) + own
    return compact(labels)


def _parts(model: RoleModel, values: Array) -> Iterator[Edges]:
    """Graphs whose negative modes are groups that seek each other, shun each other, or take turns.

    Those are the two ends of the symmetric part's spectrum, and the antisymmetric part's.
    """
    edges, n, reverse = model.edges, model.edges.n, model.adjacency.reverse
    if (size := np.abs(values).max()) < 1e-6:
        return
    from_u = np.flatnonzero(reverse > np.arange(len(reverse)))
    forth, back = ((values[slots] / size).astype(np.float32) for slots in (from_u, reverse[from_u]))
    if (forth + back).any():
        yield edges.with_weights(forth + back)
        if not model.modes.any():  # there, the spectrum is the same at both ends
            yield edges.with_weights(-forth - back)
    if model.directed and (uneven := forth != back).any():
        u, v, w = edges.u[uneven], edges.v[uneven], (forth - back)[uneven]
        yield Edges.from_pairs(2 * n, np.r_[u, v], np.r_[v, u] + n, np.r_[w, -w])
