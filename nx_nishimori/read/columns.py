"""What columns are called, and which of them is the weight."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from ..adapters.attributes import SIGNED_WEIGHT, free_name
from ..adapters.weights import DEFAULT_NAME
from ..checks import warn
from .cells import is_weight, number

Column: TypeAlias = str | int  # a name, or a position from 1

# In order of preference, and in the spelling of `key`.
WEIGHT_NAMES = (
    *("signedweight", "weight", "weights", "edgeweight", "w", "rating", "score", "value"),
    *("strength", "correlation", "similarity", "sign", "vote", "count"),
)
_SELDOM_WEIGHTS = re.compile(
    r"(edge|original)?(id|key|index|label|name|notes?|comments?|relation|frustrated)"
    r"|colou?r|graphics"
    r"|unnamed\d*|year|month|day|start|end|interval|(unix)?ts|.*(time|timeset|timestamp|date)"
)
SAMPLE = 1000  # cells enough to tell what a column holds
EARLIEST_TIMESTAMP = 1e8  # 1973 in Unix time; nobody rates on such a scale


def key(name: Any) -> str:
    """A name without its case, spaces and punctuation."""
    text = unicodedata.normalize("NFKC", str(name)).casefold()
    return re.sub(r"[\W_]+", "", text) or text


def unnamed(position: int) -> str:
    return f"column {position + 1}"


def find(wanted: Column, names: Sequence[str]) -> str:
    """The column that the user means."""
    if isinstance(wanted, str):
        alike = [name for name in names if key(name) == key(wanted)]
        if wanted in names or len(alike) == 1:
            return wanted if wanted in names else alike[0]
    if str(wanted).isdecimal() and 1 <= int(wanted) <= len(names):
        return names[int(wanted) - 1]
    raise ValueError(
        f"there is no column {wanted!r}; "
        + (f"choose from {listed(names)}, or count from 1" if names else "the edges have none")
    )


def listed(names: Iterable[str]) -> str:
    shown = [f"{name!r:.40}" for name in names]
    return ", ".join(shown[:12]) + ", ..." * (len(shown) > 12)


def default_weight(columns: Mapping[str, Sequence[Any]], *, named: bool = True) -> str | None:
    """The column that holds the weights, if the user has not said. A guess comes with a warning."""
    by_key = {key(name): name for name in reversed(list(columns))}
    usual = [by_key[name] for name in WEIGHT_NAMES if name in by_key]
    if usual:
        _warn_of_lost_signs(usual, columns)
        return usual[0]

    others = [
        name
        for name, column in columns.items()
        if not _SELDOM_WEIGHTS.fullmatch(key(name)) or _holds_signs(column)
    ]
    numeric = [name for name in others if _holds_weights(columns[name])]
    if len(numeric) > 1 and named:
        raise ValueError(
            f"any of {listed(numeric)} could be the weight; "
            f"choose one, as in weight={numeric[0]!r}, or pass weight=None"
        )
    if numeric and (named or numeric[0] != others[0]):
        warn(
            f"{numeric[0]!r} was taken as the weight; "
            f"pass weight={numeric[0]!r} to confirm it, or weight=None to ignore it"
        )
    elif others and not numeric:
        warn(
            f"no weights were found in {listed(others)}, so every edge counts as 1; "
            f"pass weight=None to confirm it, or name the column, as in weight={others[0]!r}"
        )
    return numeric[0] if numeric else None


def is_default(weight: Column | None) -> bool:
    return weight == DEFAULT_NAME


def with_weights(
    columns: Mapping[str, list[Any]], chosen: str | None, weights: list[Any]
) -> dict[str, list[Any]]:
    """The columns, with `weights` as "weight" in place of the chosen one."""
    kept = {name: column for name, column in columns.items() if name != chosen}
    if chosen == SIGNED_WEIGHT:  # beside it, "weight" only steers a layout
        kept.pop(DEFAULT_NAME, None)
    if DEFAULT_NAME in kept:
        taken = {name.lower() for name in kept}
        kept[free_name(DEFAULT_NAME, taken)] = kept.pop(DEFAULT_NAME)
    return kept if chosen is None else {DEFAULT_NAME: weights, **kept}


def _filled(column: Sequence[Any]) -> list[str]:
    return [str(value) for value in column if value not in (None, "")]


def _holds_weights(column: Sequence[Any]) -> bool:
    cells = _filled(column)[:SAMPLE]
    if all((number(cell) or 0) >= EARLIEST_TIMESTAMP for cell in cells):
        return False
    return 2 * sum(map(is_weight, cells)) >= len(cells)


def _has_negatives(column: Sequence[Any]) -> bool:
    cells = set(_filled(column))
    return any(cell.lower().startswith(("-", "−", "neg")) and is_weight(cell) for cell in cells)


def _holds_signs(column: Sequence[Any]) -> bool:
    """At most three values, as for friend, enemy and neither, and one of them negative."""
    return len(set(_filled(column))) <= 3 and _has_negatives(column)


def _warn_of_lost_signs(usual: list[str], columns: Mapping[str, Sequence[Any]]) -> None:
    signed = [
        name
        for name, column in columns.items()
        if (_has_negatives if name in usual else _holds_signs)(column)
    ]
    if signed and usual[0] not in signed:
        warn(
            f"{usual[0]!r} was taken as the weight, and has no negative values although "
            f"{signed[0]!r} has; pass weight={signed[0]!r} to use those"
        )
