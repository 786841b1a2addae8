"""What the readers of GEXF and GraphML share: the handling of elements, and typed values."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from ...graph.columns.choices import Choices, pick
from ...graph.listing import Listing
from ..text import fault
from .gathering import Gathering, Values

Attributes: TypeAlias = dict[str, str]

DIRECTED = {
    **dict.fromkeys(("directed", "dir", "true", "1"), True),
    **dict.fromkeys(("undirected", "mutual", "sim", "dou", "false", "0"), False),
}
_TRUTH = {"true": True, "1": True, "false": False, "0": False}


class Declared(NamedTuple):
    name: str
    parse: Callable[[str], Any]
    dynamic: bool = False


class Item(NamedTuple):
    """The node or edge whose element is open."""

    kind: str
    values: Values
    row: int


class Document:
    """A method `start_x` gets the attributes of each element x, and `end_x` is called at its end.

    Between `listen` and `heard`, the text is kept.
    """

    def __init__(self, parser: Any, line: Callable[[], int]) -> None:
        self.parser, self.line = parser, line
        self.graphs: list[Gathering] = []
        self.open: list[Item] = []
        self.defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}}
        self.text: list[str] = []

    @property
    def graph(self) -> Gathering:
        if not self.graphs:
            raise fault(self.line(), "this stands outside any <graph>; export the file again")
        return self.graphs[-1]

    def open_node(self, attributes: Attributes) -> Item:
        """A dynamic graph may list a node once for each of its spells."""
        graph, node, label = self.graph, attributes.get("id"), attributes.get("label")
        row = graph.rows.setdefault(node, len(graph.rows))
        if node is None or (label and graph.node_values.at("label", row) not in (None, label)):
            raise fault(self.line(), f"the node id {node!r:.60} is missing or repeated")
        self.open.append(item := Item("node", graph.node_values, row))
        return item

    def open_edge(self, attributes: Attributes, direction: str) -> Item:
        graph, ends = self.graph, (attributes.get("source"), attributes.get("target"))
        row = graph.add_edge(*ends, self.line(), DIRECTED.get(attributes.get(direction, "")))
        self.open.append(item := Item("edge", graph.edge_values, row))
        return item

    def end_node(self) -> None:
        self.open.pop()

    end_edge = end_node

    def start_hyperedge(self, _: Attributes) -> None:
        raise fault(self.line(), "a hyperedge joins many nodes; write it as edges")

    def listen(self) -> None:
        self.text.clear()
        self.parser.CharacterDataHandler = self.text.append

    def heard(self) -> str:
        self.parser.CharacterDataHandler = None
        return "".join(self.text)

    def listing(self, choices: Choices) -> Listing:
        if not self.graphs:
            raise ValueError("the file holds no <graph>; export it again")
        names = [graph.name or str(number) for number, graph in enumerate(self.graphs, 1)]
        graph = self.graphs[pick(names, choices.network, "graph")]
        return graph.listing(self.defaults["node"], self.defaults["edge"])


def parser_of(kind: str) -> Callable[[str], Any]:
    """A value that does not fit its declared type stays text."""
    kind = kind.lower()
    if kind in ("int", "integer", "long", "short", "byte", "biginteger"):
        return _integer
    if kind in ("float", "double", "bigdecimal"):
        return real
    return _truth if kind == "boolean" else str


def real(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text if text.strip() else math.nan


def _integer(text: str) -> float | str:
    try:
        return int(text)
    except ValueError:
        return real(text)


def _truth(text: str) -> bool | str | None:
    return _TRUTH.get(text.strip().lower(), text or None)
