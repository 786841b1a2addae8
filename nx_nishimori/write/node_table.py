"""A CSV table of the nodes, for Gephi's spreadsheet import and for spreadsheets."""

import csv
import io
import os
import re
from typing import Any

from ..adapters.as_listed import as_listed
from ..drawing.scene import as_scene
from ..result import Communities
from .atomic import replacing
from .export import as_nodes

# Many spreadsheets also start a cell after a semicolon or a tab.
_FORMULA = re.compile(r"(^|[;\t])(?=\s*[=+\-@＝＋－＠])")
_PLAIN_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")


def write_node_table(G: Any, result: Communities, path: str | os.PathLike[str]) -> None:
    scene = as_scene(G, result)
    listing, _ = as_listed(scene.graph, result._weight, scene.network)
    nodes = as_nodes(scene, result, listing.node_columns, layout=False)
    columns = [
        nodes.ids,
        nodes.labels,
        *(column.values.tolist() for column in nodes.columns.values()),
    ]
    table = io.StringIO()
    rows = [("Id", "Label", *nodes.columns), *zip(*columns, strict=True)]
    csv.writer(table).writerows(map(_cell, row) for row in rows)
    with replacing(path) as file:
        file.write(table.getvalue().encode())


def _cell(value: Any) -> Any:
    """An apostrophe in front keeps a spreadsheet from running text as a formula."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str) and not _PLAIN_NUMBER.fullmatch(value):
        return _FORMULA.sub(r"\1'", value)
    return value
