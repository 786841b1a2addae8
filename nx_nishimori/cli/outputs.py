"""The files that the command can write."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path

import networkx as nx

from ..plot import network
from ..plot.canvas import require_matplotlib
from ..result import Communities
from ..write.atomic import replacing
from ..write.gexf import write_gexf
from ..write.graphml import write_graphml
from ..write.node_table import write_node_table

PICTURE_INCHES, PICTURE_DPI = (11, 8), 160


def _write_picture(G: nx.Graph, result: Communities, path: Path) -> None:
    from matplotlib.figure import Figure  # not pyplot, which may look for a screen

    figure = Figure(PICTURE_INCHES, PICTURE_DPI, layout="constrained")
    network(G, result, ax=figure.add_subplot())
    with replacing(path) as file:
        figure.savefig(file, format=path.suffix[1:].lower(), bbox_inches="tight")


_WRITERS: dict[str, Callable[[nx.Graph, Communities, Path], None]] = {
    ".gexf": write_gexf,
    ".graphml": write_graphml,
    ".csv": write_node_table,
    ".png": _write_picture,
    ".svg": _write_picture,
}


def check_outputs(paths: Sequence[Path], source: Path | None) -> None:
    """Fail before the analysis, not after it."""
    for path in paths:
        if source is not None and path.exists() and source.exists() and path.samefile(source):
            raise ValueError(f"{path} is the input; choose another name for the output")
        if path.suffix.lower() not in _WRITERS:
            raise ValueError(f"{path}: the name must end in one of {', '.join(_WRITERS)}")
        if path.is_dir():
            raise ValueError(f"{path} is a folder; name a file")
        if not path.parent.is_dir():
            raise ValueError(f"{path}: there is no folder {path.parent}; make it first")
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise ValueError(f"{path} may not be written; choose another place")
        if _WRITERS[path.suffix.lower()] is _write_picture:
            require_matplotlib()


def write_output(G: nx.Graph, result: Communities, path: Path) -> None:
    _WRITERS[path.suffix.lower()](G, result, path)
