"""The default method on one connected graph: choose the model, fit it, and look inside groups."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..components.combine import solve
from ..correlations.clustering import cluster_variables
from ..correlations.recognise import as_correlations
from ..edges import Array, Edges, Parts
from ..known import renumbered
from ..labels import naming_cost
from ..model.fit import Fit
from ..progress import Progress
from ..solution import Solution
from .moves import FEW_GROUPS
from .nesting import nested
from .problem import Problem
from .race import Search


@dataclass(frozen=True)
class DefaultMethod:
    evidence: str
    seed: int  # each graph gets the same stream, so no answer depends on what was solved before
    show: Progress
    thorough: bool = True  # a refit is one of many, and may cut corners
    nesting: bool = True  # whether to look inside the groups
    correlations: bool = True  # whether a correlation matrix gets its own model

    def __call__(self, edges: Edges, k: int | None, known: Array) -> Solution:
        if self.correlations and (matrix := as_correlations(edges)) is not None:
            return cluster_variables(matrix, k, known, np.random.default_rng(self.seed), self.show)
        problem = self.problem(edges, known)
        # A given k starts from the answer without it, and so cannot beat that at its own k.
        fit = problem.fit(None, [], enough=k)
        if not fit.convincing:
            if k is None and known.max() < 1:
                return problem.no_groups(fit)
            return problem.exactly(k or int(known.max()) + 1, fit)

        outer = problem.solution(fit)
        finer_needed = fit.overdispersed or (k or 0) > fit.k
        look_inside = self.nesting and finer_needed and fit.k <= FEW_GROUPS
        inner = self._inner_groups(problem, fit, outer) if look_inside else {}
        price = fit.group_price if fit.overdispersed else math.inf
        paid = {group: s for group, s in inner.items() if _firm_support(s) > price * (s.k - 1)}
        found = nested(outer, paid)
        if k in (None, found.k):
            return found
        rivals = [
            problem.exactly(k, fit),
            nested(outer, self._adding(k - fit.k, problem, fit, outer, inner)),
        ]
        return max((s for s in rivals if s.k == k), key=lambda solution: solution.support)

    def problem(self, edges: Edges, known: Array, k: int | None = None) -> Problem:
        search = Search(k, np.random.default_rng(self.seed), self.show, self.thorough)
        return Problem(edges, known, self.evidence, search)

    def _inner_groups(self, problem: Problem, fit: Fit, outer: Solution) -> dict[int, Solution]:
        """The groups that have convincing groups of their own."""
        parts = Parts(problem.edges, outer.labels)
        # An edge seldom gives a split half a nat, so a group with too few cannot pay for one.
        large = [group for group in range(outer.k) if parts.graph(group).m > 2 * fit.group_price]
        inner = {group: self._inside(problem, fit, parts, group, None) for group in large}
        return {group: s for group, s in inner.items() if s.detectable and s.support > 0}

    def _adding(
        self, count: int, problem: Problem, fit: Fit, outer: Solution, inner: dict[int, Solution]
    ) -> dict[int, Solution]:
        """The inner solutions that add up to `count` groups at the greatest gain."""
        parts, chosen = Parts(problem.edges, outer.labels), {}
        for group in sorted(inner, key=lambda g: -inner[g].support / (inner[g].k - 1)):
            if count > 0:
                chosen[group] = inner[group]
                if inner[group].k > count + 1:
                    chosen[group] = self._inside(problem, fit, parts, group, count + 1)
                count -= chosen[group].k - 1
        return chosen

    def _inside(
        self, problem: Problem, fit: Fit, parts: Parts, group: int, k: int | None
    ) -> Solution:
        # Where most pairs are linked, a missing link is a weight of zero, and says as much.
        links = fit.model.links or (self.evidence == "auto" and problem.edges.density > 0.5)
        evidence = "both" if links else "weights"
        method = replace(self, evidence=evidence, thorough=False, nesting=False, correlations=False)
        known = renumbered(problem.known[parts.members(group)])
        return solve(parts.graph(group), k, known, method, quiet=True)


def _firm_support(inner: Solution) -> float:
    """Less half the cost of naming its groups, as a faint split comes and goes with a few ties."""
    return float(inner.support - naming_cost(np.bincount(inner.labels)) / 2)
