"""Delimited text and workbooks, as a grid of cells that holds an edge table or a matrix.

May import `core` and `graph`.
"""

import numpy as np

from ...graph.columns.choices import Choices
from ...graph.columns.edge_table import read_table
from ...graph.columns.roll_call import mostly_votes, one_row_a_member
from ...graph.columns.weight_choice import weighted
from ...graph.listing import Listing
from .grid import Grid, trimmed
from .header import without_units
from .matrix import find_matrix, read_matrix
from .neighbours import as_interactions, as_neighbours, looks_like_adjacency_list, looks_like_sif
from .rows import as_table


def read_grid(grid: Grid, choices: Choices, suffix: str = "") -> Listing:
    """`suffix` is that of the file's name, which tells lists of neighbours from tables."""
    if not len(grid):
        raise ValueError("the file holds no data; export it again")
    grid = without_units(grid)
    if choices.source is None and choices.time is None:
        if (suffix == "sif" and "source" not in map(str.lower, grid.row(0))) or looks_like_sif(
            grid
        ):
            return read_table(as_interactions(grid), choices)
        if looks_like_adjacency_list(grid, is_called_so=suffix == "adjlist"):
            return read_table(as_neighbours(grid), choices)
        if roll_call := _roll_call(grid, choices):
            return weighted(roll_call, choices)
        if matrix := find_matrix(grid, choices.two_mode):
            return weighted(read_matrix(matrix, choices.decimal), choices)
    return read_table(as_table(grid, choices), choices)


def _roll_call(grid: Grid, choices: Choices) -> Listing | None:
    width = grid.usual_width
    body = grid[int(np.argmax((2 * grid.filled > width) & (abs(grid.widths - width) < 2))) :]
    if len(body) < 3 or choices.named_weight or not mostly_votes(body.row(len(body) // 2)):
        return None
    header: list[str] | None = None
    if 2 * len(set(first := body.row(0))) > width:  # a row of votes has few values
        header, body = [""] * (bool(first[0]) and len(first) < width) + first, body[1:]
    width = len(trimmed(header)) if header else width
    if body.filled.max() > width:
        return None
    return one_row_a_member(header, body.table(width), body.places, choices.two_mode)
