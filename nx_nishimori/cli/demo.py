"""A network drawn from the model, and the truth to hold a result against."""

from collections import Counter
from typing import Any

import networkx as nx

from ..graph.listing import Listing
from ..paper.overlap import overlap
from ..paper.planted import planted_graph
from ..result import Communities

# Quick to solve and to draw, and noisy enough that some nodes stay in doubt.
NODES, DEGREE, RATIO, SHARES = 1000, 10, 2.5, (3, 2)


def demo_graph(seed: int) -> nx.Graph:
    return planted_graph(NODES, DEGREE, k=len(SHARES), ratio=RATIO, sizes=SHARES, seed=seed)


def truth_of(G: Listing, result: Communities) -> dict[str, Any]:
    groups = dict(zip(G.nodes, G.node_columns["truth"], strict=True))
    sizes = sorted(Counter(groups.values()).values(), reverse=True)
    return {"sizes": sizes, "beta": G.attributes["beta"], "overlap": overlap(groups, result)}


def comparison(truth: dict[str, Any], result: Communities) -> str:
    true_sizes = ", ".join(map(str, truth["sizes"]))
    found_sizes = ", ".join(str(len(group)) for group in result)
    return (
        "This network was drawn from the model, so the truth is known:\n\n"
        f"  {'':13}{'true':12}found\n"
        f"  {'group sizes':13}{true_sizes:12}{found_sizes}\n"
        f"  {'beta':13}{truth['beta']:<12.4g}{result.beta:.4g}\n\n"
        f"Overlap with the true groups: {truth['overlap']:.2f} (1 is perfect, 0 is a guess)."
    )
