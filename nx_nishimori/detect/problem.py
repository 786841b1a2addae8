"""A graph in the model's terms, and the way back from a fit to the user's."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..core.edges import Array, Edges
from ..core.solution import Solution, one_group
from ..sbm.beta import fitted_beta
from ..sbm.effects import Effects, fit_effects, has_effects
from ..sbm.fit import Fit, hard_fit
from ..sbm.model import Model
from ..sbm.ranks import rank
from ..spectral.temperatures import spin_glass_beta, standardise

MENTIONED = 1 / 20  # a source with a smaller share of the information is not named as evidence


class Problem:
    """The weights ranked, the nodes in an order of the graph's own, and the null model fitted."""

    def __init__(self, edges: Edges, known: Array) -> None:
        scaled, self.unit = standardise(edges)
        self.edges, self.negative_share = edges, np.count_nonzero(edges.w < 0) / edges.m
        self.graph, self.place = rank(edges, scaled.w, known)
        self.beta_sg = spin_glass_beta(scaled) / self.unit if edges.m >= edges.n else math.inf
        # The node effects that best explain the weights without any groups.
        effects = fit_effects(self.graph) if has_effects(self.graph) else None
        self.null = effects if effects and effects.evidence > 0 else None

    @cached_property
    def _plain(self) -> Model:
        return Model.of(self.graph, False, self.null.evidence if self.null else 0.0)

    def models(self, links: bool) -> list[Model]:
        """Without node effects, and with them if the null has any."""
        plain = replace(self._plain, links=links)
        return [plain, plain.with_effects(self.null)] if self.null else [plain]

    def model_with(self, effects: Effects, links: bool) -> Model:
        return replace(self._plain, links=links).with_effects(effects)

    def fit_of(self, labels: Array, evidence: str) -> Fit:
        """Under the model that supports these groups best. `evidence` is as a solution gives it."""
        models = self.models(links=evidence not in ("weights", "balance"))
        return max((hard_fit(model, labels) for model in models), key=lambda fit: fit.support)

    def effects_beside(self, fit: Fit) -> Effects | None:
        """The node effects that are left once the groups have had their part."""
        if self.null is None or not has_effects(self.graph, agreement := fit.agreement):
            return None
        return fit_effects(self.graph, agreement, fit.model.effects or self.null)

    def no_groups(self) -> Solution:
        """In the model's order of the nodes, as `solution` is."""
        standing = self.null.means if self.null else None
        return replace(one_group(self.edges.n, self.beta_sg), standing=standing)

    def solution(self, fit: Fit, effects: Effects | None, embedding: Array) -> Solution:
        beliefs = fit.beliefs
        return Solution(
            fit.labels.astype(np.intp),
            beliefs.dense() if beliefs.complete else beliefs.matrix(),
            embedding.astype(float),
            undetermined=np.zeros(self.edges.n, bool),
            beta=self.beta(fit),
            beta_sg=self.beta_sg,
            detectable=fit.convincing,
            evidence=evidence_used(fit),
            support=fit.support,
            independent=fit.independent,
            standing=effects.means if effects else None,
        )

    def beta(self, fit: Fit) -> float:
        return fitted_beta(fit, self.graph) / self.unit


def evidence_used(fit: Fit) -> str:
    weights, links = fit.couplings.information(fit.model)
    if min(weights, links) > MENTIONED * (weights + links):
        return "both"
    return "weights" if weights >= links else "links"
