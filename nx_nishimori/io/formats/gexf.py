"""GEXF 1.0 to 1.3. Colours and positions are dropped, and times are carried along as text."""

import math
from dataclasses import replace
from datetime import datetime
from typing import Any

import numpy as np

from ...core.checks import warn
from ...core.edges import Array
from ...graph.attributes import WEIGHT, free_name, objects
from ...graph.columns.choices import Choices
from ...graph.columns.headings import WEIGHT_NAMES, key
from ...graph.listing import Listing
from .builder import GraphBuilder
from .xml import DIRECTED, Attributes, Declared, Document, Stream, parser_of, real

# XML attributes that a node or an edge keeps.
_OWN = ("label", "start", "end", "timestamp", "pid", "kind")
_OWN_WEIGHT = "\0"  # holds the XML attribute apart from any declared attribute called weight
_NETWORKX_KEY = "networkx_key"  # of a multigraph's edge


class Gexf(Document):
    def __init__(self, stream: Stream) -> None:
        super().__init__(stream)
        self.dynamic = False
        self.parent_ids: list[str] = []  # of the nodes that are open

    def start_graph(self, attributes: Attributes) -> None:
        directed = DIRECTED.get(attributes.get("defaultedgetype", ""), False)
        kept = {name: attributes[name] for name in ("name", "start", "end") if attributes.get(name)}
        self.graphs.append(GraphBuilder(attributes.get("name", ""), directed, kept))

    def start_attributes(self, attributes: Attributes) -> None:
        self.owners = ["edge" if attributes.get("class", "").lower() == "edge" else "node"]
        self.dynamic = attributes.get("mode") == "dynamic"

    def start_attribute(self, attributes: Attributes) -> None:
        owner, identifier = self.owners[0], attributes.get("id", "")
        name = free_name(attributes.get("title") or identifier, {"id", "key", "label"})
        if (owner, identifier) == ("edge", WEIGHT):
            name = WEIGHT
        self.latest = Declared(name, parser_of(attributes.get("type", "")), self.dynamic)
        self.declared[owner, identifier] = self.latest

    def start_node(self, attributes: Attributes) -> None:
        super().start_node(attributes)
        if self.parent_ids:
            attributes.setdefault("pid", self.parent_ids[-1])
        self.parent_ids.append(attributes["id"])
        self._keep_own(attributes)

    def end_node(self) -> None:
        self.open.pop()
        self.parent_ids.pop()

    def start_edge(self, attributes: Attributes, direction: str = "type") -> None:
        super().start_edge(attributes, direction)
        if (weight := attributes.get("weight", attributes.get("cardinal"))) is not None:
            self.open[-1][1][_OWN_WEIGHT] = real(weight)
        self._keep_own(attributes)

    def start_attvalue(self, attributes: Attributes) -> None:
        if not self.open or (text := attributes.get("value")) is None:
            return
        kind, values = self.open[-1]
        identifier = attributes.get("for") or attributes.get("id", "")
        declared = self.declared.get((kind, identifier))
        name, parse, dynamic = declared or (
            identifier,
            real if identifier == WEIGHT else str,
            False,
        )
        start, end = attributes.get("start", attributes.get("timestamp")), attributes.get("end")
        if dynamic or start is not None or end is not None:
            self._add(name, (parse(text), start, end))
        elif name != _NETWORKX_KEY:
            values[name] = parse(text)

    def start_spell(self, attributes: Attributes) -> None:
        moment = attributes.get("timestamp")
        self._add("spells", (attributes.get("start", moment), attributes.get("end", moment)))

    def start_slice(self, attributes: Attributes) -> None:
        self._add("slices", (attributes.get("start"), attributes.get("end")))

    def start_parent(self, attributes: Attributes) -> None:
        self._add("parents", attributes.get("for"))

    def _keep_own(self, attributes: Attributes) -> None:
        for name in filter(attributes.__contains__, _OWN):
            self.open[-1][1][name] = attributes[name]

    def _add(self, name: str, value: Any) -> None:
        """To an attribute that holds a list."""
        for _, values in self.open[-1:]:
            if not isinstance(values.get(name), list):
                values[name] = []
            values[name].append(value)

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
    """By duration, if each value has one."""
    if not isinstance(value, list):
        return value
    numbers = [real(str(number)) for number, *_ in value]
    texts = [number for number in numbers if isinstance(number, str)]
    if texts:
        return texts[0]
    spans = [_moment(end) - _moment(start) for _, start, end in value]
    return float(
        np.average(np.array(numbers), weights=spans if all(s > 0 for s in spans) else None)
    )


def _moment(text: str | None) -> float:
    """A number, or a date in seconds; NaN if it is neither, or left open."""
    if not isinstance(number := real(text or ""), str):
        return number if math.isfinite(number) else math.nan
    try:
        return (datetime.fromisoformat(number).replace(tzinfo=None) - datetime.min).total_seconds()
    except ValueError:
        return math.nan
