"""What nx.write_edgelist writes by default: two nodes and a dictionary on each line."""

import ast
import re

import numpy as np

from ...graph.attributes import Places, encoded, objects
from ...graph.columns.names import node_names
from ...graph.listing import Listing
from ..text import fault
from .builder import columns_of

_ROW = re.compile(r"([^\s,;]+)[ \t,;]([^\s,;]+)[ \t,;](\{.*\})\s*")
SIGNATURE = _ROW.pattern + r"(\n|$)"
_NUMPY_SCALAR = re.compile(r"(?<=': )np\.\w+\(([^()]*)\)")


def read_edgelist(text: str) -> Listing:
    """NetworkX's own reader skips short lines in silence, and names no line when it fails."""
    ends: list[str] = []
    lines, rows = [], []
    for line, content in enumerate(text.split("\n"), 1):
        row = _ROW.fullmatch(content)
        if not row and (not content.strip() or content.startswith("#")):
            continue
        try:
            data = row and ast.literal_eval(_NUMPY_SCALAR.sub(r"\1", row[3]))
        except (MemoryError, SyntaxError, TypeError, ValueError):
            data = None
        if not (row and isinstance(data, dict)):
            raise fault(line, "expected two nodes without spaces and a dictionary of plain values")
        ends += row[1], row[2]
        lines.append(line)
        rows.append({str(name): value for name, value in data.items()})
    nodes, codes = encoded(objects(node_names(ends)))
    return Listing(nodes, codes[::2], codes[1::2], columns_of(rows), Places(np.array(lines)), None)
