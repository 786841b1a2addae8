"""A graph that arrives one node or edge at a time."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from ...core.edges import Array
from ...graph.attributes import Places, as_columns, objects
from ...graph.listing import Listing
from .. import limits

Values: TypeAlias = dict[str, Any]  # one node's or edge's attributes


@dataclass
class GraphBuilder:
    name: str = ""
    directed: bool = False  # the default for its edges
    attributes: Values = field(default_factory=dict)
    nodes: dict[Hashable, Values] = field(default_factory=dict)
    edges: list[Values] = field(default_factory=list)
    ends: list[Hashable] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    one_way: list[bool] = field(default_factory=list)

    def add_edge(self, source: Hashable, target: Hashable, line: int, one_way: Any) -> Values:
        self.ends += source, target
        self.lines.append(line)
        self.one_way.append(self.directed if one_way is None else one_way)
        self.edges.append({})
        return self.edges[-1]

    def listing(
        self, node_defaults: Values, edge_defaults: Values, *, keep_ids: bool = True
    ) -> Listing:
        """An edge may name only nodes that are declared, unless none is."""
        places = Places(np.array(self.lines, np.intp))
        nodes = self.nodes or {end: {} for end in self.ends}
        rows = {node: row for row, node in enumerate(nodes) if node is not None}
        ends = np.array([rows.get(end, -1) for end in self.ends], np.intp)
        for bad in np.flatnonzero(ends < 0)[:1]:
            end = f"{('source', 'target')[bad % 2]} {self.ends[bad]!r:.60}"
            raise places.fault(bad // 2, f"the {end} is not among the nodes")
        columns = columns_of(self.edges, edge_defaults)
        of_nodes = columns_of([*nodes.values()], node_defaults)
        listing = Listing(
            [*nodes],
            ends[::2],
            ends[1::2],
            columns,
            places,
            self.directed,
            of_nodes,
            self.attributes,
        )
        if self.lines:
            listing = listing.with_arcs(np.array(self.one_way))
        return listing.named_by_labels(keep_ids=keep_ids)


def columns_of(rows: Sequence[Values], defaults: Mapping[str, Any] = {}) -> dict[str, Array]:
    """`as_columns`, within the limit on cells."""
    limits.require_cells(len(rows), len(set(defaults).union(*rows)))
    columns = as_columns(rows)
    for name, default in defaults.items():
        values = columns.get(name, [None] * len(rows))
        columns[name] = objects(default if value is None else value for value in values)
    return columns
