"""NetworkX, igraph and matrices into one checked array form, and results back onto graphs.

May import no other folder.
"""

import sys
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from . import from_igraph, from_matrix, from_networkx
from .network import Network, combine, with_diagonal

__all__ = ["Network", "as_network", "is_igraph"]


def as_network(G: Any, weight: Any = "weight") -> Network:
    """Any supported graph as checked arrays. `G` is only read."""
    if sparse.issparse(G) or isinstance(G, np.ndarray) or _is_instance(G, "pandas", "DataFrame"):
        return from_matrix.read(G, weight)
    if isinstance(G, nx.Graph):
        network = combine(from_networkx.read(G, weight))
        return with_diagonal(network, lambda: from_networkx.diagonal(G, weight))
    if is_igraph(G):
        network = combine(from_igraph.read(G, weight))
        return with_diagonal(network, lambda: from_igraph.diagonal(G, weight))
    hint = "; read_graph(path) opens a file" if isinstance(G, str) or hasattr(G, "parts") else ""
    raise TypeError(
        "G must be a NetworkX or igraph graph, or a square SciPy, NumPy or pandas matrix, "
        f"not {type(G).__name__}{hint}"
    )


def is_igraph(G: Any) -> bool:
    return _is_instance(G, "igraph", "Graph")


def _is_instance(G: Any, module: str, name: str) -> bool:
    # An optional library that was never imported cannot have made G.
    return isinstance(G, getattr(sys.modules.get(module), name, ()))
