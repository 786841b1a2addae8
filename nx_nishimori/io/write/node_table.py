"""A CSV table of the nodes, for Gephi's spreadsheet import and for spreadsheets."""

import csv
import io
import os
import re
from collections.abc import Sequence
from typing import Any

from ...graph.attributes import free_name
from ...plot.scene import as_scene
from ...result import Communities
from ...temporal.results import SeriesView
from .atomic import replacing
from .export import as_nodes

Column = tuple[str, list[Any]]

# Many spreadsheets also start a cell after a semicolon or a tab.
_FORMULA = re.compile(r"(^|[;\t])(?=\s*[=+\-@＝＋－＠])")
_PLAIN_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")


def write_node_table(G: Any, result: Communities, path: str | os.PathLike[str]) -> None:
    _write([_columns(G, result)], path)


def write_series_table(
    graphs: Sequence[Any], series: SeriesView, path: str | os.PathLike[str]
) -> None:
    """A row for each node and time."""
    tables = []
    for G, result, time in zip(graphs, series.results, series.times, strict=True):
        ids, labels, *others = _columns(G, result)
        others = [(free_name(name, {"time"}), values) for name, values in others]
        tables.append([ids, labels, ("time", [time] * len(result._nodes)), *others])
    _write(tables, path)


def _columns(G: Any, result: Communities) -> list[Column]:
    nodes = as_nodes(as_scene(G, result), result, layout=False)
    columns = ((name, column.values.tolist()) for name, column in nodes.columns.items())
    return [("Id", nodes.ids), ("Label", nodes.labels), *columns]


def _write(tables: list[list[Column]], path: str | os.PathLike[str]) -> None:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_cell(name) for name, _ in tables[0])
    for table in tables:
        writer.writerows(map(_cell, row) for row in zip(*dict(table).values(), strict=True))
    with replacing(path) as file:
        file.write(text.getvalue().encode())


def _cell(value: Any) -> Any:
    """An apostrophe in front keeps a spreadsheet from running text as a formula."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str) and not _PLAIN_NUMBER.fullmatch(value):
        return _FORMULA.sub(r"\1'", value)
    return value
