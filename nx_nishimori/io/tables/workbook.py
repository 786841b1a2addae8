"""One sheet of an Excel or OpenDocument workbook, as a grid of the cells' text."""

import io
import re
from array import array
from functools import cache
from itertools import compress
from typing import Any
from zipfile import ZipFile

import numpy as np

from ...core.edges import Array
from ...graph.columns.choices import pick
from ...graph.columns.headings import Heading, numbered_ends, usual_ends
from .. import archives, limits
from .grid import PREAMBLE, Grid

OLD_EXCEL = b"\xd0\xcf\x11\xe0"

_EXCEL_CELL = re.compile(
    rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)?r\s*=\s*["']([A-Za-z]+)(\d+)[^<>]*(?<!/)>"""
)
_OPEN_ITEM = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)\b(?!-)([^<>]*)>")
_REPEATED = re.compile(rb"""-repeated\s*=\s*["'](\d+)""")


def is_workbook(data: bytes) -> bool:
    if data.startswith(OLD_EXCEL):
        return True
    with ZipFile(io.BytesIO(data)) as archive:
        names = set(archive.namelist())
    if "xl/workbook.bin" in names:
        raise ValueError("this is a binary Excel workbook; save it as .xlsx")
    return "xl/workbook.xml" in names or {"mimetype", "content.xml"} <= names


def read_sheet(data: bytes, wanted: Heading | None, *, of_nodes: bool = False) -> Grid:
    from python_calamine import CalamineError, CalamineWorkbook

    if not data.startswith(OLD_EXCEL):  # whose sheets are small by design
        _require_room(data)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        heads = {name: book.get_sheet_by_name(name) for name in book.sheet_names}
        sheets = {name: sheet for name, sheet in heads.items() if sheet.height or wanted}
        if not sheets:
            raise ValueError("the workbook holds no data; export it again")
        ranks = [_likelihood_of_edges(name, sheet) for name, sheet in sheets.items()]
        if of_nodes:
            named = [bool(re.match(r"(?i)node|vert|member|attribute", name)) for name in sheets]
            chosen = named.index(True) if any(named) else [r[0] for r in ranks].index(min(ranks)[0])
        else:
            chosen = pick(list(sheets), wanted, "sheet", ranks.index(max(ranks)))
        sheet = list(sheets.values())[chosen]
        rows = sheet.to_python()
    except CalamineError as error:
        raise ValueError(f"the workbook cannot be read ({error}); save it again") from None
    first_row = sheet.start[0] + 1 if sheet.start else 1
    filled = {number: row for number, row in enumerate(rows, first_row) if row.count("") < len(row)}
    kept = [True] * sheet.width
    if sheet.width > limits.MAX_COLUMNS:  # perhaps for one stray cell
        kept = [cells.count("") < len(cells) for cells in zip(*filled.values(), strict=True)]
    return Grid.of(((n, [*map(_text, compress(row, kept))]) for n, row in filled.items()), "row")


def _likelihood_of_edges(name: str, sheet: Any) -> tuple[bool, bool]:
    rows = [list(map(str, row)) for row in sheet.to_python(nrows=PREAMBLE)]
    headed = any(usual_ends(row) or numbered_ends(row) for row in rows)
    named = re.match(r"(?i)(edge|link|tie|connection)s?\b", name)
    other = re.match(r"(?i)node|vert|attribute|element|legend|read ?me|note|about|codebook", name)
    return bool(headed or named), not other and sheet.width > 1


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return str(int(value) if isinstance(value, bool) else value)


def _require_room(data: bytes) -> None:
    """The parser unpacks all it is given, and fills the rectangle up to a sheet's furthest cell."""
    with ZipFile(io.BytesIO(data)) as archive:
        limits.require_size(sum(m.file_size for m in archive.infolist()), limits.MAX_BYTES)
        area = 0
        for name in archive.namelist():
            with archives.opened(archive, name) as member:  # which fails if larger than stated
                content = member.read()
            for cells in _open_cells(content) if name == "content.xml" else [_excel_cells(content)]:
                rows, columns = cells.max(axis=0, initial=0).tolist()
                _refuse_strays(cells, rows * columns)
                limits.require_cells(rows + area // max(columns, 1), columns)
                area += rows * columns


def _refuse_strays(cells: Array, area: int) -> None:
    in_use = len(np.unique(cells[:, 0])) * len(np.unique(cells[:, 1]))
    if area > max(limits.FREE_CELLS, 10 * in_use):
        row, column = cells[(cells / np.median(cells, axis=0)).max(axis=1).argmax()].tolist()
        letters = ""
        while column:
            column, letter = divmod(column - 1, 26)
            letters = chr(ord("A") + letter) + letters
        raise ValueError(
            f"the stray cell {letters}{row} stretches a sheet to {area:,} cells, past the limit "
            f"of {limits.FREE_CELLS:,} empty ones; delete it"
        )


def _excel_cells(content: bytes) -> Array:
    """The row and the column of each cell that is not empty, from 1."""

    @cache
    def column(letters: bytes) -> int:
        return sum((c - 64) * 26**power for power, c in enumerate(letters.upper()[::-1][:6]))

    found = _EXCEL_CELL.finditer(content)
    return np.fromiter(((int(m[2][:10]), column(m[1])) for m in found), np.dtype((np.int64, 2)))


def _open_cells(content: bytes) -> list[Array]:
    """The same for each sheet. Of a run of like cells, the last stands for all."""
    sheets, row, column = [array("q")], 0, 0
    for kind, attributes in map(re.Match.groups, _OPEN_ITEM.finditer(content)):
        count = int(repeated[1][:9]) if (repeated := _REPEATED.search(attributes)) else 1
        if kind == b"table":
            sheets.append(array("q"))
            row = 0
        elif kind == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value" in attributes:
                sheets[-1].extend((row, column))
    return [np.reshape(cells, (-1, 2)).astype(np.int64) for cells in sheets]
