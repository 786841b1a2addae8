"""The ties that stand for a dense graph, in which every node is tied to most others."""

import numpy as np

from ..core.edges import Array, Edges

DENSE = 0.25  # of the pairs
FEW_TIES = 600  # can all be told apart, however dense
MOST_EDGES = 20_000  # more would only blacken a picture, so the strongest are drawn
FRIENDS_DRAWN, ENEMIES_DRAWN = 4, 1  # for each node of a crowded graph


def is_dense(edges: Edges) -> bool:
    return edges.m > FEW_TIES and edges.density > DENSE


def is_crowded(edges: Edges) -> bool:
    """Whether all its ties would be one slab of ink."""
    return is_dense(edges) or (edges.m > max(FEW_TIES, 12 * edges.n) and edges.n <= 3000)


def ties_to_draw(edges: Edges) -> Array:
    """Their positions. The commoner sign comes first, and so lies beneath the other."""
    chance = np.random.default_rng(0).random(edges.m)  # chooses among equal weights
    shown = np.arange(edges.m)
    if is_crowded(edges):
        w = contrasts(edges) * (1 + chance / 1000)
        shown = shown[strongest(edges, w, FRIENDS_DRAWN) | strongest(edges, -w, ENEMIES_DRAWN)]
    shown = shown[np.lexsort((chance[shown], -np.abs(edges.w[shown])))[:MOST_EDGES]]
    negative = edges.w[shown] < 0
    return shown[np.argsort(negative != (2 * negative.sum() > len(shown)), kind="stable")]


def strongest(edges: Edges, scores: Array, count: int) -> Array:
    """A mask of the edges with a positive score that is among the `count` best at either end."""
    table = np.zeros((edges.n, edges.n), np.float32)
    table[edges.u, edges.v] = table[edges.v, edges.u] = scores = scores.astype(np.float32)
    table.partition(edges.n - count, axis=1)
    bars = table[:, edges.n - count]
    return np.asarray((scores > 0) & (scores >= np.minimum(bars[edges.u], bars[edges.v])))


def contrasts(edges: Edges) -> Array:
    """The weights, at most 1 in size. Where most are positive, less what their ends would give."""
    w = edges.w / np.abs(edges.w).max()
    if w.mean() < np.abs(w).mean() / 2 or np.ptp(w) == 0:
        return np.asarray(w)
    means = edges.node_sums(w) / np.maximum(edges.degrees, 1)
    excess = w - means[edges.u] * means[edges.v] / w.mean()
    # A tie that is weaker than expected is still no enmity.
    return np.asarray(np.where(w > 0, np.maximum(excess, 0), w))
