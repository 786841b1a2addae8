"""The choice between accounts of the weights: with node effects, or without."""

from dataclasses import replace

import numpy as np

from ..edges import Array
from ..labels import naming_cost
from ..model.effects import Effects, fit_effects, has_effects
from ..model.fit import Fit
from ..model.model import Model
from ..model.ranks import RankedGraph
from .race import Search
from .restarts import first_fit, refine


def best_fit(
    search: Search, graph: RankedGraph, links: bool, null: Effects | None, hints: list[Array]
) -> Fit:
    """`null` holds the node effects that best explain the weights without any groups.

    Effects fitted first would wipe out a small hostile group, whose members all look disliked.
    Groups fitted first would sort the nodes by their effects. So both orders are tried.
    """
    plain = Model.plain(graph, links)
    if null is None:
        return refine(search, first_fit(search, plain, hints))
    beside = plain.beside(null)
    # Groups that explain far less than the effects do have only sorted the nodes by them. On a
    # large graph, two groups are tried first to see if that is so.
    floor = -null.evidence / 3
    groups_first = first_fit(replace(search, k=2), beside, []) if graph.large else None
    if groups_first is None or groups_first.support > floor:
        groups_first = first_fit(search, beside, hints)
    promising = groups_first.support > floor
    if promising:
        groups_first = refine(search, groups_first)
        if groups_first.convincing and not has_effects(graph, groups_first.agreement):
            return groups_first
    effects_first = first_fit(search, plain.with_effects(null, null.evidence), hints)
    fits = [effects_first, groups_first] if promising else [effects_first]
    relearnt = search.best([_with_effects_relearnt(search, fit, null) for fit in fits])
    if relearnt is not groups_first:
        relearnt = refine(search, relearnt)
    fit = search.best([groups_first, relearnt]) if promising else relearnt
    return replace(fit, support=0.0) if fit.convincing and _mends_the_effects(fit, null) else fit


def _mends_the_effects(fit: Fit, null: Effects) -> bool:
    """Whether the groups only patch the shape of the effects, where those do not quite add up.

    Then they explain little beside the effects; and either nodes of like effect share a group,
    or the effects have left little but the rounding of the weights to explain.
    """
    if fit.support > null.evidence / 6:
        return False
    if null.evidence > 2 / 3 * naming_cost(fit.model.graph.bin_sizes):
        return True
    labels = fit.labels[np.argsort(null.means, kind="stable")]
    chance = np.square(np.bincount(labels) / len(labels)).sum()
    return bool(np.mean(labels[1:] == labels[:-1]) - chance > (1 - chance) / 4)


def _with_effects_relearnt(search: Search, fit: Fit, null: Effects) -> Fit:
    """Learn the effects given the groups, and the groups given those, while support rises."""
    for _ in range(2):
        if fit.k == 1 or fit.support + fit.model.handicap <= 0:
            break
        effects = fit_effects(fit.model.graph, fit.agreement, fit.model.effects or null)
        rival = search.race(fit.model.with_effects(effects, null.evidence), [fit.labels])
        if not search.prefers(rival, fit):
            break
        fit = rival
    return fit
