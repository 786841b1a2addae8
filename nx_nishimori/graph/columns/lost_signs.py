"""The warning that negative values were passed over, so that enemies count as friends."""

from collections.abc import Mapping
from numbers import Number
from typing import Any

import numpy as np

from ...core.checks import warn
from ...core.edges import Array
from ..attributes import WEIGHT, is_numeric
from .cells import SIGN_WORDS, amount, word
from .headings import listed


def warn_of_lost_signs(
    others: Mapping[Any, Array], chosen: Any, weights: Array | None, *, asked: Any = WEIGHT
) -> bool:
    """Name the columns that are negative on an edge which counts as positive. True if any is.

    Someone who has `asked` for signed weights by name needs no telling.
    """
    if not others or (weights is not None and not _is_default(asked) and (weights < 0).any()):
        return False
    positive = True if weights is None else weights > 0
    lost = [name for name, column in others.items() if (negatives(column) & positive).any()]
    if lost:
        used = "every edge counts as 1" if weights is None else f"the weights are {chosen!r:.40}"
        warn(
            f"the negative values in {listed(lost)} are ignored, as {used}; "
            f"pass weight={lost[0]!r} to use those"
        )
    return bool(lost)


def negatives(column: Array) -> Array:
    """A mask of the rows that hold a negative number, or a word for one."""
    if is_numeric(column):
        return np.asarray(column < 0)
    values = column.tolist()
    if set(map(type, values)) <= {int, float}:
        return np.asarray(column < 0)
    texts = {value for value in values if isinstance(value, str)}
    hostile = set(filter(_is_negative, texts))
    if "+" not in texts:  # then a dash marks an empty cell
        hostile.discard("-")
    if not hostile and len(texts) and set(map(type, values)) <= {str, type(None)}:
        return np.zeros(len(values), bool)
    return np.array(
        [v in hostile if isinstance(v, str) else _is_below_zero(v) for v in values], bool
    )


def _is_negative(text: str) -> bool:
    cell = word(text.strip())
    if cell.startswith(("-", "(")) and any((amount(cell, mark) or 0) < 0 for mark in ".,"):
        return True
    return SIGN_WORDS.get(cell, 0) < 0


def _is_below_zero(value: Any) -> bool:
    if isinstance(value, list) and value and isinstance(value[0], tuple):  # GEXF's values in time
        return any(
            _is_below_zero(spell[0]) for spell in value if isinstance(spell, tuple) and spell
        )
    real = isinstance(value, Number) and not isinstance(value, complex | np.complexfloating)
    return bool(real and value == value and value < 0)


def _is_default(asked: Any) -> bool:
    return isinstance(asked, str) and asked == WEIGHT
