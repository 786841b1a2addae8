"""The lowest eigenpairs of a stored matrix, in double precision."""

import threading
import warnings

import numpy as np
from scipy import sparse
from scipy.linalg import eigh
from scipy.sparse.linalg import lobpcg

from ..core.edges import Array
from .lanczos import DENSE_SIZE

MAX_STEPS = 1000  # a good guess needs a few hundred on the hardest sparse graphs
SOFTEST = 1e-12  # of the largest diagonal entry; it keeps the preconditioner finite
_FILTERS = threading.Lock()  # warning filters are global, so threads must change them in turn


def lowest_eigenpairs(
    matrix: sparse.csr_array, guesses: Array, residual: float
) -> tuple[Array, Array]:
    """One eigenpair for each column of `guesses`, lowest first. The diagonal must be positive.

    Dividing by the diagonal lets LOBPCG converge where rows differ in size by many orders.
    """
    n, count = guesses.shape
    if n <= max(DENSE_SIZE, 5 * count):
        values, vectors = eigh(matrix.toarray(), driver="evd")
        return values[:count], vectors[:, :count]
    diagonal = matrix.diagonal()
    inverse = sparse.diags_array(1 / np.maximum(diagonal, SOFTEST * diagonal.max()))
    with _FILTERS, warnings.catch_warnings():
        # Short of `residual`, it returns its best step and warns.
        warnings.filterwarnings("ignore", module=rf"{__name__}|scipy\.")
        values, vectors = lobpcg(
            matrix, guesses.astype(float), M=inverse, tol=residual, maxiter=MAX_STEPS, largest=False
        )
    return values, vectors
