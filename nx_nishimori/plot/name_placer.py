"""Names beside their nodes, clear of each other. This imports Matplotlib.

They are placed when the figure is drawn, as only then is its size known.
"""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection
from matplotlib.patheffects import withStroke
from matplotlib.transforms import IdentityTransform

from ..core.edges import Array

SIZES = (9, 8, 7, 6, 5)  # points; the largest at which the names fit is used
CROWDED = 0.15  # of the area that the nodes span; names that cover more hide the network
DIRECTIONS = np.exp(
    2j * np.pi * np.array([4, 12, 0, 8, 2, 6, 10, 14, 1, 3, 5, 7, 9, 11, 13, 15]) / 16
)
FEW_NAMES = 30  # can afford to stand far off, so as to cover no node
FURTHEST = 18  # heights of a name, from its node


class NamePlacer(Artist):
    """The first names get the best places. One that finds none is hidden."""

    def __init__(
        self, ax: Axes, names: Sequence[str], named: Array, places: Array, radii: Array
    ) -> None:
        """`places` may go on beyond the nodes, with any points that names should keep clear of."""
        super().__init__()
        self.ax, self.named, self.places, self.radii = ax, named, places, radii
        halo = [withStroke(linewidth=1.5, foreground="white")]
        self.texts = [
            ax.text(x, y, name, parse_math=False, usetex=False, ha="center", va="center", zorder=4)
            for (x, y), name in zip(places[named], names, strict=True)
        ]
        for text in self.texts:
            text.set(path_effects=halo, in_layout=False)
        self.set(zorder=3, in_layout=False)

    def draw(self, renderer: RendererBase) -> None:
        to_screen = self.ax.transData
        nodes = to_screen.transform(self.places)
        radii = np.abs(to_screen.transform(self.places + self.radii[:, None]) - nodes)[:, 0]
        boxes = np.zeros((0, 4))  # the middles and half sizes of the names so far
        leaders = []
        for text, node, half in zip(
            self.texts, self.named, self._half_sizes(renderer, nodes), strict=True
        ):
            middle, distance = self._best_place(nodes[node], radii[node], half, boxes, nodes, radii)
            text.set_visible(middle is not None)
            if middle is not None:
                x, y = to_screen.inverted().transform(middle)
                text.set_position((x, y))
                boxes = np.vstack([boxes, np.r_[middle, half]])
                if distance:
                    leaders.append(
                        [nodes[node], np.clip(nodes[node], middle - half, middle + half)]
                    )
        lines = LineCollection(leaders, colors="#333333", linewidths=0.5)
        lines.set(figure=self.ax.figure, transform=IdentityTransform())
        lines.draw(renderer)

    def _half_sizes(self, renderer: RendererBase, nodes: Array) -> Array:
        area = np.maximum(np.ptp(nodes, axis=0), min(self.ax.bbox.size) / 2).prod()
        for size in SIZES[2 * (len(nodes) > 300) :]:
            for text in self.texts:
                text.set(size=size, visible=True)
            extents = np.array([text.get_window_extent(renderer).size for text in self.texts])
            if extents.prod(axis=1).sum() < CROWDED * area:
                break
        return np.asarray(extents / 2 + renderer.points_to_pixels(1) * np.array([1, 0.3]))

    def _best_place(
        self, node: Array, radius: float, half: Array, boxes: Array, nodes: Array, radii: Array
    ) -> tuple[Array | None, int]:
        """The nearest that is free of names and covers few nodes, and its number of steps away."""
        steps = np.arange(2 * FURTHEST).repeat(len(DIRECTIONS))
        ways = np.tile(np.column_stack([DIRECTIONS.real, DIRECTIONS.imag]), (2 * FURTHEST, 1))
        beside = half * ways / np.abs(ways).max(axis=1, keepdims=True)
        middles = node + ways * (radius + steps * half[1])[:, None] + beside
        low, high = self.ax.bbox.get_points()
        free = ((middles - half >= low) & (middles + half <= high)).all(axis=1)
        free &= ~(np.abs(middles[:, None] - boxes[:, :2]) < half + boxes[:, 2:]).all(axis=2).any(
            axis=1
        )
        if not (free.any() and ((low <= node) & (node <= high)).all()):
            return None, 0
        costs = np.where(free, steps, np.inf)
        if len(nodes) * len(self.texts) <= 100_000:  # among more, some must be covered
            reach = half + 0.6 * radii[:, None]
            prices = np.where(radii > 0, 2.5 if len(self.texts) > FEW_NAMES else 40, 2.5)
            costs += (np.abs(middles[:, None] - nodes) < reach).all(axis=2) @ prices
        return middles[costs.argmin()], int(steps[costs.argmin()])
