"""Edges between two kinds of thing, such as users and films, each numbered from 1."""

import re
from collections.abc import Hashable
from dataclasses import replace
from numbers import Real

import numpy as np

from ...core.checks import warn
from ...core.edges import Array
from ..attributes import MODE, WEIGHT, Places
from ..listing import Listing
from .headings import key

SIDES = ("left", "right")  # for columns without names

_NUMBER = "s?(name|id|idx|index|no|num|number|code)?"
THING = re.compile(
    "(movie|film|item|product|book|isbn|asin|song|track|album|artist|anime|game|joke|recipe|video"
    "|business|venue|bill|roll|rollcall|resolution|motion|statement|question|event|meeting|club"
    f"|committee|board|course|paper|article|document|doc|word|term|tag|topic|plant|site){_NUMBER}"
)
AGENT = re.compile(
    "(user|u|member|customer|person|voter|reader|author|legislator|senator|deputy|mp|mep|icpsr"
    "|student|actor|respondent|reviewer|subject|participant|player|country|state|director"
    f"|species|pollinator){_NUMBER}"
)


def names_two_kinds(source: str, target: str) -> bool:
    """Whether one heading is of a thing, and the other of who rates or joins it, or of another."""
    keys = key(source), key(target)
    things = {match[1] for match in map(THING.fullmatch, keys) if match}
    return len(things) + any(map(AGENT.fullmatch, keys)) == 2


def apart(listing: Listing, sides: tuple[str, str]) -> Listing:
    """With every source and target marked by its side, in front of its name."""
    ends = np.c_[2 * listing.source, 2 * listing.target + 1].ravel()
    kept, first, codes = np.unique(ends, return_index=True, return_inverse=True)
    order = np.argsort(first)
    codes = np.argsort(order)[codes]
    nodes = [f"{sides[end % 2]} {listing.nodes[end // 2]}" for end in kept[order].tolist()]
    listing = replace(listing, nodes=[*nodes], source=codes[::2], target=codes[1::2])
    return marked(listing, kept[order] % 2)


def marked(listing: Listing, modes: Array) -> Listing:
    return replace(listing, node_columns={**listing.node_columns, MODE: modes.astype(int)})


def modes_of(listing: Listing, mark: str = MODE) -> Array:
    """Each node's mode. All are 0 unless the nodes are marked, and every edge joins the two."""
    none, marks = np.zeros(len(listing.nodes), np.intp), listing.node_columns.get(mark, [None])
    if all(value is None for value in marks):
        return none
    if all(isinstance(value, Real | np.bool_) and value in (0, 1) for value in marks):
        modes = np.array(marks, np.intp)
        if 0 < modes.sum() < len(modes) and (modes[listing.source] != modes[listing.target]).all():
            return modes
    if mark == MODE:
        warn(
            f"the graph is read as of one mode, although nodes have {mark!r}; for two, make that "
            "0 or 1 on every node, and different at the two ends of every edge"
        )
    return none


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


def from_two_modes(
    row_nodes: list[Hashable],
    column_nodes: list[Hashable],
    rows: Array,
    columns: Array,
    values: Array,
    places: Places,
) -> Listing:
    """Where a row and a column have one name, all get the name of their side in front."""
    nodes: list[Hashable] = [*row_nodes, *column_nodes]
    if not set(row_nodes).isdisjoint(column_nodes):
        nodes = [f"{SIDES[place >= len(row_nodes)]} {node}" for place, node in enumerate(nodes)]
    if len(set(nodes)) < len(nodes):
        raise ValueError("two of the matrix's rows or columns have one name; give each its own")
    warn_of_gaps(int(np.isnan(values).sum()))
    listing = Listing(nodes, rows, columns + len(row_nodes), {WEIGHT: values}, places, False)
    listing = marked(listing, np.arange(len(nodes)) >= len(row_nodes))
    return listing.only(np.flatnonzero(np.abs(values) > 0))


def warn_of_gaps(count: int) -> None:
    if count:
        warn(f"{count:,} of the matrix's pairs are NA, and give no edge")
