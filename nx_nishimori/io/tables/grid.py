"""Rows of cells, of any lengths, held as arrays."""

from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.edges import Array
from ...graph.attributes import Places, objects

PREAMBLE = 30  # rows of titles and export details that may stand above a table
SAMPLE = 200  # rows enough to outvote a title and a few odd lines


@dataclass(frozen=True, eq=False)
class Grid:
    """No row is empty. Indexing picks rows."""

    cells: Array  # of all rows, end to end, without the empty ones that pad a row
    starts: Array
    filled: Array  # the cells of each row up to its last one that is not empty
    widths: Array  # and with the padding
    places: Places
    separator: str | None = None
    comments: Sequence[tuple[int, str]] = ()

    @classmethod
    def of(cls, rows: Iterable[tuple[int, list[str]]], noun: str = "line") -> "Grid":
        """From each row's number and cells."""
        cells, counts = list[str](), array("q")
        for number, row in rows:
            end = len(row)
            while end and not row[end - 1].strip():
                end -= 1
            if end:
                cells += row[:end]
                counts.extend((end, len(row), number))
        filled, widths, numbers = np.reshape(counts, (-1, 3)).T
        starts = np.cumsum(filled) - filled
        return cls(objects(map(str.strip, cells)), starts, filled, widths, Places(numbers, noun))

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, rows: slice | Array) -> "Grid":
        places = self.places.only(rows)
        picked = {name: getattr(self, name)[rows] for name in ("starts", "filled", "widths")}
        return replace(self, places=places, **picked)

    def row(self, number: int) -> list[str]:
        start, filled = self.starts[number], self.filled[number]
        return [*self.cells[start : start + filled], *[""] * (self.widths[number] - filled)]

    def head(self, count: int) -> list[list[str]]:
        return [self.row(number) for number in range(min(count, len(self)))]

    def column(self, place: int) -> Array:
        return np.where(place < self.filled, self.cells.take(self.starts + place, mode="clip"), "")

    def table(self, width: int) -> Array:
        """The first columns, as a two-dimensional array."""
        places = np.arange(width)
        cells = self.cells.take(self.starts[:, None] + places, mode="clip")
        return np.where(places < self.filled[:, None], cells, "")

    def without_first_column(self) -> "Grid":
        filled = np.maximum(self.filled - 1, 0)
        return replace(self, starts=self.starts + 1, filled=filled, widths=self.widths - 1)

    def last_column_first(self) -> "Grid":
        """Of rows that are all as wide."""
        cells = np.roll(self.table(width := int(self.filled.max())), 1, axis=1)
        starts, widths = np.arange(len(self)) * width, np.full(len(self), width)
        return replace(self, cells=cells.ravel(), starts=starts, filled=widths, widths=widths)

    def cut_to(self, width: int) -> "Grid":
        filled, widths = np.minimum(self.filled, width), np.minimum(self.widths, width)
        return replace(self, filled=filled, widths=widths)

    def rows_equal_to(self, cells: list[str]) -> Array:
        """A mask."""
        cells = trimmed(cells)
        rows = np.flatnonzero(self.filled == len(cells))
        for place, cell in enumerate(cells):
            rows = rows[self.cells[self.starts[rows] + place] == cell]
        return np.isin(np.arange(len(self)), rows)

    @property
    def usual_width(self) -> int:
        return commonest(self.widths[:SAMPLE].tolist())


def commonest(widths: list[int]) -> int:
    """Of equally common ones, the latest."""
    counts = Counter(reversed(widths))
    return max(counts, key=counts.__getitem__, default=0)


def trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells at the end."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]
