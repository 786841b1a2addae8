"""Node names in pictures. Draw them with ``parse_math=False``, or a $ starts a formula."""

MOST_NAMES = 80  # more would overlap
NAME_WIDTH = 20


def short(name: str) -> str:
    """One short line, without the control characters that an SVG cannot hold."""
    text = "".join(c if c.isprintable() else " " for c in name[: NAME_WIDTH + 1])
    return text if len(text) <= NAME_WIDTH else text[: NAME_WIDTH - 1] + "…"
