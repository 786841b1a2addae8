"""Pajek networks and projects.

NetworkX's reader merges vertices that share a label, and misreads a file with several sections.
"""

import html
import re
from typing import NamedTuple

import numpy as np

from ...core.checks import warn
from ...core.edges import Array
from ...graph.attributes import WEIGHT, Places, objects
from ...graph.columns.cells import parse_weights
from ...graph.columns.choices import pick
from ...graph.columns.headings import Heading
from ...graph.listing import Listing
from .. import limits
from ..entries import from_entries
from ..tables.grid import Record
from ..text import fault

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_CHARACTER = re.compile(r"&#(\d{1,7}|x[0-9a-fA-F]{1,6});")
# What may follow an edge's ends in place of its weight: a drawing option, or its times.
_NOT_A_WEIGHT = re.compile(r"[wcpsal]|ap|l[prc]|lphi|la|fos|font|[hak][12]|\[.*", re.IGNORECASE)
_NO_NETWORK = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


class _Section(NamedTuple):
    line: int
    keyword: str
    arguments: list[str]
    rows: list[Record]


class _Edges(NamedTuple):
    """One section's."""

    lines: Array
    source: Array
    target: Array
    weights: Array  # as text, or None where none is given
    one_way: Array


def read_pajek(text: str, wanted: Heading | None) -> Listing:
    networks = _networks(_sections(text))
    names = [name or str(number) for number, (name, _) in enumerate(networks, 1)]
    vertices, *sections = networks[pick(names, wanted, "network")][1]
    n, first_mode = _sizes(vertices, text)
    labels = objects([None] * n)
    for line, words in vertices.rows:
        if len(words) > 1:
            label = _CHARACTER.sub(lambda code: html.unescape(code[0]), words[1])
            labels[_vertex(words[0], line, n)] = label

    parts = [_edges(section, n, first_mode) for section in sections] or [_as_edges([], False)]
    lines, source, target, weights, one_way = map(np.concatenate, zip(*parts, strict=True))
    columns = {}
    if any(weight is not None for weight in weights):
        columns[WEIGHT] = objects("1" if weight is None else weight for weight in weights)
    relations = objects(" ".join(section.arguments).lstrip(": ") or None for section in sections)
    relations = relations.repeat([len(part.lines) for part in parts[: len(sections)]])
    if (count := len(set(relations))) > 1:
        columns["relation"] = relations
        warn(f"the file holds {count} relations, and their edges were read together")
    node_columns = {"label": labels}
    listing = Listing(
        [*range(1, n + 1)], source, target, columns, Places(lines), None, node_columns
    )
    return listing.with_arcs(one_way).named_by_labels()


def _sections(text: str) -> list[_Section]:
    sections: list[_Section] = []
    for line, content in enumerate(text.split("\n"), 1):
        quoted = '"' in content
        words = [a or b for a, b in _WORD.findall(content)] if quoted else content.split()
        if words and words[0].startswith("*"):
            sections.append(_Section(line, words[0].lower(), words[1:], []))
        elif words and sections and not words[0].startswith(("%", "#")):
            sections[-1].rows.append(Record(line, words))
    return sections


def _networks(sections: list[_Section]) -> list[tuple[str, list[_Section]]]:
    """Each one's name, and its sections from *Vertices on. Partitions and vectors are skipped."""
    networks: list[tuple[str, list[_Section]]] = []
    name, skipping = "", False
    for section in sections:
        if section.keyword in _NO_NETWORK:
            skipping = True
        elif section.keyword == "*network":
            name, skipping = " ".join(section.arguments), False
        elif section.keyword == "*vertices" and not skipping:
            networks.append((name, [section]))
            name = ""
        elif networks and not skipping:
            networks[-1][1].append(section)
    if not networks:
        raise fault(sections[0].line, "a Pajek network must start with *Vertices")
    return networks


def _sizes(vertices: _Section, text: str) -> tuple[int, int]:
    """The number of vertices, and of those in the first mode of a two-mode network."""
    sizes = [int(word) for word in vertices.arguments[:2] if re.fullmatch(r"[0-9]{1,30}", word)]
    if not sizes:
        raise fault(vertices.line, "*Vertices must be followed by their number")
    if cause := limits.too_many_nodes(sizes[0], text):
        raise fault(vertices.line, cause)
    return sizes[0], min(sizes) if len(sizes) > 1 else 0


def _edges(section: _Section, n: int, first_mode: int) -> _Edges:
    rows: list[tuple[int, int, int, str | None]] = []
    if section.keyword in ("*arcs", "*edges"):
        for line, words in section.rows:
            if len(words) < 2:
                raise fault(line, "an edge needs two vertices; complete it, or remove the line")
            given = len(words) > 2 and not _NOT_A_WEIGHT.fullmatch(words[2])
            ends = _vertex(words[0], line, n), _vertex(words[1], line, n)
            rows.append((line, *ends, words[2] if given else None))
    elif section.keyword in ("*arcslist", "*edgeslist"):
        for line, (first, *others) in section.rows:
            for word in others:  # a minus marks a negative tie
                ends = _vertex(first, line, n), _vertex(word.removeprefix("-"), line, n)
                rows.append((line, *ends, "-1" if word.startswith("-") else None))
    elif section.keyword == "*matrix":
        return _matrix_edges(section, n, first_mode)
    else:
        raise fault(section.line, f"the section {section.keyword!r:.40} is unknown; remove it")
    return _as_edges(rows, section.keyword.startswith("*arcs"))


def _as_edges(rows: list[tuple[int, int, int, str | None]], directed: bool) -> _Edges:
    lines, source, target = np.array([row[:3] for row in rows], np.intp).reshape(-1, 3).T
    weights = objects(row[3] for row in rows)
    return _Edges(lines, source, target, weights, np.full(len(rows), directed))


def _matrix_edges(section: _Section, n: int, first_mode: int) -> _Edges:
    height, width = first_mode or n, n - first_mode
    cells = objects(word for _, words in section.rows for word in words)
    if len(cells) != height * width:
        cause = f"the matrix has {len(cells):,} entries, and needs {height:,} × {width:,}"
        raise fault(section.line, cause)
    places = Places(np.array([line for line, words in section.rows for _ in words], np.intp))
    rows, columns = np.divmod(np.arange(len(cells)), max(width, 1))
    values = parse_weights(cells, places)
    matrix = from_entries([*range(n)], rows, columns + first_mode, values, places)
    one_way = np.full(len(matrix.source), bool(matrix.directed))
    weights = objects(map(repr, matrix.columns[WEIGHT].tolist()))
    return _Edges(matrix.places.numbers, matrix.source, matrix.target, weights, one_way)


def _vertex(word: str, line: int, n: int) -> int:
    """Its position, from 0."""
    if not (word.isascii() and word.isdecimal() and len(word) < 13 and 1 <= int(word) <= n):
        raise fault(line, f"{word!r:.40} is not a vertex; they are numbered from 1 to {n:,}")
    return int(word) - 1
