"""A series in plain words: its groups, and who changed sides."""

import textwrap
from collections.abc import Hashable, Iterator

import numpy as np

from ..describe.render import LINE_WIDTH
from ..describe.report import FIRM
from ..describe.words import counted, name_of, the_first
from .results import NO_GROUP, SeriesView

LINEAGES_SHOWN = 8  # a column each


def through_time(series: SeriesView) -> str:
    weights, count = series.weights(), len(series.results)
    if not weights and any(result._facts.patches for result in series.results):
        return (
            f"No groups are detectable in the signs and weights of the {counted(count, 'slice')}.\n"
            'But the links are not random: without --time, evidence "both" finds dense patches.'
        )
    if not weights:
        return f"No groups are detectable in the {counted(count, 'slice')}, alone or together."
    shown = sorted(name for name, _ in weights.most_common(LINEAGES_SHOWN))
    lines = [f"{counted(len(weights), 'group')} through {counted(count, 'slice')}.", ""]
    lines += [*_legend(series, shown), "", *_sizes(series, shown), "", *_changes(series)]
    if not all(result.independent for result in series.results):
        caveat = (
            "Some ties repeat each other's evidence, or those of the slice before, so read the "
            "confidence as a guide and not as odds."
        )
        lines.append(textwrap.fill(caveat, LINE_WIDTH))
    return "\n".join(lines)


def _legend(series: SeriesView, shown: list[int]) -> Iterator[str]:
    chiefs = series.chief_members(4)
    yield "  lineage  chief members"
    for name in shown:
        yield f"  {name:7}  {', '.join(map(name_of, chiefs[name]))}"


def _sizes(series: SeriesView, shown: list[int]) -> Iterator[str]:
    times = list(map(name_of, series.times))
    width = max(4, *map(len, times))
    yield "The nodes in each lineage:"
    yield f"  {'time':{width}}{''.join(f'{name:8}' for name in shown)}  others  confidence"
    for time, result in zip(times, series.results, strict=True):
        if not result.detectable:
            yield f"  {time:{width}}  no groups are detectable"
            continue
        sizes = dict(zip(result.lineage or [], map(len, result), strict=False))
        cells = [sizes.pop(name, 0) for name in shown] + [sum(sizes.values())]
        row = "".join(f"{size:8,}" if size else f"{'.':>8}" for size in cells)
        yield f"  {time:{width}}{row}{np.asarray(result._confidence).mean():12.0%}"


def _changes(series: SeriesView) -> Iterator[str]:
    """Since each node was last in a group. One that is unsure, then or now, is only counted."""
    last: dict[Hashable, tuple[int, float]] = {}
    lines, unsure = [], 0
    for time, result, (nodes, lineages) in zip(*series, strict=True):
        if not result.detectable:
            continue
        moves, sure = [], np.asarray(result._confidence).tolist()
        for node, lineage, confidence in zip(nodes, lineages.tolist(), sure, strict=True):
            if lineage == NO_GROUP:
                continue
            old, old_confidence = last.get(node, (lineage, 0))
            last[node] = lineage, confidence
            if old != lineage and min(confidence, old_confidence) >= FIRM:
                moves.append(f"{name_of(node)} ({old} to {lineage})")
            elif old != lineage:
                unsure += 1
        if moves:
            lines.append(f"  {name_of(time)}: {the_first(moves, len(moves))}")
    yield f"Changed groups, alone or in a split or merger, and at least {FIRM:.0%} certain:"
    yield from lines or ["  nobody"]
    if unsure:
        yield f"Less certain: {counted(unsure, 'more change')}."
