"""GraphML with the columns of the GEXF, and its looks under the names that Gephi gives them."""

from collections.abc import Iterator

import numpy as np

from ...core.edges import Array
from ...core.progress import Progress
from ...graph.attributes import encoded, objects
from ...plot.palette import as_rgb
from .export import Export
from .markup import Part, cells, edge_opening, escaped, fixed, rows, verbatim
from .values import Typed, distinct


def document(export: Export, show: Progress) -> Iterator[str]:
    nodes, links = export.nodes, export.links
    assert nodes.positions is not None
    looks = {"size": nodes.sizes, "x": nodes.positions[:, 0], "y": nodes.positions[:, 1]}
    of_nodes = (
        nodes.columns | _channels(nodes.colours) | {"label": Typed("string", objects(nodes.labels))}
    )
    of_nodes |= {name: Typed("double", values) for name, values in looks.items()}
    of_edges = links.columns | _channels(links.colours) | {"weight": Typed("double", links.pulls)}
    if links.labels is not None:
        of_edges["label"] = Typed("string", links.labels)
    # Gephi heads its tables with the keys' ids, and nodes and edges may not share one.
    apart = (f"edge_{name}" if name in of_nodes else name for name in of_edges)
    *keys, about = map(escaped, distinct([*of_nodes, *apart, "description"]))
    node_keys, edge_keys = keys[: len(of_nodes)], keys[len(of_nodes) :]

    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield _declaration(about, "graph", "description", "string")
    for owner, ids, columns in (("node", node_keys, of_nodes), ("edge", edge_keys, of_edges)):
        for key, (name, column) in zip(ids, columns.items(), strict=True):
            yield _declaration(key, owner, name, column.kind)
    yield f'<graph edgedefault="{"" if export.directed else "un"}directed">\n'
    yield f'<data key="{about}">{escaped(export.description)}</data>\n'

    names = objects(map(escaped, nodes.ids))
    parts = [fixed('<node id="'), verbatim(names), fixed('">'), *_data(node_keys, of_nodes)]
    yield from rows([*parts, fixed("</node>\n")], len(names), "node", show)
    parts = [*edge_opening(names, links.source, links.target), fixed(">")]
    parts += [*_data(edge_keys, of_edges), fixed("</edge>\n")]
    yield from rows(parts, len(links.source), "edge", show)
    yield "</graph>\n</graphml>\n"


def _declaration(key: str, owner: str, name: str, kind: str) -> str:
    return f'<key id="{key}" for="{owner}" attr.name="{escaped(name)}" attr.type="{kind}"/>\n'


def _data(keys: list[str], columns: dict[str, Typed]) -> list[Part]:
    pairs = zip(keys, columns.values(), strict=True)
    return [cells(f'<data key="{key}">', column, "</data>") for key, column in pairs]


def _channels(colours: Array) -> dict[str, Typed]:
    palette, codes = encoded(colours)
    rgb = np.array(list(map(as_rgb, palette)), int).reshape(-1, 3)[codes]
    return {name: Typed("long", rgb[:, place]) for place, name in enumerate("rgb")}
