"""The default method: Bethe-Hessian starts, then propagation with learnt couplings."""

import math
from dataclasses import replace

import numpy as np
from scipy import sparse

from ..edges import Array, Edges
from ..model.couplings import fitted_beta
from ..model.fit import Fit
from ..model.ties import read_ties
from ..progress import Progress
from ..solution import Solution, one_group
from ..spectral.temperatures import spin_glass_beta, standardise
from .evidence import evidence_used, with_links_if_they_help
from .greedy import local_probabilities
from .profiles import better_by_profile
from .race import Search
from .restarts import first_fit, refine, straightened
from .starts import Starts


def find_groups(
    edges: Edges,
    k: int | None,
    evidence: str,
    known: Array,
    rng: np.random.Generator,
    show: Progress,
) -> Solution:
    """The groups of a connected graph."""
    scaled, unit = standardise(edges)
    ties, place = read_ties(edges, scaled.w, known)
    beta_sg = spin_glass_beta(scaled) / unit if edges.m >= edges.n else math.inf
    links = evidence == "both" or (evidence == "auto" and not ties.signed)
    show("counting the Bethe-Hessian's modes")
    search = Search(ties, k, links, rng, show)
    fit, starts = first_fit(search)
    fit = straightened(search, refine(search, fit), starts)
    if evidence == "auto" and ties.signed:
        fit = with_links_if_they_help(fit, starts, replace(search, links=True))

    if k is None and not fit.convincing:
        if ties.labels_known < 2:
            return one_group(edges.n, beta_sg)
        search = replace(search, k=ties.labels_known)
    labels, probabilities = _final_groups(fit, search, starts, evidence)
    return Solution(
        labels[place],
        probabilities[place],
        embedding=starts.embedding[place].astype(float),
        undetermined=np.zeros(edges.n, bool),
        beta=fitted_beta(ties, fit.couplings) / unit,
        beta_sg=beta_sg,
        detectable=fit.convincing,
        evidence=evidence_used(fit),
        support=fit.support,
    )


def _final_groups(
    fit: Fit, search: Search, starts: Starts, evidence: str
) -> tuple[Array, Array | sparse.csr_array]:
    """The fit's labels and probabilities, made to be exactly k groups where k is given."""
    k, n = search.k, len(fit.labels)
    free_choice = fit.convincing and evidence == "auto"
    if k and free_choice and (by_profile := better_by_profile(fit, k, search.rng)):
        return by_profile
    complete = k in (None, fit.k)
    if complete and fit.beliefs is not None:
        beliefs = fit.beliefs.T.astype(float)
        return fit.labels, beliefs / beliefs.sum(axis=1, keepdims=True)
    if fit.convincing or fit.ties.labels_known > 1:
        certain = fit if complete else search.hard_fit(search.resize(fit.labels))
        return certain.labels, local_probabilities(certain)
    # In noise, propagation melts the groups. The spectrum's are as good as any.
    labels = fit.labels if complete else search.resize(starts.labels[0])
    return labels, np.full((n, labels.max() + 1), 1 / (labels.max() + 1))
