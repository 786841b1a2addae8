"""The eigenvectors that the paper compares its own with (section 4.3)."""

import numpy as np
from scipy import sparse

from ..core.edges import Array, Edges
from ..spectral.lanczos import leading_mode
from ..spectral.operators import Operator, normalised_hessian
from ..spectral.refine import lowest_eigenpairs
from .algorithm1 import Crossing

# Both residuals are shares of the matrix's norm, near what float32 and float64 can reach.
ROUGH = 1e-5
FINE = 1e-13
RESTARTS = 10  # the lowest eigenvalues crowd together on sparse graphs


def spin_glass_vector(edges: Edges, start: Crossing) -> Array:
    """The lowest eigenvector of H itself at β_SG. Only at a zero does M's give the same."""
    matrix = normalised_hessian(edges, start.beta)
    return _lowest_vector(matrix.edges, matrix.scale**-2, start.vector)


def mean_field_vector(edges: Edges, rng: np.random.Generator) -> Array:
    """The lowest eigenvector of the mean-field Hessian I − βJ, which is the same at every β."""
    return _lowest_vector_with_tails(edges, np.ones(edges.n), rng)


def laplacian_vector(edges: Edges, rng: np.random.Generator) -> Array:
    """The lowest eigenvector of the signed Laplacian diag(|J|·1) − J."""
    return _lowest_vector_with_tails(edges, edges.node_sums(np.abs(edges.w, dtype=float)), rng)


def _lowest_vector(edges: Edges, diagonal: Array, guess: Array) -> Array:
    """Of the diagonal less the weights."""
    scale = np.full(edges.n, _norm_bound(edges, diagonal) ** -0.5, edges.w.dtype)
    negated = Operator(edges, scale, -diagonal.astype(edges.w.dtype))
    return leading_mode(negated, guess, lambda _: ROUGH, RESTARTS)[1]


def _lowest_vector_with_tails(edges: Edges, diagonal: Array, rng: np.random.Generator) -> Array:
    """The same, for a vector that gathers on a few nodes.

    On a sparse graph its other entries are near 1e-9, so in float32 their signs are noise.
    """
    rough = _lowest_vector(edges, diagonal, rng.standard_normal(edges.n, np.float32))
    matrix = sparse.diags_array(diagonal) - edges.symmetric(edges.w)
    _, vectors = lowest_eigenpairs(matrix, rough[:, None], FINE * _norm_bound(edges, diagonal))
    return vectors[:, 0]


def _norm_bound(edges: Edges, diagonal: Array) -> float:
    return float((diagonal + edges.node_sums(np.abs(edges.w))).max())
