"""The names that node and edge attributes go by."""

from collections.abc import Collection

WEIGHT = "weight"
SIGNED_WEIGHT = "signed_weight"  # where our own exports keep the real weight
VARIANCE = "variance"  # where a node keeps its entry on the diagonal of a matrix in a file


def free_name(name: str, taken: Collection[str]) -> str:
    """A name for the user's column that is not in `taken`, which is in lower case."""
    while name.lower() in taken:
        name = f"original_{name}"
    return name
