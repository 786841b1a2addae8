"""The default method from start to finish: fit every component, then test the answer by refits."""

from dataclasses import replace
from typing import NamedTuple

from ..components.combine import solve
from ..edges import Array, Edges
from ..progress import silent
from ..search.default_method import DefaultMethod
from ..solution import Solution
from .merging import merging_stages
from .resampling import (
    Plan,
    Refit,
    consensus,
    in_step,
    plan_refits,
    refits,
    with_resampled_confidence,
)


class Analysis(NamedTuple):
    solution: Solution
    single_fit: Solution  # with the posterior that takes the ties to be independent
    refits: list[Refit]
    edges: Edges
    known: Array
    method: DefaultMethod
    resamples: int | None  # as asked for


def analyse(
    edges: Edges, k: int | None, known: Array, method: DefaultMethod, resamples: int | None
) -> Analysis:
    found = solve(edges, k, known, method)
    solution, tried = tested(found, edges, k, known, method, plan_refits(found, resamples, edges.m))
    return Analysis(solution, found, tried, edges, known, method, resamples)


def tested(
    found: Solution, edges: Edges, k: int | None, known: Array, method: DefaultMethod, plan: Plan
) -> tuple[Solution, list[Refit]]:
    """With confidence from refits; and with their partition, if they agree on a better."""

    def refit(part: Edges, seed: int) -> Solution:
        hasty = replace(method, seed=seed, show=silent, thorough=False, nesting=found.nested)
        return solve(part, k, known, hasty, quiet=True)

    # Without some of its entries, a correlation matrix is none. Without some variables, it is.
    by_node = found.evidence == "correlations"
    tried = refits(edges, refit, plan, by_node=by_node, seed=method.seed, show=method.show)
    if not tried:
        return found, tried

    def support(labels: Array) -> float:
        return next(
            merging_stages(edges, labels, ~found.undetermined, known, found.evidence, method)
        ).support

    found = with_resampled_confidence(found, tried, known)
    if (agreed := consensus(found)) is not None and support(agreed) > support(found.labels):
        found = replace(found, labels=agreed)
    return in_step(found), tried
