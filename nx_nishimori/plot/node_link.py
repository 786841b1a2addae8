"""The network by faction."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.edges import Array, Edges
from ..result import Communities
from .backbone import contrasts, is_dense, strongest
from .canvas import axes, note_noise
from .layout import node_radii, scaled_to_one, unit_of
from .names import CHIEF_NAMES, chosen_names
from .palette import GROUP_COLOURS, SIGN_COLOURS, group_colour
from .scene import Scene, as_scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_EDGES = 20_000  # more would only blacken the picture, so the strongest are drawn
FRIENDS_DRAWN, ENEMIES_DRAWN = 4, 1  # for each node of a dense graph
FULL_SIZE = 150  # nodes; fewer are drawn smaller than the room that they have, and more larger
OPAQUE_EDGES = 60  # with more edges than this, each is fainter
VECTOR_MARKS = 5_000  # more marks than this go into an SVG or PDF as one image


def network(
    G: Any, result: Communities, *, ax: "Axes | None" = None, pos: Any = None, labels: Any = None
) -> "Axes":
    """Draw the nodes by group, with positive edges grey and negative ones vermilion.

    Nodes with more neighbours are larger, less certain ones paler, and undetermined ones hollow.
    Heavier edges are wider. Of a dense graph only a backbone is drawn, and of any at most 20,000.

    Parameters
    ----------
    pos
        ``{node: (x, y)}``. By default, that of `layout`.
    labels
        The nodes to name, or ``{node: text}``, or True for all and False for none. By default,
        all of up to 120 nodes, and of more the chief ones.
    """
    scene = as_scene(G, result)
    names = chosen_names(scene, labels)
    places = scaled_to_one(scene.positions()) if pos is None else _given_places(scene, pos)
    ax = axes(ax, (9, 6.5))
    from .name_placer import NamePlacer

    unit, shown = unit_of(places), _edges_to_draw(scene.edges)
    radii = unit * node_radii(scene.edges) * min((max(len(places), 1) / FULL_SIZE) ** 0.2, 1.8)
    if len(names) > CHIEF_NAMES:  # to leave room for them
        radii *= 0.7
    _draw_edges(ax, scene.edges, shown, places)
    _draw_nodes(ax, scene, result, places, radii)
    if names:
        ax.add_artist(NamePlacer(ax, [*names.values()], np.array([*names]), places, radii))
    _draw_legend(ax, scene, len(shown))
    if len(places):
        ax.update_datalim([places.min(axis=0) - unit, places.max(axis=0) + unit])
    ax.margins(0.04 if names else 0.01)
    ax.autoscale_view()
    ax.set_aspect("equal", "datalim")
    ax.set_axis_off()
    note_noise(ax, result)
    return ax


def _given_places(scene: Scene, pos: Any) -> Array:
    try:
        places = np.array([pos[node] for node in scene.nodes], float).reshape(len(scene.nodes), 2)
    except KeyError as error:
        raise ValueError(f"pos has no place for the node {error}; give every node one") from None
    except (IndexError, TypeError, ValueError):
        raise ValueError("pos must map each node to two numbers, as layout() does") from None
    if not np.isfinite(places).all():
        node = scene.nodes[np.isfinite(places).all(axis=1).argmin()]
        raise ValueError(f"pos gives the node {node!r:.60} a place that is not finite")
    return places


def _edges_to_draw(edges: Edges) -> Array:
    """The commoner sign comes first, and so lies beneath the other."""
    chance = np.random.default_rng(0).random(edges.m)  # chooses among equal weights
    shown = np.arange(edges.m)
    if is_dense(edges):
        w = contrasts(edges) * (1 + chance / 1000)
        shown = shown[strongest(edges, w, FRIENDS_DRAWN) | strongest(edges, -w, ENEMIES_DRAWN)]
    shown = shown[np.lexsort((chance[shown], -np.abs(edges.w[shown])))[:MOST_EDGES]]
    negative = edges.w[shown] < 0
    return shown[np.argsort(negative != (2 * negative.sum() > len(shown)), kind="stable")]


def _draw_edges(ax: "Axes", edges: Edges, shown: Array, places: Array) -> None:
    from matplotlib.collections import LineCollection

    sizes, faintness = np.abs(edges.w[shown]), min(1, (OPAQUE_EDGES / max(1, len(shown))) ** 0.4)
    heavy = np.quantile(sizes, 0.95, method="higher") if len(sizes) else 1
    shares = np.minimum(sizes, heavy) / heavy
    widths = (0.15 + 0.85 * shares) / (0.15 + 0.85 * shares.mean()) if len(sizes) else 1
    lines = LineCollection(
        list(np.stack([places[edges.u[shown]], places[edges.v[shown]]], axis=1)),
        colors=np.where(edges.w[shown] > 0, SIGN_COLOURS[1], SIGN_COLOURS[-1]).tolist(),
        linewidths=(0.25 + faintness) * widths,
        alpha=0.75 * faintness,
        rasterized=len(shown) > VECTOR_MARKS,
        zorder=1,
    )
    ax.add_collection(lines)


def _draw_nodes(ax: "Axes", scene: Scene, result: Communities, places: Array, radii: Array) -> None:
    from matplotlib.collections import EllipseCollection
    from matplotlib.colors import to_rgba_array

    colours = to_rgba_array([group_colour(g, scene.k) for g in range(scene.k + 1)])[scene.labels]
    strength = np.array([node not in result.undetermined for node in scene.nodes], float)
    if scene.confidence is not None:
        strength *= np.minimum(scene.confidence, 1)
    diameters = 2 * radii
    discs = EllipseCollection(
        diameters,
        diameters,
        np.zeros(len(diameters)),
        units="xy",
        offsets=places,
        offset_transform=ax.transData,
        facecolors=1 - (1 - colours) * strength[:, None],
        edgecolors=colours * [0.75, 0.75, 0.75, 1],  # so that a pale node still shows
        linewidths=min(0.8, 10 / np.sqrt(1 + len(places))),
        rasterized=len(places) > VECTOR_MARKS,
        zorder=2,
    )
    ax.add_collection(discs, autolim=False)


def _draw_legend(ax: "Axes", scene: Scene, drawn: int) -> None:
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
            markerfacecolor=group_colour(g, scene.k) if g < scene.k else "white",
            label=f"{scene.name_of(g)} ({size:,})",
        )
        for g, size in zip(groups[shown], sizes[shown], strict=True)
    ]
    if not shown.all():
        keys.append(
            Line2D([], [], ls="", label=f"and {np.count_nonzero(~shown):,} more; colours repeat")
        )
    for sign, word in ((1, "positive"), (-1, "negative")):
        if count := np.count_nonzero(np.sign(scene.edges.w) == sign):
            keys.append(Line2D([], [], color=SIGN_COLOURS[sign], label=f"{word} ({count:,})"))
    if drawn < scene.edges.m:
        which = "each node's\nclosest and worst" if is_dense(scene.edges) else "the heaviest"
        keys.append(Line2D([], [], ls="", label=f"{drawn:,} drawn: {which}"))
    if keys:
        ax.legend(
            handles=keys,
            loc="center left",
            bbox_to_anchor=(1, 0.5),
            frameon=False,
            fontsize="small",
        )
