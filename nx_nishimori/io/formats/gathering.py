"""A graph that arrives one node or edge at a time."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...core.edges import Array
from ...graph.attributes import Places, objects
from ...graph.listing import Listing
from .. import limits


class Values(dict[str, list[Any]]):
    """A list for each attribute, as long as its last row with a value."""

    def put(self, name: str, row: int, value: Any) -> None:
        column = self.get(name) or self.setdefault(name, [])
        if len(column) == row:
            column.append(value)
            return
        if len(column) < row:
            limits.require_cells(row, len(self))
            column.extend([None] * (row + 1 - len(column)))
        column[row] = value

    def at(self, name: str, row: int) -> Any:
        column = self.get(name, ())
        return column[row] if row < len(column) else None

    def add(self, name: str, row: int, value: Any) -> None:
        """To an attribute that holds a list."""
        if not isinstance(self.at(name, row), list):
            self.put(name, row, [])
        self[name][row].append(value)

    def columns(self, count: int, defaults: dict[str, Any]) -> dict[str, Array]:
        names, columns = dict.fromkeys([*self, *defaults]), {}
        limits.require_cells(count, len(names))
        for name in names:
            values, default = self.pop(name, []), defaults.get(name)
            values += [None] * (count - len(values))
            columns[name] = objects(default if value is None else value for value in values)
        return columns


@dataclass
class Gathering:
    name: str = ""
    directed: bool = False  # the default for its edges
    attributes: dict[str, Any] = field(default_factory=dict)
    rows: dict[Hashable, int] = field(default_factory=dict)  # of each node's id
    ends: list[Hashable] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    one_way: list[bool] = field(default_factory=list)
    node_values: Values = field(default_factory=Values)
    edge_values: Values = field(default_factory=Values)

    def add_edge(self, source: Hashable, target: Hashable, line: int, one_way: bool | None) -> int:
        self.ends += source, target
        self.lines.append(line)
        self.one_way.append(self.directed if one_way is None else one_way)
        return len(self.lines) - 1

    def listing(self, node_defaults: dict[str, Any], edge_defaults: dict[str, Any]) -> Listing:
        """An edge may name only nodes that are declared, unless none is."""
        places = Places(np.array(self.lines, np.intp))
        rows = self.rows or {end: row for row, end in enumerate(dict.fromkeys(self.ends))}
        ends = np.array([-1 if end is None else rows.get(end, -1) for end in self.ends], np.intp)
        for bad in np.flatnonzero(ends < 0)[:1]:
            end = f"{('source', 'target')[bad % 2]} {self.ends[bad]!r:.60}"
            raise places.fault(bad // 2, f"the {end} is not among the nodes")
        listing = Listing(
            list(rows),
            ends[::2],
            ends[1::2],
            self.edge_values.columns(len(self.lines), edge_defaults),
            places,
            self.directed,
            self.node_values.columns(len(rows), node_defaults),
            self.attributes,
        )
        if self.lines:
            listing = listing.with_arcs(np.array(self.one_way))
        return listing.named_by_labels(keep_ids=True)
