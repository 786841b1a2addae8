"""Choosing a rung of the ladder, and propagating beliefs on it."""

import numpy as np

from ..sbm.fit import Fit
from ..sbm.propagation import propagated, settled
from .cuts import Rung, finer_rungs
from .ladder import Ladder, descend
from .moves import FEW_GROUPS
from .spectral_start import MOST_MODES, spectral_groups

FEW_SWEEPS = 4  # sharp groups change little after so many


def choose_rung(ladder: Ladder, k: int | None, rng: np.random.Generator) -> Rung:
    """The rung with the highest score, or else the best with k groups, with its beliefs.

    It has fewer than k only if the model fits the graph and finds no more.
    """
    dependent = ladder.top.overdispersed
    best = with_beliefs(ladder.best, keep_k=dependent)
    may_hold_more = (dependent or best.sharp) and best.k <= FEW_GROUPS
    cuts = list(finer_rungs(best, rng)) if may_hold_more else []
    rung = max([Rung(best), *cuts], key=lambda rung: ladder.score(rung.net_support, rung.k))
    if k is not None and k != rung.k:
        rivals = [Rung(fit) for fit in _fits_with(k, ladder, rng)]
        rivals += (cut for cut in cuts if cut.k == k)
        rung = max(rivals, key=lambda rung: rung.net_support)
    return rung._replace(inner={group: with_beliefs(fit) for group, fit in rung.inner.items()})


def _fits_with(k: int, ladder: Ladder, rng: np.random.Generator) -> list[Fit]:
    """The ladder's rung, and the Bethe-Hessian's groups, which owe nothing to the merges above."""
    best = ladder.best
    if k > best.k and best.propagated and not (best.sharp or best.overdispersed):
        fit = settled(spectral_groups(ladder.model, k, rng))  # greed would only cut noise
        return [fit if fit.k > best.k and fit.convincing else best]
    starts = [ladder.at(k, rng)]
    if k <= MOST_MODES and (fit := spectral_groups(ladder.model, k, rng)).k == k:
        starts += descend(fit, k)
    return list(map(with_beliefs, starts))


def with_beliefs(fit: Fit, *, keep_k: bool = True) -> Fit:
    """Sharp groups need few sweeps. Among short cycles, propagation may only make them worse."""
    if fit.propagated:
        return fit
    later = propagated(fit, FEW_SWEEPS) if fit.sharp else settled(fit)
    lost_groups = later.k < (fit.k if keep_k else 2)
    return fit if lost_groups or later.support < fit.support - fit.margin else later
