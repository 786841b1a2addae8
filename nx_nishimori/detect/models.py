"""Choosing the form of the model: with node effects or without, and whether links count."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.labels import description_length
from ..core.solution import CONVINCING
from ..sbm.couplings import learn
from ..sbm.effects import Effects
from ..sbm.fit import Fit, hard_fit
from ..sbm.model import Model
from ..sbm.propagation import propagated, settled
from .ladder import Ladder, best_of
from .problem import Problem
from .rungs import FEW_SWEEPS
from .starts import build_ladder

DENSE = 0.5  # where more pairs than this have a tie, a missing one is a weight of zero
# A graph with fewer negative ties than this is one of friendships, and its links count.
# With more, signs are what the data is about, and groups that ignore them are no factions.
FEW_NEGATIVE = 1 / 8
FIRM = 0.05  # nats of support a tie; patches of links do not overturn factions that have so much
FORETOLD = 0.01  # nats a tie; short cycles carry less than this of a tie's sign back to it
# Effects that explain the first share of the weights' entropy leave little but their rounding.
# Groups must then add the second share of that.
NEARLY_ALL, WORTH_ADDING = 2 / 3, 1 / 6


class Choice(NamedTuple):
    ladder: Ladder
    effects: Effects | None  # those that are left beside its groups
    patches: bool = False  # whether links show groups that the signs do not bear out


def choose_model(problem: Problem, evidence: str, rng: np.random.Generator) -> Choice:
    """A ladder for each form of the model that the graph may follow, and the best of them."""
    signs_lead = problem.negative_share >= FEW_NEGATIVE and problem.edges.density <= DENSE
    links = evidence == "both" or (evidence == "auto" and not signs_lead)
    choice = _choose_effects(problem, links, rng)
    if links or evidence != "auto" or _links_add_nothing(choice.ladder.top):
        return choice
    return _choose_links(choice, rng)


def _choose_effects(problem: Problem, links: bool, rng: np.random.Generator) -> Choice:
    """Effects fitted first would wipe out a small hostile group, whose members all look disliked.

    Groups fitted first would sort the nodes by their effects. So both orders are tried.
    """
    ladder = best_of([build_ladder(model, rng) for model in problem.models(links)])
    top, effects = ladder.top, problem.null
    shows_groups = top.k > 1 and top.support + top.model.baseline > 0
    if shows_groups and (effects := problem.effects_beside(top)):
        ladder = best_of([ladder, _carried_over(top, problem.model_with(effects, links))])

    explained = top.model.null_evidence
    only_rounding = explained > NEARLY_ALL * description_length(problem.graph.bin_sizes)
    if only_rounding and ladder.top.support < WORTH_ADDING * explained:
        return Choice(Ladder(hard_fit(top.model, 0 * top.labels)), problem.null)
    return Choice(ladder, effects)


def _choose_links(by_weights: Choice, rng: np.random.Generator) -> Choice:
    """Dense patches of links often cut across the factions, and would outvote the signs.

    So links count only if their groups still foretell half as much of the weights.
    """
    top, model = by_weights.ladder.top, replace(by_weights.ladder.model, links=True)
    linked = build_ladder(model, rng)
    if top.convincing:
        needed, rivals = _foretold(top) / 2, (linked, _carried_over(top, model))
        better = [rival for rival in rivals if rival.top.support > top.support]
        kept = [rival for rival in better if _foretold(rival.top) > needed]
        return by_weights._replace(ladder=best_of([by_weights.ladder, *kept]))
    if linked.top.convincing and _foretold(linked.top) > max(CONVINCING, FORETOLD * model.edges.m):
        return by_weights._replace(ladder=linked)
    return by_weights._replace(patches=linked.top.convincing)


def _carried_over(fit: Fit, model: Model) -> Ladder:
    """The ladder from the same groups under another model."""
    start = hard_fit(model, fit.labels)
    return Ladder(settled(start) if fit.propagated else start)


def _foretold(fit: Fit) -> float:
    """The nats of the weights that the groups foretell, each from its link and the other ties.

    Labels that have seen a weight can always fit it.
    """
    fit = fit if fit.propagated else propagated(fit, FEW_SWEEPS)
    model, (inside, between) = replace(fit.model, links=False), fit.couplings.rates
    together = fit.agreement * inside / (between + (inside - between) * fit.agreement)
    cells = np.bincount(model.edges.w, together, model.sizes.size)
    return learn(model, cells, np.ones((3, 1)), None).information(model)[0]


def _links_add_nothing(fit: Fit) -> bool:
    """Whether links do not favour these groups, and form no patches that could be better ones."""
    model, beliefs = fit.model, fit.beliefs
    d, m = model.degrees[:, None], model.edges.m
    if not (fit.convincing and (fit.support > FIRM * m or fit.independent)):
        return False
    pairs = np.square(beliefs.totals(d)).sum() - beliefs.totals(d * d * beliefs.chances).sum()
    chance = float(pairs / 2 / model.pairs)
    return bool(fit.couplings.mean - chance < np.sqrt(4 * CONVINCING * chance * (1 - chance) / m))
