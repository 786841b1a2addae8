"""Whether ties err independently, given the groups, as the model takes them to."""

import numpy as np

from ..compiled import Kernel, floats, unsigned
from ..edges import Array
from .couplings import Couplings
from .model import Model

OVERDISPERSED = 1.5  # independent ties give 1, to within a few tenths
SAMPLE = 2**18  # ties, and pairs of a node and a group: enough for a dispersion
STANDARD_ERRORS = 4  # that an excess needs, where it was picked as the largest of many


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
