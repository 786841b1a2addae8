"""Whether ties err independently, given the groups, as the model takes them to.

There are two tests: for overdispersion, and for short cycles, which random walks sample.
"""

import math
from collections.abc import Callable

import numpy as np

from ..core.compiled import Kernel, floats, helper, unsigned
from ..core.edges import Array
from .adjacency import Adjacency
from .couplings import Couplings
from .model import Model

OVERDISPERSED = 1.5  # independent ties give 1, to within a few tenths
SAMPLE = 2**18  # ties, and pairs of a node and a group: enough for a dispersion
STANDARD_ERRORS = 4  # that an excess needs, where it was picked as the largest of many
WALKS, WALKS_A_TIE = 60_000, 8
STRAY_WALKS, STRAY_NODES = 0.02, 12  # one clique in a random graph may hold this share, and so many
ROUGHNESS = 1.25  # the model's expected count of cycles can be so far out
LEANING = 0.25  # unsure labels leave a slighter excess even where ties are independent


def dispersion(model: Model, couplings: Couplings, labels: Array) -> float:
    """How much a node's ties to a group vary, over what the model allows.

    Its weights and its links each count by how much they say of the groups.
    """
    edges, volumes = model.edges, np.bincount(labels, model.degrees)
    stride = max(edges.n * len(volumes), 4 * edges.m) // SAMPLE + 1
    ratios = _dispersions(
        *unsigned(model.adjacency.starts, model.adjacency.neighbours, model.slot_cells),
        labels.astype(np.uint32),
        residuals_of(model, couplings),
        volumes,
        couplings.factors,
        *couplings.rates,
        stride,
    )
    weights, links = (abs(nats) + 1e-9 for nats in couplings.information(model))
    return (ratios[0] * weights + ratios[1] * links) / (weights + links)


def residuals_of(model: Model, couplings: Couplings) -> Array:
    """For each cell, J less its row's mean: among ties between groups, and among those inside."""
    shares, J = couplings.shares.reshape(model.shape), couplings.table.reshape(model.shape)
    ties = model.sizes[..., None] * np.stack([1 - shares, shares], axis=-1)
    means = (ties * J[..., None]).sum(axis=1) / (ties.sum(axis=1) + 1e-300)
    return np.asarray(J[..., None] - means[:, None]).reshape(-1, 2)


@Kernel
def _dispersions(
    starts: Array,
    neighbours: Array,
    cells: Array,
    labels: Array,
    residuals: Array,
    volumes: Array,
    factors: Array,
    rate_inside: float,
    rate_between: float,
    stride: int,
) -> tuple[float, float]:
    """That of the weights, and that of the links, which fall on the groups as a multinomial."""
    k = len(volumes)
    sums, counts, odds = floats(k), floats(k), floats(k)
    of_weights, weights_allowed, of_links, links_allowed = 0.0, 1e-9, 0.0, 1e-9
    for node in range(stride // 2, len(labels), stride):  # node 0 is the largest hub, and untypical
        own, degree, total = labels[node], starts[node + 1] - starts[node], 1e-9
        for slot in range(starts[node], starts[node + 1]):
            group = labels[neighbours[slot]]
            residual = residuals[cells[slot], 1 if group == own else 0]
            sums[group] += residual
            counts[group] += 1
            weights_allowed += residual * residual
        for group in range(k):
            odds[group] = rate_between * factors[group] * volumes[group]
            if group == own:
                odds[group] = rate_inside * factors[group] * (volumes[group] - degree)
            total += odds[group]
        for group in range(k):
            share = odds[group] / total
            excess = counts[group] - degree * share
            of_weights += sums[group] * sums[group]
            of_links += excess * excess
            links_allowed += degree * share * (1 - share)
            sums[group] = counts[group] = 0.0
    return of_weights / weights_allowed, of_links / links_allowed


def has_short_cycles(model: Model, couplings: Couplings, labels: Array) -> bool:
    scale = math.sqrt(couplings.density or model.edges.m / model.pairs)
    reach = model.degrees * couplings.factors[labels] * scale

    def chances(a: Array, b: Array) -> Array:
        return np.asarray(np.where(labels[a] == labels[b], *couplings.rates) * reach[a] * reach[b])

    residuals = residuals_of(model, couplings)
    return cycles_stand_out(model.adjacency, model.edges.w, labels, residuals, chances)


def cycles_stand_out(
    adjacency: Adjacency,
    cells: Array,
    labels: Array,
    residuals: Array,
    chances: Callable[[Array, Array], Array],
) -> bool:
    """Whether cycles of three or four ties are too common, or their weights lean together.

    `residuals` are as from `residuals_of`, and `chances` are the model's that pairs have a tie.
    """
    rng = np.random.default_rng(0)
    for steps in (2, 3):
        draws = rng.random((min(WALKS_A_TIE * len(cells), WALKS), steps))
        draws[:, 0].sort()  # so that the first steps stay in cache
        ends, cycles = np.zeros((2, len(draws)), np.intp), np.zeros(len(draws), np.intp)
        products = np.zeros(len(draws))
        count = _walk(*adjacency[:4], cells, labels, residuals, draws, ends, cycles, products)
        (a, b), closed = ends[:, :count], cycles[:count] > 0
        products = products[np.unique(cycles[:count], return_index=True)[1]]  # each cycle once
        leaning = max(2.5 * math.sqrt(products @ products), LEANING * np.abs(products).sum(), 1e-9)
        if _too_many(a, closed, np.minimum(chances(a, b), 1)) or products.sum() > leaning:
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
