"""GEXF and GraphML, through NetworkX's readers, after checking and mending the document."""

import io
import re
from collections.abc import Callable
from copy import deepcopy
from typing import Any
from xml.etree.ElementTree import Element, SubElement, TreeBuilder, tostring
from xml.parsers import expat

import networkx as nx

from ...adapters.attributes import free_name
from ..listing import Listing, from_networkx, name_by_labels
from ..text import fault, line_at

MAX_DEPTH = 100  # real files nest about ten deep, and the readers recurse

_LINE = "nishimori_line"
_GEXF = "http://www.gexf.net/1.2draft"
_GRAPHML = "http://graphml.graphdrawing.org/xmlns"
_GEXF_TYPES = {"integer", "long", "float", "double", "boolean", "string"}
_DIRECTED = {"directed": True, "true": True, "undirected": False, "false": False, "mutual": False}


def read_markup(text: str) -> Listing:
    root = _parse(text)
    if root.tag not in ("gexf", "graphml"):
        raise fault(_line(root), f"<{root.tag}> is neither GEXF nor GraphML; export one of those")
    graph = _only_graph(root)
    _check_ends(graph)
    listing = (
        _read_gexf(root, graph, text) if root.tag == "gexf" else _read_graphml(root, graph, text)
    )
    return name_by_labels(listing, keep_ids=True)


def _read_gexf(root: Element, graph: Element, text: str) -> Listing:
    root.set("xmlns", _GEXF)
    _unify_directions(graph, "defaultedgetype", "type")
    _drop_presentation(graph)
    graph.set("timeformat", "string")  # times are only carried along
    for declaration in graph.iter("attribute"):
        if declaration.get("type") not in _GEXF_TYPES:
            declaration.set("type", "string")
        # NetworkX passes attributes as keywords, and writes over these.
        title = declaration.get("title") or declaration.get("id", "")
        declaration.set("title", free_name(title, {"id", "key", "label"}))
    SubElement(
        SubElement(graph, "attributes", {"class": "edge"}),
        "attribute",
        id=_LINE,
        title=_LINE,
        type="long",
    )
    for edge in graph.iter("edge"):
        edge.attrib.pop("id", None)  # edges that share one would be merged
        values = edge.find("attvalues")
        values = SubElement(edge, "attvalues") if values is None else values
        SubElement(values, "attvalue", {"for": _LINE, "value": edge.attrib[_LINE]})
    G = _read(nx.read_gexf, root, text)
    G.graph.pop("mode", None)
    for _, data in G.nodes(data=True):
        if data.get("label", "") is None:
            del data["label"]
    listing = from_networkx(G, _LINE)
    if "weight" in listing.columns:  # Gephi leaves out the weights that are 1
        listing.columns["weight"] = [1.0 if w is None else w for w in listing.columns["weight"]]
    return listing


def _read_graphml(root: Element, graph: Element, text: str) -> Listing:
    root.set("xmlns", _GRAPHML)
    _unify_directions(graph, "edgedefault", "directed")
    for node in graph.iter("node"):
        if node.find("graph") is not None and node.get("yfiles.foldertype") != "group":
            raise fault(_line(node), "this node holds a graph of its own; export a flat graph")
    for declaration in root.iter("key"):
        declaration.attrib.setdefault("attr.name", declaration.get("id", ""))
        declaration.attrib.setdefault("attr.type", "string")
    SubElement(root, "key", {"id": _LINE, "for": "edge", "attr.name": _LINE, "attr.type": "long"})
    for number, edge in enumerate(graph.iter("edge")):
        edge.set("id", str(number))  # edges that share one would be merged
        SubElement(edge, "data", key=_LINE).text = edge.attrib[_LINE]
    G = _read(lambda file: nx.read_graphml(file, force_multigraph=True), root, text)
    return from_networkx(G, _LINE)


