"""A graph and its result, matched node by node."""

import warnings
from typing import Any, NamedTuple

import numpy as np

from ..adapters import Network, as_network, is_igraph, listed_if_table
from ..adapters.annotate import require_same_nodes
from ..checks import NishimoriWarning
from ..edges import Array, Edges
from ..result import Communities


class Scene(NamedTuple):
    graph: Any  # as given, but that a table of edges has been listed
    network: Network  # as the analysis saw it
    nodes: list[Any]
    names: list[str]  # what a reader calls each node
    labels: Array
    k: int  # a label beyond the groups is that of the undetermined nodes

    @property
    def edges(self) -> Edges:
        return self.network.edges

    def name_of(self, group: int) -> str:
        return f"group {group}" if group < self.k else "undetermined"


def as_scene(G: Any, result: Communities) -> Scene:
    if not (isinstance(result, Communities) and hasattr(result, "_labels")):
        raise TypeError(
            f"result must be what communities() returned, not a {type(result).__name__}; "
            "for community_nishimori, pass its .result"
        )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", NishimoriWarning)  # the analysis has given them
        G = listed_if_table(G, result._weight)
        network = as_network(G, result._weight)
    nodes = list(network.nodes)
    require_same_nodes(G if is_igraph(G) else nodes, result.labels)
    names = nodes
    if is_igraph(G) and G.is_named():
        names = [index if name is None else name for index, name in enumerate(G.vs["name"])]
    labels = np.array([result.labels[node] for node in nodes], int)
    return Scene(G, network, nodes, list(map(str, names)), labels, result.k)
