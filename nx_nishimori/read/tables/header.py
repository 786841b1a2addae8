"""Where an edge table starts, what its columns are called, and which two hold the nodes."""

import re
from collections.abc import Mapping, Sequence

from ...checks import warn
from ..cells import is_weight, number
from ..columns import WEIGHT_NAMES, Column, find, key, listed
from .records import SAMPLE, Record, Sheet, split, usual_width

PREAMBLE = 30  # rows of titles and export details that may stand above a table
USUAL_COLUMNS = 4  # source, target, weight, time: a wider table may well be something else

_NODE = r"(?:node|vertex|actor|person|user|name|id|label)*"
_SOURCE = re.compile(rf"{_NODE}(?:source|src|from|sender|ego|rater){_NODE}")
_TARGET = re.compile(rf"{_NODE}(?:target|tgt|dst|dest|destination|to|receiver|alter|ratee){_NODE}")
_NUMBERED = re.compile(r"(node|vertex|actor|person|user|name|id)(?:1|a)")


def split_header(sheet: Sheet, wanted: Sequence[Column]) -> tuple[list[str] | None, list[Record]]:
    """The column names, if there are any, and the rows of data.

    `wanted` holds the columns that the user has asked for.
    """
    records = sheet.records
    asked = {key(name) for name in wanted if not str(name).isdecimal()}
    asked -= {name for name in asked if re.fullmatch(r"column\d+", name)}

    def is_header(cells: list[str]) -> bool:
        return usual_ends(cells) is not None or bool(asked and asked <= set(map(key, cells)))

    for place, (_, cells) in enumerate(records[:PREAMBLE]):
        above, below = records[:place], records[place + 1 :]
        if len(cells) > 1 and is_header(cells) and not _hold_data(above, below):
            return cells, below

    start = _first_data_row(records)
    above, body = records[:start], records[start:]
    width = usual_width(cells for _, cells in body[:SAMPLE])
    if above and len(above[-1].cells) == width and sum(map(bool, above[-1].cells)) > 1:
        return above[-1].cells, body
    for line, cells in above:
        if sum(map(bool, cells)) > 1:
            warn(f"line {line} was skipped as a title; if it is an edge, give it {width} cells")
    for line, comment in reversed(sheet.comments):  # SNAP and NumPy put the header in a comment
        for separator in (sheet.separator, " ", ","):
            cells = split(comment.lstrip("#%/ \t"), separator)
            if line < body[0].line and len(cells) == width and is_header(cells):
                return cells, body
    if not wanted and _may_be_header(body):
        first, second = body[0].cells[:2]
        warn(
            f"line {body[0].line} was read as an edge; if it is a header, "
            f"pass source={first!r:.40} and target={second!r:.40}"
        )
    return None, body


def usual_ends(names: Sequence[str]) -> tuple[str, str] | None:
    """The two columns whose names say that they hold the ends of the edges."""
    by_key = {key(name): name for name in reversed(names)}
    if "source" in by_key and "target" in by_key:
        return by_key["source"], by_key["target"]
    sources = [name for name in names if _SOURCE.fullmatch(key(name))]
    targets = [name for name in names if _TARGET.fullmatch(key(name))]
    if sources and targets:
        return sources[0], targets[0]
    return None


def choose_ends(
    columns: Mapping[str, Sequence[str]],
    source: Column | None,
    target: Column | None,
    weight: str | None,
    *,
    named: bool,
) -> tuple[str, str]:
    """The source and target columns. A guess that could be wrong comes with a warning."""
    names = list(columns)
    if source is not None and target is not None:
        return find(source, names), find(target, names)
    if ends := usual_ends(names) or _numbered_ends(names):
        return ends
    remedy = "name the two columns of nodes with source= and target="
    lone = [name for name in names if _SOURCE.fullmatch(key(name)) or _TARGET.fullmatch(key(name))]
    if lone:
        raise ValueError(f"{lone[0]!r} has no partner among {listed(names)}; {remedy}")

    others = [name for name in names if name != weight and key(name) not in WEIGHT_NAMES]
    candidates = [name for name in others if _holds_names(columns[name])]
    texts = [name for name in candidates if _holds_text(columns[name])]
    mixed = len({name in texts for name in candidates[:2]}) == 2
    if mixed and len(texts) > 1 and not set(columns[texts[0]]).isdisjoint(columns[texts[1]]):
        candidates = texts
    if len(candidates) < 2:
        raise ValueError(f"no two of the columns {listed(names)} look like nodes; {remedy}")
    first, second = candidates[:2]
    if named or [first, second] != names[:2] or len(names) > USUAL_COLUMNS:
        warn(
            f"{first!r} and {second!r} were taken as the ends of the edges; "
            f"pass source={first!r} and target={second!r} to confirm it"
        )
    return first, second


def _numbered_ends(names: Sequence[str]) -> tuple[str, str] | None:
    """Such as node1 and node2. Nodes are called that too, so these never mark a header."""
    by_key = {key(name): name for name in names}
    pairs = [("u", "v"), ("i", "j"), ("v1", "v2")]
    for match in filter(None, map(_NUMBERED.fullmatch, by_key)):
        pairs += [(match[0], match[1] + suffix) for suffix in "2b"]
    return next(((by_key[a], by_key[b]) for a, b in pairs if {a, b} <= by_key.keys()), None)


def _first_data_row(records: list[Record]) -> int:
    """The first row that has the table's shape, or names nodes that come again."""
    typical = [cells for _, cells in records[min(PREAMBLE, len(records) // 2) :][:SAMPLE]]
    width = usual_width(typical)
    typical = [cells for cells in typical if len(cells) == width]
    numeric = [
        place
        for place in range(width)
        if 2 * sum(is_weight(cells[place]) for cells in typical) >= len(typical)
    ]
    # pandas numbers the columns that have no name; above numbered nodes, that could be an edge.
    if records[0].cells == [str(place) for place in range(width)] and numeric[:2] != [0, 1]:
        return min(1, len(records) - 1)
    for place, (_, cells) in enumerate(records[:PREAMBLE]):
        shaped = len(cells) == width and all(is_weight(cells[i]) for i in numeric)
        if sum(map(bool, cells)) > 1 and (shaped or _recurs(cells, records[place + 1 :], width)):
            return place
    return 0


def _recurs(cells: list[str], below: list[Record], width: int) -> bool:
    ends = set(cells[:2]) - {""}
    again = {cell for _, others in below if others != cells for cell in others[:2] if cell in ends}
    # A title split at its spaces may well hold one word that is also a node.
    return len(again) >= (1 if len(cells) <= width and len(ends) == 2 else 2)


def _hold_data(above: list[Record], below: list[Record]) -> bool:
    width = usual_width(cells for _, cells in below[:SAMPLE])
    return any(len(cells) == width and _recurs(cells, below, width) for _, cells in above)


def _may_be_header(body: list[Record]) -> bool:
    cells = body[0].cells
    if len(cells) < 2 or any(map(is_weight, cells)):
        return False
    return not _recurs(cells, body[1:], len(cells))


def _holds_text(column: Sequence[str]) -> bool:
    return not all(is_weight(cell) for cell in column[:SAMPLE] if cell)


def _holds_names(column: Sequence[str]) -> bool:
    """Numbers name nodes only if they are whole and not negative."""
    values = [number(cell) for cell in column[:SAMPLE] if cell]
    whole = all(value is not None and value >= 0 and value.is_integer() for value in values)
    return bool(values) and (whole or _holds_text(column))
