"""GraphML. Nested graphs are flattened, and of yEd's drawings, the labels and places are kept."""

from ..text import fault
from .builder import GraphBuilder
from .xml import DIRECTED, Attributes, Declared, Document, parser_of


class GraphML(Document):
    is_drawing = False
    directions: tuple[bool, ...] = ()  # the default of the graph round each one that is open

    def start_key(self, attributes: Attributes) -> None:
        identifier, owner = attributes.get("id", ""), attributes.get("for", "all")
        name = attributes.get("attr.name") or attributes.get("yfiles.type") or identifier
        self.latest = Declared(name, parser_of(attributes.get("attr.type", "")))
        self.owners = [kind for kind in ("node", "edge") if owner in (kind, "all")]
        # Writers reuse ids between nodes and edges, and also put a key to the wrong one's use.
        for kind in ("node", "edge", "graph"):
            if kind == owner or (kind, identifier) not in self.declared:
                self.declared[kind, identifier] = self.latest

    def start_graph(self, attributes: Attributes) -> None:
        if not self.open:
            self.graphs.append(GraphBuilder(attributes.get("id", "")))
        self.directions += (self.graph.directed,)
        self.graph.directed = DIRECTED.get(attributes.get("edgedefault", ""), self.graph.directed)

    def end_graph(self) -> None:
        if self.open:  # a nested graph's default was its own
            self.graph.directed = self.directions[-1]
        self.directions = self.directions[:-1]

    def start_data(self, attributes: Attributes) -> None:
        kind, identifier = self.open[-1][0] if self.open else "graph", attributes.get("key", "")
        if (declared := self.declared.get((kind, identifier))) is None:
            cause = f"there is no key {identifier:.60}; declare it, or remove this"
            raise fault(self.line(), cause)
        self.latest, self.is_drawing = declared, False
        self.listen()

    def end_data(self) -> None:
        value = self.latest.parse(self.heard())
        if self.is_drawing:
            return
        if self.open:
            self.open[-1][1][self.latest.name] = value
        elif self.graphs:
            self.graph.attributes[self.latest.name] = value

    def start_geometry(self, attributes: Attributes) -> None:
        for axis in "xy":
            self._draw(axis, attributes.get(axis))

    def start_shape(self, attributes: Attributes) -> None:
        self._draw("shape_type", attributes.get("type"))

    def end_nodelabel(self) -> None:
        self._draw("label", self.heard().strip() or None)

    start_nodelabel = start_edgelabel = Document.listen
    end_edgelabel = end_nodelabel

    def start_linestyle(self, _: Attributes) -> None:
        self.is_drawing = True

    start_resources = start_linestyle

    def _draw(self, name: str, value: str | None) -> None:
        """The first of several labels or looks is kept."""
        self.is_drawing = True
        if self.open and value and self.open[-1][1].get(name) is None:
            self.open[-1][1][name] = value
