"""The support of a given partition, and of those that follow by joining its groups."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..components.connectivity import components
from ..correlations.clustering import beta_of, merged_pair
from ..correlations.market import without_market
from ..correlations.recognise import as_correlations
from ..correlations.sectors import Sectors
from ..edges import Array, Edges
from ..known import honour
from ..labels import compact
from ..model.beta import fitted_beta
from ..model.fit import Fit, hard_fit
from ..search import moves
from ..search.default_method import DefaultMethod


class Stage(NamedTuple):
    joined: Array  # for each of the first groups, the one that it is now part of
    support: float
    beta: float
    friendly: bool = True  # whether the groups that it joins are closer than those it keeps apart

    @property
    def k(self) -> int:
        return int(self.joined.max()) + 1


def merging_stages(
    edges: Edges, labels: Array, placed: Array, known: Array, evidence: str, method: DefaultMethod
) -> Iterator[Stage]:
    """From the groups as they are, down to one in each component."""
    nodes = placed & (edges.degrees > 0)
    if not nodes.any():
        return
    edges, known, first = edges.subgraph(nodes), known[nodes], labels[nodes]
    start = honour(known, compact(first))

    def stage(now: Array, support: float, beta: float) -> Stage:
        # A group without ties is joined to nothing.
        joined = now.max() + 1 + np.arange(labels.max() + 1)
        joined[first] = now
        return Stage(compact(joined), support, beta)

    if evidence == "correlations" and (matrix := as_correlations(edges)) is not None:
        sectors = Sectors.of(without_market(matrix), known, start)
        while True:
            yield stage(sectors.labels, sectors.support * (sectors.k > 1), beta_of(sectors))
            if sectors.k <= max(known.max() + 1, 1):
                return
            sectors = merged_pair(sectors)

    problem = method.problem(edges, known)
    order, component = np.argsort(problem.place), components(problem.graph.edges)
    fit = hard_fit(problem.model_for(start[order], evidence), start[order])
    finest = fit
    while True:
        found = stage(fit.labels[problem.place], fit.support, fitted_beta(fit) / problem.unit)
        yield found._replace(friendly=_joins_friends(finest, fit.labels))
        if not (pairs := moves.merges(fit, forced=True, within=component)):
            return
        count = 1 if fit.k <= moves.FEW_GROUPS / 2 else fit.k // 8
        fit = hard_fit(fit.model, moves.apply_merges(fit.labels, pairs[:count]), fit.couplings)


def _joins_friends(finest: Fit, coarse: Array) -> bool:
    """Whether the joined groups have more links between them, or higher weights, than the others.

    Two small groups cost little to join, even if they have nothing in common.
    """
    graph, couplings = finest.model.graph, finest.couplings
    between = ~graph.edges.inside(finest.labels)
    joined = graph.edges.inside(coarse)[between]
    if joined.all() or not joined.any():
        return False
    J = couplings.table[finest.model.weights.cells[between]]
    share, count = joined.mean(), len(J)
    standard_error = J.std() * np.sqrt((1 - share) / (share * count)) + 1e-9
    by_weights = (J[joined].mean() - J.mean()) / standard_error

    factors = couplings.best_factors(np.bincount(finest.labels, graph.degrees))
    loads = graph.degrees * factors[finest.labels]
    own, together = (np.square(np.bincount(x, loads)).sum() for x in (finest.labels, coarse))
    chance = (together - own) / (loads.sum() ** 2 - own)
    by_links = (share - chance) * np.sqrt(count / (chance * (1 - chance)))
    # Standard errors; the pairs were picked as the closest of many.
    return bool(max(by_weights, by_links) > 4)
