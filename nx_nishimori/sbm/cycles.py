"""Whether ties repeat each other's evidence in short cycles, which random walks sample."""

import math

import numpy as np

from ..compiled import Kernel, helper
from ..edges import Array
from .couplings import Couplings
from .dependence import STANDARD_ERRORS, residuals_of
from .model import Model

WALKS, WALKS_A_TIE = 60_000, 8
STRAY_WALKS, STRAY_NODES = 0.02, 12  # one clique in a random graph may hold this share, and so many
ROUGHNESS = 1.25  # the model's expected count of cycles can be so far out
LEANING = 0.25  # unsure labels leave a slighter excess even where ties are independent


def has_short_cycles(model: Model, couplings: Couplings, labels: Array) -> bool:
    """Whether cycles of three or four ties are too common, or their weights lean together."""
    adjacency, edges, rng = model.adjacency, model.edges, np.random.default_rng(0)
    scale = math.sqrt(couplings.density or edges.m / model.pairs)
    reach = model.degrees * couplings.factors[labels] * scale
    residuals = residuals_of(model, couplings)
    for steps in (2, 3):
        draws = rng.random((min(WALKS_A_TIE * edges.m, WALKS), steps))
        draws[:, 0].sort()  # so that the first steps stay in cache
        ends, cycles = np.zeros((2, len(draws)), np.intp), np.zeros(len(draws), np.intp)
        products = np.zeros(len(draws))
        count = _walk(*adjacency[:4], edges.w, labels, residuals, draws, ends, cycles, products)
        (a, b), closed = ends[:, :count], cycles[:count] > 0
        chances = np.where(labels[a] == labels[b], *couplings.rates) * reach[a] * reach[b]
        products = products[np.unique(cycles[:count], return_index=True)[1]]  # each cycle once
        leaning = max(2.5 * math.sqrt(products @ products), LEANING * np.abs(products).sum(), 1e-9)
        if _too_many(a, closed, np.minimum(chances, 1)) or products.sum() > leaning:
            return True
    return False


def _too_many(origins: Array, closed: Array, chances: Array) -> bool:
    """For each walk: its first node, whether a tie closes it, and the model's chance of that.

    One stray clique must not decide. So the closed walks must be many, or, as among small groups
    that the fit has missed, they must start from many nodes.
    """
    walks = np.count_nonzero(closed) - STRAY_WALKS * len(closed)
    nodes = np.count_nonzero(np.bincount(origins, closed)) - STRAY_NODES
    expected = chances.sum(), -np.expm1(-np.bincount(origins, chances)).sum()
    return any(
        found > ROUGHNESS * mean + STANDARD_ERRORS * math.sqrt(mean)
        for found, mean in zip((walks, nodes), expected, strict=True)
    )


@Kernel
def _walk(
    starts: Array,
    neighbours: Array,
    edge_ids: Array,
    reverse: Array,
    cells: Array,
    labels: Array,
    residuals: Array,
    draws: Array,
    ends: Array,
    cycles: Array,
    products: Array,
) -> int:
    """Take a walk for each row of `draws`, and return how many never turned back.

    Each of those gets its ends. If a tie closes it, it also gets a number that names the cycle,
    and the product of the residuals round it.
    """
    count = 0
    for walk in range(draws.shape[0]):
        slot = int(draws[walk, 0] * len(neighbours))
        first = here = neighbours[reverse[slot]]
        name, product, usable = 1, 1.0, True
        for step in range(1, draws.shape[1] + 2):
            there, edge = neighbours[slot], edge_ids[slot]
            name += edge * 2654435761 % 2**31 * (edge % 1021 + 1)
            product *= residuals[cells[edge], 1 if labels[here] == labels[there] else 0]
            if step > draws.shape[1]:
                cycles[count], products[count] = name, product
                break
            here, back, low, high = there, reverse[slot], starts[there], starts[there + 1]
            if step < draws.shape[1]:
                slot = low + int(draws[walk, step] * (high - low))
                usable = slot != back and neighbours[slot] != first
            else:
                ends[0, count], ends[1, count] = first, here
                slot = _slot_of(neighbours, low, high, first)
            if not usable or slot < 0:
                break
        count += usable
    return count


@helper
def _slot_of(neighbours: Array, low: int, high: int, node: int) -> int:
    """Among these slots, by bisection; −1 if none leads to the node."""
    while low < high:
        middle = (low + high) // 2
        if neighbours[middle] == node:
            return middle
        if neighbours[middle] < node:
            low = middle + 1
        else:
            high = middle
    return -1
