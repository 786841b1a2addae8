"""Node names in pictures. Draw them with ``parse_math=False``, or a $ starts a formula."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..drawing.scene import Scene
from ..story.members import central_first

ALL_NAMED = 120  # nodes; among more, only the chief ones are
CHIEF_NAMES = 30
NAME_WIDTH = 20


def short(name: str) -> str:
    """One short line, without the control characters that an SVG cannot hold."""
    text = printable(name[: NAME_WIDTH + 1])
    return text if len(text) <= NAME_WIDTH else text[: NAME_WIDTH - 1] + "…"


def printable(name: str) -> str:
    return "".join(c if c.isprintable() else " " for c in name)


def chosen_names(scene: Scene, labels: Any) -> dict[int, str]:
    """The text for each node that gets one, by its position, with the chief nodes first."""
    if labels is None or isinstance(labels, bool):
        order = central_first(scene.edges, scene.labels)
        sizes = np.bincount(scene.labels)
        ranks = np.arange(len(order)) - (np.cumsum(sizes) - sizes).repeat(sizes)
        # Each group gets names by the root of its size, and the undetermined nodes come last.
        turns = (ranks + 0.5) / np.sqrt(sizes).repeat(sizes)
        order = order[np.lexsort((turns, scene.labels[order] == scene.k))]
        count = len(order) if labels or len(order) <= ALL_NAMED else CHIEF_NAMES
        return {node: short(scene.names[node]) for node in order[: count * (labels is not False)]}
    if isinstance(labels, str) or not isinstance(labels, Iterable):
        raise TypeError(f"labels must be True, False, nodes or {{node: text}}, not {labels!r:.60}")
    place = dict(zip(scene.nodes, range(len(scene.nodes)), strict=True))
    given = dict(labels.items()) if hasattr(labels, "items") else dict.fromkeys(labels)
    for node in given.keys() - place.keys():
        raise ValueError(f"labels names {node!r:.60}, which is not a node of the graph; remove it")
    return {
        place[node]: short(scene.names[place[node]]) if text is None else printable(str(text))
        for node, text in given.items()
    }
