"""Node and edge attributes as named columns, as readers and writers both hold them."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

SIGNED_WEIGHT = "signed_weight"  # where our own exports keep the real weight
VARIANCE = "variance"  # where a node keeps its entry on the diagonal of a matrix in a file


def as_columns(rows: Iterable[Mapping[Any, Any]]) -> dict[Any, list[Any]]:
    """Attribute dictionaries, turned to one list an attribute."""
    listed = list(rows)
    names = dict.fromkeys(name for row in listed for name in row)
    return {name: [row.get(name) for row in listed] for name in names}


def free_name(name: str, taken: Collection[str]) -> str:
    """A name for the user's column that is not in `taken`, which is in lower case."""
    while name.lower() in taken:
        name = f"original_{name}"
    return name
