"""The default method: Bethe-Hessian starts, then propagation with learnt couplings."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from ..edges import Array, Edges
from ..progress import Progress
from ..spectral.temperatures import threshold
from .couplings import divergence, fitted_beta
from .fit import Fit
from .greedy import local_probabilities
from .profiles import better_by_profile
from .search import Search
from .solution import Solution, one_group
from .starts import Starts, find_starts
from .ties import read_ties

# Nats of support that groups need. Under noise, e^support has mean 1 and support is mostly
# negative, so odds of 7 to 1 are rare: docs/measurements.md has the rate.
CONVINCING = 2.0
LINKS_WORTH_A_LOOK = 8.0  # nats: four standard errors of excess links inside the groups
HOPEFUL = 0.3  # a start that explains less of the weights, beside the best fit, will not catch up
LEEWAY, AS_GOOD = 0.1, 1.0  # predictions within this share, plus these nats, are too close to call
NEGLIGIBLE = 0.05  # a source with less of the information than this goes unmentioned


def find_groups(
    edges: Edges,
    k: int | None,
    evidence: str,
    known: Array,
    rng: np.random.Generator,
    show: Progress,
) -> Solution:
    """The groups of a connected graph."""
    ties, place, unit = read_ties(edges, known)
    links = evidence == "both" or (evidence == "auto" and not ties.signed)
    show("counting the Bethe-Hessian's modes")
    starts = find_starts(ties, k, links, rng)
    search = Search(ties, k, links, rng, show)
    fit = search.improve(search.race(starts.labels))
    if evidence == "auto" and ties.signed:
        fit = _with_links_if_they_help(fit, starts, replace(search, links=True))

    detectable = fit.k > 1 and fit.support > CONVINCING
    if not detectable and k is None and ties.labels_known < 2:
        return one_group(edges.n, threshold(edges))
    if not detectable and k is None:
        search = replace(search, k=ties.labels_known)
    labels, probabilities = _final_groups(fit, search, starts, evidence)
    return Solution(
        labels[place],
        probabilities[place],
        embedding=starts.embedding[place].astype(float),
        undetermined=np.zeros(edges.n, bool),
        beta=fitted_beta(ties, fit.couplings) / unit,
        beta_sg=threshold(edges),
        detectable=detectable,
        evidence=_evidence_used(fit),
        support=fit.support,
    )


def _with_links_if_they_help(fit: Fit, starts: Starts, search: Search) -> Fit:
    """On a signed graph, links count only if they help to predict the weights.

    Dense patches of links often cut across the factions, and would outvote the signs. But where
    the signs say next to nothing, the patches are all the structure there is.
    """
    convincing = fit.support > CONVINCING
    if convincing and _excess_of_links(fit) < LINKS_WORTH_A_LOOK:
        return fit
    if not convincing:
        fresh = find_starts(fit.ties, search.k, True, search.rng)
        if not fresh.shown and all(search.hard_fit(s).support < 0 for s in fresh.labels):
            return fit
        return max(fit, search.improve(search.race(fresh.labels)), key=lambda fit: fit.support)
    hopeful = [s for s in starts.labels if search.hard_fit(s).prediction > HOPEFUL * fit.prediction]
    linked = search.race([fit.labels, *hopeful], lambda fit: fit.prediction)
    if linked.prediction < (1 - LEEWAY) * fit.prediction - AS_GOOD:
        return fit
    for rival in (linked, search.improve(linked)):
        # A model whose edges look independent gets the benefit of the doubt; others must earn it.
        needed = fit.prediction * (1 + LEEWAY * (2 * rival.doubt - 1)) - AS_GOOD
        if rival.prediction > needed and rival.merit(rival.toll) > fit.merit(rival.toll):
            fit = rival
    return fit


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


def _final_groups(
    fit: Fit, search: Search, starts: Starts, evidence: str
) -> tuple[Array, Array | sparse.csr_array]:
    """The fit's labels and probabilities, made to be exactly k groups where k is given."""
    k, n = search.k, len(fit.labels)
    free_choice = fit.support > CONVINCING and evidence == "auto"
    if k and free_choice and (by_profile := better_by_profile(fit, k, search.rng)):
        return by_profile
    if k is None or k == fit.k:
        if fit.beliefs is None and fit.support > CONVINCING:
            return fit.labels, local_probabilities(fit)
        if fit.beliefs is not None:
            beliefs = fit.beliefs.T.astype(float)
            return fit.labels, beliefs / beliefs.sum(axis=1, keepdims=True)
    if fit.support > CONVINCING or fit.ties.labels_known > 1:
        labels = search.resize(fit.labels)
        return labels, local_probabilities(search.hard_fit(labels))
    labels = fit.labels if k == fit.k else search.resize(starts.labels[0])
    return labels, np.full((n, labels.max() + 1), 1 / (labels.max() + 1))


def _evidence_used(fit: Fit) -> str:
    weights, links = fit.couplings.information
    if min(weights, links) > NEGLIGIBLE * (weights + links):
        return "both"
    return "weights" if weights >= links else "links"
