"""The nodes that cells of text name."""

import re
import unicodedata
from collections.abc import Hashable, Iterable
from decimal import Decimal

from ..checks import warn
from .cells import INTEGER

_FLOAT_NAME = re.compile(r"-?(0|[1-9][0-9]{0,15})\.[0-9]{1,20}([eE]\+?[0-9]{1,2})?")


def node_names(cells: Iterable[str]) -> list[Hashable]:
    """The node that each cell names: integers if all are whole numbers, else text."""
    listed = list(cells)
    wholes: list[Hashable] = []
    for cell in listed:
        if (whole := _whole(cell)) is None:
            return [unicodedata.normalize("NFC", cell).replace("\xa0", " ") for cell in listed]
        wholes.append(whole)
    return wholes


def warn_of_lookalikes(names: Iterable[Hashable]) -> None:
    """Typed names that differ only in case, spacing or a final stop are often one person."""
    first_spelling: dict[str, str] = {}
    for name in names:
        if isinstance(name, str):
            visible = unicodedata.normalize("NFKC", name)
            if not visible.isprintable():
                visible = "".join(filter(str.isprintable, visible))
            key = " ".join(visible.casefold().split()).rstrip(".")
            if (other := first_spelling.setdefault(key, name)) != name:
                warn(
                    f"{other!r:.60} and {name!r:.60} were read as two nodes; "
                    "if they are one, spell them alike"
                )
                return


def _whole(cell: str) -> int | None:
    if INTEGER.fullmatch(cell):
        return int(cell)
    # NumPy and pandas write the node 7 as 7.0 or 7.000e+00.
    if _FLOAT_NAME.fullmatch(cell) and (value := Decimal(cell)) == int(value):
        return int(value)
    return None
