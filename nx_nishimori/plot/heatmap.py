"""The weight matrix, ordered by group."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.edges import Array, Edges
from ..describe.members import central_first
from ..result import Communities
from .canvas import axes, note_noise, signed_colours
from .names import short
from .palette import GROUP_COLOURS, group_colour
from .scene import Scene, as_scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_NAMES = 110  # more would be too small to read
FITS = 500  # nodes, at about a pixel each
MOST_CELLS = 300  # along a side, where a cell is a block of nodes
SATURATION = 0.95  # the quantile that gets the full colour, so an outlier cannot bleach the rest
LEVEL_NAMES = 3  # more than these along the bottom are turned upright, to fit


def matrix(G: Any, result: Communities, *, ax: "Axes | None" = None) -> "Axes":
    """Draw the weights with the nodes in order of group: positive blue, negative vermilion.

    Up to 110 nodes are named. Beyond 500, a cell is the mean of a block of pairs.
    """
    scene = as_scene(G, result)
    if not scene.nodes:
        raise ValueError("the graph has no nodes, so there is no matrix to draw")
    ax = axes(ax, (9.5, 8.5) if 60 < len(scene.nodes) <= MOST_NAMES else (7.5, 6.5))
    n = len(scene.nodes)
    order = central_first(scene.edges, scene.labels)
    cells = _block_means(scene.edges, order)
    limit = float(np.quantile(np.abs(cells[cells != 0]), SATURATION)) if cells.any() else 1.0
    signed = bool(cells.min() < 0)
    colours = signed_colours(negative=signed)
    image = ax.imshow(
        cells,
        colours,
        vmin=-limit * signed,
        vmax=limit,
        extent=(0, n, n, 0),
        interpolation="nearest",
    )
    label = "weight" if len(cells) == n else "mean weight"
    ax.figure.colorbar(image, ax=ax, label=label, shrink=0.7, extend="both" if signed else "max")
    _mark_groups(ax, scene, order)
    note_noise(ax, result)
    return ax


def _block_means(edges: Edges, order: Array) -> Array:
    # About one edge a cell, or a sparse graph would be a few specks on white.
    side = edges.n if edges.n <= FITS else min(MOST_CELLS, max(80, math.isqrt(2 * edges.m) + 1))
    block = np.argsort(order) * side // edges.n
    sizes = np.bincount(block)
    row, column = block[edges.u], block[edges.v]
    shares = edges.w / (sizes[row] * sizes[column])
    half = np.bincount(row * side + column, shares, side * side).reshape(side, side)
    return np.asarray(half + half.T)


def _mark_groups(ax: "Axes", scene: Scene, order: Array) -> None:
    from matplotlib.patches import Rectangle

    groups, sizes = np.unique(scene.labels, return_counts=True)
    starts = np.cumsum(sizes) - sizes
    for group, start, size in zip(groups[:MOST_CELLS], starts, sizes, strict=False):
        frame = Rectangle((start, start), size, size, fill=False, lw=2, clip_on=False, zorder=3)
        ax.add_patch(frame).set_edgecolor(group_colour(group, scene.k))

    if len(order) <= MOST_NAMES:
        ticks, names = np.arange(len(order)) + 0.5, [short(scene.names[i]) for i in order]
    else:
        shown = np.flatnonzero(sizes[: len(GROUP_COLOURS)] >= len(order) / 40)  # or they overlap
        ticks, names = (starts + sizes / 2)[shown], list(map(scene.name_of, groups[shown]))
    crowded = len(names) > LEVEL_NAMES or np.diff(ticks).min(initial=len(order)) < len(order) / 5
    points = min(ax.bbox.size) * 72 / ax.figure.dpi
    style: dict[str, Any] = {"size": min(9, points / max(1, len(names))), "parse_math": False}
    ax.set_xticks(ticks, names, rotation=90 * crowded, usetex=False, **style)
    ax.set_yticks(ticks, names, usetex=False, **style)
    ax.tick_params(length=0)
