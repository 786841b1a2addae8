"""Square matrices in delimited text, with or without the names of the nodes."""

from collections.abc import Hashable, Sequence
from contextlib import suppress

from ...adapters.attributes import VARIANCE
from ...checks import warn
from .. import cells as parse
from ..columns import key
from ..listing import Listing
from ..text import fault
from .header import PREAMBLE, USUAL_COLUMNS, usual_ends
from .records import Record, Sheet, trimmed

_NO_TIE = ("", "0")


def read_matrix(sheet: Sheet, decimal: str | None) -> Listing | None:
    """The matrix that `sheet` holds, or None if it holds something else."""
    found = _labelled(sheet.records) or _bare(sheet.records)
    if found is None:
        return None
    column_names, row_names, rows = found
    names = parse.node_names([*row_names, *column_names])
    _require_same_names([names[c] for c in column_names], [names[r] for r in row_names], rows)

    pairs, lines, cells, diagonal = [], [], [], {}
    for row_name, (line, row) in zip(row_names, rows, strict=True):
        if any(row[len(column_names) :]):
            raise fault(line, f"this row has more than the matrix's {len(column_names)} entries")
        for column_name, cell in zip(column_names, row, strict=False):  # a triangle is enough
            if names[row_name] == names[column_name]:
                diagonal[names[row_name]] = cell
            elif cell not in _NO_TIE:
                pairs.append((names[row_name], names[column_name]))
                lines.append(line)
                cells.append(cell)
    if set(cells) == {"-"}:  # with no + beside it, a dash marks an empty cell
        raise fault(lines[0], "the weight '-' is not a number; write 0 for no tie, or -1")
    marks = decimal or parse.decimal_marks(cells, sheet.separator)
    listing = from_entries(
        [names[name] for name in row_names], pairs, lines, parse.weights(cells, lines, marks)
    )
    if len(diagonal) == len(rows) and all(map(parse.is_number, diagonal.values())):
        _keep_variances(listing, diagonal, marks)
    return listing


def _keep_variances(listing: Listing, diagonal: dict[Hashable, str], marks: str) -> None:
    """A covariance matrix cannot be understood without its diagonal. All ones go without saying."""
    with suppress(ValueError):  # a diagonal is otherwise ignored, and so may hold anything
        variances = parse.weights(list(diagonal.values()), [0] * len(diagonal), marks)
        if min(variances) > 0 and set(variances) != {1}:
            for node, variance in zip(diagonal, variances, strict=True):
                listing.nodes[node][VARIANCE] = variance


def from_entries(
    nodes: Sequence[Hashable],
    pairs: Sequence[tuple[Hashable, Hashable]],
    lines: Sequence[int],
    weights: Sequence[float],
) -> Listing:
    """A matrix's entries as edges: none for a zero, and one for each pair if it is symmetric."""
    entries = {pair: weight for pair, weight in zip(pairs, weights, strict=True) if weight}
    place = {node: number for number, node in enumerate(nodes)}
    symmetric = all(entries.get((b, a)) == weight for (a, b), weight in entries.items())
    triangle = len({place[a] < place[b] for a, b in entries}) == 1
    kept = [
        row
        for row, (a, b) in enumerate(pairs)
        if weights[row] and not (symmetric and place[a] > place[b])
    ]
    return Listing(
        nodes={node: {} for node in nodes},
        pairs=[pairs[row] for row in kept],
        lines=[lines[row] for row in kept],
        columns={"weight": [weights[row] for row in kept]},
        directed=not (symmetric or triangle),
    )


def _labelled(records: list[Record]) -> tuple[list[str], list[str], list[Record]] | None:
    """A row of names, most of which come again down the first column."""
    for place, (_, header) in enumerate(records[:PREAMBLE]):
        header, body = trimmed(header), records[place + 1 :]
        if len(header) < 2 or not 2 <= len(body) <= 2 * len(header):
            continue
        row_names = [cells[0] for _, cells in body]
        # R leaves out the corner cell, so its rows are one longer than its header.
        cornerless = max(len(trimmed(cells)) for _, cells in body) > len(header) and header[0]
        column_names = _spelt_as(row_names, header if cornerless else header[1:])
        has_corner = not (header[0] in row_names or parse.is_number(header[0]))
        counts_from_zero = len(header) > USUAL_COLUMNS and header == _numerals(len(header))
        is_edge = not (cornerless or has_corner or counts_from_zero)
        shared = len(set(column_names) & set(row_names))
        rows = [Record(line, cells[1:]) for line, cells in body]
        if shared >= 2 and 2 * shared > len(column_names) and not is_edge:
            return column_names, row_names, rows
        # Names that do not match, as in a two-mode table, must not make it pass for edges.
        is_wide = not header[0] and len(column_names) > USUAL_COLUMNS and not usual_ends(header)
        if is_wide and all(parse.is_number(cell or "0") for _, cells in rows for cell in cells):
            return column_names, row_names, rows
    return None


def _bare(records: list[Record]) -> tuple[list[str], list[str], list[Record]] | None:
    """n rows of n numbers, with names above them, beside them or nowhere."""
    width = len(trimmed(records[-1].cells))
    if len(records) == width - 1:
        names = [cells[0] for _, cells in records]
        rows = [Record(line, cells[1:]) for line, cells in records]
        if any(map(parse.is_number, names)):
            return None
    elif len(records) == width + 1:
        names, rows = trimmed(records[0].cells), records[1:]
        numbered = names == _numerals(width)
        if usual_ends(names) or (any(map(parse.is_number, names)) and not numbered):
            return None
    elif len(records) == width:
        names, rows = _numerals(width), records
    else:
        return None

    grid, n = [trimmed(cells) for _, cells in rows], len(rows)
    if n < 3 or len(names) != n or any(len(cells) != n for cells in grid):
        return None
    if 2 * sum(parse.is_number(cell) for cells in grid for cell in cells) < 2 * n * (n - 1):
        return None
    symmetric = grid == [list(column) for column in zip(*grid, strict=True)]
    hollow = all(parse.number(grid[i][i]) == 0 for i in range(n))
    regular, wide, named = symmetric or hollow, n > USUAL_COLUMNS, len(records) != width
    if not (regular or wide):
        return None
    if not (regular and (wide or named)):
        warn(
            f"the file was read as a {n} × {n} matrix; "
            "if its rows are edges, pass source=1 and target=2"
        )
    return names, names, rows


def _numerals(n: int) -> list[str]:
    return [str(number) for number in range(n)]


def _spelt_as(row_names: list[str], column_names: list[str]) -> list[str]:
    """Headers get retyped in another case, and R turns "Ann Lee" into Ann.Lee and 7 into X7."""
    spellings = {f"x{key(name)}": name for name in row_names if name[:1].isdecimal()}
    spellings |= {key(name): name for name in row_names}
    exact = set(row_names)
    return [name if name in exact else spellings.get(key(name), name) for name in column_names]


def _require_same_names(columns: list[Hashable], rows: list[Hashable], body: list[Record]) -> None:
    remedy = "a matrix names each node once in its first row and once in its first column"
    unseen = set(columns)
    for name, record in zip(rows, body, strict=True):
        if name not in unseen:
            cause = "comes twice" if name in columns else "has no column"
            raise fault(record.line, f"the row {name!r:.60} {cause}; {remedy}")
        unseen.remove(name)
    if len(columns) > len(rows):
        name = next(c for i, c in enumerate(columns) if c in unseen or c in columns[:i])
        raise fault(body[-1].line, f"the rows end with none for the column {name!r:.60}; {remedy}")
