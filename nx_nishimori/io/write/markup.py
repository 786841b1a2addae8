"""XML from columns, a block of rows at a time."""

import gzip
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from itertools import repeat

import numpy as np

from ...core.edges import Array
from ...core.progress import Progress
from .atomic import replacing
from .values import Typed

ROWS = 20_000  # at a time

_ESCAPES = str.maketrans(
    {
        "&": "&amp;",
        "<": "&lt;",
        ">": "&gt;",
        '"': "&quot;",
        "\t": "&#9;",
        "\n": "&#10;",
        "\r": "&#13;",
    }
)
# The spellings that Java, JavaScript and Python all read.
_WORDS = {"True": "true", "False": "false", "nan": "NaN", "inf": "Infinity", "-inf": "-Infinity"}

Part = Callable[[slice], Iterable[str]]  # one piece of each row's text


def escaped(text: str) -> str:
    """Safe between tags, and between double quotes."""
    return text.translate(_ESCAPES)


def fixed(text: str) -> Part:
    return lambda _: repeat(text)


def verbatim(texts: Array) -> Part:
    return lambda span: texts[span].tolist()


def numbers(values: Array) -> Part:
    return lambda span: map(repr, values[span].tolist())


def cells(before: str, column: Typed, after: str) -> Part:
    """Each value between these two, and nothing where there is none."""

    def spelt(span: slice) -> list[str]:
        values = column.values[span].tolist()
        if column.kind == "string":
            return ["" if v is None else f"{before}{escaped(v)}{after}" for v in values]
        texts = map(repr, values)
        return ["" if t == "None" else f"{before}{_WORDS.get(t, t)}{after}" for t in texts]

    return spelt


def edge_opening(ids: Array, source: Array, target: Array) -> list[Part]:
    """The start of an edge's tag, which is the same in GEXF and GraphML. `ids` are escaped."""
    number, first, second = (
        numbers(np.arange(len(source))),
        verbatim(ids[source]),
        verbatim(ids[target]),
    )
    ends = [fixed('" source="'), first, fixed('" target="'), second, fixed('"')]
    return [fixed('<edge id="'), number, *ends]


def rows(parts: list[Part], count: int, noun: str, show: Progress) -> Iterator[str]:
    for start in range(0, count, ROWS):
        show(f"writing: {noun} {start:,} of {count:,}")
        span = slice(start, start + ROWS)
        yield "".join(map("".join, zip(*(part(span) for part in parts), strict=False)))


def write_document(pieces: Iterable[str], path: str | os.PathLike[str]) -> None:
    packed = os.fspath(path).lower().endswith(".gz")
    with (
        replacing(path) as file,
        gzip.GzipFile("", "wb", 6, file, mtime=0) if packed else nullcontext(file) as stream,
    ):
        stream.write(b'<?xml version="1.0" encoding="UTF-8"?>\n')
        stream.writelines(map(str.encode, pieces))
