"""GEXF for Gephi.

It is written here because nx.write_gexf loses or refuses many ordinary attribute values.
"""

import gzip
import os
from collections.abc import Iterator, Mapping
from contextlib import nullcontext
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from ..drawing.palette import as_rgb
from ..result import Communities
from .atomic import replacing
from .export import Export, Links, Nodes, as_export
from .values import Typed

_NAMESPACE = "http://www.gexf.net/1.2draft"  # the newest that Gephi 0.9 reads
# The spellings that Java, JavaScript and Python all read.
_WORDS = {"True": "true", "False": "false", "nan": "NaN", "inf": "Infinity", "-inf": "-Infinity"}


def write_gexf(
    G: Any, result: Communities, path: str | os.PathLike[str], *, layout: bool = True
) -> None:
    """Write a graph and its groups as a file that Gephi opens coloured and laid out.

    Nodes get ``community``, ``confidence``, ``undetermined``, a colour, a size and a position.
    Edges get ``signed_weight``, ``sign``, ``frustrated``, a colour, and a positive ``weight`` for
    Gephi's layouts, which is tiny on negative edges. The graph's own attributes are kept; one
    whose name is taken gets ``original_`` in front. `G` is not changed.

    Parameters
    ----------
    G, result
        A NetworkX graph, an igraph graph or a matrix, and what `communities` found in it.
    path
        It is replaced only once the whole file is written. A name in ``.gz`` is compressed.
    layout
        False leaves out the positions.
    """
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a file's name, not {type(path).__name__}")
    export = as_export(G, result, layout=layout)
    packed = os.fspath(path).lower().endswith(".gz")
    with (
        replacing(path) as file,
        gzip.GzipFile("", "wb", fileobj=file, mtime=0) if packed else nullcontext(file) as stream,
    ):
        stream.writelines(f"{line}\n".encode() for line in _document(export))


def _document(export: Export) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield f'<gexf xmlns="{_NAMESPACE}" xmlns:viz="{_NAMESPACE}/viz" version="1.2">'
    yield "<meta>"
    yield "  <creator>nx-nishimori</creator>"
    yield f"  <description>{escape(export.description)}</description>"
    yield "</meta>"
    yield f'<graph mode="static" defaultedgetype="{"" if export.directed else "un"}directed">'
    yield from _declarations("node", export.nodes.columns)
    yield from _declarations("edge", export.links.columns)
    yield from _nodes(export.nodes)
    yield from _edges(export.links)
    yield "</graph>"
    yield "</gexf>"


def _declarations(owner: str, columns: Mapping[str, Typed]) -> Iterator[str]:
    # Gephi Lite uses an attribute's title only where its id is a number.
    yield f'<attributes class="{owner}" mode="static">'
    for number, (name, column) in enumerate(columns.items()):
        yield f'  <attribute id="{number}" title={quoteattr(name)} type="{column.kind}"/>'
    yield "</attributes>"


def _nodes(nodes: Nodes) -> Iterator[str]:
    yield "<nodes>"
    for row, node in enumerate(nodes.ids):
        yield f"  <node id={quoteattr(node)} label={quoteattr(nodes.labels[row])}>"
        yield _values(nodes.columns, row)
        yield _colour(nodes.colours[row])
        if nodes.positions is not None:
            x, y = nodes.positions[row]
            yield f'    <viz:position x="{x}" y="{y}" z="0.0"/>'
        yield f'    <viz:size value="{nodes.sizes[row]}"/>'
        yield "  </node>"
    yield "</nodes>"


def _edges(links: Links) -> Iterator[str]:
    yield "<edges>"
    for row, (source, target) in enumerate(links.ends):
        label = "" if (text := links.labels[row]) is None else f" label={quoteattr(text)}"
        ends = f"source={quoteattr(source)} target={quoteattr(target)}"
        yield f'  <edge id="{row}" {ends} weight="{links.pulls[row]:.6g}"{label}>'
        yield _values(links.columns, row)
        yield _colour(links.colours[row])
        yield "  </edge>"
    yield "</edges>"


def _values(columns: Mapping[str, Typed], row: int) -> str:
    cells = (
        f'<attvalue for="{number}" value={_quoted(values[row])}/>'
        for number, (_, values) in enumerate(columns.values())
        if values[row] is not None
    )
    return f"    <attvalues>{''.join(cells)}</attvalues>"


def _quoted(value: Any) -> str:
    return quoteattr(value) if isinstance(value, str) else f'"{_WORDS.get(str(value), value)}"'


def _colour(colour: str) -> str:
    red, green, blue = as_rgb(colour)  # no alpha: Gephi Lite would ignore the colour
    return f'    <viz:color r="{red}" g="{green}" b="{blue}"/>'
