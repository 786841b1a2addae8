"""The weight matrix, ordered by group."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse

from ..core.arcs import Arcs, Ties
from ..core.edges import Array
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

    Up to 110 nodes are named. Beyond 500, a cell is the mean of a block of pairs. Among roles,
    rows send and columns receive; or the rows are one mode, and the columns the other.
    """
    scene = as_scene(G, result)
    if not scene.nodes:
        raise ValueError("the graph has no nodes, so there is no matrix to draw")
    ax = axes(ax, (9.5, 8.5) if 60 < len(scene.nodes) <= MOST_NAMES else (7.5, 6.5))
    rows = columns = central_first(scene.edges, scene.labels)
    (_, u, v, w), directed, modes = Ties.of(scene.edges, None)
    if result._are_roles:
        modes = result._ties.modes[[result._places[node] for node in scene.nodes]]
        (_, u, v, w), directed, modes = Ties.of(scene.edges, scene.graph.network.arcs, modes)
    if not directed:
        u, v, w = np.r_[u, v], np.r_[v, u], np.r_[w, w]
    if modes.any() and not directed:
        rows, columns = rows[modes[rows] == 0], rows[modes[rows] == 1]
    cells = _block_means(Arcs(len(modes), u, v, w), rows, columns)
    limit = float(np.quantile(np.abs(cells[cells != 0]), SATURATION)) if cells.any() else 1.0
    signed = bool(cells.min() < 0)
    colours = signed_colours(negative=signed)
    image = ax.imshow(
        cells,
        colours,
        vmin=-limit * signed,
        vmax=limit,
        extent=(0, len(columns), len(rows), 0),
        aspect="equal" if rows is columns else "auto",
        interpolation="nearest",
    )
    label = "weight" if cells.shape == (len(rows), len(columns)) else "mean weight"
    ax.figure.colorbar(image, ax=ax, label=label, shrink=0.7, extend="both" if signed else "max")
    _mark_groups(ax, scene, rows, columns, every_block=result._are_roles)
    if directed:
        ax.set(xlabel="to", ylabel="from")
    note_noise(ax, result)
    return ax


def _block_means(arcs: Arcs, rows: Array, columns: Array) -> Array:
    # About one edge a cell, or a sparse graph would be a few specks on white.
    most = min(MOST_CELLS, max(80, math.isqrt(len(arcs.w)) + 1))

    def means(order: Array) -> sparse.csr_array:
        side = len(order) if len(order) <= FITS else most
        block = np.arange(len(order)) * side // len(order)
        return sparse.csr_array((1 / np.bincount(block)[block], (block, order)), (side, arcs.n))

    ties = sparse.csr_array((arcs.w, (arcs.source, arcs.target)), (arcs.n, arcs.n))
    return np.asarray((means(rows) @ ties @ means(columns).T).toarray())


def _mark_groups(ax: "Axes", scene: Scene, rows: Array, columns: Array, every_block: bool) -> None:
    """Communities get a frame each. Among roles, the blocks between two matter as much."""
    from matplotlib.patches import Rectangle

    points = min(ax.bbox.size) * 72 / ax.figure.dpi
    for axis, order, line in ((ax.xaxis, columns, ax.axvline), (ax.yaxis, rows, ax.axhline)):
        groups, sizes = np.unique(scene.labels[order], return_counts=True)
        starts = np.cumsum(sizes) - sizes
        for start in starts[1:] if every_block else ():
            line(start, color="black", linewidth=0.8)
        if len(order) <= MOST_NAMES:
            ticks, names = np.arange(len(order)) + 0.5, [short(scene.names[i]) for i in order]
        else:
            shown = np.flatnonzero(
                sizes[: len(GROUP_COLOURS)] >= len(order) / 40
            )  # or they overlap
            ticks, names = (starts + sizes / 2)[shown], list(map(scene.name_of, groups[shown]))
        crowded = (
            len(names) > LEVEL_NAMES or np.diff(ticks).min(initial=len(order)) < len(order) / 5
        )
        style: dict[str, Any] = {"size": min(9, points / max(1, len(names))), "parse_math": False}
        axis.set_ticks(
            ticks, names, rotation=90 * (crowded and axis is ax.xaxis), usetex=False, **style
        )
    ax.tick_params(length=0)
    for group, start, size in (
        () if every_block else zip(groups[:MOST_CELLS], starts, sizes, strict=False)
    ):
        frame = Rectangle((start, start), size, size, fill=False, lw=2, clip_on=False, zorder=3)
        ax.add_patch(frame).set_edgecolor(group_colour(group, scene.k))
