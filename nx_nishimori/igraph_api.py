"""The main call in igraph's idiom."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from .adapters import is_igraph
from .adapters.annotate import listed_weights
from .adapters.from_igraph import other_attributes
from .api import communities
from .checks import warn
from .listing.lost_signs import negatives

if TYPE_CHECKING:
    import igraph


def community_nishimori(
    g: "igraph.Graph", weights: str | Iterable[float] | None = None, **options: Any
) -> "igraph.VertexClustering":
    """`communities` for igraph: a `VertexClustering`, with the `Communities` as ``.result``.

    `weights` is an edge attribute's name or a sequence in edge order; as elsewhere in igraph,
    None means unweighted. `options` are those of `communities`, such as `k` and `seed`.

    igraph's modularity is undefined for negative weights, so ``.modularity`` is that of the
    positive edges. ``.result.frustration`` judges both signs.
    """
    if not is_igraph(g):
        raise TypeError(f"g must be an igraph.Graph, not {type(g).__name__}; call communities()")
    if "weight" in options:
        raise TypeError("community_nishimori spells it weights=, as igraph does")
    from igraph import VertexClustering

    for name, column in other_attributes(g, None).items() if weights is None else ():
        if negatives(column).any():
            warn(f"the graph's negative weights are ignored unless you pass weights={name!r}")
    result = communities(g, weights, **options)
    _, signed = listed_weights(g, result._weight)
    positive = np.maximum(signed, 0).tolist()
    clustering = VertexClustering(g, result.membership, modularity_params={"weights": positive})
    clustering.result = result
    return clustering
