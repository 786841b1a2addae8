"""The natural order of the values in a column of times."""

import re
from typing import Any

from ..checks import warn
from .cells import number
from .headings import listed

_DAYS = [
    f"{first}{mark}{second}{mark}{year}{clock}"
    for first, second in (("%d", "%m"), ("%m", "%d"))
    for mark in "/.-"
    for year in ("%Y", "%y")
    for clock in ("", " %H:%M", " %H:%M:%S")
]
_NAMED_MONTHS = [
    form.format(month).replace(" ", mark)
    for month in ("%b", "%B")
    for form in ("{}", "{} %Y", "%Y {}", "{} %y", "%d {} %Y", "%d {} %y", "{} %d, %Y")
    for mark in " -"
]
_FORMS = [*_DAYS, *_NAMED_MONTHS, "%m/%Y", "%m.%Y", "%m-%Y", "%Y.%m", "Q%m %Y", "Q%m-%Y"]


def are_numbers(cells: list[str]) -> bool:
    """2020.9 and 2020.10 are months."""
    if any(number(cell) is None for cell in cells):
        return False
    return not all("." in cell for cell in cells) or _as_dates(cells) is None


def in_order(cells: list[str]) -> list[int]:
    """As numbers, as dates, or by the counter in them; and failing those, as they come."""
    keys: list[Any] | None
    if are_numbers(cells):
        keys = [number(cell) for cell in cells]
    else:
        keys = _as_dates(cells) or _as_counters(cells)
    if keys is None and len(cells) > 1:
        warn(f"the times have no known order, and were taken as they come: {listed(cells)}")
    return sorted(range(len(cells)), key=(keys or [0] * len(cells)).__getitem__)


def _as_dates(cells: list[str]) -> list[int] | None:
    """Their ranks, under whichever usual form suits them all."""
    import pandas as pd

    orders = set()
    for form in _FORMS:
        if (dates := pd.to_datetime(cells, format=form, errors="coerce")).notna().all():
            if "%y" in form:  # 65 is 1965, which pandas takes for 2065
                dates = dates.where(dates.year < 2045, dates - pd.DateOffset(years=100))
            orders.add(tuple(dates.argsort().argsort().tolist()))
    if len(orders) > 1:
        raise ValueError(
            f"in times such as {cells[0]!r}, the day or the month may come first; "
            "write them as 2024-12-31"
        )
    return list(orders.pop()) if orders else None


def _as_counters(cells: list[str]) -> list[list[int]] | None:
    """For one wording with one number in it, as in "wave 9", or with several after a year."""
    counters = [re.findall(r"[0-9]{1,30}", cell) for cell in cells]
    one_wording = len({re.sub(r"[0-9]+", "0", cell.casefold()) for cell in cells}) == 1
    if one_wording and all(len(found) == 1 or (found and len(found[0]) == 4) for found in counters):
        return [list(map(int, found)) for found in counters]
    return None
