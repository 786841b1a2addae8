"""A matrix of cells as a graph."""

from collections.abc import Hashable
from contextlib import suppress

import numpy as np

from ...edges import Array
from ...listing.columns import Places
from ...listing.entries import from_entries, from_two_modes
from ...listing.listing import Listing
from ...listing.names import node_names
from ...listing.weights import decimal_mark, parse_weights
from .matrix_shapes import Matrix


def read_matrix(matrix: Matrix, decimal: str | None) -> Listing:
    body, height, width = matrix.body, len(matrix.row_names), len(matrix.column_names)
    names = node_names([*matrix.row_names, *matrix.column_names])
    row_nodes, column_nodes = names[:height], names[height:]
    for row in np.flatnonzero(body.filled > width)[:1]:
        raise body.places.fault(row, f"this row has more than the matrix's {width} entries")
    table = body.table(width)
    rows, columns = np.nonzero((table != "") & (table != "0"))
    cells, places = table[rows, columns], body.places.only(rows)
    if not matrix.two_mode:
        nodes = _nodes(row_nodes, column_nodes, body.places)
        place = {node: number for number, node in enumerate(nodes)}
        rows = np.array([place[node] for node in row_nodes])[rows]
        columns = np.array([place[node] for node in column_nodes])[columns]
    own = (rows == columns) & (not matrix.two_mode)
    ties = cells[~own]
    decimal = decimal or decimal_mark(ties, body.separator)
    values = np.zeros(len(cells))
    values[~own] = parse_weights(ties, places.only(~own), decimal)
    values[own] = _diagonal(cells[own], places.only(own), decimal)
    if matrix.two_mode:
        return from_two_modes(row_nodes, column_nodes, rows, columns, values, places)
    return from_entries(nodes, rows, columns, values, places)


def _diagonal(cells: Array, places: Places, decimal: str | None) -> Array:
    with suppress(ValueError):  # it gives no edges, and so may hold anything
        return parse_weights(cells, places, decimal)
    return np.zeros(len(cells))


def _nodes(rows: list[Hashable], columns: list[Hashable], places: Places) -> list[Hashable]:
    for earlier, later in ((rows, columns), (columns, rows)):  # a triangle without its diagonal
        if earlier[1:] == later[:-1] and len({*earlier, later[-1]}) > len(earlier) > 2:
            return [*earlier, later[-1]]
    remedy = (
        "a matrix names each node once in its first row and once in its first column. "
        "If those are different things, pass two_mode=True"
    )
    unseen = set(columns)
    for row, name in enumerate(rows):
        if name not in unseen:
            cause = "comes twice" if name in columns else "has no column"
            raise places.fault(row, f"the row {name!r:.60} {cause}; {remedy}")
        unseen.remove(name)
    if len(columns) > len(rows):
        name = next(c for i, c in enumerate(columns) if c in unseen or c in columns[:i])
        raise places.fault(-1, f"the rows end with none for the column {name!r:.60}; {remedy}")
    return rows
