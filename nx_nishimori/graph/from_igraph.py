"""igraph graphs, edge by edge. Nodes are vertex indices, since names may repeat."""

from collections.abc import Hashable, Iterable, Mapping, Set
from itertools import chain
from typing import Any

import numpy as np

from ..core.edges import Array
from .attributes import objects
from .listing import Listing, counted_edges


def read(g: Any, weight: Any) -> tuple[Listing, Array | None]:
    """The listing, and the weights as they are stored or given."""
    m, nodes = g.ecount(), range(g.vcount())
    ends = np.fromiter(chain.from_iterable(g.get_edgelist()), np.int32, 2 * m)
    of_nodes, columns = ({n: objects(s[n]) for n in s.attributes()} for s in (g.vs, g.es))
    own = {name: g[name] for name in g.attributes()}
    listing = Listing(
        nodes, ends[::2], ends[1::2], columns, counted_edges(m), g.is_directed(), of_nodes, own
    )
    if weight is None or isinstance(weight, str):
        return listing, columns.get(weight)
    if not isinstance(weight, Iterable) or isinstance(weight, Mapping | Set):
        raise TypeError(
            "for an igraph graph, weight must be an attribute name, a sequence in edge order "
            f"or None, not {type(weight).__name__}"
        )
    if len(values := objects(weight)) != m:
        raise ValueError(
            f"weight has {len(values):,} values for {m:,} edges; give one for each edge"
        )
    return listing, values


def names(g: Any) -> list[Any] | None:
    if not g.is_named():
        return None
    return [index if name is None else name for index, name in enumerate(g.vs["name"])]


def identities(g: Any) -> list[Any] | None:
    """What tells that vertices of two graphs are the same. Readers of files set no `name`."""
    if g.is_named():
        return names(g)
    for attribute in filter(g.vs.attributes().__contains__, ("_nx_name", "label", "id")):
        values = [int(v) if isinstance(v, float) and v.is_integer() else v for v in g.vs[attribute]]
        if len({v for v in values if isinstance(v, Hashable)} - {None, ""}) == len(values):
            return values
    return None