def _read(reader: Callable[[Any], nx.Graph], root: Element, text: str) -> nx.Graph:
    try:
        G = reader(io.BytesIO(tostring(root)))
    except (
        nx.NetworkXError,
        AttributeError,
        KeyError,
        SyntaxError,
        TypeError,
        ValueError,
    ) as error:
        raise _located(str(error), text) from None
    # NetworkX reads the defaults, and does not apply them.
    for kind, items in (("node", G.nodes), ("edge", G.edges)):
        for name, default in G.graph.get(f"{kind}_default", {}).items():
            for data in items.values():
                data.setdefault(name, default)
    return G


def _located(message: str, text: str) -> ValueError:
    """The readers' messages have no line, but end with the value at fault."""
    cause = f"a value does not fit its declaration ({message[:200]}); correct either"
    value = message.split("'")[-2] if message.count("'") > 1 else re.split("[= ]", message)[-1]
    found = re.search(rf"""["'>]{re.escape(value.rstrip("."))}\.?["'<]""", text)
    return fault(line_at(text, found.start()), cause) if found else ValueError(cause)


def _parse(text: str) -> Element:
    """The document, with each element's line among its attributes. Entities are refused."""
    builder, parser = TreeBuilder(), expat.ParserCreate()
    depth = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > MAX_DEPTH:
            raise fault(line(), f"elements nest deeper than the limit of {MAX_DEPTH}")
        builder.start(tag, {**attributes, _LINE: str(line())})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag)

    def doctype(name: str, system: str | None, public: str | None, has_definitions: int) -> None:
        if has_definitions:
            raise fault(line(), "XML entity definitions can expand without bound; remove them")

    def line() -> int:
        return parser.CurrentLineNumber + skipped

    document = text.lstrip()
    skipped = line_at(text, len(text) - len(document)) - 1
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = builder.data, doctype
    try:
        parser.Parse(document, True)
    except expat.ExpatError as error:
        cause = f"the XML is broken: {expat.ErrorString(error.code)}; export the file again"
        raise fault(error.lineno + skipped, cause) from None
    return builder.close()


def _line(element: Element) -> int:
    return int(element.attrib[_LINE])


def _only_graph(root: Element) -> Element:
    graphs = root.findall("graph")
    if len(graphs) != 1:
        cause = f"the file holds {len(graphs)} graphs; save exactly one in it"
        raise fault(_line(graphs[1] if graphs else root), cause)
    for hyperedge in graphs[0].iter("hyperedge"):
        raise fault(_line(hyperedge), "a hyperedge joins many nodes; write it as edges")
    return graphs[0]


def _check_ends(graph: Element) -> None:
    """NetworkX would merge nodes that share an id, and invent those that edges misspell."""
    known: set[str | None] = set()
    for node in graph.iter("node"):
        if node.get("id") is None or node.get("id") in known:
            raise fault(_line(node), f"the node id {node.get('id')!r:.60} is missing or repeated")
        known.add(node.get("id"))
    for edge in graph.iter("edge"):
        for end in ("source", "target"):
            if edge.get(end) is None or (known and edge.get(end) not in known):
                raise fault(_line(edge), f"the {end} {edge.get(end)!r:.60} is not among the nodes")


def _unify_directions(graph: Element, default_name: str, name: str) -> None:
    """NetworkX refuses a mixed graph, so among directed edges an undirected one runs both ways."""
    default = graph.get(default_name) == "directed"
    edges = [
        (parent, edge, _DIRECTED.get(edge.attrib.pop(name, ""), default))
        for parent in graph.iter()
        for edge in parent.findall("edge")
    ]
    directed = any(one_way for *_, one_way in edges) if edges else default
    graph.set(default_name, "directed" if directed else "undirected")
    for parent, edge, one_way in edges:
        if directed and not one_way and edge.get("source") != edge.get("target"):
            reverse = deepcopy(edge)
            reverse.attrib.update(source=edge.attrib["target"], target=edge.attrib["source"])
            parent.append(reverse)


def _drop_presentation(graph: Element) -> None:
    """Colours and positions would become a `viz` dictionary, which breaks nx.write_graphml."""
    for item in graph.iter("node"):
        item[:] = [child for child in item if ":" not in child.tag]
