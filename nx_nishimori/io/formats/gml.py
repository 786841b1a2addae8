"""GML, through NetworkX's parser, after mending what it would refuse or misread."""

import re
from dataclasses import replace

import networkx as nx
import numpy as np

from ...graph import from_networkx
from ...graph.attributes import Places
from ...graph.listing import Listing
from ..text import fault

SIGNATURE = r'(\w+\s+("[^"]*"|[\d.]+)\s+)*graph\s*\['
_LINE = "nishimori_line"
_TOKEN = re.compile(
    r'(?P<text>"[^"]*")|(?P<comment>#.*)|["\n]|(?P<close>\])|(?P<open>(?P<block>\w+)\s*\[)'
    r"|(?<![\w.])(?P<mantissa>\d+)(?P<exponent>[eE][+-]?\d+)|id(?= +(?P<id>\d+))"
    r"|(?P<special>(?i:inf|nan))(?:inity)?(?=\s*\]|\s+[A-Za-z_])|\w+"
)


def read_gml(text: str) -> Listing:
    mender = _Mender()
    lines = _TOKEN.sub(mender, text).split("\n")
    try:
        G = nx.parse_gml(lines, label="id")
    except (nx.NetworkXError, AttributeError, TypeError, ValueError) as error:
        cause = str(error).partition("\n")[0][:200]
        raise fault(mender.line_of(cause), f"this is not valid GML: {cause}") from None
    listing, _ = from_networkx.read(G)
    starts = listing.columns.pop(_LINE, np.zeros(0)).astype(np.intp)
    # The dictionaries here are the parser's bookkeeping, and NetworkX's writers choke on them.
    attributes = {name: value for name, value in G.graph.items() if not isinstance(value, dict)}
    listing = replace(listing, places=Places(starts), attributes=attributes)
    return listing.only(np.argsort(starts, kind="stable")).named_by_labels()


class _Mender:
    """Rewrites tokens without moving any to another line, and notes where the blocks start."""

    def __init__(self) -> None:
        self.line = 1
        self.depth = 0
        self.starts: dict[str, list[int]] = {"node": [], "edge": []}
        self.last_id: dict[str, int] = {}

    def __call__(self, token: re.Match[str]) -> str:
        mended, line, breaks = token[0], self.line, token[0].count("\n")
        self.line += breaks
        if token["text"]:  # NetworkX loses its place in some strings that span lines
            return mended.replace("\n", "&#10;") + "\n" * breaks
        if token["comment"]:  # it would take a quote in one for the start of a string
            return ""
        if mended == '"':
            raise fault(line, "the quotes do not pair up; close the string here or above")
        if token["mantissa"]:  # it reads 1e-05 as 1, followed by an attribute "e"
            return f"{token['mantissa']}.0{token['exponent']}"
        if token["special"]:  # igraph and others write Inf and NaN
            return token["special"].upper()
        if token["id"]:
            self.last_id[token["id"]] = line
        self.depth += bool(token["open"]) - bool(token["close"])
        if token["block"] == "graph" and self.depth == 1:  # or it refuses repeated edges
            return f"{mended} multigraph 1 "
        if token["block"] in self.starts and self.depth == 2:
            self.starts[token["block"]].append(line)
            if token["block"] == "edge":
                return f"{mended} {_LINE} {line} "
        return mended

    def line_of(self, cause: str) -> int:
        """The line that one of NetworkX's messages is about, or else the last."""
        if position := re.search(r"at \((\d+), \d+\)", cause):
            return min(int(position[1]), self.line)
        if block := re.match(r"(node|edge) #(\d+)", cause):
            return self.starts[block[1]][int(block[2])]
        if repeated := re.match(r"node id '?(.*?)'? is duplicated", cause):
            return self.last_id.get(repeated[1], self.line)
        return self.line
