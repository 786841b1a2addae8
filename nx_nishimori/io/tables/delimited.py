"""Delimited text as a grid: the quoting and the comments. pandas parses long, regular stretches."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ...core.checks import warn
from ...core.progress import Progress
from ...graph.attributes import objects
from ...graph.columns.cells import is_number
from .. import limits
from ..text import fault
from .dialect import COMMENT, HASHTAG, likeliest_separator, split
from .grid import PREAMBLE, SAMPLE, Block, Grid, Record
from .rows import require_columns

BLOCK = 50_000  # lines at a time
WORTH_PANDAS = 20_000  # lines; fewer are parsed sooner than it is imported

_EXCEL_HINT = re.compile(r'\s*"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)


def as_grid(text: str, separator: str | None, show: Progress) -> Grid:
    if separator is None and re.match(r"\d+::\d+::", text):  # as in MovieLens
        text = text.replace("::", "\t")
    lines = text.removesuffix("\n").split("\n")
    if hint := _EXCEL_HINT.match(text):
        separator = separator or hint[1]
        lines[hint[0].count("\n") - 1] = ""
    separator = separator or likeliest_separator(lines)
    parser = _Parser(lines, separator, _names_hashtags(text, separator))
    blocks = [parser.by_line(PREAMBLE + SAMPLE)]
    require_columns(Grid.of(blocks), len(lines))
    while parser.done < len(lines):
        show(f"reading: row {parser.done:,} of {len(lines):,}")
        blocks.append(parser.by_pandas(BLOCK) or parser.by_line(BLOCK))
    grid = replace(Grid.of(blocks), separator=separator, comments=parser.comments)
    _warn_of_commented_rows(grid, separator)
    return grid


def _names_hashtags(text: str, separator: str) -> bool:
    """Where the second column holds hashtags, so does the first."""
    mark = re.escape(separator)
    second = rf'{mark} *"?#\w'
    row = rf"(?m)^(?:#(?=\w)|(?![#%]))[^{mark}\n]+{second}"
    return "#" in text and bool(re.search(second, text) and re.search(row, text))


@dataclass
class _Parser:
    """Each method takes up to `count` more lines."""

    lines: list[str]
    separator: str
    hashtags: bool
    done: int = 0
    comments: list[tuple[int, str]] = field(default_factory=list)

    def by_line(self, count: int) -> Block:
        records, end, following = [], self.done + count, self._following()
        for line in following:
            number = self.done
            if COMMENT.match(line) and not (self.hashtags and HASHTAG.match(line)):
                self.comments.append((number, line.strip()))
            elif any(cells := self._cells(line, following)):
                records.append(Record(number, cells))
            if self.done >= end and records:
                break
        return Block.of_records(records)

    def by_pandas(self, count: int) -> Block | None:
        """None unless the lines are so regular that `by_line` would give the same."""
        lines, blanks = self.lines[self.done : self.done + count], self.separator == " "
        width, text = len(split(lines[0], self.separator)), "\n".join(lines)
        if len(self.lines) < WORTH_PANDAS or not 1 < width <= limits.MAX_COLUMNS:
            return None
        if not self._is_plain(text):
            return None
        import pandas as pd

        options = {"header": None, "dtype": object, "na_filter": False, "skip_blank_lines": False}
        try:
            separator = r"\s+" if blanks else self.separator
            frame = pd.read_csv(io.StringIO(text), sep=separator, skipinitialspace=True, **options)
        except ValueError:
            return None
        if frame.shape != (len(lines), width):
            return None
        table = objects(map(str.strip, frame.to_numpy().ravel().tolist())).reshape(frame.shape)
        # pandas pads a short row, so empty last cells must be shown to be there.
        all_there = '"' not in text and text.count(self.separator) == len(lines) * (width - 1)
        if (table[:, -1] == "").any() and (blanks or not all_there):
            return None
        self.done += len(lines)
        return Block.of_table(table, self.done - len(lines) + 1)

    def _is_plain(self, text: str) -> bool:
        """Without comments, and with quotes only round whole cells."""
        blanks = self.separator == " "
        if any(mark in text for mark in ("#", "%", "```", "// ")) and (
            re.search(f"(?m)^{COMMENT.pattern}", text) or (blanks and re.search(r"#[ \t]", text))
        ):
            return False
        inner = "[^ \t\n]" if blanks else f"[^{re.escape(self.separator)}\n]"
        unquoted = re.sub(f'(?<!{inner})"[^"\n]*"(?!{inner})', "", text) if '"' in text else ""
        return self.separator.isascii() and '"' not in unquoted

    def _following(self) -> Iterator[str]:
        while self.done < len(self.lines):
            self.done += 1
            yield self.lines[self.done - 1]

    def _cells(self, line: str, following: Iterator[str]) -> list[str]:
        if self.separator == " ":
            return split(line, " ")
        if '"' in line:
            return _quoted_cells(self.done, line, following, self.separator)
        return list(map(str.strip, line.split(self.separator)))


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


def _warn_of_commented_rows(grid: Grid, separator: str) -> None:
    numeric, width = len(grid) and any(map(is_number, grid.row(-1))), grid.usual_width
    for number, comment in grid.comments:
        cells = split(comment, separator)
        is_header = numeric and not any(map(is_number, cells))
        if re.match(r"[#%]\w", comment) and len(cells) == width and not is_header:
            warn(
                f"line {number} starts with {comment[0]} and was skipped as a comment; "
                f"if {cells[0]!r:.60} is a node, put its name in quotes"
            )
            return
