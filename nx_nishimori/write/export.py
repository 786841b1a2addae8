"""A graph and its result as plain tables of nodes and edges, which each format then writes."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from ..adapters import is_igraph
from ..adapters.annotate import edge_verdicts
from ..adapters.attributes import SIGNED_WEIGHT, as_columns, free_name
from ..drawing.layout import node_radii, positions
from ..drawing.palette import SIGN_COLOURS, group_colour
from ..drawing.scene import Scene, as_scene
from ..edges import Array
from ..result import Communities
from .values import Typed, as_text, as_typed, distinct

# Gephi's layouts diverge on negative weights, and with absolute ones pull enemies together.
ENMITY_PULL = 0.01
FRIENDSHIP_PULL = (0.02, 100.0)  # about a median of 1, and well inside Gephi's float32
NODE_SPACING = 30.0  # in Gephi's units, where a node's default radius is 10

# Gephi, Gephi Lite or NetworkX's readers would take these for their own.
_RESERVED = {"id", "label", "color", "timeset", "self", "r", "g", "b"}
_RESERVED_FOR_NODES = _RESERVED | {"viz", "size", "x", "y", "z"}
_RESERVED_FOR_EDGES = _RESERVED | {"weight", "key", "networkx_key"}


class Nodes(NamedTuple):
    ids: list[str]
    labels: list[str]
    columns: dict[str, Typed]
    colours: list[str]
    sizes: list[float]
    positions: list[list[float]] | None


class Links(NamedTuple):
    ends: list[tuple[str, str]]
    labels: list[str | None]
    columns: dict[str, Typed]
    colours: list[str]
    pulls: list[float]  # strictly positive, for layout


class Export(NamedTuple):
    nodes: Nodes
    links: Links
    directed: bool
    description: str


class _Contents(NamedTuple):
    """What the user's graph holds, in its own order. Ends are positions among the nodes."""

    ends: Array
    weights: Array
    frustrated: Array
    node_columns: dict[Any, list[Any]]
    edge_columns: dict[Any, list[Any]]
    attributes: Mapping[Any, Any]
    directed: bool


def as_export(G: Any, result: Communities, *, layout: bool) -> Export:
    scene = as_scene(G, result)
    contents = _contents(G, result, scene)
    nodes = _nodes(scene, result, contents.node_columns, layout)
    links = _links(contents, nodes.ids, result._weight)
    return Export(nodes, links, contents.directed, _description(result, contents.attributes))


def _contents(G: Any, result: Communities, scene: Scene) -> _Contents:
    if not (isinstance(G, nx.Graph) or is_igraph(G)):
        u, v, w = scene.edges.u, scene.edges.v, scene.edges.w
        frustrated = (scene.labels[u] == scene.labels[v]) != (w > 0)
        return _Contents(np.column_stack([u, v]), w, frustrated, {}, {}, {}, directed=False)
    if is_igraph(G):
        pairs = G.get_edgelist()
        nodes, edges = ({name: seq[name] for name in seq.attributes()} for seq in (G.vs, G.es))
        attributes = {name: G[name] for name in G.attributes()}
    else:
        place = {node: number for number, node in enumerate(scene.nodes)}
        pairs = [(place[a], place[b]) for a, b in G.edges()]
        nodes = as_columns(G.nodes.values())
        edges = as_columns(data for *_, data in G.edges(data=True))
        attributes = G.graph
    ends = np.array(pairs, np.int64).reshape(-1, 2)
    weights, frustrated = edge_verdicts(G, result._weight, result.labels)
    return _Contents(ends, weights, frustrated, nodes, edges, attributes, G.is_directed())


