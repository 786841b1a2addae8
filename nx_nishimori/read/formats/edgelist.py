"""What nx.write_edgelist writes by default: two nodes and a dictionary on each line."""

import ast
import re

from ...adapters.attributes import as_columns
from ..cells import node_names
from ..listing import Listing
from ..text import fault

ROW = re.compile(r"([^\s,;]+)[ \t,;]([^\s,;]+)[ \t,;](\{.*\})\s*")
_NUMPY_SCALAR = re.compile(r"(?<=': )np\.\w+\(([^()]*)\)")


def read_edgelist(text: str) -> Listing:
    """NetworkX's own reader skips short lines in silence, and names no line when it fails."""
    ends, lines, rows = [], [], []
    for line, content in enumerate(text.split("\n"), 1):
        row = ROW.fullmatch(content)
        if not row and (not content.strip() or content.startswith("#")):
            continue
        try:
            data = row and ast.literal_eval(_NUMPY_SCALAR.sub(r"\1", row[3]))
        except (MemoryError, SyntaxError, TypeError, ValueError):
            data = None
        if not (row and isinstance(data, dict)):
            raise fault(line, "expected two nodes without spaces and a dictionary of plain values")
        ends.append((row[1], row[2]))
        lines.append(line)
        rows.append({str(name): value for name, value in data.items()})
    names = node_names(end for pair in ends for end in pair)
    pairs = [(names[a], names[b]) for a, b in ends]
    return Listing({node: {} for node in names.values()}, pairs, lines, as_columns(rows), None)
