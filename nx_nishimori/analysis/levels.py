"""Groups at several levels, each inside the one before."""

import math
from dataclasses import replace

import numpy as np

from ..components.combine import solve
from ..edges import Parts
from ..known import renumbered
from ..progress import silent
from ..search.nesting import nested
from ..solution import CONVINCING, Solution
from .coarser import coarser_levels
from .resampling import plan_refits
from .whole_graph import Analysis, tested

MOST_COARSER, MOST_FINER = 3, 2


def levels_around(analysis: Analysis) -> tuple[list[Solution], list[Solution]]:
    """The levels above the analysis's own, and those below it; both from coarse to fine."""
    analysis.method.show("joining groups")
    coarser, finer = coarser_levels(analysis, MOST_COARSER)[::-1], list[Solution]()
    level = analysis.solution
    unexplored = np.arange(level.k if level.detectable and level.k > 1 else 0)
    while len(unexplored) and len(finer) < MOST_FINER:
        analysis.method.show(f"looking inside {len(unexplored)} groups")
        if not (inner := _inner_groups(analysis, level, unexplored.tolist())):
            break
        was_divided = np.isin(level.labels, list(inner))
        resampled = [solution for solution in inner.values() if solution.survival is not None]
        level = replace(
            nested(level, inner),
            independent=level.independent and all(s.independent for s in inner.values()),
            resamples=max(s.resamples for s in (level, *resampled)),
            whole_refits=all(s.whole_refits for s in (level, *resampled) if s.resamples),
            survival=_survival(level, resampled),
        )
        finer.append(level)
        unexplored = np.unique(level.labels[was_divided])
    return coarser, finer


def _inner_groups(analysis: Analysis, level: Solution, groups: list[int]) -> dict[int, Solution]:
    """Those that stand out inside their parent, by more than so many tries would by chance."""
    # Debris has been placed among the groups, and must not become a group inside one.
    edges = analysis.edges.only(~level.undetermined[analysis.edges.u])
    parts, inner = Parts(edges, level.labels), {}
    method = replace(analysis.method, show=silent)
    for group in groups:
        graph, known = parts.graph(group), renumbered(analysis.known[parts.members(group)])
        found = solve(graph, None, known, method)
        # A parent's border is never exact, and its strays look like a group of their own.
        needed = CONVINCING + math.log(level.k) + 0.002 * level.support / level.k
        if found.detectable and found.support > needed * (found.k - 1):
            plan = plan_refits(found, analysis.resamples, analysis.edges.m)
            inner[group] = tested(found, graph, None, known, method, plan)[0]
    return inner


def _survival(outer: Solution, resampled: list[Solution]) -> float | None:
    """A node must stay in its parent, and then in its group inside it."""
    if outer.survival is None and not resampled:
        return None
    lost = sum((1 - (s.survival or 0)) * len(s.labels) for s in resampled) / len(outer.labels)
    return (1 if outer.survival is None else outer.survival) * (1 - lost)
