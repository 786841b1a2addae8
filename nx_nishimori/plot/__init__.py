"""Pictures. Each function draws on `ax`, or on a new figure, and returns the axes.

Matplotlib is needed: ``pip install matplotlib``.

May import `adapters`, `drawing`, `spectral`, `story` and `theory`.
"""

from .bands import timeline
from .group_table import relations
from .heatmap import matrix
from .node_link import network
from .spectra import hessian_eigenvalues, phase_diagram, spectrum

__all__ = [
    "hessian_eigenvalues",
    "matrix",
    "network",
    "phase_diagram",
    "relations",
    "spectrum",
    "timeline",
]
