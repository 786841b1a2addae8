"""Pictures. Each function draws on `ax`, or on a new figure, and returns the axes.

Matplotlib is needed: ``pip install 'nx-nishimori[plot]'``.
"""

from .heatmap import matrix
from .node_link import network

__all__ = ["matrix", "network"]
