"""How much a file may hold. Each limit is checked before the work that it guards."""

from collections.abc import Iterable, Iterator
from typing import AnyStr

MAX_BYTES = 256 * 2**20  # about 15 million rows of a table, all held at once
MAX_XML_BYTES = 2**30  # which streams; about three million edges of our own GEXF
MAX_COLUMNS = 200  # of an edge table; each becomes an attribute of every edge
MAX_CELLS = 50_000_000  # of a sheet or of a graph's attributes, the empty ones included
FREE_CELLS = 2_000_000  # of a sheet that is nearly all empty rows and columns
FREE_NODES = 100_000  # that a file may declare beyond one for each of its characters


def require_size(size: int, limit: int) -> None:
    if size > limit:
        raise ValueError(
            f"it holds more than the limit of {limit / 2**20:g} MiB; load it as a SciPy "
            "sparse matrix, which communities() takes and which needs far less memory"
        )


def limited(chunks: Iterable[AnyStr], limit: int) -> Iterator[AnyStr]:
    size = 0
    for chunk in chunks:
        require_size(size := size + len(chunk), limit)
        yield chunk


def require_cells(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise ValueError(
            f"{rows:,} rows by {columns:,} columns are past the limit of {MAX_CELLS:,} cells; "
            "delete any stray cells or attributes, or save the edges as CSV"
        )


def too_many_nodes(declared: int, size: int) -> str | None:
    """One short line can declare any number of nodes, and each takes some 300 bytes."""
    if declared <= (limit := FREE_NODES + size):
        return None
    return f"{declared:,} vertices are past the limit of {limit:,} for a file of this size"
