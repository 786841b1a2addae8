"""A column as weights."""

import numpy as np

from ..edges import Array
from .cells import GAPS, SIGN_WORDS, SIGNS, amount, is_number, plain_numbers, word
from .columns import SAMPLE, Places, as_cells, is_numeric


def parse_weights(column: Array, places: Places, decimal: str | None = ".") -> Array:
    """Floats, with NaN for a gap. If `decimal` is None, the one mark that suits the column."""
    if is_numeric(column):
        weights = column.astype(float)
        for row in np.flatnonzero(np.isinf(weights))[:1]:
            raise _not_a_number(places, row, str(column[row]))
        return weights
    cells = as_cells(column)
    gaps = GAPS if "-" not in cells or _has_plus(cells) else GAPS | {"-"}
    filled = np.flatnonzero(~np.fromiter(map(gaps.__contains__, cells), bool, len(cells)))
    weights = np.full(len(cells), np.nan)
    if len(filled) < len(cells):
        cells = [cells[row] for row in filled.tolist()]
    weights[filled] = _numbers(cells, places.only(filled), decimal or ".,")
    return weights


def decimal_mark(column: Array, separator: str | None) -> str | None:
    """None where it is in doubt: among semicolons, or where a cell holds a comma."""
    doubtful = separator == ";" or (not is_numeric(column) and "," in "".join(as_cells(column)))
    return None if doubtful else "."


def _has_plus(cells: list[str]) -> bool:
    """Without one, a dash marks an empty cell."""
    return any(SIGNS.get(word(cell), 0) > 0 for cell in set(cells))


def _numbers(cells: list[str], places: Places, marks: str) -> Array | list[float]:
    suited = [mark for mark in marks if None not in (amount(c, mark) for c in cells[:SAMPLE])]
    if len(suited) == 1 and (numbers := plain_numbers(cells, suited[0])) is not None:
        return numbers
    distinct = dict.fromkeys(cells)
    if all(word(cell) in SIGN_WORDS for cell in distinct):
        signs = {cell: SIGN_WORDS[word(cell)] for cell in distinct}
        return [signs[cell] for cell in cells]

    readings = [{cell: amount(cell, mark) for cell in distinct} for mark in marks]
    readings.sort(key=lambda reading: list(reading.values()).count(None))
    best, rival = readings[0], readings[-1]
    wordy = all(value is None for value in best.values())
    for cell, value in best.items():
        if value is None and is_number(cell):
            cause = f"the weight {cell!r} has the wrong decimal mark; use one throughout"
            raise places.fault(cells.index(cell), cause)
        if value is None and not (wordy and word(cell) in SIGN_WORDS):
            raise _not_a_number(places, cells.index(cell), cell)
    if None not in rival.values():
        for cell, value in best.items():
            if value != rival[cell]:
                raise places.fault(
                    cells.index(cell),
                    f"the weight {cell!r} could be {value:g} or {rival[cell]:g}; "
                    "pass decimal='.' or decimal=','",
                )
    return [best[cell] or 0.0 for cell in cells]


def _not_a_number(places: Places, row: int, cell: str) -> ValueError:
    remedy = "correct it, or leave it empty to ignore the edge"
    return places.fault(row, f"the weight {cell!r:.60} is not a finite number; {remedy}")
