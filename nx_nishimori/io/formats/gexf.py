"""GEXF 1.0 to 1.3. Colours and positions are dropped, and times are carried along as text."""

from dataclasses import replace
from typing import Any

from ...core.checks import warn
from ...core.edges import Array
from ...graph.attributes import WEIGHT, free_name, objects
from ...graph.columns.choices import Choices
from ...graph.columns.headings import WEIGHT_NAMES, key
from ...graph.listing import Listing
from .gathering import Gathering
from .markup import DIRECTED, Attributes, Declared, Document, Item, parser_of, real

_OWN = (
    "label",
    "start",
    "end",
    "pid",
    "kind",
)  # XML attributes that become the node's or edge's own
_OWN_WEIGHT = "\0"  # holds the XML attribute apart from any declared attribute called weight
_NETWORKX_KEY = "networkx_key"  # of a multigraph's edge


class Gexf(Document):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.declared: dict[str, dict[str, Declared]] = {"node": {}, "edge": {}}
        self.declaring, self.dynamic, self.latest = "node", False, Declared("", str)
        self.parent_ids: list[str] = []  # of the nodes that are open

    def start_graph(self, attributes: Attributes) -> None:
        directed = DIRECTED.get(attributes.get("defaultedgetype", ""), False)
        kept = {name: attributes[name] for name in ("name", "start", "end") if attributes.get(name)}
        self.graphs.append(Gathering(attributes.get("name", ""), directed, kept))

    def start_attributes(self, attributes: Attributes) -> None:
        self.declaring = "edge" if attributes.get("class", "").lower() == "edge" else "node"
        self.dynamic = attributes.get("mode") == "dynamic"

    def start_attribute(self, attributes: Attributes) -> None:
        identifier = attributes.get("id", "")
        name = free_name(attributes.get("title") or identifier, {"id", "key", "label"})
        if (self.declaring, identifier) == ("edge", WEIGHT):
            name = WEIGHT
        self.latest = Declared(name, parser_of(attributes.get("type", "")), self.dynamic)
        self.declared[self.declaring][identifier] = self.latest

    def start_default(self, _: Attributes) -> None:
        self.listen()

    def end_default(self) -> None:
        if (text := self.heard()).strip():
            self.defaults[self.declaring][self.latest.name] = self.latest.parse(text)

    def start_node(self, attributes: Attributes) -> None:
        item = self.open_node(attributes)
        if self.parent_ids:
            attributes.setdefault("pid", self.parent_ids[-1])
        self.parent_ids.append(attributes["id"])
        _keep_own(item, attributes)

    def end_node(self) -> None:
        self.open.pop()
        self.parent_ids.pop()

    def start_edge(self, attributes: Attributes) -> None:
        item = self.open_edge(attributes, "type")
        if (weight := attributes.get("weight", attributes.get("cardinal"))) is not None:
            item.values.put(_OWN_WEIGHT, item.row, real(weight))
        _keep_own(item, attributes)

    def start_attvalue(self, attributes: Attributes) -> None:
        if not self.open or (text := attributes.get("value")) is None:
            return
        kind, values, row = self.open[-1]
        identifier = attributes.get("for") or attributes.get("id", "")
        declared = self.declared[kind].get(identifier)
        name, parse, dynamic = declared or Declared(
            identifier, real if identifier == WEIGHT else str
        )
        if dynamic or len(attributes) > 2:
            start = attributes.get("start", attributes.get("timestamp"))
            if dynamic or start is not None or "end" in attributes:
                values.add(name, row, (parse(text), start, attributes.get("end")))
                return
        if name != _NETWORKX_KEY:
            values.put(name, row, parse(text))

    def start_spell(self, attributes: Attributes) -> None:
        self._add("spells", (attributes.get("start"), attributes.get("end")))

    def start_slice(self, attributes: Attributes) -> None:
        self._add("slices", (attributes.get("start"), attributes.get("end")))

    def start_parent(self, attributes: Attributes) -> None:
        self._add("parents", attributes.get("for"))

    def _add(self, name: str, value: Any) -> None:
        if self.open:
            self.open[-1].values.add(name, self.open[-1].row, value)

    def listing(self, choices: Choices) -> Listing:
        listing = super().listing(choices)
        columns = _with_own_weights(listing.columns)
        for name, column in dict(columns).items():
            is_weight = key(name) in WEIGHT_NAMES or key(name) == key(choices.weight)
            if is_weight and list in set(map(type, column)):
                warn(f"{name!r} changes over time, and each edge was given the mean of its values")
                columns[name] = objects(map(_mean, column))
        if WEIGHT in columns:  # Gephi leaves out the weights that are 1
            columns[WEIGHT] = objects(1.0 if w is None else w for w in columns[WEIGHT])
        return replace(listing, columns=columns)


def _keep_own(item: Item, attributes: Attributes) -> None:
    for name in _OWN:
        if name in attributes:
            item.values.put(name, item.row, attributes[name])


def _with_own_weights(columns: dict[str, Array]) -> dict[str, Array]:
    """An edge's own weight prevails over a declared one, unless that changes over time."""
    own, declared = columns.get(_OWN_WEIGHT), columns.get(WEIGHT)
    others = {name: column for name, column in columns.items() if name != _OWN_WEIGHT}
    if own is None or declared is None:
        return others if own is None else {**others, WEIGHT: own}
    pairs = list(zip(own, declared, strict=True))
    if any(None not in (a, b) and a != b and not isinstance(b, list) for a, b in pairs):
        others[free_name(WEIGHT, {name.lower() for name in others})] = declared
    return others | {
        WEIGHT: objects(b if a is None or isinstance(b, list) else a for a, b in pairs)
    }


def _mean(value: Any) -> Any:
    if not isinstance(value, list):
        return value
    numbers = [real(str(number)) for number, *_ in value]
    texts = [number for number in numbers if isinstance(number, str)]
    return texts[0] if texts else sum(map(float, numbers)) / len(numbers)
