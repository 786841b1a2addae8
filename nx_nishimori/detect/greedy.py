"""The greedy start, which finds groups that are many or sharp."""

import numpy as np

from ..core.edges import Array
from ..core.labels import honour
from ..sbm.fit import Fit, hard_fit
from ..sbm.model import Model
from .louvain import Pulls, louvain
from .moves import FEW_GROUPS, moved

ROUNDS = 2  # on learnt couplings; modularity joins many small groups, and each round parts more
LARGE = 250_000  # ties; on more, a run of Louvain is too dear to try as a matter of course
RESOLUTIONS = (1, 2, 4, 8, 32, 128)  # of modularity, until it gives enough pieces
# A start has fitted only noise if it loses so many nats a tie, and so many more. The second
# spares small graphs, where it costs little to go on.
HOPELESS_A_TIE, HOPELESS_IN_ALL = 0.05, 500


def greedy_start(model: Model, rng: np.random.Generator) -> Fit:
    """Louvain on the weights' ranks, and then again on the couplings that its groups teach."""
    fit = hard_fit(model, honour(model.known, by_modularity(model, rng, centred=not model.links)))
    if hopeless(fit):
        return fit
    fit = _mended(fit)
    for _ in range(1 if model.edges.m > LARGE else ROUNDS):
        pulls, resolution = Pulls.of(model, fit.couplings.table), fit.couplings.resolution
        labels = honour(model.known, louvain(pulls, model.degrees, resolution, rng))
        if (again := _mended(hard_fit(model, labels, fit.couplings))).support <= fit.support:
            break
        fit = again
        if fit.k <= FEW_GROUPS:  # so few can still be cut finer
            break
    return fit


def _mended(fit: Fit) -> Fit:
    """Among many groups, Louvain leaves so many strays that they would mislead the couplings."""
    return hard_fit(fit.model, moved(fit, 2), fit.couplings) if fit.k > FEW_GROUPS else fit


def hopeless(fit: Fit) -> bool:
    model = fit.model
    return fit.support + model.baseline < -HOPELESS_A_TIE * model.edges.m - HOPELESS_IN_ALL


def by_modularity(
    model: Model, rng: np.random.Generator, resolution: float = 1.0, *, centred: bool = False
) -> Array:
    """The groups by modularity, where each tie weighs its rank and an enmity less than nothing.

    If `centred`, the lower half of the ranks push their ends apart, and density plays no part.
    """
    pulls = model.ranks - (0.5 if centred else model.negative)
    strengths = model.edges.node_sums(np.maximum(pulls, 0).take(model.edges.w))
    total = max(float(model.sizes.ravel() @ pulls), 0)
    total += (resolution - 1) * strengths.sum() / 2  # which enmities cannot cancel
    price = 2 * total / (strengths.sum() ** 2 + 1e-9)
    return louvain(Pulls.of(model, pulls), strengths, price, rng)


def pieces(model: Model, least: int, rng: np.random.Generator) -> Fit:
    """At least so many groups, by modularity at ever finer resolutions; at worst, single nodes."""
    for resolution in RESOLUTIONS:
        if (
            labels := honour(model.known, by_modularity(model, rng, resolution))
        ).max() + 1 >= least:
            return hard_fit(model, labels)
    return hard_fit(model, honour(model.known, np.arange(model.edges.n)))
