"""Delimited text and workbooks, as a grid of cells that holds an edge table or a matrix.

May import `core` and `graph`.
"""

from ...graph.columns.choices import Choices
from ...graph.columns.edge_table import read_table
from ...graph.columns.weight_choice import weighted
from ...graph.listing import Listing
from .grid import Grid
from .matrix import find_matrix, read_matrix
from .rows import as_table
from .sif import as_interactions, looks_like_sif


def read_grid(grid: Grid, choices: Choices, *, is_sif: bool = False) -> Listing:
    if not len(grid):
        raise ValueError("the file holds no data; export it again")
    if choices.source is None and choices.time is None:
        if (is_sif and "source" not in map(str.lower, grid.row(0))) or looks_like_sif(grid):
            return read_table(as_interactions(grid), choices)
        if matrix := find_matrix(grid, choices.two_mode):
            return weighted(read_matrix(matrix, choices.decimal), choices)
    return read_table(as_table(grid, choices), choices)
