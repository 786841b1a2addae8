"""What every reader hands back, and the NetworkX graph that is made of it."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import networkx as nx

from ..adapters.attributes import as_columns
from .cells import node_names


@dataclass
class Listing:
    """A graph as its file lists it. Each column has one value an edge, None where absent."""

    nodes: dict[Hashable, dict[str, Any]]
    pairs: list[tuple[Hashable, Hashable]]
    lines: list[int]
    columns: dict[str, list[Any]]
    directed: bool | None  # None where the file does not say
    attributes: dict[str, Any] = field(default_factory=dict)


def as_graph(listing: Listing, directed: bool | None) -> nx.Graph:
    """The simplest class of graph that loses no edge."""
    pairs = set(listing.pairs)
    if directed is None:
        directed = listing.directed
    if directed is None:
        directed = any(a != b and (b, a) in pairs for a, b in pairs)
    distinct = len(pairs if directed else set(map(frozenset, pairs)))
    if distinct < len(listing.pairs):
        G = nx.MultiDiGraph() if directed else nx.MultiGraph()
    else:
        G = nx.DiGraph() if directed else nx.Graph()
    G.graph.update(listing.attributes)
    G.add_nodes_from(listing.nodes.items())
    columns = listing.columns.items()
    G.add_edges_from(
        (a, b, {name: column[row] for name, column in columns if column[row] is not None})
        for row, (a, b) in enumerate(listing.pairs)
    )
    return G


def from_networkx(G: nx.Graph, line_attribute: str) -> Listing:
    """What one of NetworkX's readers made of a file whose edges were marked with their lines."""
    edges = sorted(G.edges(data=True), key=lambda edge: int(edge[2][line_attribute]))
    columns = as_columns(data for *_, data in edges)
    lines = [int(line) for line in columns.pop(line_attribute, [])]
    # The dictionaries here are the readers' bookkeeping, and NetworkX's writers choke on them.
    attributes = {name: value for name, value in G.graph.items() if not isinstance(value, dict)}
    pairs = [(a, b) for a, b, _ in edges]
    return Listing(dict(G.nodes(data=True)), pairs, lines, columns, G.is_directed(), attributes)


def name_by_labels(listing: Listing, *, keep_ids: bool = False) -> Listing:
    """Call the nodes by their labels if each has its own, and else by their identifiers."""
    names = _distinct_names({node: node for node in listing.nodes})
    for attribute in ("label", "name"):
        labels = {node: data.get(attribute) for node, data in listing.nodes.items()}
        if by_label := _distinct_names(labels):
            for node, data in listing.nodes.items():
                if str(data.pop(attribute)) != str(node) and keep_ids:
                    data.setdefault("original_id", node)
            names = by_label
            break
    if names:
        listing.nodes = {names[node]: data for node, data in listing.nodes.items()}
        listing.pairs = [(names[a], names[b]) for a, b in listing.pairs]
    return listing


def _distinct_names(labels: Mapping[Hashable, Any]) -> dict[Hashable, Hashable] | None:
    if not all(isinstance(label, str | int) and label != "" for label in labels.values()):
        return None
    names = node_names(map(str, labels.values()))
    if len(set(names.values())) < len(labels):
        return None
    return {node: names[str(label)] for node, label in labels.items()}
