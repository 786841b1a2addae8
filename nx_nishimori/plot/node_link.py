"""The network by faction."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ..drawing.layout import node_radii, positions
from ..drawing.palette import GROUP_COLOURS, SIGN_COLOURS, group_colour
from ..drawing.scene import Scene, as_scene
from ..edges import Array
from ..result import Communities
from .canvas import axes
from .names import MOST_NAMES, short

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_EDGES = 20_000  # more would only blacken the picture, so a sample is drawn
OPAQUE_EDGES = 60  # with more edges than this, each is fainter
VECTOR_MARKS = 5_000  # more marks than this go into an SVG or PDF as one image


def network(G: Any, result: Communities, *, ax: "Axes | None" = None) -> "Axes":
    """Draw each group as a disc of nodes, with positive edges grey and negative ones vermilion.

    Nodes with more neighbours are larger, less certain ones paler, and undetermined ones hollow.
    Up to 80 nodes are named. Of more than 20,000 edges, a fixed random sample is drawn.
    """
    scene = as_scene(G, result)
    ax = axes(ax, (9, 6.5))
    places = positions(scene.edges, scene.labels)
    _draw_edges(ax, scene, places)
    _draw_nodes(ax, scene, result, places)
    if len(scene.nodes) <= MOST_NAMES:
        _draw_names(ax, scene, places)
    _draw_legend(ax, scene)
    if len(places):
        ax.update_datalim([places.min(axis=0) - 0.7, places.max(axis=0) + 0.7])
    ax.margins(0.01)
    ax.autoscale_view()
    ax.set_aspect("equal")
    ax.set_axis_off()
    return ax


def _draw_edges(ax: "Axes", scene: Scene, places: Array) -> None:
    from matplotlib.collections import LineCollection

    edges = scene.edges
    # In random order, so that neither sign is painted over the other.
    shown = np.random.default_rng(0).permutation(edges.m)[:MOST_EDGES]
    faintness = min(1, (OPAQUE_EDGES / max(1, len(shown))) ** 0.35)
    lines = LineCollection(
        list(np.stack([places[edges.u[shown]], places[edges.v[shown]]], axis=1)),
        colors=np.where(edges.w[shown] > 0, SIGN_COLOURS[1], SIGN_COLOURS[-1]).tolist(),
        linewidths=0.25 + faintness,
        alpha=0.75 * faintness,
        rasterized=len(shown) > VECTOR_MARKS,
        zorder=1,
    )
    ax.add_collection(lines)


def _draw_nodes(ax: "Axes", scene: Scene, result: Communities, places: Array) -> None:
    from matplotlib.collections import EllipseCollection
    from matplotlib.colors import to_rgba_array

    colours = to_rgba_array([group_colour(g, scene.k) for g in range(scene.k + 1)])[scene.labels]
    certainty = result.confidence or {}
    strength = np.array(
        [0 if node in result.undetermined else certainty.get(node, 1) for node in scene.nodes]
    )
    diameters = 2 * node_radii(scene.edges)
    discs = EllipseCollection(
        diameters,
        diameters,
        np.zeros(len(diameters)),
        units="xy",
        offsets=places,
        offset_transform=ax.transData,
        facecolors=1 - (1 - colours) * strength[:, None],
        edgecolors=colours,
        linewidths=min(1, 20 / np.sqrt(1 + len(places))),
        rasterized=len(places) > VECTOR_MARKS,
        zorder=2,
    )
    ax.add_collection(discs, autolim=False)


def _draw_names(ax: "Axes", scene: Scene, places: Array) -> None:
    from matplotlib.patheffects import withStroke

    halo = [withStroke(linewidth=2, foreground="white")]
    size = 9 if len(places) <= MOST_NAMES / 3 else 6.5
    for (x, y), name in zip(places, scene.names, strict=True):
        text = ax.text(x, y, short(name), size=size, parse_math=False, usetex=False)
        text.set(ha="center", va="center", path_effects=halo)


def _draw_legend(ax: "Axes", scene: Scene) -> None:
    from matplotlib.lines import Line2D

    groups, sizes = np.unique(scene.labels, return_counts=True)
    shown = (groups < len(GROUP_COLOURS)) | (groups == scene.k)
    keys = [
        Line2D(
            [],
            [],
            marker="o",
            ls="",
            color=group_colour(g, scene.k),
            label=f"{scene.name_of(g)} ({size:,})",
        )
        for g, size in zip(groups[shown], sizes[shown], strict=True)
    ]
    if not shown.all():
        keys.append(Line2D([], [], ls="", label=f"and {np.count_nonzero(~shown):,} more"))
    for sign, word in ((1, "positive"), (-1, "negative")):
        if count := np.count_nonzero(np.sign(scene.edges.w) == sign):
            keys.append(Line2D([], [], color=SIGN_COLOURS[sign], label=f"{word} ({count:,})"))
    if scene.edges.m > MOST_EDGES:
        keys.append(Line2D([], [], ls="", label=f"{MOST_EDGES:,} edges drawn"))
    if keys:
        ax.legend(handles=keys, loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
