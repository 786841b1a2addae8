"""Which column is the weight, and the graph with it as numbers under that name."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ...core.checks import warn
from ...core.edges import Array
from ..attributes import (
    SAMPLE,
    SIGNED_WEIGHT,
    WEIGHT,
    as_cells,
    free_name,
    is_absent,
    objects,
    sample,
)
from ..listing import Listing
from .cells import (
    GAPS,
    INTEGER,
    SIGN_WORDS,
    SIGNS,
    UNSIGNED,
    decimal_mark,
    is_sign_word,
    is_weight,
    number,
    parse_weights,
    word,
)
from .choices import Choices
from .contacts import EARLIEST_TIMESTAMP
from .headings import (
    BOOKKEEPING,
    LIKELY_WEIGHT,
    SIGNIFICANCE,
    TIME,
    WEIGHT_NAMES,
    find,
    key,
    listed,
)
from .lost_signs import negatives, warn_of_lost_signs

_IDENTIFIER = re.compile(r".*([\W_](?i:id)|[a-z]I[dD])")


def weighted(
    listing: Listing,
    choices: Choices,
    *,
    named: bool = True,
    separator: str | None = None,
    index: Collection[str] = (),
) -> Listing:
    """A gap in the weights is no edge.

    `named` says whether the columns have names of their own. Those in `index` are no weights.
    """
    others = dict(listing.columns)
    if choices.weight is None:
        return replace(listing, columns=_beside_the_weight(others))
    free = {n: c for n, c in others.items() if n not in index or key(n) in WEIGHT_NAMES}
    free = {name: column for name, column in free.items() if key(name) != key(choices.time or "")}
    candidates, guessed = replace(listing, columns=free), choices.named_weight is None
    chosen, sure = _guess(candidates, named) if guessed else (find(choices.weight, [*others]), True)
    if chosen is None:
        if not warn_of_lost_signs(_beside_the_time(others, choices), None, None):
            _warn_of_no_weights(candidates)
        return listing

    column = others.pop(chosen)
    decimal = choices.decimal or decimal_mark(column, separator)
    weights = parse_weights(column, listing.places, decimal)
    if chosen == SIGNED_WEIGHT:  # beside it, "weight" only steers a layout
        others.pop(WEIGHT, None)
    rivals = _beside_the_time(others, choices)
    if not warn_of_lost_signs(rivals, chosen, weights, asked=choices.weight) and not sure:
        warn(
            f"{chosen!r} was taken as the weight; "
            f"pass weight={chosen!r} to confirm it, or weight=None to ignore it"
        )
    # In a graph format, an edge may lack the attribute, and is still an edge.
    absent = is_absent(column)
    stored = np.where(absent, objects([None]), weights) if absent.any() else weights
    listing = replace(listing, columns={WEIGHT: stored, **_beside_the_weight(others)})
    return _without_gaps(listing, np.isnan(weights) & ~absent, column, chosen)


def _beside_the_time(columns: dict[str, Array], choices: Choices) -> dict[str, Array]:
    return {name: column for name, column in columns.items() if name != choices.time}


def _beside_the_weight(columns: dict[str, Array]) -> dict[str, Array]:
    spare = free_name(WEIGHT, {name.lower() for name in columns})
    return {spare if name == WEIGHT else name: column for name, column in columns.items()}


def _without_gaps(listing: Listing, gaps: Array, column: Array, chosen: str) -> Listing:
    if not gaps.any():
        return listing
    words = sorted(set(as_cells(column[gaps])) - GAPS - {"-"})
    if gaps.all():
        held = listed(words) or "empty"
        raise ValueError(f"{chosen!r} is {held} in every row; give it numbers, or pass weight=None")
    warn(
        f"{chosen!r} is {f'{listed(words)}, ' * bool(words)}empty or NA in {gaps.sum():,} of "
        f"{len(gaps):,} rows, which give no edge; the first is "
        f"{listing.places.name(int(gaps.argmax()))}"
    )
    return listing.only(np.flatnonzero(~gaps))


def _guess(listing: Listing, named: bool) -> tuple[str | None, bool]:
    """The column, and whether its name or its place leaves no doubt."""
    columns = listing.columns
    by_key = {key(name): name for name in reversed(list(columns))}
    usual = [by_key[name] for name in WEIGHT_NAMES if name in by_key]
    if usual and "weight" in key(usual[0]):
        return usual[0], True
    numeric = [name for name in _possible(listing) if _holds_weights(columns[name], listing)]
    likely = [name for name in numeric if LIKELY_WEIGHT.fullmatch(key(name))]
    plain = [name for name in numeric if not SIGNIFICANCE.fullmatch(key(name))]
    best = usual[:1] or likely or plain or numeric
    if len(best) > 1 and named:
        raise ValueError(
            f"any of {listed(best)} could be the weight; "
            f"choose one, as in weight={best[0]!r}, or pass weight=None"
        )
    if not best:
        return None, False
    is_third = not named and best[0] == next(iter(columns)) and not _holds_words(columns[best[0]])
    return best[0], bool(usual or is_third) and set(numeric) <= {best[0]}


def _possible(listing: Listing) -> list[str]:
    """The columns that their names do not rule out, and those that hold nothing but signs."""
    return [
        name
        for name, column in listing.columns.items()
        if not (
            BOOKKEEPING.fullmatch(key(name))
            or TIME.fullmatch(key(name))
            or _IDENTIFIER.fullmatch(name)
        )
        or _holds_signs(column)
    ]


def _warn_of_no_weights(listing: Listing) -> None:
    if others := _possible(listing):
        warn(
            f"no weights were found in {listed(others)}, so every edge counts as 1; "
            f"pass weight=None to confirm it, or name the column, as in weight={others[0]!r}"
        )


def _holds_weights(column: Array, listing: Listing) -> bool:
    cells = [cell for cell in sample(column) if cell not in GAPS]
    if all((number(cell) or 0) >= EARLIEST_TIMESTAMP for cell in cells):
        return False
    if all(map(INTEGER.fullmatch, cells)) and _numbers_the_nodes(column, listing):
        return False
    return 2 * sum(map(is_weight, cells)) >= len(cells) or _holds_words(column)


def _numbers_the_nodes(column: Array, listing: Listing) -> bool:
    """Whether each of many sources, or targets, has a value of its own on all of its rows."""
    cells = as_cells(column[:SAMPLE])
    for end in (listing.source[:SAMPLE].tolist(), listing.target[:SAMPLE].tolist()):
        nodes, pairs = set(end), set(zip(end, cells, strict=True))
        telling = 5 <= len(nodes) <= len(end) - 5  # several nodes, and several that come again
        if telling and len(nodes) == len(pairs) == len(set(cells)):
            return True
    return False


def _holds_words(column: Array) -> bool:
    """Such as friend and enemy, which unlike + and - need not be meant as weights."""
    if not all(is_sign_word(cell) for cell in sample(column) if cell not in GAPS):
        return False
    words = {word(cell) for cell in set(as_cells(column)) - GAPS} - SIGNS.keys() - UNSIGNED
    return words <= SIGN_WORDS.keys() and any(SIGN_WORDS[each] < 0 for each in words)


def _holds_signs(column: Array) -> bool:
    """At most three values, as for friend, enemy and neither, and one of them negative."""
    few = len(set(sample(column)) - GAPS) <= 3
    return (few and bool(negatives(column).any())) or _holds_words(column)