def _nodes(scene: Scene, result: Communities, theirs: dict[Any, list[Any]], layout: bool) -> Nodes:
    groups = scene.labels.tolist()
    ours: dict[str, list[Any]] = {"community": groups}
    if result.confidence is not None:
        ours["confidence"] = [result.confidence[node] for node in scene.nodes]
    ours["undetermined"] = [node in result.undetermined for node in scene.nodes]
    own_labels = _take_labels(theirs, len(groups))
    places = NODE_SPACING * positions(scene.edges, scene.labels) if layout else None
    # A handful of nodes would otherwise huddle within a few units of the origin.
    zoom = 1 if places is None else max(1, 10 * NODE_SPACING / np.abs(places).max(initial=1))
    return Nodes(
        ids=distinct(map(as_text, scene.nodes)),
        labels=[own or as_text(name) for own, name in zip(own_labels, scene.names, strict=True)],
        columns=_merged(ours, theirs, _RESERVED_FOR_NODES),
        colours=[group_colour(group, scene.k) for group in groups],
        sizes=(NODE_SPACING * node_radii(scene.edges)).round(1).tolist(),
        positions=None if places is None else (zoom * places).round(1).tolist(),
    )


def _links(contents: _Contents, ids: Sequence[str], weight: Any) -> Links:
    signs = np.sign(contents.weights).astype(int).tolist()
    ours = {
        SIGNED_WEIGHT: contents.weights.tolist(),
        "sign": signs,
        "frustrated": contents.frustrated.tolist(),
    }
    theirs = dict(contents.edge_columns)
    if weight == "weight":  # it lives on as the signed weight
        theirs.pop("weight", None)
    return Links(
        ends=[(ids[a], ids[b]) for a, b in contents.ends.tolist()],
        labels=_take_labels(theirs, len(signs)),
        columns=_merged(ours, theirs, _RESERVED_FOR_EDGES),
        colours=[SIGN_COLOURS[sign] for sign in signs],
        pulls=_pulls(contents).tolist(),
    )


def _pulls(contents: _Contents) -> Array:
    """Gephi adds up parallel edges, so they share the pull of their sum."""
    ends = contents.ends if contents.directed else np.sort(contents.ends, axis=1)
    keys = ends[:, 0] * (ends.max(initial=0) + 1) + ends[:, 1]
    _, pair, copies = np.unique(keys, return_inverse=True, return_counts=True)
    net = np.bincount(pair, contents.weights)
    pull, friendly = np.full(len(net), ENMITY_PULL), net > 0
    if friendly.any():
        with np.errstate(over="ignore"):
            typical = np.quantile(net[friendly], 0.5, method="lower")
            pull[friendly] = np.clip(net[friendly] / typical, *FRIENDSHIP_PULL)
    return np.asarray((pull / copies)[pair])


def _take_labels(columns: dict[Any, list[Any]], count: int) -> list[str | None]:
    """Take out the user's "label" column, if it is text and so can serve as the labels."""
    if all(isinstance(label, str | None) for label in columns.get("label", [0])):
        return [label and as_text(label) for label in columns.pop("label")]
    return [None] * count


def _merged(
    ours: Mapping[str, list[Any]], theirs: Mapping[Any, list[Any]], reserved: set[str]
) -> dict[str, Typed]:
    """Our columns, then the user's; where names clash, theirs gets "original_" in front."""
    columns = {name: as_typed(values) for name, values in ours.items()}
    names = distinct(map(as_text, theirs))
    claimed = reserved | set(ours)
    for name, values in zip(names, theirs.values(), strict=True):
        column = as_typed(values)
        if name in ours and column.values == ours[name]:  # as after annotate
            continue
        if name.lower() in claimed:
            name = free_name(name, claimed | {other.lower() for other in (*names, *columns)})
        columns[name] = column
    return columns


def _description(result: Communities, attributes: Mapping[Any, Any]) -> str:
    lines = [
        f"Nishimori temperature beta_N = {result.beta:.6g}; beta_SG = {result.beta_sg:.6g}; "
        f"groups = {result.k}; detectable = {str(result.detectable).lower()}; "
        f"frustration = {result.frustration:.4g}."
    ]
    lines += (f"{name} = {value}" for name, value in attributes.items())
    return as_text("\n".join(lines))
