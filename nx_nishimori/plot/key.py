"""The key to a picture of a network."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .backbone import is_crowded
from .colouring import Colouring
from .palette import SIGN_COLOURS, SIGN_DASHES
from .scene import Scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PALE = 0.9  # confidence below which a node is visibly paler


def draw_key(
    ax: "Axes", scene: Scene, colouring: Colouring, reasons: list[str], drawn: int
) -> None:
    """`reasons` are why some names are bold, and `drawn` counts the ties in the picture."""
    from matplotlib.lines import Line2D

    def entry(label: str, **style: Any) -> Line2D:
        return Line2D([], [], **{"ls": "", **style}, label=label)

    edges, disc = scene.edges, {"marker": "o", "mec": "#555555"}
    keys = [
        entry(text, color=colour, marker="o" if colour else "") for colour, text in colouring.key
    ]
    if edges.m and np.ptp(edges.degrees):
        span = f"{edges.degrees.min():,} to {edges.degrees.max():,}"
        keys.append(entry(f"larger: more ties ({span})", **disc, mfc="#777777", ms=10))
    if scene.confidence is not None and (scene.confidence < PALE).any():
        keys.append(entry("paler: less sure of its group", **disc, mfc="#dddddd"))
    if colouring.crossovers.any():
        keys.append(entry("black rim: unlike its group", marker="o", mec="k", mfc="w", mew=1.5))
    if reasons:
        keys.append(entry(f"bold name: {' or '.join(reasons)}", marker="$\\mathbf{A}$", color="k"))
    for sign, word in ((1, "positive"), (-1, "negative")):
        if count := np.count_nonzero(np.sign(edges.w) == sign):
            name = f"{word} tie" if (edges.w < 0).any() else "tie"
            keys.append(
                entry(f"{name} ({count:,})", color=SIGN_COLOURS[sign], ls=SIGN_DASHES[sign])
            )
    if drawn < edges.m:
        which = "a few for each node" if is_crowded(edges) else "the heaviest"
        keys.append(entry(f"{drawn:,} drawn: {which}"))
    if keys:
        style: dict[str, Any] = {"frameon": False, "fontsize": "small", "columnspacing": 1.5}
        legend = ax.legend(
            keys, [" "] * len(keys), loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, **style
        )
        # The texts are set afterwards, as Matplotlib drops a label that starts with an underscore.
        for text, key in zip(legend.get_texts(), keys, strict=True):
            text.set(text=key.get_label(), parse_math=False, usetex=False)
