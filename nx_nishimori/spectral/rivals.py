"""The eigenvectors that the paper compares its own with (section 4.3)."""

import numpy as np

from ..edges import Array, Edges
from .lanczos import leading_mode
from .operators import Operator, normalised_hessian
from .temperatures import Crossing

RESIDUAL = 1e-5  # of the matrix's norm: near what float32 can reach
RESTARTS = 40  # the Laplacian's lowest eigenvalues crowd together on sparse graphs


def spin_glass_vector(edges: Edges, start: Crossing) -> Array:
    """H's lowest mode at β_SG."""
    matrix = normalised_hessian(edges, start.beta)
    _, v = leading_mode(matrix, start.vector / matrix.scale, lambda _: RESIDUAL)
    return np.asarray(matrix.scale * v)


def mean_field_vector(edges: Edges, rng: np.random.Generator) -> Array:
    """The leading eigenvector of J, which is the lowest mode of the mean-field Hessian I − βJ."""
    return _leading_vector(edges, None, rng)


def laplacian_vector(edges: Edges, rng: np.random.Generator) -> Array:
    """The lowest eigenvector of the signed Laplacian diag(|J|·1) − J."""
    return _leading_vector(edges, -edges.node_sums(np.abs(edges.w)), rng)


def _leading_vector(edges: Edges, diagonal: Array | None, rng: np.random.Generator) -> Array:
    strength = float(edges.node_sums(np.abs(edges.w)).max())
    scale = np.full(edges.n, strength**-0.5, edges.w.dtype)
    matrix = Operator(edges.upper(edges.w), scale, diagonal)
    start = rng.standard_normal(edges.n, np.float32)
    return leading_mode(matrix, start, lambda _: RESIDUAL, RESTARTS)[1]
