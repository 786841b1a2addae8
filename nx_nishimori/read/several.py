"""Files that hold several networks."""

from collections.abc import Sequence

from ..checks import warn
from ..listing.headings import Heading, find, listed


def pick(names: Sequence[str], wanted: Heading | None, kind: str, likeliest: int = 0) -> int:
    """The place of the one that is wanted; or else of the likeliest, with a word on the others."""
    if wanted is not None:
        found = find(wanted, names, kind)
        return wanted - 1 if isinstance(wanted, int) else names.index(found)
    if others := [name for place, name in enumerate(names) if place != likeliest]:
        warn(
            f"the {kind} {names[likeliest]!r:.60} was read, and not {listed(others)}; "
            f"choose one by name or number, as in network={others[0]!r}"
        )
    return likeliest


def require_one(wanted: Heading | None) -> None:
    if wanted not in (None, 1, "1"):
        raise ValueError(f"it holds only one network, so none is {wanted!r}; leave out network=")
