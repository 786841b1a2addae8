"""Edge tables: one row an edge."""

import re
from collections.abc import Hashable, Sequence
from itertools import chain

from ...adapters.attributes import free_name
from .. import cells as parse
from ..columns import Column, default_weight, find, is_default, key, unnamed, with_weights
from ..listing import Listing
from ..text import fault
from .header import choose_ends, split_header
from .records import SAMPLE, Record, Sheet, trimmed, usual_width

MAX_COLUMNS = 200  # each becomes an attribute of every edge

# KONECT's and SNAP's first comments.
_DECLARED = re.compile(r"%\s*(sym|asym|bip)\b|#\s*(directed|undirected) graph", re.IGNORECASE)


def read_table(
    sheet: Sheet,
    weight: Column | None,
    source: Column | None,
    target: Column | None,
    decimal: str | None,
) -> Listing:
    chosen = None if is_default(weight) else weight
    header, body = split_header(sheet, [c for c in (source, target, chosen) if c is not None])
    body = [record for record in body if record.cells != header]  # as in files that were joined
    if not body:
        raise ValueError("the table has a header and no rows; export it again")
    lines = [record.line for record in body]
    columns = _columns(header, body)
    if chosen is not None:
        chosen = find(chosen, list(columns))
    ends = choose_ends(columns, source, target, chosen, named=header is not None)
    if len({*ends, chosen}) < 3:
        raise ValueError("the source, the target and the weight must be three different columns")
    sources, targets = (_filled(columns.pop(name), name, lines) for name in ends)
    columns = {name: cells for name, cells in columns.items() if any(cells) or _is_weight(name)}

    kind = _declared_kind(sheet)
    if kind == "bip":  # KONECT numbers each side from 1
        sources, targets = [f"left {c}" for c in sources], [f"right {c}" for c in targets]
    directed = _gephi_direction(columns)
    if directed is None and kind is not None:
        directed = kind in ("asym", "directed")

    if is_default(weight):
        chosen = default_weight(columns, named=header is not None)
    weights: list[float] = []
    if chosen is not None:
        cells = columns.get(chosen, [""])
        marks = decimal or parse.decimal_marks(cells, sheet.separator)
        weights = parse.weights(cells, lines, marks)
    others = {
        name: parse.typed(columns[name], decimal or ".") for name in columns if name != chosen
    }

    names = parse.node_names(chain.from_iterable(zip(sources, targets, strict=True)))
    nodes: dict[Hashable, dict[str, object]] = {node: {} for node in names.values()}
    parse.warn_of_lookalikes(nodes)
    pairs = [(names[a], names[b]) for a, b in zip(sources, targets, strict=True)]
    return Listing(nodes, pairs, lines, with_weights(others, chosen, weights), directed)


def _columns(header: list[str] | None, body: list[Record]) -> dict[str, list[str]]:
    if header is not None and _has_row_numbers(header, body):
        body = [Record(line, cells[1:]) for line, cells in body]
        header = header if header[0] else header[1:]
    width = len(header) if header else usual_width(cells for _, cells in body[:SAMPLE])
    if width < 2:
        raise fault(body[0].line, "an edge needs two nodes; if they are there, pass separator=")
    for line, cells in body:
        # Under a header, a short row has only left off its last cells.
        if any(cells[width:]) or (len(cells) < width and header is None):
            raise fault(
                line,
                f"this row has {len(cells)} cells and the table {width}; "
                "fill it, and put quotes round any cell that holds the separator",
            )
    # A spreadsheet may pad every row with thousands of empty cells.
    width = max(2, *(len(trimmed(cells)) for cells in (header or [], *(row.cells for row in body))))
    if width > MAX_COLUMNS:
        cause = f"{width:,} columns are past an edge table's limit of {MAX_COLUMNS}"
        raise fault(body[0].line, f"{cause}; if it is a matrix, make it square")
    columns: dict[str, list[str]] = {}
    for place in range(width):
        name = (header and header[place]) or unnamed(place)
        name = free_name(name, {taken.lower() for taken in columns})
        columns[name] = [cells[place] if place < len(cells) else "" for _, cells in body]
    return columns


def _has_row_numbers(header: list[str], body: list[Record]) -> bool:
    """R and pandas number the rows, in a first column that has no name or no header cell."""
    numbers = [cells[0] for _, cells in body]
    if not all(map(str.isdecimal, numbers)):
        return False
    if not header[0]:
        return len(header) > 2
    one_more = all(len(cells) == len(header) + 1 and cells[-1] for _, cells in body)
    return one_more and numbers == [str(row + 1) for row in range(len(body))]


def _filled(cells: list[str], name: str, lines: Sequence[int]) -> list[str]:
    if "" in cells:
        cause = f"{name!r} is empty, and an edge needs two nodes; fill it, or remove the row"
        raise fault(lines[cells.index("")], cause)
    return cells


def _is_weight(name: str) -> bool:
    return key(name) == "weight"


def _declared_kind(sheet: Sheet) -> str | None:
    match = _DECLARED.match(sheet.comments[0][1]) if sheet.comments else None
    return (match[1] or match[2]).lower() if match else None


def _gephi_direction(columns: dict[str, list[str]]) -> bool | None:
    """Take out Gephi's Type column, if it says the same of every edge."""
    for name in [name for name in columns if key(name) == "type"]:
        kinds = {cell.lower() for cell in set(columns[name])}
        if kinds in ({"directed"}, {"undirected"}):
            del columns[name]
            return kinds == {"directed"}
    return None
