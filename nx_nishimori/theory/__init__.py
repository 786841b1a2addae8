"""What the paper predicts from a law of weights, and the matrices that its arguments use.

A law is that of w·σ_i·σ_j: the weight, with its sign turned on edges between the two groups.
It is a `Gaussian`, a `Signs`, or any sequence of sampled weights.

May import `core`, `graph`, `spectral` and `paper`.
"""

from .laws import Gaussian, Signs
from .matrices import f_matrix, m0_matrix, m_matrix, normalized_bethe_hessian, signed_bethe_hessian
from .predictions import Spectrum, block_model_spectrum, spectrum, transitions

__all__ = [
    "Gaussian",
    "Signs",
    "Spectrum",
    "block_model_spectrum",
    "f_matrix",
    "m0_matrix",
    "m_matrix",
    "normalized_bethe_hessian",
    "signed_bethe_hessian",
    "spectrum",
    "transitions",
]
