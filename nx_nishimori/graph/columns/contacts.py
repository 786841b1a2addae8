"""Contact lists: a time and two nodes in each row, as SocioPatterns publishes them."""

import re

import numpy as np

from ...core.edges import Array
from ..attributes import SAMPLE, as_cells, sample
from ..listing import Listing
from .cells import number
from .headings import TIME, key

EARLIEST_TIMESTAMP = 1e8  # 1973 in Unix time; nobody rates on such a scale
_DATE_OR_CLOCK = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}([ T].*)?|\d\d?:\d\d(:[\d.]+)?")


def holds_times(column: Array) -> bool:
    """Dates, Unix times, or numbers that rise through many values and seldom fall."""
    cells = sample(column[:: len(column) // SAMPLE + 1])
    if 2 * sum(bool(_DATE_OR_CLOCK.fullmatch(cell)) for cell in cells) > len(cells):
        return True
    numbers = [value for cell in cells if (value := number(cell) or number(cell, ",")) is not None]
    if 2 * len(numbers) <= len(cells):
        return False
    rises, falls = (np.count_nonzero(sign * np.diff(numbers) > 0) for sign in (1, -1))
    return bool(rises > 3 + 10 * falls or np.median(numbers) >= EARLIEST_TIMESTAMP)


def contact_columns(listing: Listing, first: str) -> list[str]:
    """If pairs meet again and again, the column of times and those that describe the two nodes.

    `first` is the name of the table's first column. A list of weights has each pair once.
    """
    times = listing.columns.get(first)
    if times is None or not (TIME.fullmatch(key(first)) or key(first) == "t" or holds_times(times)):
        return []
    if listing.pair_count(directed=True) == len(listing.source):
        return []
    return [first, *(n for n, column in listing.columns.items() if _describes(column, listing))]


def _describes(column: Array, listing: Listing) -> bool:
    """Whether each source, or each target, has one value in all its rows, as a class is."""
    cells = as_cells(column[:SAMPLE])
    ends = listing.source[:SAMPLE].tolist(), listing.target[:SAMPLE].tolist()
    return any(
        len(set(zip(end, cells, strict=True))) == len(set(end)) < len(end) / 2 for end in ends
    )
