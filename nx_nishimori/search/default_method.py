"""The default method on one connected graph: choose the model, fit it, and look inside groups."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..components.combine import solve
from ..correlations.clustering import cluster_variables
from ..correlations.recognise import as_correlations
from ..edges import Array, Edges, Parts
from ..known import renumbered
from ..model.beta import fitted_beta
from ..model.effects import fit_effects, has_effects
from ..model.fit import Fit
from ..model.ranks import rank
from ..progress import Progress
from ..solution import Solution, one_group
from ..spectral.temperatures import spin_glass_beta, standardise
from .evidence import evidence_used, fit_by_evidence
from .moves import FEW_GROUPS
from .nesting import nested
from .race import Search
from .scores import first_scores
from .starts import spectral_starts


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
        problem = Problem(self, edges, known)
        # A given k starts from the answer without it, and so cannot beat that at its own k.
        fit = problem.fit(None, [], enough=k)
        if not fit.convincing:
            if k is None and known.max() < 1:
                return problem.no_groups(fit)
            return problem.exactly(k or int(known.max()) + 1, fit)

        outer = problem.solution(fit)
        finer_needed = fit.overdispersed or (k or 0) > fit.k
        look_inside = self.nesting and finer_needed and fit.k <= FEW_GROUPS
        inner = problem.inside(fit, outer) if look_inside else {}
        price = fit.group_price if fit.overdispersed else math.inf
        paid = {group: s for group, s in inner.items() if _firm_support(s) > price * (s.k - 1)}
        found = nested(outer, paid)
        if k in (None, found.k):
            return found
        rivals = [
            problem.exactly(k, fit),
            nested(outer, problem.adding(k - fit.k, fit, outer, inner)),
        ]
        return max((s for s in rivals if s.k == k), key=lambda solution: solution.support)


def _firm_support(inner: Solution) -> float:
    """Less half the cost of naming its groups, as a faint split comes and goes with a few ties."""
    sizes = np.bincount(inner.labels)
    return float(inner.support - sizes @ np.log(sizes.sum() / sizes) / 2)


class Problem:
    """A graph in the model's terms, and the way back to the user's."""

    def __init__(self, method: DefaultMethod, edges: Edges, known: Array) -> None:
        method.show("ranking the weights")
        self.method, self.edges, self.known = method, edges, known
        scaled, self.unit = standardise(edges)
        self.graph, self.place = rank(edges, scaled.w, known)
        self.beta_sg = spin_glass_beta(scaled) / self.unit if edges.m >= edges.n else math.inf
        self.search = Search(None, np.random.default_rng(method.seed), method.show)
        # The node effects that best explain the weights without any groups.
        effects = fit_effects(self.graph) if has_effects(self.graph) else None
        self.null = effects if effects and effects.evidence > 0 else None

    def fit(self, k: int | None, hints: list[Array], enough: int | None = None) -> Fit:
        self.search = Search(k, self.search.rng, self.method.show, self.method.thorough, enough)
        return fit_by_evidence(self.search, self.graph, self.method.evidence, self.null, hints)

    def no_groups(self, fit: Fit) -> Solution:
        standing = self.null.means[self.place] if self.null else None
        return replace(
            one_group(self.edges.n, self.beta_sg),
            standing=standing,
            independent=fit.k == 1 or fit.independent,
        )

    def solution(self, fit: Fit) -> Solution:
        effects = None
        if self.null and has_effects(self.graph, fit.agreement):
            effects = fit_effects(self.graph, fit.agreement, fit.model.effects or self.null)
        chances = fit.beliefs.matrix()[self.place]
        return Solution(
            fit.labels[self.place],
            chances.toarray() if fit.beliefs.complete else chances,
            embedding=self.search.embedding[self.place].astype(float),
            undetermined=np.zeros(self.edges.n, bool),
            beta=fitted_beta(fit) / self.unit,
            beta_sg=self.beta_sg,
            detectable=fit.convincing,
            evidence=evidence_used(fit),
            support=fit.support,
            independent=fit.independent,
            standing=effects.means[self.place] if effects else None,
        )

    def exactly(self, k: int, free: Fit) -> Solution:
        """k groups under one set of couplings. `free` is the fit with k unknown."""
        fit = self.fit(k, [free.labels] if free.convincing else [])
        model, search = fit.model, self.search
        if fit.convincing or self.graph.labels_known > 1:
            if fit.k != k:
                fit = search.hard_fit(model, search.resize(model, fit.labels), fit)
            return self.solution(fit)
        # In noise, propagation melts the groups. The spectrum's are as good as any.
        start = spectral_starts(model, first_scores(model), k, search.rng).labels[0]
        labels = search.resize(model, start)[self.place]
        return replace(
            self.solution(fit), labels=labels, probabilities=np.full((len(labels), k), 1 / k)
        )

    def inside(self, fit: Fit, outer: Solution) -> dict[int, Solution]:
        """The groups that have convincing groups of their own."""
        parts = Parts(self.edges, outer.labels)
        # An edge seldom gives a split half a nat, so a group with too few cannot pay for one.
        large = [group for group in range(outer.k) if parts.graph(group).m > 2 * fit.group_price]
        inner = {group: self._inside(fit, parts, group, None) for group in large}
        return {group: s for group, s in inner.items() if s.detectable and s.support > 0}

    def adding(
        self, count: int, fit: Fit, outer: Solution, inner: dict[int, Solution]
    ) -> dict[int, Solution]:
        """The inner solutions that add up to `count` groups at the greatest gain."""
        chosen = {}
        for group in sorted(inner, key=lambda g: -inner[g].support / (inner[g].k - 1)):
            if count > 0:
                chosen[group] = inner[group]
                if inner[group].k > count + 1:
                    parts = Parts(self.edges, outer.labels)
                    chosen[group] = self._inside(fit, parts, group, count + 1)
                count -= chosen[group].k - 1
        return chosen

    def _inside(self, fit: Fit, parts: Parts, group: int, k: int | None) -> Solution:
        # Where most pairs are linked, a missing link is a weight of zero, and says as much.
        links = fit.model.links or (self.method.evidence == "auto" and self.edges.density > 0.5)
        evidence = "both" if links else "weights"
        method = replace(
            self.method, evidence=evidence, thorough=False, nesting=False, correlations=False
        )
        known = renumbered(self.known[parts.members(group)])
        return solve(parts.graph(group), k, known, method, quiet=True)
