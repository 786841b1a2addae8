"""Writing values back onto a NetworkX or igraph graph."""

from collections.abc import Hashable, Mapping
from typing import Any

import networkx as nx
import numpy as np

from ..core.edges import Array
from ..core.labels import frustrated
from . import is_igraph
from .attributes import WEIGHT
from .from_igraph import edge_values
from .weights import MISSING, as_number, as_weights, report_absent


def require_attributes(G: Any, name: Any) -> None:
    """Fail now if `G` could not take a node attribute called `name`."""
    if not (isinstance(G, nx.Graph) or is_igraph(G)):
        raise TypeError(
            f"attributes need a NetworkX or igraph graph, not {type(G).__name__}; "
            "read the result's labels instead"
        )
    if not isinstance(name, str):
        raise TypeError(f"an attribute's name must be a string, not {name!r}")


def require_same_nodes(G: Any, labels: Mapping[Hashable, int]) -> None:
    for node in range(G.vcount()) if is_igraph(G) else G:
        if node not in labels:
            raise ValueError(
                f"node {node!r} is not in the result; pass the graph that it was computed from"
            )
    if is_igraph(G) and G.vcount() != len(labels):  # igraph renumbers a subgraph's vertices
        raise ValueError(
            f"the graph has {G.vcount():,} vertices and the result {len(labels):,}; "
            "pass the graph that it was computed from"
        )


def set_node_values(G: Any, name: str, values: Mapping[Hashable, Any]) -> None:
    if is_igraph(G):
        G.vs[name] = [values[vertex] for vertex in range(G.vcount())]
    else:
        nx.set_node_attributes(G, values, name)


def set_edge_values(G: Any, name: str, values: list[Any]) -> None:
    """`values` are in the graph's own edge order."""
    if is_igraph(G):
        G.es[name] = values
    else:
        for (*_, data), value in zip(G.edges(data=True), values, strict=True):
            data[name] = value


def edge_verdicts(
    G: Any, weight: Any, labels: Mapping[Hashable, int], k: int
) -> tuple[Array, Array]:
    """For each edge of `G` in its own order: its weight, and whether it defies the groups."""
    pairs, weights = listed_weights(G, weight)
    groups = np.array([(labels[a], labels[b]) for a, b in pairs], int).reshape(-1, 2)
    loops = np.array([a == b for a, b in pairs], bool)
    return weights, frustrated(groups[:, 0], groups[:, 1], weights, k) & ~loops


def listed_weights(G: Any, weight: Any) -> tuple[list[tuple[Any, Any]], Array]:
    """The edges of `G` in its own order, and their weights."""
    if is_igraph(G):
        pairs, values = G.get_edgelist(), edge_values(G, weight)
    else:
        pairs = list(G.edges())
        values = [data.get(weight, MISSING) for *_, data in G.edges(data=True)]
    if weight is None or values is None or all(value is MISSING for value in values):
        if pairs and weight not in (None, WEIGHT):
            attributes = G.es.attributes() if is_igraph(G) else next(iter(G.edges.values()))
            report_absent(weight, dict.fromkeys(attributes, np.zeros(0)))
        values = [MISSING] * len(pairs)
    return pairs, _quiet_weights(values, pairs)


def _quiet_weights(values: list[Any], pairs: list[tuple[Any, Any]]) -> Array:
    """As the analysis read them, which has warned of missing ones and never looked at loops."""
    filled = [1 if value is MISSING else value for value in values]
    for place, (a, b) in enumerate(pairs):
        if a == b and not np.isfinite(as_number(filled[place])):
            filled[place] = 0
    return as_weights(filled, WEIGHT, pairs.__getitem__)
