"""Delimited text as rows of cells: the separator, the quoting and the comments."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from ...checks import warn
from ..cells import is_number
from ..text import fault

SEPARATORS = "\t;,|"  # in order of preference; a space stands for any run of blanks
SAMPLE = 200  # rows enough to outvote a title and a few odd lines
SAMPLE_COLUMNS = 10  # and of a wide matrix, columns enough

_EXCEL_HINT = re.compile(r'\s*"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_COMMENT = re.compile(r"[ \t]*([#%]|```|// )")
_HASHTAG = re.compile(r"[ \t]*#\w")
_BLANK_SEPARATED = re.compile(r'"((?:[^"]|"")*)"(?![^ \t])|(#[ \t].*)|([^ \t]+)')


class Record(NamedTuple):
    line: int
    cells: list[str]


class Sheet(NamedTuple):
    records: list[Record]  # none is empty
    comments: list[tuple[int, str]]
    separator: str


class _Fit(NamedTuple):
    """How well a separator splits a sample. The right one leaves the numbers in one piece."""

    rows: int  # that have the usual width
    digits: int  # in cells that are numbers


def read_sheet(text: str, separator: str | None) -> Sheet:
    lines = text.split("\n")
    if hint := _EXCEL_HINT.match(text):
        separator = separator or hint[1]
        lines[hint[0].count("\n") - 1] = ""
    separator = separator or _likeliest_separator(lines)
    # Where the second column holds hashtags, so does the first.
    mark = re.escape(separator)
    hashtags = re.search(rf'(?m)^(?:#(?=\w)|(?![#%]))[^{mark}\n]+{mark} *"?#\w', text) is not None
    comments: list[tuple[int, str]] = []
    records = list(_records(lines, separator, comments, hashtags=hashtags))
    _warn_of_commented_rows(records, comments, separator)
    return Sheet(records, comments, separator)


def split(line: str, separator: str) -> list[str]:
    """The cells of one line, whatever its quoting."""
    if separator == " ":
        found = _BLANK_SEPARATED.findall(line)
        cells = [bare or quoted.replace('""', '"') for quoted, remark, bare in found if not remark]
    else:
        limit = csv.field_size_limit()
        cells = next(csv.reader([line[:limit]], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def usual_width(rows: Iterable[list[str]]) -> int:
    """The commonest number of cells; of equally common ones, that of the latest row."""
    widths = Counter(reversed([len(cells) for cells in rows]))
    return max(widths, key=widths.__getitem__, default=0)


def trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells at the end."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def _records(
    lines: list[str], separator: str, comments: list[tuple[int, str]], *, hashtags: bool
) -> Iterator[Record]:
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        if _COMMENT.match(line) and not (hashtags and _HASHTAG.match(line)):
            comments.append((number, line.strip()))
            continue
        if separator == " ":
            cells = split(line, separator)
        elif '"' in line:
            cells = _quoted_cells(number, line, (more for _, more in numbered), separator)
        else:
            cells = [cell.strip() for cell in line.split(separator)]
        if any(cells):
            yield Record(number, cells)


def _quoted_cells(number: int, line: str, following: Iterator[str], separator: str) -> list[str]:
    """A row with quotes, which takes lines from `following` while a cell is open."""
    taken = [line]

    def feed() -> Iterator[str]:
        yield line + "\n"
        for more in following:
            taken.append(more)
            yield more + "\n"
        raise csv.Error

    try:
        cells = next(csv.reader(feed(), delimiter=separator, skipinitialspace=True))
        if len(taken) > 1:  # a stray quote would swallow rows, so these must be well formed
            next(csv.reader(taken, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        cause = 'a quote opens a cell and is not closed; close it, or write a quote in a name as ""'
        raise fault(number, cause) from None
    return [cell.strip() for cell in cells]


def _likeliest_separator(lines: list[str]) -> str:
    content = (line for line in lines if line.strip())
    sample = list(islice((line for line in content if not _is_remark(line)), SAMPLE))
    tables = {mark: [split(line, mark) for line in sample] for mark in SEPARATORS + " "}
    fits = {mark: _fit(rows) for mark, rows in tables.items()}
    blanks = fits[" "]

    def is_plausible(mark: str) -> bool:
        """Names hold spaces, so blanks separate only where they do clearly better."""
        rows, digits = fits[mark]
        if rows < max(1, min(len(sample) / 2, blanks.rows)):
            return False
        if rows < blanks.rows and digits < blanks.digits:
            return False
        return not _blanks_fit_better(mark, tables[mark], tables[" "])

    return max(filter(is_plausible, SEPARATORS), key=fits.__getitem__, default=" ")


def _is_remark(line: str) -> bool:
    return bool(_COMMENT.match(line) and not _HASHTAG.match(line))


def _fit(rows: list[list[str]]) -> _Fit:
    split_rows = [cells for cells in rows if len(cells) > 1]
    width = usual_width(split_rows)
    numbers = (cell for cells in split_rows for cell in cells[:SAMPLE_COLUMNS] if is_number(cell))
    return _Fit(sum(len(cells) == width for cells in split_rows), sum(map(len, numbers)))


def _blanks_fit_better(mark: str, by_mark: list[list[str]], by_blanks: list[list[str]]) -> bool:
    """Whether the commas are decimal ones, or the tabs are mixed with spaces."""
    if mark == ",":
        rows = [cells for cells in by_blanks if any("," in cell for cell in cells)]
        decimal = [len(row) > 2 and all(is_number(c) for c in row if "," in c) for row in rows]
        return 2 * sum(decimal) > len(rows)
    starts = [cells[0].split() for cells in by_mark if len(cells) > 1]
    return mark == "\t" and all(len(words) > 1 and all(map(is_number, words)) for words in starts)


def _warn_of_commented_rows(
    records: list[Record], comments: list[tuple[int, str]], separator: str
) -> None:
    width = usual_width(cells for _, cells in records[:SAMPLE])
    numeric = bool(records) and any(map(is_number, records[-1].cells))
    for number, comment in comments:
        cells = split(comment, separator)
        is_header = numeric and not any(map(is_number, cells))
        if _HASHTAG.match(comment) and len(cells) == width and not is_header:
            warn(
                f"line {number} starts with # and was skipped as a comment; "
                f"if {cells[0]!r:.60} is a node, put its name in quotes"
            )
            return
