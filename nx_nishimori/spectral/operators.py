"""The paper's matrices: the Bethe-Hessian H, its normalised form, and the non-backtracking B."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator

from ..core.edges import Array, Edges
from ..core.parallel import both, chunks, each

# An edge with |βw| = 5 is certain to 1 part in 20,000. Stronger ones only drown float32.
STRONGEST_BOND = 5.0


@dataclass(frozen=True, eq=False)
class Operator:
    """The symmetric matrix S (W + diag) S, with S diagonal and W the weights of `edges`."""

    edges: Edges
    scale: Array
    diagonal: Array | None = None

    @cached_property
    def _triangles(self) -> tuple[sparse.sparray, sparse.sparray]:
        upper = self.edges.for_products()
        return upper, upper.T

    def __matmul__(self, vector: Array) -> Array:
        x, (upper, lower) = self.scale * vector, self._triangles
        product, rest = both(lambda: upper @ x, lambda: lower @ x, work=self.edges.m)
        product += rest
        if self.diagonal is not None:
            product += self.diagonal * x
        product *= self.scale
        return np.asarray(product)

    def dense(self) -> Array:
        edges = self.edges
        matrix = np.diag(
            np.zeros(edges.n) if self.diagonal is None else self.diagonal.astype(float)
        )
        matrix[edges.u, edges.v] = matrix[edges.v, edges.u] = edges.w
        return np.asarray(matrix * np.outer(self.scale, self.scale))


def bethe_hessian(edges: Edges, beta: float, x: complex = 1) -> sparse.csr_array:
    """H(x) with ω = tanh(βw): 1 + Σ ω²/(x² − ω²) on the diagonal, −xω/(x² − ω²) off it."""
    omega = np.tanh(beta * edges.w)
    with np.errstate(all="ignore"):
        # 1 − ω² is written as 1/cosh², which keeps its digits when ω is near 1.
        gap = (x * x - 1) + np.cosh(beta * edges.w) ** -2.0
        diagonal, off_diagonal = 1 + edges.node_sums(omega**2 / gap), x * omega / gap
    return sparse.csr_array(sparse.diags_array(diagonal) - edges.symmetric(off_diagonal))


def normalised_hessian(edges: Edges, beta: float) -> Operator:
    """M = Λ^(-1/2) W Λ^(-1/2), where H = Λ − W. H has a negative mode for each eigenvalue above 1.

    With s = sinh(βw), Λ_ii = 1 + Σ_j s_ij² and W_ij = sinh(2βw_ij)/2. An eigenvector v of M
    gives H's mode as x = Λ^(-1/2) v, that is `scale * v`.
    """
    if (size := common_magnitude(edges.w)) is not None:  # the ±J form: one sinh serves all edges
        bond = min(beta * size, STRONGEST_BOND)
        couplings = edges.w * float(np.sinh(2 * bond) / (2 * size))
        stiffness = 1 + np.sinh(bond) ** 2 * edges.degrees
    else:
        couplings, squares = np.empty_like(edges.w), np.empty_like(edges.w)

        def fill(span: slice) -> None:
            bonds = np.clip(float(beta) * edges.w[span], -STRONGEST_BOND, STRONGEST_BOND)
            couplings[span], squares[span] = np.sinh(2 * bonds) / 2, np.square(np.sinh(bonds))

        each(fill, chunks(edges.m), work=edges.m)
        stiffness = 1 + edges.node_sums(squares)
    return Operator(edges.with_weights(couplings), (stiffness**-0.5).astype(edges.w.dtype))


def common_magnitude(w: Array) -> float | None:
    """J, if every weight is +J or −J."""
    size = abs(w[0])
    uniform = size > 0 and (np.abs(w[:64]) == size).all() and (np.abs(w) == size).all()
    return float(size) if uniform else None


def directed_edges(edges: Edges) -> tuple[Array, Array]:
    """Tails and heads in B's order: each edge as u → v, then each as v → u."""
    return np.r_[edges.u, edges.v], np.r_[edges.v, edges.u]


def non_backtracking(edges: Edges, omega: Array) -> sparse.csr_array:
    """B_(ij),(kl) = δ_jk (1 − δ_il) ω_kl: every step onward, less the step back."""
    arrive, leave, back = _non_backtracking_factors(edges, omega)
    matrix = sparse.csr_array(arrive @ leave - back)
    matrix.sort_indices()
    return matrix


def non_backtracking_operator(edges: Edges, omega: Array) -> LinearOperator:
    """B as a product of factors with one entry a directed edge, whatever the degrees."""
    arrive, leave, back = _non_backtracking_factors(edges, omega)

    def forward(g: Array) -> Array:
        return np.asarray(arrive @ (leave @ g) - back @ g)

    def backward(g: Array) -> Array:
        return np.asarray(leave.T @ (arrive.T @ g) - back.T @ g)

    return LinearOperator(back.shape, forward, backward, forward, float, backward)


def _non_backtracking_factors(edges: Edges, omega: Array) -> tuple[sparse.csr_array, ...]:
    tails, heads = directed_edges(edges)
    size, weights = 2 * edges.m, np.r_[omega, omega]
    steps = np.arange(size, dtype=np.int32)
    return (
        sparse.csr_array((np.ones(size), (steps, heads)), shape=(size, edges.n)),
        sparse.csr_array((weights, (tails, steps)), shape=(edges.n, size)),
        sparse.csr_array((weights, (steps, np.roll(steps, edges.m))), shape=(size, size)),
    )
