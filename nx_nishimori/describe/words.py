"""Counts and names, as a report spells them."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import islice

from ..core.edges import Array
from ..core.text import shortened

NAMES_SHOWN = 4
NAME_WIDTH, NAMES_WIDTH = 32, 67  # of one name, and of a list that must fit beside a table


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def some_names(nodes: Sequence[Hashable], members: Array) -> str:
    names = [name_of(nodes[i]) for i in members[:NAMES_SHOWN]]
    while len(joined(names)) > NAMES_WIDTH:
        names.pop()
    return joined(names + ["..."] * (len(members) > len(names)))


def joined(items: Iterable[str]) -> str:
    """Names such as "Lee, Ann" need semicolons."""
    items = list(items)
    return ("; " if any(", " in item for item in items) else ", ").join(items)


def name_of(node: Hashable) -> str:
    return shortened(str(node), NAME_WIDTH, "...")


def the_first(items: Iterable[str], count: int, between: str = "") -> str:
    """The first few of `count` items."""
    shown = list(islice(items, NAMES_SHOWN))
    shown += [f"and {count - len(shown):,} more"] * (count > len(shown))
    return between.join(shown) if between else joined(shown)


def averaged(conflicts: int) -> list[str]:
    """A sentence, if there are pairs whose two directions differ in sign."""
    pairs = counted(conflicts, "pair")
    told = f"The two directions of a tie were averaged, also in {pairs} with opposite signs."
    return [told] if conflicts else []
