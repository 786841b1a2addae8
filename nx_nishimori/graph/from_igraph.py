"""igraph graphs as rows of edges. Nodes are vertex indices, since names may repeat."""

from collections.abc import Iterable, Mapping, Set
from itertools import chain, compress
from typing import Any

import numpy as np

from ..core.edges import Array
from .attributes import WEIGHT, objects
from .columns.lost_signs import warn_of_lost_signs
from .network import Rows
from .weights import MISSING, as_weights, report_absent


def read(g: Any, weight: Any) -> Rows:
    ends = np.fromiter(chain.from_iterable(g.get_edgelist()), np.int32, 2 * g.ecount())
    source, target = ends[0::2], ends[1::2]
    values = edge_values(g, weight)
    wanted = source != target
    if not wanted.all():
        source, target = source[wanted], target[wanted]
        values = values and list(compress(values, wanted.tobytes()))

    weights = np.ones(len(source))
    name = weight if isinstance(weight, str) else WEIGHT
    others = {} if weight is None else other_attributes(g, weight)
    others = {other: column[wanted] for other, column in others.items()}
    if values:
        weights = as_weights(values, name, lambda e: (int(source[e]), int(target[e])))
        warn_of_lost_signs(others, weight if name is weight else "as given", weights, asked=weight)
    elif weight is not None and len(source):
        report_absent(weight, {n: c for n, c in others.items() if _first_value(c) is not None})
    return Rows(range(g.vcount()), source, target, weights, g.is_directed())


def names(g: Any) -> list[Any] | None:
    if not g.is_named():
        return None
    return [index if name is None else name for index, name in enumerate(g.vs["name"])]


def other_attributes(g: Any, weight: Any) -> dict[str, Array]:
    own = weight if isinstance(weight, str) else None
    return {name: objects(g.es[name]) for name in g.es.attributes() if name != own}


def diagonal(g: Any, weight: Any) -> list[Any]:
    """The weight of each vertex's self-loop."""
    loops, values = [None] * g.vcount(), edge_values(g, weight)
    for edge in compress(range(g.ecount()), g.is_loop()) if values else ():
        loops[g.es[edge].source] = values and values[edge]
    return loops


def edge_values(g: Any, weight: Any) -> list[Any] | None:
    """Each edge's weight as stored, or MISSING; None if no edge has one."""
    if weight is None:
        return None
    if isinstance(weight, str):
        values = g.es[weight] if weight in g.es.attributes() else []
        if _first_value(values) is None:
            return None
        return [MISSING if value is None else value for value in values]
    if not isinstance(weight, Iterable) or isinstance(weight, Mapping | Set):
        raise TypeError(
            "for an igraph graph, weight must be an attribute name, a sequence in edge order "
            f"or None, not {type(weight).__name__}"
        )
    values = weight.tolist() if isinstance(weight, np.ndarray) else list(weight)
    if len(values) != g.ecount():
        raise ValueError(
            f"weight has {len(values):,} values for {g.ecount():,} edges; give one for each edge"
        )
    return [MISSING if value is None else value for value in values]


def _first_value(values: Iterable[Any]) -> Any:
    return next((value for value in values if value is not None), None)
