"""Which starts a ladder is built from: a greedy search, the Bethe-Hessian, or the better one."""

import numpy as np

from ..sbm.model import Model
from ..sbm.propagation import propagated, settled
from .greedy import LARGE, greedy_start, hopeless, pieces
from .ladder import Ladder, best_of
from .moves import FEW_GROUPS
from .spectral_start import MOST_MODES, SMALL, recounted, spectral_start


def build_ladder(model: Model, rng: np.random.Generator) -> Ladder:
    """Louvain finds many or sharp groups. Near the threshold, only the spectrum does."""
    spectral = None
    if model.edges.m > LARGE and not model.links:
        spectral = _from_spectrum(model, rng)
        if spectral.top.convincing and not _suits_louvain(spectral):
            return spectral
    if hopeless(start := greedy_start(model, rng)):
        return spectral or _from_spectrum(model, rng)
    greedy = Ladder(start)
    clear = greedy.top.sharp or (greedy.top.convincing and greedy.top.k > FEW_GROUPS)
    if spectral is None and clear and _suits_louvain(greedy):
        if greedy.top.k > FEW_GROUPS or greedy.top.overdispersed:
            return greedy
        return best_of([greedy, Ladder(recounted(propagated(greedy.top), rng))])
    return best_of([greedy, spectral or _from_spectrum(model, rng)])


def _suits_louvain(ladder: Ladder) -> bool:
    """The spectrum gains little where groups are many, or where the model misfits the ties."""
    return ladder.top.k >= MOST_MODES or ladder.top.overdispersed


def _from_spectrum(model: Model, rng: np.random.Generator) -> Ladder:
    """Its groups may each hide several: faint ones, or on a small graph, tiny ones.

    There, finer groups by modularity make one more start.
    """
    fit, embedding = spectral_start(model, rng)
    ladders = [Ladder(fit, embedding)]
    if fit.may_hide_groups:
        ladders.append(Ladder(settled(pieces(model, 2 * fit.k, rng))))
    elif fit.sharp and model.edges.m < SMALL and not fit.overdispersed:
        ladders.append(Ladder(pieces(model, 4 * fit.k, rng)))
    return best_of(ladders)
