"""The random graphs and the blank figures that the others start from."""

import numpy as np
from matplotlib.figure import Figure
from scipy import sparse

from nx_nishimori.theory import Gaussian

# What each figure_N returns: the picture, and its numbers as the rows of a table.
Drawn = tuple[Figure, list[dict]]
SAMPLES = 10  # graphs behind each mean, as in the paper


def gaussian_graph(
    n: int, degree: float, law: Gaussian, rng: np.random.Generator
) -> sparse.csr_array:
    """Definition 1: an Erdős–Rényi graph with independent weights."""
    upper = sparse.triu(
        sparse.random_array((n, n), density=degree / (n - 1), random_state=rng), k=1
    )
    upper.data = rng.normal(law.mean, law.std, upper.nnz)
    return sparse.csr_array(upper + upper.T)


def panels(rows: int, columns: int, width: float = 4.2, height: float = 3.3):
    figure = Figure(figsize=(width * columns, height * rows), layout="constrained")
    return figure, figure.subplots(rows, columns)
