"""The paper's auxiliary matrices. Each takes ω = tanh(βw), and keeps the graph's node order."""

import math
from numbers import Complex
from typing import Any

import numpy as np
from scipy import sparse

from ..core.checks import real_number
from ..core.edges import Array, Edges
from ..graph import as_network
from ..paper.matrices import bethe_hessian
from ..spectral.operators import common_magnitude


def m0_matrix(G: Any, weight: Any = "weight", *, beta: float) -> sparse.csr_array:
    """M₀ = [[W, −I], [c·E[ω²]·I, 0]], with W the matrix of the ω and c·E[ω²] the graph's own.

    On a dense graph, its 2n eigenvalues are close to those of B that exceed 1 in modulus.
    """
    edges = _bonds(G, weight, beta)
    squared_radius = 2 * np.square(edges.w).sum() / max(edges.n, 1)
    return _companion(edges, squared_radius * sparse.eye_array(edges.n))


def m_matrix(G: Any, weight: Any = "weight", *, beta: float, x: complex) -> sparse.csr_array:
    """M(x) = [[W, −I], [D_W − F(x), 0]], with D_W the diagonal matrix of the sums Σ_k ω_ik².

    If x is an eigenvalue λ of B, it is also one of M(λ).
    """
    edges = _bonds(G, weight, beta)
    d_w = sparse.diags_array(edges.node_sums(edges.w**2))
    return _companion(edges, d_w - _reaction(edges, x))


def f_matrix(G: Any, weight: Any = "weight", *, beta: float, x: complex) -> sparse.csr_array:
    """Appendix A's F(x), the reaction term that M(x) has and M₀ leaves out.

    F_ii = −Σ_k ω_ik⁴ / (x² − ω_ik²) and F_ij = x ω_ij³ / (x² − ω_ij²).
    """
    return _reaction(_bonds(G, weight, beta), x)


def signed_bethe_hessian(G: Any, weight: Any = "weight", *, beta: float) -> sparse.csr_array:
    """(1 − t²)·I + t²·D − t·S for weights of ±J, with t = tanh(βJ), D the degrees, S the signs.

    It is (1 − t²) times the Bethe-Hessian, and tends to the signed Laplacian as β grows.

    >>> signed_bethe_hessian(np.array([[0, -3], [-3, 0]]), beta=100).toarray().tolist()
    [[1.0, 1.0], [1.0, 1.0]]
    """
    beta, edges = real_number("beta", beta), as_network(G, weight).edges
    size = common_magnitude(edges.w) if edges.m else 1.0
    if size is None:
        raise ValueError(
            "the signed form needs weights of one magnitude; replace them by their signs, "
            "or use bethe_hessian"
        )
    t = math.tanh(beta * size)
    diagonal = sparse.diags_array(1 - t**2 + t**2 * edges.degrees)
    return sparse.csr_array(diagonal - edges.symmetric(t * np.sign(edges.w)))


def normalized_bethe_hessian(G: Any, weight: Any = "weight", *, beta: float) -> sparse.csr_array:
    """Appendix B's L = Λ^(-1/2) H Λ^(-1/2), with Λ the diagonal of the Bethe-Hessian H.

    It has as many negative eigenvalues as H, and L·v = 0 gives H·x = 0 for x = Λ^(-1/2)·v.
    """
    hessian = bethe_hessian(G, weight, beta=beta)
    scale = sparse.diags_array(hessian.diagonal() ** -0.5)
    return sparse.csr_array(scale @ hessian @ scale)


def _bonds(G: Any, weight: Any, beta: float) -> Edges:
    """The graph, with ω for its weights."""
    beta, edges = real_number("beta", beta), as_network(G, weight).edges
    with np.errstate(over="ignore"):
        return edges.with_weights(np.tanh(beta * edges.w))


def _reaction(edges: Edges, x: complex) -> sparse.csr_array:
    if not isinstance(x, Complex):
        raise TypeError(f"x must be a real or complex number, not {x!r}")
    omega = edges.w
    with np.errstate(all="ignore"):
        ratio: Array = omega**3 / (x * x - omega**2)
        diagonal = sparse.diags_array(edges.node_sums(omega * ratio))
        matrix = sparse.csr_array(edges.symmetric(x * ratio) - diagonal)
    if not np.isfinite(matrix.data).all():
        raise ValueError(f"F has no value at x={x}; x must be finite, and no edge's ±tanh(beta·w)")
    return matrix


def _companion(edges: Edges, corner: sparse.sparray) -> sparse.csr_array:
    blocks = [[edges.symmetric(edges.w), -sparse.eye_array(edges.n)], [corner, None]]
    return sparse.block_array(blocks, format="csr")
