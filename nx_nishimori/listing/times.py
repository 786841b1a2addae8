"""An edge table cut into slices by one of its columns."""

import re
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from ..edges import sorting_order
from .cells import GAPS, number
from .columns import as_cells, encoded, objects
from .headings import Heading, find
from .listing import Listing

FEW_SLICES = 10  # so many are never refused
FEW_ROWS = 5  # in a typical slice, among more slices than that


def cut_by_time(listing: Listing, time: Heading) -> dict[Hashable, Listing]:
    """In the values' natural order. A slice has the nodes that its rows name."""
    columns = dict(listing.columns)
    name = find(time, list(columns))
    column = columns.pop(name)
    cells, codes = encoded(objects(as_cells(column)))
    for gap in (code for code, cell in enumerate(cells) if cell in GAPS):
        cause = f"{name!r} is empty, and each row needs a time; fill it, or remove the row"
        raise listing.places.fault(int((codes == gap).argmax()), cause)
    counts = np.bincount(codes)
    if len(counts) > FEW_SLICES and np.median(counts) < max(FEW_ROWS, len(listing.nodes) / 100):
        raise ValueError(
            f"{name!r} has {len(counts):,} values, so that a typical slice would have "
            f"{np.median(counts):.0f} of the {len(codes):,} edges; round the times, as to years"
        )
    rows = np.split(sorting_order(codes), np.cumsum(counts)[:-1])
    listing, values = replace(listing, columns=columns), column.tolist()
    return {values[rows[c][0]]: _among_its_nodes(listing.only(rows[c])) for c in _in_order(cells)}


def _among_its_nodes(listing: Listing) -> Listing:
    kept, ends = np.unique(np.r_[listing.source, listing.target], return_inverse=True)
    source, target = np.split(ends, 2)
    nodes = [listing.nodes[node] for node in kept.tolist()]
    node_columns = {name: column[kept] for name, column in listing.node_columns.items()}
    return replace(listing, nodes=nodes, source=source, target=target, node_columns=node_columns)


def _in_order(cells: list[str]) -> list[int]:
    """As numbers, as dates, or as text in which 9 comes before 10."""
    keys: list[Any] = [number(cell) for cell in cells]
    if None in keys:
        keys = _dates(cells) or [
            [
                (0, int(part), "") if part.isdecimal() else (1, 0, part.casefold())
                for part in re.split(r"(\d{1,30})", cell)
            ]
            for cell in cells
        ]
    return sorted(range(len(cells)), key=keys.__getitem__)


def _dates(cells: list[str]) -> list[int] | None:
    """The ranks of the dates, under whichever usual form suits them all."""
    import pandas as pd

    forms = [
        f"{a}{mark}{b}{mark}{year}"
        for a, b in (("%d", "%m"), ("%m", "%d"))
        for mark in "/.-"
        for year in ("%Y", "%y")
    ]
    forms += ["%m/%Y", "%m.%Y", "%m-%Y", "%b-%y", "%d-%b-%Y", "%d-%b-%y", "Q%m %Y"]
    forms += [
        form.format(month)
        for month in ("%b", "%B")
        for form in ("{}", "{} %Y", "%Y {}", "%d {} %Y", "{} %d, %Y")
    ]
    readings = (pd.to_datetime(cells, format=form, errors="coerce") for form in forms)
    orders = {
        tuple(dates.argsort().argsort().tolist()) for dates in readings if dates.notna().all()
    }
    if len(orders) > 1:
        raise ValueError(
            f"in times such as {cells[0]!r}, the day or the month may come first; "
            "write them as 2024-12-31"
        )
    return list(orders.pop()) if orders else None
