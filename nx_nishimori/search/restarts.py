"""The order in which starts are tried: the likely ones first, and others only at need."""

from dataclasses import replace

from ..edges import Array
from ..model.fit import Fit
from ..model.model import Model
from .race import Search, sharp_and_many
from .scores import first_scores, learnt_scores, tail_scores, unlike
from .starts import (
    MOST_MODES,
    greedy_start,
    known_start,
    rough_embedding,
    shows_more,
    spectral_starts,
)

# Below this support a node, groups may merge true ones that no split of one group would reveal.
FAINT = 0.04
FEW_EDGES = 5_000  # on so few, a greedy start costs next to nothing


def first_fit(search: Search, model: Model, hints: list[Array]) -> Fit:
    """Race the starts, and if they find nothing, try those from the extreme weights."""
    graph, k, rng, tried = model.graph, search.k, search.rng, first_scores(model)
    greed_first = model.links or graph.edges.m <= FEW_EDGES
    greedy = [greedy_start(model, tried[0], rng)] if greed_first else []
    if greedy and k is None and sharp_and_many(start := search.hard_fit(model, greedy[0])):
        search.embeddings.append((start.support, rough_embedding(model, tried[0], rng)))
        return start
    starts, embedding, shown = spectral_starts(model, tried, k, rng)
    if not greedy and max(shown, k or 0) >= MOST_MODES:
        greedy = [greedy_start(model, tried[0], rng)]
    starts += greedy
    if 1 < graph.labels_known <= 2 * MOST_MODES:
        starts.append(known_start(graph, tried[-1], rng))
    fit = search.race(model, starts + hints)

    if not fit.convincing and (scorings := unlike(tail_scores(model), tried)):
        again = spectral_starts(model, scorings, k, rng)
        if again.groups > 1 and search.prefers(rival := search.race(model, again.labels), fit):
            fit, (starts, embedding, shown) = rival, again

    if _faint(fit) and (fit.convincing or shown > 1) and len(graph.bin_sizes) > 8:
        # Faint groups cannot pay for a coupling in each bin.
        straight = search.race(model.straightened(), [fit.labels if fit.convincing else starts[0]])
        fit = search.best([fit, straight])
    search.embeddings.append((fit.support, embedding))
    return fit


def refine(search: Search, fit: Fit) -> Fit:
    """Merge and split, then start afresh with as many groups, half as many, or twice as many."""
    if fit.k == search.enough and fit.model.graph.large and not fit.overdispersed:
        return search.settle(fit)
    fit = search.improve(fit)
    while search.k is None and fit.convincing and fit.k <= MOST_MODES:
        model, rivals = fit.model, []
        if starts := _finer_starts(search, fit):
            rivals.append(search.race(model, starts))
        if _hostile_inside(fit):
            greedy = greedy_start(model, first_scores(model)[0], search.rng)
            rivals.append(search.race(model, [greedy]))
        if search.thorough and not model.graph.large:
            for k in (fit.k, fit.k // 2)[: 1 + (fit.overdispersed and fit.k > 3)]:
                given = replace(search, k=k)
                rivals.append(given.improve(first_fit(given, model, [])))
        if (best := search.best([fit, *rivals])) is fit:
            break
        fit = search.improve(best)
    return fit


def _finer_starts(search: Search, fit: Fit) -> list[Array]:
    """Twice as many groups, under the scores that the fit has learnt, if it may have too few.

    With many groups only the top weights tell, and the first scores blur them into a few camps.
    """
    model, scorings = fit.model, learnt_scores(fit.couplings, fit.model.weights.cells)
    if not scorings or (fit.overdispersed and not _faint(fit)):
        return []
    if not _faint(fit):
        scorings = unlike(scorings[-1:], first_scores(model))
        if not (scorings and shows_more(model, scorings[0], fit.k, search.rng)):
            return []
    return spectral_starts(model, scorings, 2 * fit.k, search.rng).labels


def _hostile_inside(fit: Fit) -> bool:
    """Whether most ties inside the groups are negative, as when each lumps many small factions."""
    graph = fit.model.graph
    weights = graph.level_weights.take(graph.edges.w[graph.edges.inside(fit.labels)])
    return bool(2 * (weights < 0).sum() > len(weights))


def _faint(fit: Fit) -> bool:
    return fit.support < FAINT * len(fit.labels)
