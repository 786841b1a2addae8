"""NetworkX, igraph, tables and matrices into one checked array form, and results back onto graphs.

May import `core`.
"""

import sys
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from . import from_igraph, from_matrix, from_networkx, from_table
from .listing import Listing
from .network import Network, combine, with_diagonal

__all__ = ["Network", "as_network", "is_graph", "is_igraph", "listed_if_table"]


def as_network(G: Any, weight: Any = "weight") -> Network:
    """Any supported graph as checked arrays. `G` is only read."""
    if isinstance(listing := listed_if_table(G, weight), Listing):
        network = combine(from_table.read(listing))
        return with_diagonal(network, lambda: from_table.diagonal(listing))
    if sparse.issparse(G) or isinstance(G, np.ndarray) or _is_instance(G, "pandas", "DataFrame"):
        return from_matrix.read(G, weight)
    if isinstance(G, nx.Graph):
        network = combine(from_networkx.read(G, weight))
        return with_diagonal(network, lambda: from_networkx.diagonal(G, weight))
    if is_igraph(G):
        network = combine(from_igraph.read(G, weight))._replace(names=from_igraph.names(G))
        return with_diagonal(network, lambda: from_igraph.diagonal(G, weight))
    hint = "; read_graph(path) opens a file" if isinstance(G, str) or hasattr(G, "parts") else ""
    raise TypeError(
        "G must be a NetworkX or igraph graph, a pandas table of edges, or a square matrix, "
        f"not {type(G).__name__}{hint}"
    )


def listed_if_table(G: Any, weight: Any) -> Any:
    """A pandas table of edges as a listing; anything else as it is."""
    if _is_instance(G, "pandas", "DataFrame") and from_table.holds_edges(G):
        return from_table.as_listing(G, weight)
    return G


def is_graph(G: Any) -> bool:
    is_matrix = sparse.issparse(G) or getattr(G, "ndim", 0) == 2
    return isinstance(G, nx.Graph) or is_igraph(G) or is_matrix


def is_igraph(G: Any) -> bool:
    return _is_instance(G, "igraph", "Graph")


def _is_instance(G: Any, module: str, name: str) -> bool:
    # An optional library that was never imported cannot have made G.
    return isinstance(G, getattr(sys.modules.get(module), name, ()))
