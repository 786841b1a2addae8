"""NetworkX graphs and views as rows of edges."""

from collections.abc import Hashable, Iterator
from itertools import chain, compress, repeat
from operator import methodcaller
from typing import Any

import networkx as nx
import numpy as np

from ..core.edges import Array
from .attributes import VARIANCE, objects
from .columns.lost_signs import warn_of_lost_signs
from .network import Rows
from .weights import MISSING, as_weights, report_absent

_values = methodcaller("values")


def read(G: nx.Graph, weight: Any) -> Rows:
    if callable(weight) or not isinstance(weight, Hashable):
        raise TypeError(
            "for a NetworkX graph, weight must be the name of an edge attribute or None, "
            f"not a {type(weight).__name__}"
        )
    # The raw adjacency, walked by C iterators, is several times faster than G.edges.
    nodes = list(G)
    neighbours = list(map(G._adj.__getitem__, nodes))
    source, target = _ends(nodes, neighbours)
    wanted = source != target if G.is_directed() else source < target
    source, target, selector = source[wanted], target[wanted], wanted.tobytes()

    def entries() -> Iterator[Any]:
        return compress(chain.from_iterable(map(_values, neighbours)), selector)

    def attributes() -> Iterator[Any]:
        return chain.from_iterable(map(_values, entries())) if G.is_multigraph() else entries()

    if G.is_multigraph():
        copies = np.fromiter(map(len, entries()), np.intp, len(source))
        source, target = np.repeat(source, copies), np.repeat(target, copies)

    weights = np.ones(len(source))
    if weight is not None and len(source):
        edges = list(attributes())
        try:
            values = list(map(dict.get, edges, repeat(weight), repeat(MISSING)))
        except TypeError:  # a graph class with mappings of its own
            values = [data.get(weight, MISSING) for data in edges]
        names = dict.fromkeys(chain.from_iterable(edges))
        others = {name: objects(d.get(name) for d in edges) for name in names if name != weight}
        if weight in names:
            weights = as_weights(values, weight, lambda e: (nodes[source[e]], nodes[target[e]]))
            warn_of_lost_signs(others, weight, weights, asked=weight)
        else:
            report_absent(weight, others)
    return Rows(nodes, source, target, weights, G.is_directed())


def diagonal(G: nx.Graph, weight: Any) -> Iterator[Any]:
    """Each node's self-loop, or else what `read_graph` found on the diagonal of a matrix."""
    for node, data in G.nodes(data=True):
        loop = G.get_edge_data(node, node, default={})
        loop = next(iter(loop.values()), {}) if G.is_multigraph() else loop
        yield None if weight is None else loop.get(weight, data.get(VARIANCE))


def _ends(nodes: list[Hashable], neighbours: list[Any]) -> tuple[Array, Array]:
    """The positions in `nodes` of both ends of each adjacency entry."""
    # The len() of a filtered multigraph view can count neighbours that it does not yield.
    sizes = (len(near) if type(near) is dict else sum(1 for _ in near) for near in neighbours)
    source = np.repeat(np.arange(len(nodes), dtype=np.int32), np.fromiter(sizes, np.intp))
    targets: Iterator[Any] = chain.from_iterable(neighbours)
    if not (set(map(type, nodes)) <= {int} and nodes == list(range(len(nodes)))):
        targets = map(dict(zip(nodes, range(len(nodes)), strict=True)).__getitem__, targets)
    return source, np.fromiter(targets, np.int32, len(source))
