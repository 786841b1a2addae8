"""One connected graph, fitted under one set of couplings."""

import math
from dataclasses import replace

import numpy as np

from ..edges import Array, Edges
from ..model.beta import fitted_beta
from ..model.effects import fit_effects, has_effects
from ..model.fit import Fit, hard_fit
from ..model.model import Model
from ..model.ranks import rank
from ..solution import Solution, one_group
from ..spectral.temperatures import spin_glass_beta, standardise
from .evidence import evidence_used, fit_by_evidence
from .race import Search
from .scores import first_scores
from .starts import spectral_starts


class Problem:
    """A graph in the model's terms, and the way back to the user's."""

    def __init__(self, edges: Edges, known: Array, evidence: str, search: Search) -> None:
        search.show("ranking the weights")
        self.edges, self.known, self.evidence, self.search = edges, known, evidence, search
        scaled, self.unit = standardise(edges)
        self.graph, self.place = rank(edges, scaled.w, known)
        self.beta_sg = spin_glass_beta(scaled) / self.unit if edges.m >= edges.n else math.inf
        # The node effects that best explain the weights without any groups.
        effects = fit_effects(self.graph) if has_effects(self.graph) else None
        self.null = effects if effects and effects.evidence > 0 else None

    def fit(self, k: int | None, hints: list[Array], enough: int | None = None) -> Fit:
        self.search = replace(self.search, k=k, enough=enough, embeddings=[])
        return fit_by_evidence(self.search, self.graph, self.evidence, self.null, hints)

    def model_for(self, labels: Array, evidence: str) -> Model:
        """With node effects or without, whichever supports these groups better.

        `evidence` is what they rest on, as a solution gives it.
        """
        model, null = Model.plain(self.graph, evidence not in ("weights", "balance")), self.null
        if null is None:
            return model
        models = model.beside(null), model.with_effects(null, null.evidence)
        return max(models, key=lambda model: hard_fit(model, labels).support)

    def no_groups(self, fit: Fit) -> Solution:
        standing = self.null.means[self.place] if self.null else None
        return replace(
            one_group(self.edges.n, self.beta_sg),
            standing=standing,
            independent=fit.k == 1 or fit.independent,
            patches=fit.patches,
        )

    def solution(self, fit: Fit, embedding: Array | None = None) -> Solution:
        effects = None
        if self.null and has_effects(self.graph, fit.agreement):
            effects = fit_effects(self.graph, fit.agreement, fit.model.effects or self.null)
        beliefs = fit.beliefs.of_nodes(self.place)
        return Solution(
            fit.labels[self.place],
            beliefs.dense() if beliefs.complete else beliefs.matrix(),
            embedding=self.search.embedding[self.place].astype(float)
            if embedding is None
            else embedding,
            undetermined=np.zeros(self.edges.n, bool),
            beta=fitted_beta(fit) / self.unit,
            beta_sg=self.beta_sg,
            detectable=fit.convincing,
            evidence=evidence_used(fit),
            support=fit.support,
            independent=fit.independent,
            contested=fit.contested,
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
