"""Edges between two kinds of thing, such as users and films, each numbered from 1."""

import re
from dataclasses import replace

import numpy as np

from ...core.checks import warn
from ..listing import Listing
from .headings import key

SIDES = ("left", "right")  # for columns without names

_NUMBER = "s?(id|idx|index|no|num|number|code)?"
_THING = re.compile(
    "(movie|film|item|product|book|isbn|asin|song|track|album|artist|anime|game|joke|recipe|video"
    "|business|venue|bill|roll|rollcall|resolution|motion|statement|question|event|meeting|club"
    f"|committee|board|course|paper|article|document|doc|word|term|tag|topic|plant|site){_NUMBER}"
)
_AGENT = re.compile(
    "(user|u|member|customer|person|voter|reader|author|legislator|icpsr|student|actor|respondent"
    f"|reviewer|subject|participant|player|country|state|director|species|pollinator){_NUMBER}"
)


def names_two_kinds(source: str, target: str) -> bool:
    """Whether one heading is of a thing, and the other of who rates or joins it, or of another."""
    keys = key(source), key(target)
    things = {match[1] for match in map(_THING.fullmatch, keys) if match}
    return len(things) + any(map(_AGENT.fullmatch, keys)) == 2


def apart(listing: Listing, sides: tuple[str, str]) -> Listing:
    """With every source and target marked by its side, in front of its name."""
    ends = np.c_[2 * listing.source, 2 * listing.target + 1].ravel()
    kept, first, codes = np.unique(ends, return_index=True, return_inverse=True)
    order = np.argsort(first)
    codes = np.argsort(order)[codes]
    nodes = [f"{sides[end % 2]} {listing.nodes[end // 2]}" for end in kept[order].tolist()]
    return replace(listing, nodes=[*nodes], source=codes[::2], target=codes[1::2])


def sides_overlap(listing: Listing) -> bool:
    return bool(np.isin(listing.source, listing.target).any())


def warn_if_two_kinds(listing: Listing, remedy: str) -> None:
    """Numbers of unrelated things coincide by chance. A network's own loops are rarer, or rife."""
    n, m = len(listing.nodes), len(listing.source)
    loops = np.count_nonzero(listing.source == listing.target)
    chance = np.bincount(listing.source, None, n) @ np.bincount(listing.target, None, n) / m
    whole_matrix = 2 * listing.pair_count(directed=False) - loops == m
    if loops > 2 and chance / 3 < loops < 3 * chance and not whole_matrix:
        warn(
            f"{loops:,} rows join a node to itself, as chance would have it if the two columns "
            f"number different things, such as users and films; if they do, {remedy}"
        )
