"""Where an edge table starts, and what its columns are called."""

from collections.abc import Sequence

import numpy as np

from ...checks import warn
from ...listing.cells import GAPS, INTEGER, is_weight
from ...listing.columns import shared_share
from ...listing.headings import Heading, is_unnamed, key, twins, usual_ends
from .dialect import split
from .grid import PREAMBLE, SAMPLE, Grid


def split_header(grid: Grid, wanted: Sequence[Heading]) -> tuple[list[str] | None, Grid]:
    """The column names, if there are any, and the rows of data.

    `wanted` holds the columns that the user has asked for.
    """
    asked = {key(name) for name in wanted if not is_unnamed(name)}

    def is_header(cells: list[str]) -> bool:
        return usual_ends(cells) is not None or bool(asked and asked <= set(map(key, cells)))

    for place, cells in enumerate(grid.head(PREAMBLE)):
        below = grid[place + 1 :]
        if len(cells) > 1 and is_header(cells) and not _hold_data(grid.head(place), below):
            return cells, below

    start = _first_data_row(grid, quiet=bool(wanted))
    above, body, width = grid.head(start), grid[start:], grid[start:].usual_width
    named = above and sum(map(bool, above[-1])) > 1
    if named and (len(above[-1]) == width or _heads_all_but_row_names(above[-1], body)):
        return above[-1], body
    for row, cells in enumerate(above):
        if sum(map(bool, cells)) > 1:
            title = grid.places.name(row)
            warn(f"{title} was skipped as a title; if it is an edge, give it {width} cells")
    # SNAP, NumPy and STRING put the header in a comment.
    for line, comment in reversed(grid.comments):
        for separator in (grid.separator or " ", " ", ",") * (line < int(body.places.numbers[0])):
            cells = split(comment.lstrip("#%/ \t"), separator)
            if len(cells) == width and (is_header(cells) or _names_twins(cells)):
                return cells, body
    if not wanted and _may_be_header(body):
        if len(body) == 1:
            return body.row(0), body[1:]
        first, second = body.row(0)[:2]
        warn(
            f"{body.places.name(0)} was read as an edge; if it is a header, "
            f"pass source={first!r:.40} and target={second!r:.40}"
        )
    return None, body


def has_row_names(header: list[str], body: Grid) -> bool:
    """R and pandas name the rows, in a first column that has no heading or no cell for one."""
    if not header[0]:
        return len(header) > 2 and all(map(str.isdecimal, body.column(0)))
    if (body.filled != len(header) + 1).any() and (body.widths != len(header) + 1).any():
        return False
    names, second, third = map(body.column, range(3))
    counted = names.tolist() == [str(row + 1) for row in range(len(body))]
    # Otherwise the extra cell may come from a decimal comma, or a separator at the line's end.
    shifted = shared_share(second, third) > shared_share(names, second)
    ends_filled = (body.filled > len(header)).any()
    return bool(ends_filled and len(set(names)) == len(body) and (counted or shifted))


def _heads_all_but_row_names(header: list[str], body: Grid) -> bool:
    names, second, third = map(body.column, range(3))
    shifted = shared_share(second, third) > shared_share(names, second)
    return bool(header[0]) and shifted and has_row_names(header, body)


def _names_twins(cells: list[str]) -> bool:
    return not any(map(is_weight, cells)) and any(len(key(a)) > 1 for a, _ in twins(cells))


def _first_data_row(grid: Grid, *, quiet: bool) -> int:
    """The first row that has the table's shape, or names nodes that come again."""
    middle = grid[min(PREAMBLE, len(grid) // 2) :]
    width = middle.usual_width
    typical = [cells for cells in middle.head(SAMPLE) if len(cells) == width]
    numeric = [
        place
        for place in range(width)
        if 2 * sum(is_weight(cells[place]) for cells in typical) >= len(typical)
    ]
    # pandas numbers the columns that have no name. Above numbered nodes, that could be an edge.
    if len(grid) > 1 and grid.row(0) == [str(place) for place in range(width)]:
        if numeric[:2] != [0, 1]:
            return 1
        if width > 2 and _is_no_weight_of("2", grid[1:]):
            if not quiet:
                warn(f"{grid.places.name(0)} was read as a header, as it is unlike the edges below")
            return 1
    for place, cells in enumerate(grid.head(PREAMBLE)):
        shaped = len(cells) == width and all(
            is_weight(cells[i]) or _is_gap(cells, i) for i in numeric
        )
        if sum(map(bool, cells)) > 1 and (shaped or _recurs(cells, grid[place + 1 :], width)):
            return place
    return 0


def _is_gap(cells: list[str], place: int) -> bool:
    """An empty cell could also be a title's padding."""
    return place > 1 and cells[place] in GAPS - {""}


def _is_no_weight_of(cell: str, body: Grid) -> bool:
    """Whether the weights are of another kind, or the node 0 never comes again."""
    weights = set(body.column(2))
    if cell in weights or len(body) < 5:
        return False
    fractions = not any(map(INTEGER.fullmatch, weights - {"0", "1", "-1"}))
    return (fractions and weights != {"1"}) or "0" not in {*body.column(0), *body.column(1)}


def _recurs(cells: list[str], below: Grid, width: int) -> bool:
    ends, others = set(cells[:2]) - {""}, below[~below.rows_equal_to(cells)]
    nodes = np.r_[others.column(0), others.column(1)]
    again = sum((nodes == end).any() for end in ends)
    # A title split at its spaces may well hold one word that is also a node.
    return bool(again >= (1 if len(cells) <= width and len(ends) == 2 else 2))


def _hold_data(above: list[list[str]], below: Grid) -> bool:
    width = below.usual_width
    return any(len(cells) == width and _recurs(cells, below, width) for cells in above)


def _may_be_header(body: Grid) -> bool:
    cells = body.row(0)
    if len(cells) < 2 or any(map(is_weight, cells)):
        return False
    return not _recurs(cells, body[1:], len(cells))
