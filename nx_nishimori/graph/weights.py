"""Edge attributes as numbers: what counts as one, and what to say when it is absent."""

import math
from collections.abc import Callable, Mapping, Sequence
from numbers import Number
from typing import Any

import numpy as np

from ..core.checks import warn
from ..core.edges import Array
from .attributes import SAMPLE, WEIGHT
from .columns.lost_signs import warn_of_lost_signs

MISSING: Any = object()  # stands for the value on an edge that lacks the attribute
_PLAIN_TYPES = {float, int, bool, np.float64, np.float32, np.int64, np.int32}


def as_number(value: Any) -> float:
    """The real number that a weight stands for, or NaN if it stands for none."""
    if isinstance(value, complex | np.complexfloating) or getattr(value, "ndim", False):
        return math.nan
    try:
        return float(value.replace("−", "-") if isinstance(value, str) else value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def as_weights(values: Sequence[Any], name: Any, edge_at: Callable[[int], Any]) -> Array:
    """One finite float an edge. MISSING counts as 1, with a warning."""
    missing, weights = 0, _plain_floats(values)
    if weights is None:
        missing = sum(value is MISSING for value in values)
        weights = np.array([1.0 if value is MISSING else as_number(value) for value in values])
    if not np.isfinite(weights).all():
        bad = int(np.argmin(np.isfinite(weights)))
        raise not_a_weight(edge_at(bad), values[bad])
    if missing:
        warn(f"{missing:,} of {len(values):,} edges have no {name!r} attribute; they count as 1")
    return weights


def not_a_weight(edge: Any, value: Any) -> ValueError:
    shown = value.item() if isinstance(value, np.generic) else value
    return ValueError(
        f"edge {edge!r} has the weight {shown!r:.60}, which is not a finite real number; "
        "correct it, or make it 0 to ignore the edge"
    )


def report_absent(name: Any, others: Mapping[Any, Array]) -> None:
    """No edge has the attribute `name`. `others` are those that they do have."""
    if name != WEIGHT:
        present = f"they have {', '.join(map(repr, others))}" if others else "they have none"
        raise ValueError(
            f"no edge has the attribute {name!r}: {present}. "
            "Name the right one as weight, or pass weight=None for an unweighted graph"
        )
    numeric = [key for key, column in others.items() if any(map(_looks_numeric, column[:SAMPLE]))]
    if not warn_of_lost_signs(others, None, None) and numeric:
        warn(
            f"no edge has a {name!r} attribute, so the graph is read as unweighted, although edges "
            f"have {', '.join(map(repr, numeric))}; pass weight={numeric[0]!r} to use it, "
            "or weight=None to silence this"
        )


def _looks_numeric(value: Any) -> bool:
    return isinstance(value, Number | str) and math.isfinite(as_number(value))


def _plain_floats(values: Sequence[Any]) -> Array | None:
    """The quick way, for values that NumPy is known to read as `as_number` does."""
    if not set(map(type, values)) <= _PLAIN_TYPES:
        return None
    try:
        return np.fromiter(values, float, len(values))
    except OverflowError:
        return None
