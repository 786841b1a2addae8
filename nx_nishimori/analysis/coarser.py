"""Coarser levels: join groups two by two, and keep the stages at which support holds up best."""

from dataclasses import replace

import numpy as np

from ..components.placement import merge_groups
from ..edges import Array, Edges
from ..solution import CONVINCING, Solution
from .merging import Stage, merging_stages
from .resampling import Refit, in_step, with_resampled_confidence
from .whole_graph import Analysis

# Among groups that are all equally far apart, support falls about evenly with log k. A level must
# stand above that line by this share.
PROMINENCE = 0.02


def coarser_levels(analysis: Analysis, most: int) -> list[Solution]:
    """From fine to coarse."""
    found, known = analysis.solution, analysis.known
    if found.k < 3 or not found.detectable:
        return []

    def stages_of(edges: Edges, labels: Array, placed: Array) -> list[Stage]:
        return list(merging_stages(edges, labels, placed, known, found.evidence, analysis.method))

    stages = _prominent(stages_of(analysis.edges, found.labels, ~found.undetermined), most)
    paths = [stages_of(r.edges, r.labels, r.placed) for r in analysis.refits if stages]
    levels = []
    for stage in stages:
        # The posterior is merged, and each refit is coarsened for itself.
        level = merge_groups(replace(analysis.single_fit, labels=found.labels), stage.joined)
        tried = [
            _at(stage.k, refit, path) for refit, path in zip(analysis.refits, paths, strict=True)
        ]
        tested = in_step(with_resampled_confidence(level, tried, known))
        levels.append(replace(tested, support=stage.support, beta=stage.beta))
    return levels


def _at(k: int, refit: Refit, path: list[Stage]) -> Refit:
    if not path:
        return refit
    return refit._replace(labels=min(path, key=lambda stage: abs(stage.k - k)).joined[refit.labels])


def _prominent(stages: list[Stage], most: int) -> list[Stage]:
    """The corners of the curve of support against log k, as Douglas and Peucker find them."""
    if len(stages) < 3:
        return []
    x = np.log([stage.k - stages[-1].k + 1 for stage in stages])
    y = np.array([stage.support for stage in stages])
    y[-1] = max(y[-1], 0)
    friendly = np.array([stage.friendly for stage in stages])
    corners = [0, len(stages) - 1]
    while len(corners) < most + 2:
        line = np.interp(-x, -x[corners], y[corners])
        excess = np.where(
            friendly & (y - line > CONVINCING + PROMINENCE * np.abs(line - y[-1])), y - line, 0
        )
        if not excess.any():
            break
        corners = sorted([*corners, int(excess.argmax())])
    return [stages[corner] for corner in corners[1:-1] if y[corner] > CONVINCING]
