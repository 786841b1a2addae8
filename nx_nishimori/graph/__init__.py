"""NetworkX, igraph, tables and matrices into one checked array form, and results back onto graphs.

May import `core`.
"""

import sys
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy import sparse

from ..core.arcs import Arcs
from ..core.edges import Array
from . import from_igraph, from_matrix, from_networkx, from_table
from .attributes import WEIGHT
from .listing import Listing, counted_edges
from .network import Network, Rows, combine, with_diagonal
from .weights import diagonal, edge_weights, warn_of_other_weights

__all__ = ["Listed", "Network", "as_listed", "as_network", "is_graph", "is_igraph"]


class Listed(NamedTuple):
    """A graph edge by edge, as exports need it, and as the analysis sees it."""

    listing: Listing
    weights: Array  # one for each of its rows
    weight: Any  # the name of the column that they came from, if they did
    network: Network


def as_network(G: Any, weight: Any = WEIGHT) -> Network:
    """Any supported graph as checked arrays. `G` is only read."""
    if _is_matrix(G):
        return from_matrix.read(G, weight)
    return as_listed(G, weight, whole=False).network


def as_listed(G: Any, weight: Any, *, whole: bool = True, for_roles: bool = False) -> Listed:
    """Unless `whole`, the listing may lack attributes that have no bearing on the analysis.

    `for_roles`, a matrix keeps its directions, and may be one of two modes.
    """
    if for_roles and _is_matrix(G) and from_matrix.is_rectangular(G):
        G = from_matrix.read_two_modes(G, weight)
    if _is_matrix(G):
        network = from_matrix.read(G, weight)
        arcs = network.arcs if for_roles else None
        _, u, v, w = arcs or Arcs.of(network.edges)
        listing = Listing(network.nodes, u, v, {WEIGHT: w}, counted_edges(len(w)), bool(arcs))
        return Listed(listing, w, weight, network)

    if is_table := isinstance(G, Listing) or _is_instance(G, "pandas", "DataFrame"):
        listing = G if isinstance(G, Listing) else from_table.as_listing(G, weight)
        weight, values = WEIGHT, listing.columns.get(WEIGHT)
    elif isinstance(G, nx.Graph):
        listing, values = from_networkx.read(G, weight, whole=whole)
    elif is_igraph(G):
        listing, values = from_igraph.read(G, weight)
    else:
        is_path = isinstance(G, str) or hasattr(G, "parts")
        raise TypeError(
            "G must be a NetworkX or igraph graph, a pandas table of edges, or a square matrix, "
            f"not {type(G).__name__}{'; read_graph(path) opens a file' * is_path}"
        )
    weights = edge_weights(listing, values, weight)
    if weight is not None and not is_table:  # whose columns were weighed as it was read
        warn_of_other_weights(listing, values, weights, weight)
    rows = Rows(listing.nodes, listing.source, listing.target, weights, bool(listing.directed))
    network = combine(rows)._replace(names=from_igraph.names(G) if is_igraph(G) else None)
    if values is not None:
        network = with_diagonal(network, lambda: diagonal(listing, values))
    return Listed(listing, weights, weight, network)


def is_graph(G: Any) -> bool:
    is_table = sparse.issparse(G) or getattr(G, "ndim", 0) == 2
    return isinstance(G, nx.Graph) or is_igraph(G) or is_table


def is_igraph(G: Any) -> bool:
    return _is_instance(G, "igraph", "Graph")


def _is_matrix(G: Any) -> bool:
    if _is_instance(G, "pandas", "DataFrame"):
        return not from_table.holds_edges(G)
    return sparse.issparse(G) or isinstance(G, np.ndarray)


def _is_instance(G: Any, module: str, name: str) -> bool:
    # An optional library that was never imported cannot have made G.
    return isinstance(G, getattr(sys.modules.get(module), name, ()))
