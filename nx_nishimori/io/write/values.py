"""Any Python values as a column of one type that every graph format can hold."""

import re
from collections.abc import Callable, Iterable
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from ...core.edges import Array
from ...graph.attributes import objects

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
LARGEST_EXACT = 2**53  # past it a double, and so any JavaScript reader, rounds an integer


class Typed(NamedTuple):
    kind: str  # "boolean", "long", "double" or "string", as GEXF and GraphML both call them
    values: Array  # None where absent


def as_typed(values: Array) -> Typed:
    if values.dtype.kind in "bf":
        return Typed("boolean" if values.dtype == bool else "double", values)
    if values.dtype.kind == "i" and np.abs(values).max(initial=0) <= LARGEST_EXACT:
        return Typed("long", values)
    plain = [value.tolist() if _is_numpy(value) else value for value in values.tolist()]
    kinds = {_kind(value) for value in plain if value is not None}
    convert: Callable[[Any], Any]
    if kinds == {"boolean"}:
        kind, convert = "boolean", bool
    elif kinds == {"long"}:
        kind, convert = "long", int
    elif kinds and kinds <= {"long", "double"}:
        kind, convert = "double", float
    else:
        kind, convert = "string", as_text
    return Typed(kind, objects(None if value is None else convert(value) for value in plain))


def as_text(value: Any) -> str:
    """Characters that XML cannot hold are spelt as Python escapes."""
    return _NOT_XML.sub(lambda match: ascii(match[0])[1:-1], str(value))


def distinct(names: Iterable[str]) -> list[str]:
    """The names, with a number after each that is empty or repeats, as 1 and "1" do."""
    listed = list(names)
    taken, copies = set(listed), {"": 0}
    for place, name in enumerate(listed):
        if name not in copies:
            copies[name] = 1
            continue
        while listed[place] in taken:
            copies[name] += 1
            listed[place] = f"{name} ({copies[name]})"
        taken.add(listed[place])
    return listed


def _is_numpy(value: Any) -> bool:
    # As Python objects, NumPy's times can be bare counts of nanoseconds.
    return isinstance(value, np.generic | np.ndarray) and value.dtype.kind not in "mM"


def _kind(value: Any) -> str:
    if isinstance(value, bool):
        return "boolean"
    if isinstance(value, float):
        return "double"
    if isinstance(value, str):
        return "string"
    is_integer = isinstance(value, int | Integral) and not isinstance(value, np.timedelta64)
    return "long" if is_integer and abs(int(value)) <= LARGEST_EXACT else "string"
