"""Rows of a node and its neighbours: adjacency lists, and SIF, which also has a kind of tie."""

import re

import numpy as np

from ...core.edges import Array
from ...graph.attributes import objects
from ...graph.columns.cells import is_weight
from ...graph.columns.edge_table import Table
from .grid import SAMPLE, Grid

_WEIGHT = re.compile(r"-?\d*\.\d+$|-\d+$|\{")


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


def looks_like_adjacency_list(grid: Grid, *, is_called_so: bool) -> bool:
    """Whether rows of uneven length each start with another node, and list such nodes once."""
    if is_called_so:  # unless it holds weights
        return not any(map(_WEIGHT.match, grid.cells[: 10 * SAMPLE]))
    if len(set(grid.widths[:SAMPLE].tolist())) < 4:
        return False
    rows, heads = grid.head(SAMPLE), _heads(grid).tolist()
    listed = [cell for cells in rows for cell in cells[1:]]
    return (
        len(set(heads)) == len(heads)
        and all(len(set(cells)) == len(cells) for cells in rows)
        and 2 * sum(map(set(heads).__contains__, listed)) > len(listed)
        and len(set(listed)) < len(listed)
        and set(rows[0][1:]) != set(heads[1:])  # or the first row heads a matrix
    )


def as_neighbours(grid: Grid) -> Table:
    return _spread(grid, _heads(grid), 1)[0]


def as_interactions(grid: Grid) -> Table:
    for row in np.flatnonzero(grid.filled == 2)[:1]:
        raise grid.places.fault(row, "expected a node, a kind of tie and other nodes; complete it")
    table, rows = _spread(grid, grid.column(0), 2)
    return table._replace(columns=table.columns | {"interaction": grid.column(1)[rows]})


def _heads(grid: Grid) -> Array:
    return objects(cell.removesuffix(":") for cell in grid.column(0))


def _spread(grid: Grid, heads: Array, first: int) -> tuple[Table, Array]:
    """An edge to each cell from the `first` on, and the row that each edge came from."""
    counts = np.maximum(grid.filled - first, 0)
    rows = np.repeat(np.arange(len(grid)), counts)
    turns = np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]
    columns = {"source": heads[rows], "target": grid.cells[grid.starts[rows] + first + turns]}
    return Table(columns, grid.places.only(rows), lone_nodes=heads[counts == 0].tolist()), rows
