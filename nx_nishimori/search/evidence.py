"""The choice between the weights alone, and the weights together with where links are dense."""

from dataclasses import replace

import numpy as np

from ..edges import Array
from ..model.couplings import divergence
from ..model.effects import Effects
from ..model.fit import Fit
from ..model.ranks import RankedGraph
from ..solution import CONVINCING, STRAY
from .accounts import best_fit
from .race import Search
from .restarts import first_fit, refine

# With fewer negative edges than this, links may speak for a graph whose signs say nothing.
# With more, signs are what the data is about, and groups that ignore them are no factions.
FEW_NEGATIVE = 1 / 8


def fit_by_evidence(
    search: Search, graph: RankedGraph, evidence: str, null: Effects | None, hints: list[Array]
) -> Fit:
    """On a signed graph, "auto" counts links only if they spoil at most half of what the signs say.

    Dense patches of links often cut across the factions, and would outvote the signs.
    """
    links = evidence == "both" or (evidence == "auto" and _negative_share(graph) < STRAY)
    fit = best_fit(search, graph, links, null, hints)
    if evidence != "auto" or links or (fit.convincing and not _links_favour_groups(fit)):
        return fit
    model = replace(fit.model, links=True)
    if not fit.convincing:
        linked = first_fit(search, model, hints)
        if linked.convincing and _bear_on_signs(linked):
            return refine(search, linked)
        return replace(fit, patches=linked.convincing)

    def foretells(rival: Fit) -> bool:
        return rival.prediction > fit.prediction / 2 and search.prefers(rival, fit)

    rivals = [search.race(model, [fit.labels])]
    if foretells(rivals[0]) or not graph.large:
        rivals.insert(0, first_fit(search, model, [rivals[0].labels]))
    for linked in filter(foretells, rivals):
        return refined if foretells(refined := refine(search, linked)) else linked
    return fit


def _bear_on_signs(fit: Fit) -> bool:
    """Whether groups that only the links show may speak for a signed graph."""
    # Labels that are taken as certain always fit a few weights.
    foretold = (
        fit.prediction > CONVINCING + 2 * fit.couplings.cost and evidence_used(fit) != "links"
    )
    return bool(foretold or _negative_share(fit.model.graph) < FEW_NEGATIVE)


def _negative_share(graph: RankedGraph) -> float:
    return float(graph.level_sizes[graph.level_weights < 0].sum() / graph.edges.m)


def _links_favour_groups(fit: Fit) -> bool:
    """Whether links prefer the inside of the groups that the weights gave, beyond chance."""
    graph, beliefs = fit.model.graph, fit.beliefs
    d = graph.degrees[:, None]
    pairs = np.square(beliefs.totals(d)).sum() - beliefs.totals(d * d * beliefs.chances).sum()
    seen, chance = fit.couplings.mean, float(pairs / 2 / graph.pairs)
    return bool(seen > chance and graph.edges.m * divergence(seen, chance) > 2 * CONVINCING)


def evidence_used(fit: Fit) -> str:
    """A source with under a twentieth of the information goes unmentioned."""
    weights, links = fit.couplings.information
    if 20 * min(weights, links) > weights + links:
        return "both"
    return "weights" if weights >= links else "links"
