"""Times rounded down to a span, such as an hour or five years."""

import re
from decimal import Decimal

import numpy as np

from ..core.edges import Array
from ..graph.columns.cells import number
from ..graph.columns.contacts import EARLIEST_TIMESTAMP
from .time_order import are_numbers, has_year, readings

_SPAN = re.compile(r"(?i)([0-9]{1,12}(?:\.[0-9]{1,9})?)?\s*([a-z]*)")
# NumPy's name for each unit, and the user's.
_UNITS = {
    "s": "s|sec|seconds?",
    "m": "min|minutes?",
    "h": "h|hours?",
    "D": "d|days?",
    "W": "w|weeks?",
    "M": "(?-i:M)|months?",
    "Y": "y|years?",
}
_ORIGINS = {"W": "1970-01-05", "M": "0000", "Y": "0000"}  # a Monday; and so that decades are such


def rounded(cells: list[str], every: str) -> list[str]:
    """A span without a unit is in that of the numbers, and among dates in years."""
    size, unit = _span(every)
    dated = [dates for form, dates in readings(cells) if has_year(form)]
    if not are_numbers(cells) or (unit and dated and all(len(cell) in (8, 14) for cell in cells)):
        if not dated or any((dates != dated[0]).any() for dates in dated):
            raise ValueError(
                f"times such as {cells[0]!r:.40} are no dates, or can be read in several ways, so "
                "they cannot be rounded; write them as 2024-12-31"
            )
        return _floored(dated[0], size, unit or "Y")

    values = np.array([number(cell) for cell in cells], float)
    if unit and values.min() >= EARLIEST_TIMESTAMP:
        while values.min() > 1000 * EARLIEST_TIMESTAMP:  # milliseconds, or finer
            values /= 1000
        return _floored(values.astype(np.int64).astype("datetime64[s]"), size, unit)
    if unit == "M":
        raise ValueError("these times are no dates, so they have no months; give a plain number")
    if unit not in ("", "Y"):  # seconds since the study began
        size *= int(np.timedelta64(1, unit) / np.timedelta64(1, "s"))  # type: ignore[call-overload]
    steps = np.floor(np.round(values / float(size), 9))
    return [f"{(int(step) * size).normalize():f}" for step in steps.tolist()]


def _span(every: str) -> tuple[Decimal, str]:
    if span := _SPAN.fullmatch(every.strip()):
        size = Decimal(span[1] or 1)
        units = [unit for unit, names in _UNITS.items() if re.fullmatch(f"(?i){names}", span[2])]
        if size and (units or (span[1] and not span[2])):
            return size, "".join(units)
    raise ValueError(f"{every!r:.40} is no span; give one such as 20min, 1h, 1D, 1W, 3M, 5Y or 5")


def _floored(moments: Array, size: Decimal, unit: str) -> list[str]:
    if size % 1:
        raise ValueError("dates are rounded to whole units; choose a smaller unit")
    step, kind = int(size) * (7 if unit == "W" else 1), f"datetime64[{unit.replace('W', 'D')}]"
    origin = np.array(_ORIGINS.get(unit, "1970"), kind).astype(np.int64)
    counts = (moments.astype(kind).astype(np.int64) - origin) // step * step + origin
    texts = np.datetime_as_string(counts.astype(kind), "m" if unit == "h" else None)
    return [text.replace("T", " ").lstrip("0" * (unit == "Y")) or "0" for text in texts.tolist()]
