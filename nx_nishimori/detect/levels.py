"""Groups at several levels, each inside the one before."""

import math

import numpy as np

from ..edges import Array, Edges, Parts
from ..known import renumbered
from ..progress import silent
from ..solution import CONVINCING, Solution
from .coarser import coarser_levels
from .nesting import nested
from .pipeline import Options, detect

MOST_COARSER, MOST_FINER = 3, 2
STRAYS = 0.002  # a parent's border is never exact: its strays can show this share of its support


def levels_around(
    found: Solution, edges: Edges, known: Array, options: Options
) -> tuple[list[Solution], list[Solution]]:
    """The levels above this one, and those below it; both from coarse to fine."""
    if not found.detectable or found.k < 2:
        return [], []
    options.show("joining groups")
    coarser = coarser_levels(found, edges, known, MOST_COARSER)[::-1]

    # Fragments have been placed among the groups, and must not become groups inside them.
    edges = edges.only(~found.undetermined[edges.u])
    level, finer, unexplored = found, list[Solution](), np.arange(found.k)
    while len(finer) < MOST_FINER:
        options.show(f"looking inside {len(unexplored)} groups")
        if not (inner := _inner_groups(level, unexplored, edges, known, options)):
            break
        was_divided = np.isin(level.labels, list(inner))
        finer.append(level := nested(level, inner))
        unexplored = np.unique(level.labels[was_divided])
    return coarser, finer


def _inner_groups(
    level: Solution, groups: Array, edges: Edges, known: Array, options: Options
) -> dict[int, Solution]:
    """Those that stand out inside their parent, by more than so many tries would by chance."""
    parts, options = Parts(edges, level.labels), options._replace(show=silent)
    needed = CONVINCING + math.log(level.k) + STRAYS * level.support / level.k
    inner = {
        group: detect(parts.graph(group), None, renumbered(known[parts.members(group)]), options)
        for group in groups.tolist()
    }
    return {g: s for g, s in inner.items() if s.detectable and s.support > needed * (s.k - 1) > 0}
