"""The natural order of the values in a column of times."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from ..core.checks import warn
from ..core.edges import Array
from ..graph.columns.cells import number
from ..graph.columns.headings import listed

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
    for form in (
        *("{}", "{} %d", "%d {}"),
        *("{} %Y", "%Y {}", "{} %y", "%d {} %Y", "%d {} %y", "{} %d, %Y"),
    )
    for mark in " -"
]
_NUMBERED_MONTHS = ["%m/%Y", "%m.%Y", "%m-%Y", "%Y.%m", "Q%m %Y", "Q%m-%Y"]
ISO = "%Y-%m-%d"  # stands for all of ISO 8601
_FORMS = [ISO, "%Y-%m", "%Y/%m/%d", *_DAYS, "%y-%m-%d", *_NAMED_MONTHS, *_NUMBERED_MONTHS]
_SHORT_YEAR = re.compile(r"^\d{3}(?=[-/ ])|(?<=[-/. ])\d{3}$")  # as in 800-12-25
_COUNTER = re.compile(r"(?:(?<!\S)-)?[0-9]{1,30}")
_YEAR_AND_MONTH = re.compile(r"(1[0-9]|20)[0-9]{2}\.[0-9]{1,2}|[0-9]{1,2}\.(1[0-9]|20)[0-9]{2}")

Order = tuple[int, ...]


def are_numbers(cells: list[str]) -> bool:
    """Not 2020.9 and 2020.10, which are months; nor 1.1 and 1.10, which are two times."""
    numbers = set(map(number, cells))
    if None in numbers:
        return False
    if not all("." in cell for cell in cells):
        return True
    return len(numbers) == len(cells) and not _are_months(cells)


def in_order(cells: list[Any]) -> Order:
    """As numbers, as dates, or by the counter in them; and where that is in doubt, as they come."""
    if not any(isinstance(cell, str) for cell in cells):
        return _by(cells)
    orders, as_listed = _as_dates(cells) or _as_counters(cells), tuple(range(len(cells)))
    if len(orders) == 1:
        return orders.pop()
    # Two times are listed in one of their orders whatever they mean.
    if orders and (as_listed not in orders or len(cells) < 3):
        raise ValueError(
            f"times such as {cells[0]!r} can be put in several orders, as the day or the month may "
            "come first; write them as 2024-12-31"
        )
    if len(cells) > 1:
        warn(f"the times have no certain order, and were taken as they come: {listed(cells)}")
    return as_listed


def _are_months(cells: list[str]) -> bool:
    """Beside 2020.09, 2020.1 is a number that has lost its last zero."""
    months = [min(cell.split("."), key=len) for cell in cells]
    mixed = any(month.startswith("0") for month in months) and min(map(len, months)) == 1
    return not mixed and all(map(_YEAR_AND_MONTH.fullmatch, cells)) and bool(_as_dates(cells))


def readings(cells: list[str]) -> Iterator[tuple[str, Array]]:
    """Each usual form that suits all the cells, and their moments in it.

    pandas would lose dates before 1677.
    """
    for form in _FORMS:
        try:
            yield form, np.array([_moment(cell, form) for cell in cells], "datetime64[us]")
        except ValueError:
            continue


def _moment(cell: str, form: str) -> datetime:
    cell = cell if ":" in cell else _SHORT_YEAR.sub(r"0\g<0>", cell)
    if form == ISO:
        moment = datetime.fromisoformat(re.sub(r"^(\d{8})(\d{6})$", r"\1T\2", cell))
        return moment.replace(tzinfo=None) - (moment.utcoffset() or timedelta())
    if has_year(form):
        return datetime.strptime(cell, form)
    return datetime.strptime(f"{cell} 1904", f"{form} %Y")  # a leap year, so any day is in it


def has_year(form: str) -> bool:
    return "%y" in form.lower()


def _as_dates(cells: list[str]) -> set[Order]:
    """Under each form that suits them; or only under those that space them evenly."""
    orders, even = set(), set()
    for form, dates in readings(cells):
        starts = dates.astype("datetime64[Y]")
        years = starts.astype(int) + 1970
        lengths = (starts + np.timedelta64(1, "Y")).astype(dates.dtype) - starts
        moments = _closest_together(years % 100) if "%y" in form else years
        moments = moments + (dates - starts) / lengths
        order, gaps = _by(moments.tolist()), np.diff(np.sort(moments))
        found = {order} if has_year(form) else _going_round(order)
        orders |= found
        # Months differ by a tenth, and two gaps are often alike by chance.
        if len(gaps) > 2 and gaps.max() < 1.15 * gaps.min():
            even |= found
    return even or orders


def _closest_together(years: Any) -> Any:
    """Years of two digits, counted from the one after the longest gap, as 65 in 05, 65 and 75."""
    distinct = np.unique(years)
    gaps = np.diff(distinct, prepend=distinct[-1] - 100)
    return (years - distinct[gaps.argmax()]) % 100


def _as_counters(cells: list[str]) -> set[Order]:
    """For one wording with one number in it, as in "wave 9", or with several after a year."""
    counters = list(map(_COUNTER.findall, cells))
    one_wording = len({_COUNTER.sub("0", cell.casefold()) for cell in cells}) == 1
    if not (one_wording and all(len(c) == 1 or (c and len(c[0]) == 4) for c in counters)):
        return set()
    order, firsts = _by([list(map(int, c)) for c in counters]), [int(c[0]) for c in counters]
    # Two digits may have run over, as in 98, 99, 00, if the list ends far below where it began.
    drops = firsts[0] - firsts[-1] > np.ptp(firsts) / 2
    return _going_round(order) if drops and all(len(c[0]) == 2 for c in counters) else {order}


def _going_round(order: Order) -> set[Order]:
    """With the listed order, if that only begins elsewhere in the cycle, as Nov, Dec, Jan does."""
    as_listed, first = tuple(range(len(order))), order.index(0)
    goes_round = len(order) > 2 and order[first:] + order[:first] == as_listed
    return {order, as_listed} if goes_round else {order}


def _by(keys: Sequence[Any]) -> Order:
    return tuple(sorted(range(len(keys)), key=keys.__getitem__))
