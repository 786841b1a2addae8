"""GraphML with the columns of the GEXF, and its looks under the names that Gephi gives them."""

import os
from collections.abc import Mapping
from typing import Any

import networkx as nx

from ..drawing.palette import as_rgb
from ..result import Communities
from .atomic import replacing
from .export import as_export
from .values import Typed


def write_graphml(G: Any, result: Communities, path: str | os.PathLike[str]) -> None:
    nodes, links, directed, description = as_export(G, result, layout=True)
    plain = (nx.MultiDiGraph if directed else nx.MultiGraph)(description=description)
    for row, (x, y) in enumerate(nodes.positions or []):
        looks = {"label": nodes.labels[row], "size": nodes.sizes[row], "x": x, "y": y}
        data = _row(nodes.columns, row, nodes.colours[row]) | looks
        plain.add_nodes_from([(nodes.ids[row], data)])
    for row, (source, target) in enumerate(links.ends):
        data = _row(links.columns, row, links.colours[row]) | {"weight": links.pulls[row]}
        if links.labels[row] is not None:
            data["label"] = links.labels[row]
        plain.add_edges_from([(source, target, row, data)])
    with replacing(path) as file:
        nx.write_graphml(plain, file)


def _row(columns: Mapping[str, Typed], row: int, colour: str) -> dict[str, Any]:
    data = {name: values[row] for name, (_, values) in columns.items() if values[row] is not None}
    return data | dict(zip("rgb", as_rgb(colour), strict=True))
