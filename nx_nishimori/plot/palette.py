"""Colours. People with any common colour blindness can tell the first ten apart."""

from collections import Counter

# Six after Okabe and Ito's, four of Paul Tol's, and ten more. Vermilion is kept for negative edges.
GROUP_COLOURS = (
    *("#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#3a3a3a"),
    *("#999933", "#882255", "#332288", "#44aa99"),
    *("#8c510a", "#aa44ee", "#7ddc4f", "#5c6f00", "#ffb3c7"),
    *("#14532d", "#e6198c", "#b3a6f5", "#00e0d5", "#d9b98c"),
)
UNDETERMINED_COLOUR = "#aaaaaa"
SIGN_COLOURS = {1: "#6b7f94", -1: "#d55e00", 0: "#dddddd"}
SIGN_DASHES = {1: "solid", -1: (0, (3, 2))}  # so that the signs differ in greyscale too


def group_colour(group: int, k: int) -> str:
    """Colours repeat after twenty groups. Set k is no group."""
    return GROUP_COLOURS[group % len(GROUP_COLOURS)] if group < k else UNDETERMINED_COLOUR


def lineage_colours(weights: Counter[int]) -> dict[int, str]:
    """For the twenty heaviest, in that order."""
    return dict(zip((name for name, _ in weights.most_common()), GROUP_COLOURS, strict=False))


def as_rgb(colour: str) -> tuple[int, ...]:
    return tuple(bytes.fromhex(colour[1:]))
