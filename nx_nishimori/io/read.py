"""One function that opens any supported file."""

import io
import os
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain
from typing import Any, AnyStr, NamedTuple
from zipfile import ZipFile

import networkx as nx

from ..core.forks import fork_safe
from ..core.progress import Progress, silent
from ..graph.columns.choices import Choices, require_one
from ..graph.columns.weight_choice import weighted
from ..graph.listing import Listing
from . import archives, limits
from .formats import arrays, edgelist, gml, matrix_market, node_link, pajek, ucinet, xml
from .formats.gexf import Gexf
from .formats.graphml import GraphML
from .nodes import with_nodes
from .tables import columnar, read_grid
from .tables.delimited import as_grid
from .tables.workbook import OLD_EXCEL, is_workbook, read_sheet
from .text import text_chunks

OPENING = 2**16  # characters in which a format must show itself
DEEPEST = 2  # zip files inside each other: an archive, and a workbook in it


class Format(NamedTuple):
    signature: str  # a regular expression for the start of the text
    read: Callable[..., Listing]  # takes the text, and then the options
    options: tuple[str, ...] = ()  # those of `Choices` that only some formats take
    in_comment: bool = False  # whether the signature looks like a comment, which others follow


# Tried in this order, after XML. Text that is none of them is a table.
FORMATS = (
    Format(pajek.SIGNATURE, pajek.read_pajek, ("network",)),
    Format(
        matrix_market.SIGNATURE, matrix_market.read_matrix_market, ("two_mode",), in_comment=True
    ),
    Format(ucinet.SIGNATURE, ucinet.read_dl, ("network",)),
    Format(gml.SIGNATURE, gml.read_gml),
    Format(node_link.SIGNATURE, node_link.read_node_link),
    Format(edgelist.SIGNATURE, edgelist.read_edgelist),
)
XML_FORMATS = {"gexf": Gexf, "graphml": GraphML}
# Formats that are not read, by how they start: of text after its comments, and of bytes.
_UNSUPPORTED = {
    r"(?is)(/\*.*?\*/\s*)*(strict\s+)?(di)?graph\b[^\n,]*\s*\{": (
        "Graphviz DOT; export GraphML or a table"
    ),
    r"(?i)nodedef>": "GDF; export GEXF or a table",
    r'\[\s*\{\s*"(numberVerification|CXVersion)"': "Cytoscape's CX; export GraphML or SIF",
}
_UNSUPPORTED_BYTES = {
    rb"RD[XAB][23]\n|X\n\0\0\0": "an R file; in R, save the edges with write.csv",
    rb"\x80[\x02-\x05]": "a pickle, and opening one could run any code; save GraphML or a table",
    rb"MATLAB 7\.3": "a MATLAB 7.3 file; save it with the option -v7",
    rb"\x89HDF": "HDF5; save the matrix with NumPy, or the edges as CSV",
    rb"SQLite format": "an SQLite database; export the edges as CSV",
    rb"<stata_dta>|\$FL[23]": "a file of Stata or SPSS; export the edges as CSV",
}


@fork_safe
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
    two_mode: bool | None = None,
    network: str | int | None = None,
    nodes: Any = None,
) -> nx.Graph:
    """Read an edge table, a matrix, a contact list, a roll call, or a file in a graph format.

    Tables may be text, workbooks or Parquet, and matrices also files of NumPy, SciPy or MATLAB.
    The graph formats are GEXF, GraphML, GML, Pajek, DL, SIF, adjacency lists, Matrix Market and
    node-link JSON. The content decides, and it may be compressed or zipped. What is in doubt is a
    `NishimoriWarning` or a ValueError, which says how to settle it.

    Parameters
    ----------
    path
        The file. It may hold up to 256 MiB of text, or 1 GiB of XML.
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
    two_mode
        True if the sources and the targets, or a matrix's rows and columns, are different kinds
        of thing, so that user 1 is not film 1. By default their headings decide.
    network
        Which sheet, zipped file, relation, variable or network of several to read: a name, or a
        number from 1.
    nodes
        A table of the nodes, as a file or a DataFrame. Its other columns become their attributes.

    Returns
    -------
    networkx.Graph
        Or a DiGraph, or a multigraph if a pair repeats. Other columns become edge attributes.
        Nodes are integers if all their names are, and otherwise strings.
    """
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a file's name, not {type(path).__name__}")
    choices = Choices(
        weight, source, target, directed, separator, decimal, encoding, two_mode, network
    )
    return read_listing(path, choices, nodes=nodes).graph()


