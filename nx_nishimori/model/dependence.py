"""Whether edges err independently, given the groups, as the model takes them to."""

from collections.abc import Iterator

import numpy as np

from ..edges import Array
from .couplings import Couplings
from .model import Model
from .ranks import RankedGraph


def dispersions(model: Model, couplings: Couplings, labels: Array) -> tuple[float, float]:
    """How much a node's weights, and its links, to a group vary, over what the model allows."""
    graph, k = model.graph, int(labels.max()) + 1
    stride = max(
        graph.edges.n * k // 2**18, graph.edges.m // 2**16, 1
    )  # a sample of the nodes is enough
    some = slice(stride // 2, None, stride)  # node 0 is the largest hub, and stands for no others
    rows, homes = graph.adjacency.matrix(model.slot_cells)[some], labels[some]
    degrees, own = np.diff(rows.indptr), homes[:, None] == np.arange(k)
    blocks = np.repeat(np.arange(len(homes)) * k, degrees) + labels.take(rows.indices)

    residuals = _residuals(model, couplings, rows.data, own.ravel().take(blocks))
    of_weights = _ratio(np.bincount(blocks, residuals), np.square(residuals))

    # A node's links fall on the groups as a multinomial.
    loads, d = np.bincount(labels, graph.degrees), degrees[:, None]
    odds = np.where(own, *couplings.rates) * couplings.best_factors(loads) * (loads - own * d)
    shares = odds / odds.sum(axis=1, keepdims=True)
    counts = np.bincount(blocks, minlength=own.size).reshape(own.shape)
    return of_weights, _ratio(counts - d * shares, d * shares * (1 - shares))


def _ratio(deviations: Array, variances: Array) -> float:
    return float(np.square(deviations).sum() / max(variances.sum(), 1e-9))


def has_echoes(model: Model, couplings: Couplings, labels: Array) -> bool:
    """Whether short cycles are far commoner than the model expects, or their weights in league."""
    graph, edges, d = model.graph, model.graph.edges, model.graph.degrees
    t = couplings.best_factors(np.bincount(labels, d))
    loads = d * t[labels] * np.sqrt(couplings.density or edges.m / graph.pairs)
    keys = edges.u.astype(np.int64) * edges.n + edges.v
    for a, b, steps in _random_walks(graph):
        wanted = np.minimum(a, b).astype(np.int64) * edges.n + np.maximum(a, b)
        closing = np.minimum(np.searchsorted(keys, wanted), edges.m - 1)
        closed = keys[closing] == wanted
        rates = np.where(labels[a] == labels[b], *couplings.rates) * loads[a] * loads[b]
        expected = np.minimum(rates, 1).sum()
        if _too_many_cycles(a[closed], b[closed], expected, len(a)):
            return True
        cycles = np.unique(np.sort(np.c_[steps, closing][closed], axis=1), axis=0)
        if _in_league(model, couplings, labels, cycles):
            return True
    return False


def _too_many_cycles(a: Array, b: Array, expected: float, walks: int) -> bool:
    """Beyond the model's roughness, beyond chance, and not the work of one stray clique.

    `a` and `b` are the ends of the walks that an edge closes. A clique's would be few, and would
    share their nodes. Those of many small groups that the fit has missed lie scattered.
    """
    uses = np.bincount(np.r_[a, b])
    scattered = np.count_nonzero(uses[a] + uses[b] == 2)
    return bool(max(len(a) - 0.02 * walks, scattered - 4) > 1.25 * expected + 4 * np.sqrt(expected))


def _random_walks(graph: RankedGraph) -> Iterator[tuple[Array, Array, Array]]:
    """Walks of two steps, and then of three: their two ends, and their edges."""
    adjacency, d, rng = graph.adjacency, graph.edges.degrees, np.random.default_rng(0)
    slots = rng.integers(2 * graph.edges.m, size=(min(16 * graph.edges.m, 20_000), 1))
    for _ in range(2):
        here = adjacency.neighbours[slots[:, -1]]
        onward = adjacency.starts[here] + rng.integers(d[here])
        first, last = (
            adjacency.neighbours[adjacency.reverse[slots[:, 0]]],
            adjacency.neighbours[onward],
        )
        new = (onward != adjacency.reverse[slots[:, -1]]) & (first != last)
        slots = np.c_[slots, onward][new]
        yield first[new], last[new], adjacency.edge_ids[slots]


def _in_league(model: Model, couplings: Couplings, labels: Array, cycles: Array) -> bool:
    """Whether the product of the residuals round a cycle, one a row, is clearly positive."""
    edges, ids = model.graph.edges, cycles.ravel()
    inside = labels[edges.u[ids]] == labels[edges.v[ids]]
    products = (
        _residuals(model, couplings, model.weights.cells[ids], inside)
        .reshape(cycles.shape)
        .prod(axis=1)
    )
    # Unsure labels leave a slight excess even where edges are independent.
    return bool(
        products.sum() > max(2.5 * np.linalg.norm(products), np.abs(products).sum() / 4, 1e-9)
    )


def _residuals(model: Model, couplings: Couplings, cells: Array, inside: Array) -> Array:
    """J, less its mean among the edges whose ends and groups lead one to expect the same."""
    strata, J = 2 * (cells // len(model.graph.bin_sizes)) + inside, couplings.table.take(cells)
    return np.asarray(
        J - (np.bincount(strata, J) / np.maximum(np.bincount(strata), 1)).take(strata)
    )
