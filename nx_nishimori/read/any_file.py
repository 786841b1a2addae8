"""One function that opens any supported file."""

import os
import re
from collections.abc import Callable
from pathlib import Path

import networkx as nx

from . import cells as parse
from .columns import Column, default_weight, find, is_default, with_weights
from .formats.edgelist import ROW, read_edgelist
from .formats.gexf_graphml import read_markup
from .formats.gml import read_gml
from .formats.pajek import read_pajek
from .listing import Listing, as_graph
from .tables.edge_table import read_table
from .tables.records import read_sheet
from .tables.square_matrix import read_matrix
from .text import read_text

OPENING = 2**16  # characters in which a format must show itself, after its comments

# Each is matched against the text from its first line that is not a comment.
_READERS: dict[str, Callable[[str], Listing]] = {
    r"<(\?xml|!--|!DOCTYPE|gexf|graphml|html)": read_markup,
    r"(?i)\*(network|vertices|arcs|edges)\b": read_pajek,
    r'(\w+\s+("[^"]*"|[\d.]+)\s+)*graph\s*\[': read_gml,
    ROW.pattern + r"(\n|$)": read_edgelist,
}
# Formats that would otherwise pass for a table.
_UNSUPPORTED = {
    r"%%?MatrixMarket": "Matrix Market; open it with scipy.io.mmread",
    r'\{\s*"|\[\s*[\[{]': "JSON; export GraphML or a table",
    r"(strict\s+)?(di)?graph\b[^\n,]*\{": "Graphviz DOT; export GraphML or a table",
    r"(?i)dl[\s,]+n\w*\s*=": "UCINET DL; export Pajek or a table",
    r"(?i)nodedef>": "GDF; export GEXF or a table",
}


def read_graph(
    path: str | os.PathLike[str],
    weight: str | int | None = "weight",
    *,
    source: str | int | None = None,
    target: str | int | None = None,
    directed: bool | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> nx.Graph:
    """Read an edge table, a square matrix, or a GEXF, GraphML, GML or Pajek file.

    The content decides the format, whatever the file is called, and it may be compressed with
    gzip, bzip2 or xz. Nothing is guessed in silence: what is in doubt is a `NishimoriWarning`
    or a ValueError, which says how to settle it.

    Parameters
    ----------
    path
        The file. It may hold up to 256 MiB of text.
    weight
        The column or edge attribute that becomes ``weight``: a name, or a table's column counted
        from 1. The default also finds usual names such as "rating" and "value", and the third
        column where there is no header. None reads the graph as unweighted.
    source, target
        A table's two columns of nodes, where their names or places do not show it.
    directed
        By default, what the file says; or else True if some pair is listed in both directions.
    separator, decimal, encoding
        Such as ";", "," and "cp1250", where the file does not show them. The separator " "
        stands for any run of blanks.

    Returns
    -------
    networkx.Graph
        Or a DiGraph, or a multigraph if a pair repeats. Other columns become edge attributes.
        Nodes are integers if all their names are, and otherwise strings.
    """
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a file's name, not {type(path).__name__}")
    _check_options(weight, source, target, directed, separator, decimal)
    try:
        text = read_text(Path(path), encoding)
        if reader := _reader(text):
            if (source, separator, decimal) != (None, None, None):
                raise ValueError("this is not a table; leave out source=, separator= and decimal=")
            return as_graph(_weighted(reader(text), weight), directed)
        sheet = read_sheet(text, separator)
        if not sheet.records:
            raise ValueError("the file holds no data; export it again")
        if source is None and (matrix := read_matrix(sheet, decimal)):
            return as_graph(_weighted(matrix, weight), directed)
        return as_graph(read_table(sheet, weight, source, target, decimal), directed)
    except RecursionError:
        raise ValueError(f"{path}: its contents nest too deeply; export a flat graph") from None
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def _check_options(
    weight: object,
    source: object,
    target: object,
    directed: object,
    separator: object,
    decimal: object,
) -> None:
    for name, column in {"weight": weight, "source": source, "target": target}.items():
        if isinstance(column, bool) or not isinstance(column, str | int | None):
            raise TypeError(f"{name} must be a column's name or number, not {column!r}")
    if (source is None) != (target is None):
        raise ValueError("pass both source= and target=, or neither")
    if not isinstance(directed, bool | None):
        raise TypeError(f"directed must be True, False or None, not {directed!r}")
    if separator is not None and not (
        isinstance(separator, str) and re.fullmatch(r'[^"\r\n]', separator)
    ):
        raise ValueError(f"separator must be one character, such as ';', not {separator!r}")
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}")


def _reader(text: str) -> Callable[[str], Listing] | None:
    """The reader of a graph format, or None for delimited text."""
    for pattern, advice in _UNSUPPORTED.items():
        if re.match(pattern, text[:OPENING].lstrip()):
            raise ValueError(f"this format is not read here: it is {advice}")
    opening = re.sub(r"\A(\s*[#%].*)*+\s*", "", text[:OPENING])
    return next((read for pattern, read in _READERS.items() if re.match(pattern, opening)), None)


def _weighted(listing: Listing, weight: Column | None) -> Listing:
    """Turn the chosen attribute into numbers under the name "weight"."""
    columns = listing.columns
    if is_default(weight):
        chosen = default_weight(columns)
    else:
        chosen = None if weight is None else find(weight, list(columns))
    weights = list(columns[chosen]) if chosen else []
    rows = [row for row, value in enumerate(weights) if value is not None]
    cells = [str(int(w) if isinstance(w, bool) else w).strip() for w in weights if w is not None]
    numbers = parse.weights(cells, [listing.lines[row] for row in rows], ".")
    for row, number in zip(rows, numbers, strict=True):
        weights[row] = number
    listing.columns = with_weights(columns, chosen, weights)
    return listing
