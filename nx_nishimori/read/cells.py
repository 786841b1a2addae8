"""Cells of text as numbers and as node names."""

import math
import re
import unicodedata
from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal
from typing import Any

from ..checks import warn
from .text import fault

_SIGNS = {"+": 1.0, "pos": 1.0, "positive": 1.0, "-": -1.0, "neg": -1.0, "negative": -1.0}
_DASHES = str.maketrans("−–‒‐’", "----'")
_DRESSED = re.compile(r"\([0-9.,]+\)|-?[$€£][0-9.,]+|-?[0-9.,]+\s?[-%€]")
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,39}")
_FLOAT_NAME = re.compile(r"-?(0|[1-9][0-9]{0,15})\.[0-9]{1,20}([eE]\+?[0-9]{1,2})?")


def _number_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}([{thousands} '][0-9]{{3}})+"
    fraction = r"\.[0-9]*" if decimal == "." else r",[0-9]+"  # "1," is a number and a separator
    return re.compile(rf"[+-]?(({whole})({fraction})?|[{decimal}][0-9]+)([eE][+-]?[0-9]+)?")


_NUMBER = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
_TO_PYTHON = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}


def number(cell: str, decimal: str = ".") -> float | None:
    """The finite number that `cell` spells with this decimal mark, if any."""
    cell = _plain(cell)
    if not _NUMBER[decimal].fullmatch(cell):
        return None
    value = float(cell.translate(_TO_PYTHON[decimal]))
    return value if math.isfinite(value) else None


def is_number(cell: str) -> bool:
    return number(cell, ".") is not None or number(cell, ",") is not None


def is_weight(cell: str) -> bool:
    """Whether `cell` is meant as one, even in a spelling that `weights` will refuse."""
    return is_number(cell) or _plain(cell).lower() in _SIGNS or bool(_DRESSED.fullmatch(cell))


def weights(cells: Sequence[str], lines: Sequence[int], marks: str) -> list[float]:
    """A column as numbers, under the one decimal mark in `marks` that suits all of it."""
    distinct = dict.fromkeys(cells)
    if all(_plain(cell).lower() in _SIGNS for cell in distinct):
        return [_SIGNS[_plain(cell).lower()] for cell in cells]

    def at(cell: str, cause: str) -> ValueError:
        return fault(lines[cells.index(cell)], cause)

    readings = [{cell: number(cell, mark) for cell in distinct} for mark in marks]
    readings.sort(key=lambda reading: list(reading.values()).count(None))
    best, rival = readings[0], readings[-1]
    for cell, value in best.items():
        if value is None and is_number(cell):
            raise at(cell, f"the weight {cell!r} has the wrong decimal mark; use one throughout")
        if value is None:
            what = f"{cell!r:.60} is not a finite number" if cell else "is empty"
            raise at(cell, f"the weight {what}; correct it, or write 0 to ignore the edge")
    if None not in rival.values():
        for cell, value in best.items():
            if value != rival[cell]:
                raise at(
                    cell,
                    f"the weight {cell!r} could be {value:g} or {rival[cell]:g}; "
                    "pass decimal='.' or decimal=','",
                )
    return [best[cell] or 0.0 for cell in cells]


def decimal_marks(cells: Iterable[str], separator: str | None) -> str:
    """The marks that may be the decimal one: 1.234 is in doubt only among semicolons."""
    return ".," if separator == ";" or any("," in cell for cell in cells) else "."


def typed(cells: Sequence[str], decimal: str) -> list[Any]:
    """A column that is not the weight: numbers if all are, else text. Empty cells are None."""
    distinct = set(cells) - {""}
    values: dict[str, Any]
    if all(map(_INTEGER.fullmatch, distinct)):
        values = {cell: int(cell) for cell in distinct}
    else:
        values = {cell: number(cell, decimal) for cell in distinct}
        is_code = any(re.match(r"0[0-9]|\+", cell) for cell in distinct)
        if is_code or None in values.values():
            values = {cell: cell for cell in distinct}
    return [values.get(cell) for cell in cells]


def node_names(cells: Iterable[str]) -> dict[str, Hashable]:
    """The node that each cell names: integers if all are whole numbers, else text."""
    distinct = dict.fromkeys(cells)
    if all(_whole(cell) is not None for cell in distinct):
        return {cell: _whole(cell) for cell in distinct}
    return {cell: unicodedata.normalize("NFC", cell).replace("\xa0", " ") for cell in distinct}


def warn_of_lookalikes(names: Iterable[Hashable]) -> None:
    """Typed names that differ only in case, spacing or a final stop are often one person."""
    first_spelling: dict[str, str] = {}
    for name in names:
        if isinstance(name, str):
            visible = "".join(filter(str.isprintable, unicodedata.normalize("NFKC", name)))
            key = " ".join(visible.casefold().split()).rstrip(".")
            if (other := first_spelling.setdefault(key, name)) != name:
                warn(
                    f"{other!r:.60} and {name!r:.60} were read as two nodes; "
                    "if they are one, spell them alike"
                )
                return


def _whole(cell: str) -> int | None:
    if _INTEGER.fullmatch(cell):
        return int(cell)
    # NumPy and pandas write the node 7 as 7.0 or 7.000e+00.
    if _FLOAT_NAME.fullmatch(cell) and (value := Decimal(cell)) == int(value):
        return int(value)
    return None


def _plain(cell: str) -> str:
    return cell if cell.isascii() else unicodedata.normalize("NFKC", cell).translate(_DASHES)
