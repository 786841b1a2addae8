"""The ladder of roles: start with too many, and merge the two that are most alike at each rung."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import xlogy

from ..core.edges import Array
from ..core.labels import compact
from ..core.solution import discounted
from ..sbm.dyads import RoleModel, summing
from ..sbm.propagation import TRIAL
from ..sbm.residuals import Residuals
from ..sbm.table import LEAST_SWEEPS, RoleFit, TablePropagation, table_fit
from .role_starts import clustered, embed_roles, first_embedding
from .rungs import FEW_SWEEPS
from .spectral_start import SMALL

ROUNDS = 3  # of cutting and merging; the second finds modes that the first mistook for one
SPARE = 2  # groups in a small graph's start, beyond those that its modes call for
MOST_FOUND = 24  # roles, unless more are asked for
FALLEN = 0.85  # of the best rung's support; no rung further down will score higher


class Wanted(NamedTuple):
    """The number of roles that was asked for: in all, or in each mode. None leaves it open."""

    total: int | None
    each: tuple[int | None, ...]

    @property
    def given(self) -> bool:
        return any([self.total, *self.each])

    def met_by(self, fit: RoleFit) -> bool:
        counts = zip(self.each, np.bincount(fit.homes).tolist(), strict=True)
        return self.total in (None, fit.k) and all(k in (None, count) for k, count in counts)

    def spare(self, fit: RoleFit) -> Array:
        """The modes in which two groups may merge next: first those with more than were asked."""
        counts = np.bincount(fit.homes)
        if self.total is not None:
            return np.asarray((counts > 1) & (fit.k > self.total))
        over = counts > [k or math.inf for k in self.each]
        return np.asarray(over if over.any() else counts > [k or 2 for k in self.each])


def search(
    model: RoleModel, wanted: Wanted, rng: np.random.Generator, rounds: int = ROUNDS
) -> RoleFit | None:
    """Cut the best roles so far by what they leave unexplained, and merge down, while that gains.

    None if the number is open and no spectrum shows any.
    """
    best, labels, small = None, model.modes, model.edges.m < SMALL
    points, modes, tail = first_embedding(model, rng)
    for _ in range(rounds):
        if best:
            points, modes, _ = embed_roles(Residuals(model, labels, tail), rng)
        asked = best is None and wanted.given
        if not (modes or asked or (small and (best is None or best.convincing))):
            break
        if best:
            points = np.c_[best.chances, points / 2].astype(np.float32)
        counts = _starting_counts(model, labels, modes, wanted)
        found = _best_rung(table_fit(model, clustered(model, points, counts, rng)), wanted)
        if best and not beats(found, best):
            break
        best, labels = found, found.labels
    return best


def _starting_counts(model: RoleModel, labels: Array, modes: int, wanted: Wanted) -> list[int]:
    counts, spare = [], SPARE if model.edges.m < SMALL else 1
    for mode, k in enumerate(wanted.each):
        own, k = labels[model.modes == mode], k or wanted.total
        count = len(np.unique(own)) + modes + spare
        count = min(count, MOST_FOUND // len(wanted.each)) if k is None else k + spare
        counts.append(min(count, len(own)))
    return counts


def _best_rung(fit: RoleFit, wanted: Wanted) -> RoleFit:
    """Of those from this start downwards, with its beliefs settled."""
    # On a large graph, a merged rung starts so near its end that a few sweeps show its worth.
    sweeps, later = (2 * TRIAL,) * 2 if fit.model.edges.m < SMALL else (TRIAL, LEAST_SWEEPS)
    best = None
    while True:
        fit = propagated(fit, FEW_SWEEPS if fit.sharp else sweeps)
        if wanted.met_by(fit):
            if best is None or not beats(best, fit):
                best = fit
            elif best.convincing and fit.support < FALLEN * best.support:
                break
        if not (spare := wanted.spare(fit)).any():
            break
        fit, sweeps = merged(fit, spare[fit.homes]), later
    assert best is not None
    return best if best.settled else propagated(best, 4 * TRIAL)


def beats(fit: RoleFit, other: RoleFit) -> bool:
    """By the score, as among communities."""
    dependent = fit.k != other.k and max(fit, other, key=lambda f: f.k).residuals.overdispersed
    ours, theirs = (discounted(f.support, f.k) if dependent else f.support for f in (fit, other))
    return ours > theirs + other.margin


def propagated(fit: RoleFit, sweeps: int) -> RoleFit:
    return TablePropagation(fit).run(sweeps).fit()


def merged(fit: RoleFit, may_merge: Array) -> RoleFit:
    """With the two groups joined whose ties differ least, for what their labels cost."""
    model, k = fit.model, fit.k
    classes = np.where(model.sent < 0, 0, 1 + model.sent % model.shape[1])
    sorts = compact((model.kinds * 8 + classes) * 8 + classes[model.mirror])
    by_sort = summing(sorts, sorts.max() + 1)
    profiles = (by_sort @ fit.counts.reshape(len(sorts), -1)).reshape(-1, k, k).swapaxes(0, 1)
    volumes = (model.by_kind @ fit.counts.sum(axis=2)).T
    sizes = fit.chances.sum(axis=0, dtype=float)[:, None]

    def gains(parts: Array) -> Array:
        parts = parts.reshape(k, -1)
        alone = xlogy(parts, parts).sum(axis=1)
        joined = np.array([xlogy(p + parts, p + parts).sum(axis=1) for p in parts])
        return np.asarray(joined - alone - alone[:, None])

    gain = gains(profiles) - gains(volumes) + gains(sizes)
    allowed = np.triu(fit.homes[:, None] == fit.homes, 1) & may_merge
    kept, lost = np.unravel_index(np.where(allowed, gain, -np.inf).argmax(), gain.shape)
    joining = np.delete(np.eye(k), lost, axis=1)
    joining[lost, kept] = 1
    chances, counts = (fit.chances @ joining).astype(np.float32), joining.T @ fit.counts @ joining
    return replace(fit, chances=chances, counts=counts, homes=np.delete(fit.homes, lost))
