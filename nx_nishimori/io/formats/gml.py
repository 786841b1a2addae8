"""GML. NetworkX's parser is ten times slower, and refuses or misreads what others write."""

import html
import re
from collections.abc import Iterator
from typing import Any

from ...graph.listing import Listing
from ..text import fault
from .builder import GraphBuilder, Values
from .xml import MAX_DEPTH

SIGNATURE = r'(\w+\s+("[^"]*"|[\d.]+)\s+)*graph\s*\['
# The end of a block; a key and its value, or the start of its block; or anything else.
_ITEM = re.compile(
    r"""(?:\s|#.*)*+(?:(\])|([A-Za-z_]\w*)\s*(?:(\[)|"([^"]*)"|(?<=\s)([^\s\[\]"#]+))|(\S)|\Z)"""
)
_CHARACTER = re.compile(r"&(#\d{1,7}|#x[0-9a-fA-F]{1,6}|\w+);")
_LIST_START = "_networkx_list_start"  # how NetworkX marks a list of one item


def read_gml(text: str) -> Listing:
    graph = GraphBuilder()
    for line, name, values in _blocks(text):
        if name == "node":
            node = values.pop("id", None)
            if not isinstance(node, str | int | float) or node in graph.nodes:
                raise _invalid(line, f"the node id {node!r:.60} is missing or repeated")
            graph.nodes[node] = values
        elif name == "edge":
            ends = values.pop("source", None), values.pop("target", None)
            if not all(isinstance(end, str | int | float) for end in ends):
                raise _invalid(line, "an edge needs one source and one target")
            values.pop("key", None)  # of a multigraph's edge
            graph.add_edge(*ends, line, None).update(values)
        else:
            graph.directed = bool(values.pop("directed", False))
            graph.one_way = [graph.directed] * len(graph.edges)
            # NetworkX's writers choke on dictionaries.
            plain = {name: v for name, v in values.items() if not isinstance(v, dict)}
            graph.attributes = {name: v for name, v in plain.items() if name != "multigraph"}
    return graph.listing({}, {}, keep_ids=False)


def _blocks(text: str) -> Iterator[tuple[int, str, Values]]:
    """Each node and edge with its first line, and at last the graph without them."""
    outer: list[tuple[int, str, Values]] = []
    values: Values = {}
    line, counted, graphs = 1, 0, 0
    for item in _ITEM.finditer(text):
        closing, name, opening, quoted, bare, other = item.groups()
        if name and not opening:
            _keep(values, name, _number(bare) if bare else _unescaped(quoted))
            continue
        line, counted = line + text.count("\n", counted, item.end()), item.end()
        if opening and len(outer) < MAX_DEPTH:
            outer.append((line, name, values))
            values = {}
        elif closing and outer:
            (start, name, values), block = outer.pop(), values
            is_part = len(outer) == 1 and outer[0][1] == "graph" and name in ("node", "edge")
            if is_graph := not outer and name == "graph":
                graphs += 1
            if graphs > 1:
                raise _invalid(start, "it holds a second graph")
            if is_part or is_graph:
                yield start, name, block
            else:
                _keep(values, name, block)
        elif opening:
            raise fault(line, f"its blocks nest too deeply, past the limit of {MAX_DEPTH}")
        elif other == '"' or (other and re.match(r'\w*\s*"', text[item.end() :][:200])):
            raise fault(line, "the quotes do not pair up; close the string here or above")
        elif closing or other:
            raise _invalid(line, f"{text[item.end() - 1 :][:30].splitlines()[0]!r} is out of place")
    if outer:
        raise _invalid(outer[-1][0], "the block that opens here is not closed")


def _keep(values: Values, name: str, value: Any) -> None:
    """A key that comes again makes a list."""
    if name not in values:
        values[name] = [] if value == _LIST_START else value
    elif isinstance(values[name], list):
        values[name].append(value)
    else:
        values[name] = [values[name], value]


def _number(word: str) -> Any:
    try:
        return int(word) if word.lstrip("+-").isdecimal() else float(word)
    except ValueError:
        return word


def _unescaped(text: str) -> Any:
    if text in ("()", "[]"):  # as NetworkX writes empty ones
        return () if text == "()" else []
    return _CHARACTER.sub(lambda code: html.unescape(code[0]), text) if "&" in text else text


def _invalid(line: int, cause: str) -> ValueError:
    return fault(line, f"this is not valid GML: {cause}")
