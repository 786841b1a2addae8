"""Pajek networks.

NetworkX's reader merges vertices that share a label, and misreads a file with several sections.
"""

import re
from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

from ...checks import warn
from .. import cells as parse
from ..listing import Listing, name_by_labels
from ..tables.records import Record
from ..tables.square_matrix import from_entries
from ..text import fault

# One short line can declare any number of vertices, and each takes some 500 bytes.
MAX_VERTICES = 5_000_000

_WORD = re.compile(r'"([^"]*)"|(\S+)')
# What may follow an edge's ends in place of its weight: a drawing option, or its times.
_NOT_A_WEIGHT = re.compile(r"[wcpsal]|ap|l[prc]|lphi|la|fos|font|[hak][12]|\[.*", re.IGNORECASE)


class _Section(NamedTuple):
    line: int
    keyword: str
    arguments: list[str]
    rows: list[Record]


class _Edge(NamedTuple):
    line: int
    source: Hashable
    target: Hashable
    weight: float | None
    directed: bool
    relation: str | None = None


def read_pajek(text: str) -> Listing:
    vertices, *sections = _network_sections(text)
    n, first_mode = _sizes(vertices)
    nodes: dict[Hashable, dict[str, Any]] = {vertex: {} for vertex in range(1, n + 1)}
    for line, words in vertices.rows:
        if len(words) > 1:
            nodes[_vertex(words[0], line, n)]["label"] = words[1]

    edges: list[_Edge] = []
    for section in sections:
        relation = " ".join(section.arguments).lstrip(": ") or None
        edges += (edge._replace(relation=relation) for edge in _edges(section, n, first_mode))
    directed = any(edge.directed for edge in edges)
    if directed:  # among arcs, an edge runs both ways
        two_way = [edge for edge in edges if not edge.directed and edge.source != edge.target]
        edges += (edge._replace(source=edge.target, target=edge.source) for edge in two_way)

    columns: dict[str, list[Any]] = {}
    if any(edge.weight is not None for edge in edges):
        columns["weight"] = [1.0 if edge.weight is None else edge.weight for edge in edges]
    if len(relations := {edge.relation for edge in edges}) > 1:
        columns["relation"] = [edge.relation for edge in edges]
        warn(f"the file holds {len(relations)} relations, and their edges were read together")
    pairs = [(edge.source, edge.target) for edge in edges]
    return name_by_labels(Listing(nodes, pairs, [edge.line for edge in edges], columns, directed))


def _network_sections(text: str) -> list[_Section]:
    """*Vertices and the sections of edges after it, without a project's partitions and vectors."""
    sections: list[_Section] = []
    for line, content in enumerate(text.split("\n"), 1):
        words = [quoted or bare for quoted, bare in _WORD.findall(content)]
        if words and words[0].startswith("*"):
            sections.append(_Section(line, words[0].lower(), words[1:], []))
        elif words and sections and not words[0].startswith(("%", "#")):
            sections[-1].rows.append(Record(line, words))

    network: list[_Section] = []
    inside = True
    for section in sections:
        if section.keyword in ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy"):
            inside = False
        elif section.keyword in ("*network", "*vertices") and network:
            if inside or section.keyword == "*network":
                raise fault(section.line, "a second network starts; save each in its own file")
        elif inside and section.keyword != "*network":
            network.append(section)
    if not network or network[0].keyword != "*vertices":
        raise fault((network or sections)[0].line, "a Pajek network must start with *Vertices")
    return network


def _sizes(vertices: _Section) -> tuple[int, int]:
    """The number of vertices, and of those in the first mode of a two-mode network."""
    sizes = [int(word) for word in vertices.arguments[:2] if re.fullmatch(r"[0-9]{1,30}", word)]
    if not sizes:
        raise fault(vertices.line, "*Vertices must be followed by their number")
    if sizes[0] > MAX_VERTICES:
        raise fault(vertices.line, f"{sizes[0]:,} vertices are past the limit of {MAX_VERTICES:,}")
    return sizes[0], sizes[1] if len(sizes) > 1 else 0


def _edges(section: _Section, n: int, first_mode: int) -> Iterator[_Edge]:
    directed = section.keyword.startswith("*arcs")
    if section.keyword in ("*arcs", "*edges"):
        for line, words in section.rows:
            if len(words) < 2:
                raise fault(line, "an edge needs two vertices; complete it, or remove the line")
            given = len(words) > 2 and not _NOT_A_WEIGHT.fullmatch(words[2])
            weight = parse.weights(words[2:3], [line], ".")[0] if given else None
            source, target = (_vertex(word, line, n) for word in words[:2])
            yield _Edge(line, source, target, weight, directed)
    elif section.keyword in ("*arcslist", "*edgeslist"):
        for line, words in section.rows:
            source, *targets = (_vertex(word, line, n) for word in words)
            yield from (_Edge(line, source, target, None, directed) for target in targets)
    elif section.keyword == "*matrix":
        yield from _matrix_edges(section, n, first_mode)
    else:
        raise fault(section.line, f"the section {section.keyword!r:.40} is unknown; remove it")


def _matrix_edges(section: _Section, n: int, first_mode: int) -> Iterator[_Edge]:
    rows, columns = range(1, (first_mode or n) + 1), range(first_mode + 1, n + 1)
    cells = [word for _, words in section.rows for word in words]
    if len(cells) != len(rows) * len(columns):
        cause = f"the matrix has {len(cells):,} entries, and needs {len(rows):,} × {len(columns):,}"
        raise fault(section.line, cause)
    lines = [line for line, words in section.rows for _ in words]
    pairs = [(row, column) for row in rows for column in columns]
    matrix = from_entries(range(1, n + 1), pairs, lines, parse.weights(cells, lines, "."))
    for line, pair, weight in zip(
        matrix.lines, matrix.pairs, matrix.columns["weight"], strict=True
    ):
        yield _Edge(line, *pair, weight, bool(matrix.directed))


def _vertex(word: str, line: int, n: int) -> int:
    if not (re.fullmatch(r"[0-9]{1,12}", word) and 1 <= int(word) <= n):
        raise fault(line, f"{word!r:.40} is not a vertex; they are numbered from 1 to {n:,}")
    return int(word)