def read_listing(
    path: str | os.PathLike[str], choices: Choices, show: Progress = silent, nodes: Any = None
) -> Listing:
    with open(path, "rb") as file, archives.explained(path):
        listing = _read(file, os.fspath(path), choices, show).with_direction(choices.directed)
    return listing if nodes is None else with_nodes(listing, nodes, choices.encoding)


def _read(
    file: io.BufferedReader, name: str, choices: Choices, show: Progress, depth: int = 0
) -> Listing:
    stream = archives.decompressed(file)
    if stream.peek(262)[257:262] == b"ustar":
        raise ValueError("this is a tar archive; unpack it, and read the file with the edges")
    _refuse_unsupported(_UNSUPPORTED_BYTES, start := stream.peek(20))
    if start.startswith((columnar.PARQUET, columnar.ARROW)):
        require_one(choices.network)
        return read_grid(as_grid(columnar.as_text(archives.all_bytes(stream)), ",", show), choices)
    if start.startswith((arrays.NUMPY, arrays.MATLAB)):
        read = arrays.read_numpy if start.startswith(arrays.NUMPY) else arrays.read_matlab
        return read(archives.all_bytes(stream), choices)
    if not start.startswith((archives.ZIP, OLD_EXCEL)):
        return _read_text(text_chunks(_chunks(stream, show), choices.encoding), name, choices, show)
    data = archives.all_bytes(stream)
    if is_workbook(data):
        show("reading the workbook")
        return read_grid(read_sheet(data, choices.network), choices)
    if depth == DEEPEST:
        raise ValueError("its archives nest too deeply; unpack it")
    with ZipFile(io.BytesIO(data)) as archive:
        if arrays.is_sparse(archive):
            return arrays.read_sparse(archive, data, choices)
        member, network = archives.network_member(archive, choices.network)
        with archives.opened(archive, member) as inner:
            return _read(inner, member, replace(choices, network=network), show, depth + 1)


def _chunks(stream: io.BufferedReader, show: Progress) -> Iterator[bytes]:
    size = 0
    while chunk := stream.read(archives.CHUNK):
        size += len(chunk)
        show(f"reading: {size / 1e6:,.0f} MB")
        yield chunk


def _read_text(chunks: Iterator[str], name: str, choices: Choices, show: Progress) -> Listing:
    first = next(chunks)
    chunks, start = chain([first], chunks), first[:OPENING].lstrip()
    opening = re.sub(r"\A(\s*([#%]|//).*)*+\s*", "", start)
    _refuse_unsupported(_UNSUPPORTED, opening)
    if re.match(xml.SIGNATURE, opening):
        _refuse_other_options(choices, ("network",))
        chunks = limits.limited(chunks, limits.MAX_XML_BYTES)
        return weighted(xml.Stream(XML_FORMATS).read(chunks, choices), choices)

    text = "".join(limits.limited(chunks, limits.MAX_BYTES))
    for signature, read, options, in_comment in FORMATS:
        if re.match(signature, start if in_comment else opening):
            _refuse_other_options(choices, options)
            return weighted(read(text, *(getattr(choices, each) for each in options)), choices)
    require_one(choices.network)
    suffix = found[1] if (found := re.search(r"\.(sif|adjlist)(\.\w+)?$", name.lower())) else ""
    separator = choices.separator or (("\t" if "\t" in start else " ") if suffix == "sif" else None)
    return read_grid(as_grid(text, separator, show), choices, suffix)


def _refuse_unsupported(formats: dict[AnyStr, str], start: AnyStr) -> None:
    for pattern, advice in formats.items():
        if re.match(pattern, start):
            raise ValueError(f"this format is not read here: it is {advice}")


def _refuse_other_options(choices: Choices, taken: tuple[str, ...]) -> None:
    if "network" not in taken:
        require_one(choices.network)
    two_mode = choices.two_mode and "two_mode" not in taken
    if choices.source is not None or choices.separator or choices.decimal or two_mode:
        raise ValueError(
            "this is not a table; leave out source=, separator=, decimal= and two_mode="
        )
