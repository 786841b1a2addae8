"""The choice between the weights alone, and the weights together with where links are dense."""

import numpy as np

from ..model.couplings import divergence
from ..model.fit import CONVINCING, Fit
from .race import Search
from .restarts import first_fit, refine
from .starts import MOST_MODES, Starts, greedy_start

LINKS_WORTH_A_LOOK = 8.0  # nats: four standard errors of excess links inside the groups
HOPEFUL = 0.3  # a start that explains less of the weights, beside the best fit, will not catch up
LEEWAY, AS_GOOD = 0.1, 1.0  # predictions within this share, plus these nats, are too close to call
# With fewer negative edges than this, they are stray marks on a graph that its links describe.
# With more, signs are what the data is about, and groups that ignore them are no factions.
FEW_NEGATIVE = 1 / 8
NEGLIGIBLE = 0.05  # a source with less of the information than this goes unmentioned


def with_links_if_they_help(fit: Fit, starts: Starts, search: Search) -> Fit:
    """On a signed graph, links count only if they help to predict the weights.

    Dense patches of links often cut across the factions, and would outvote the signs.
    """
    if not fit.convincing:
        return max(fit, _from_links(search) or fit, key=lambda fit: fit.support)
    if _excess_of_links(fit) < LINKS_WORTH_A_LOOK:
        return fit
    hopeful = [s for s in starts.labels if search.hard_fit(s).prediction > HOPEFUL * fit.prediction]
    linked = search.race([fit.labels, *hopeful], lambda fit: fit.prediction)
    if _improves(linked, fit):
        fit = linked
    elif linked.doubt == 1 or linked.prediction < (1 - LEEWAY) * fit.prediction - AS_GOOD:
        return fit
    if linked.k >= MOST_MODES:
        linked = search.race([linked.labels, greedy_start(search)])
    grown = refine(search, linked)
    return grown if _improves(grown, fit) else fit


def _improves(rival: Fit, fit: Fit) -> bool:
    """A model whose edges look independent gets the benefit of the doubt; others must earn it."""
    needed = fit.prediction * (1 + LEEWAY * (2 * rival.doubt - 1)) - AS_GOOD
    return rival.prediction > needed and rival.merit(rival.toll) > fit.merit(rival.toll)


def _from_links(search: Search) -> Fit | None:
    """Groups that the weights alone do not show: if they predict weights, or few are negative."""
    ties, (fit, _) = search.ties, first_fit(search, thrifty=True)
    negative = ties.level_sizes[ties.level_weights < 0].sum() / ties.edges.m
    predicts = fit.prediction > CONVINCING + 2 * fit.couplings.cost(ties)
    predicts &= evidence_used(fit) != "links"  # labels taken as certain always fit a few weights
    return (
        refine(search, fit) if fit.support > 0 and (predicts or negative < FEW_NEGATIVE) else None
    )


def _excess_of_links(fit: Fit) -> float:
    """The nats by which links prefer the inside of the groups that the weights alone gave."""
    ties = fit.ties
    if fit.beliefs is None:
        loads = np.bincount(fit.labels, ties.degrees)
        own = float(np.square(ties.degrees, dtype=float).sum())
    else:
        weighted = fit.beliefs * ties.degrees
        loads, own = weighted.sum(axis=1, dtype=float), np.square(weighted).sum(dtype=float)
    seen, chance = fit.couplings.chance, (loads @ loads - own) / 2 / ties.pairs
    return float(ties.edges.m * divergence(seen, float(chance))) if seen > chance else 0.0


def evidence_used(fit: Fit) -> str:
    weights, links = fit.couplings.information
    if min(weights, links) > NEGLIGIBLE * (weights + links):
        return "both"
    return "weights" if weights >= links else "links"
