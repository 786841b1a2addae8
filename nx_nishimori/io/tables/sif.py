"""Cytoscape's simple interactions: a node, a kind of tie, and any number of other nodes."""

import numpy as np

from ...graph.columns.cells import is_weight
from ...graph.columns.edge_table import Table
from .grid import SAMPLE, Grid


def looks_like_sif(grid: Grid) -> bool:
    """Whether rows of uneven length have a few words between nodes that they share."""
    rows = [cells for cells in grid.head(SAMPLE) if all(cells)]
    kinds = [cells[1] for cells in rows if len(cells) > 2]
    sources, targets = {cells[0] for cells in rows}, {c for cells in rows for c in cells[2:]}
    widths = set(map(len, rows))
    return (
        len(rows) == min(len(grid), SAMPLE)
        and len(widths) > 1
        and 2 not in widths
        and 2 * len(set(kinds)) <= len(kinds)
        and not any(map(is_weight, {*kinds, *targets}))
        and (sources | targets).isdisjoint(kinds)
        and not sources.isdisjoint(targets)
    )


def as_interactions(grid: Grid) -> Table:
    for row in np.flatnonzero(grid.filled == 2)[:1]:
        raise grid.places.fault(row, "expected a node, a kind of tie and other nodes; complete it")
    counts = np.maximum(grid.filled - 2, 0)
    rows = np.repeat(np.arange(len(grid)), counts)
    turns = np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]
    columns = {
        "source": grid.column(0)[rows],
        "target": grid.cells[grid.starts[rows] + 2 + turns],
        "interaction": grid.column(1)[rows],
    }
    return Table(columns, grid.places.only(rows), lone_nodes=grid.column(0)[counts == 0].tolist())
