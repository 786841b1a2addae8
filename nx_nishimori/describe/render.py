"""A report as text for a terminal, and as HTML for a notebook."""

import textwrap
from collections.abc import Iterable, Iterator
from html import escape
from typing import NamedTuple

LINE_WIDTH = 96


class Report(NamedTuple):
    verdict: list[str]
    table: list[list[str]]  # a heading, and a row for each group; the last column is of names
    remainder: str  # the groups that have no row
    remarks: list[str]


def as_text(report: Report) -> str:
    lines = [paragraphs(report.verdict)]
    if report.table:
        lines += ["", *aligned(report.table)]
        lines += [f"  {report.remainder}", ""] if report.remainder else [""]
    return "\n".join([*lines, paragraphs(report.remarks)]).rstrip()


def aligned(table: list[list[str]]) -> list[str]:
    widths = [max(7, *map(len, column)) for column in zip(*table, strict=True)]
    return ["  ".join([*map(str.rjust, row[:-1], widths), row[-1]]) for row in table]


def paragraphs(lines: Iterable[str]) -> str:
    return "\n".join(textwrap.fill(line, LINE_WIDTH, break_on_hyphens=False) for line in lines)


def as_html(report: Report) -> str:
    # The classes keep a notebook from reading $...$ in a name as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(_elements(report))}</div>'


def _elements(report: Report) -> Iterator[str]:
    def row(cells: list[str], tag: str) -> str:
        numbers = "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells[:-1])
        return f'<tr>{numbers}<{tag} style="text-align: left">{escape(cells[-1])}</{tag}></tr>'

    yield f"<p>{'<br/>'.join(map(escape, report.verdict))}</p>"
    if report.table:
        heading, *rows = report.table
        body = "".join(row(cells, "td") for cells in rows)
        yield f"<table><thead>{row(heading, 'th')}</thead><tbody>{body}</tbody></table>"
    yield f"<p>{'<br/>'.join(map(escape, filter(None, [report.remainder, *report.remarks])))}</p>"
