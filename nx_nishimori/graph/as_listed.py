"""Any supported graph with its attributes, edge by edge, for writing."""

from typing import Any

import networkx as nx
import numpy as np

from ..core.edges import Array
from . import is_igraph
from .annotate import listed_weights
from .attributes import WEIGHT, is_absent, objects
from .listing import Listing, counted_edges
from .network import Network


def as_listed(G: Any, weight: Any, network: Network) -> tuple[Listing, Array]:
    """The listing, and each edge's weight. `network` is what the analysis read from `G`."""
    if isinstance(G, Listing):
        weights = G.columns.get(WEIGHT, np.ones(len(G.source)))
        return G, np.where(is_absent(weights), 1, weights).astype(float)
    if isinstance(G, nx.Graph):
        listing = Listing.of_graph(G)
    elif is_igraph(G):
        ends = np.array(G.get_edgelist(), np.intp).reshape(-1, 2)
        nodes, edges = ({n: objects(s[n]) for n in s.attributes()} for s in (G.vs, G.es))
        attributes = {name: G[name] for name in G.attributes()}
        source, target, places = ends[:, 0], ends[:, 1], counted_edges(len(ends))
        listing = Listing(
            [*network.nodes], source, target, edges, places, G.is_directed(), nodes, attributes
        )
    else:
        u, v, w = network.edges.u, network.edges.v, network.edges.w
        return Listing([*network.nodes], u, v, {WEIGHT: w}, counted_edges(len(w)), False), w
    return listing, listed_weights(G, weight)[1]
