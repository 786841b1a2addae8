"""The groups through time, as bands with the flows between them."""

import math
from collections import Counter
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from ..temporal.results import NO_GROUP, SeriesView, flows
from .canvas import axes
from .names import short
from .palette import GROUP_COLOURS, UNDETERMINED_COLOUR, lineage_colours

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BAR = 0.17  # half the width of a slice's bars, where slices are 1 apart
GAPS = 0.25  # between the bands, all together, as a share of the nodes
MOST_TICKS = 16
MINOR = -2  # stands for all the lineages that have no colour of their own


def timeline(results: Any, *, ax: "Axes | None" = None) -> "Axes":
    """Draw what `track` found: a band for each group, as thick as it has nodes, and their flows.

    `results` is its list, or ``{time: result}`` to name the slices. The twenty largest lineages
    have colours, and are named by their chief members. Slices without groups are grey.
    """
    series = SeriesView.of(results)
    ax = axes(ax, (11, 6))
    colours = lineage_colours(series.weights())
    members = [
        each._replace(
            lineages=np.where(np.isin(each.lineages, [*colours, NO_GROUP]), each.lineages, MINOR)
        )
        for each in series.members
    ]
    sizes = [Counter(each.lineages[each.lineages != NO_GROUP].tolist()) for each in members]
    moves = [flows(before, after) for before, after in pairwise(members)]
    order = _neighbours_together([*colours], moves)
    tops = _tops(sizes, order)
    for t, (counts, top) in enumerate(zip(sizes, tops, strict=True)):
        shades = [colours.get(name, UNDETERMINED_COLOUR) for name in counts]
        ax.bar(t, [*counts.values()], 2 * BAR, [top[name] for name in counts], color=shades, lw=0)
    for t, flow in enumerate(moves):
        _draw_flows(ax, t, flow, tops[t], tops[t + 1], colours)
    _draw_legend(ax, series, {name: colours[name] for name in order if name in colours}, sizes)

    step = math.ceil(len(series.times) / MOST_TICKS)
    names = [short(str(time)) for time in series.times[::step]]
    style: dict[str, Any] = {"parse_math": False, "usetex": False}
    ax.set_xticks(range(0, len(series.times), step), names, **style)
    ax.tick_params("x", labelrotation=90 * (sum(map(len, names)) > 80))
    ax.set(yticks=[], xlim=(-0.5, len(series.times) - 0.5))
    ax.yaxis.set_inverted(True)
    ax.spines[["left", "right", "top"]].set_visible(False)
    return ax


def _neighbours_together(names: list[int], moves: list[list[tuple[int, int, int]]]) -> list[int]:
    """Each lineage in turn goes where the flows to those before it are shortest."""
    traffic: Counter[tuple[int, int]] = Counter()
    for a, b, count in (move for flow in moves for move in flow if move[0] != move[1]):
        traffic[a, b] += count

    def length(order: list[int]) -> int:
        place = {name: number for number, name in enumerate(order)}
        return sum(
            n * abs(place[a] - place[b]) for (a, b), n in traffic.items() if {a, b} <= place.keys()
        )

    order: list[int] = []
    for name in names:
        order = min(
            ([*order[:at], name, *order[at:]] for at in range(len(order), -1, -1)), key=length
        )
    return [*order, MINOR]


def _tops(sizes: list[Counter[int]], order: list[int]) -> list[dict[int, float]]:
    """Where each band begins in each slice. A slice's bands are centred."""
    gap = GAPS * max(counts.total() for counts in sizes) / max(*map(len, sizes), 2)
    tops = []
    for counts in sizes:
        names = [name for name in order if name in counts]
        ends = np.cumsum([0, *(counts[name] + gap for name in names)])
        tops.append(dict(zip(names, (ends - ends[-1] / 2).tolist(), strict=False)))
    return tops


def _draw_flows(
    ax: "Axes",
    t: int,
    flow: list[tuple[int, int, int]],
    leaving: dict[int, float],
    arriving: dict[int, float],
    colours: dict[int, str],
) -> None:
    from matplotlib.collections import PolyCollection

    along = np.linspace(0, 1, 16)
    x, eased = t + BAR + along * (1 - 2 * BAR), along**2 * (3 - 2 * along)
    left, right, ribbons, shades = dict(leaving), dict(arriving), [], []
    for a, b, count in sorted(flow, key=lambda move: (leaving[move[0]], arriving[move[1]])):
        y = left[a] + eased * (right[b] - left[a])
        ribbons.append(np.column_stack([np.r_[x, x[::-1]], np.r_[y, y[::-1] + count]]))
        shades.append(colours.get(a, UNDETERMINED_COLOUR) + ("b0" if a == b else "70"))
        left[a], right[b] = left[a] + count, right[b] + count
    ax.add_collection(PolyCollection(ribbons, facecolors=shades, linewidths=0))


def _draw_legend(
    ax: "Axes", series: SeriesView, colours: dict[int, str], sizes: list[Counter[int]]
) -> None:
    from matplotlib.patches import Patch

    chiefs = series.chief_members(3)
    keys = [
        Patch(color=colour, label=f"{name}: {', '.join(short(str(node)) for node in chiefs[name])}")
        for name, colour in colours.items()
    ]
    if any(MINOR in counts for counts in sizes):
        minor = len(series.weights()) > len(GROUP_COLOURS)
        keys.append(
            Patch(
                color=UNDETERMINED_COLOUR, label="smaller groups, or none" if minor else "no groups"
            )
        )
    legend = ax.legend(
        handles=keys, loc="center left", bbox_to_anchor=(1, 0.5), frameon=False, fontsize="small"
    )
    for text in legend.get_texts():
        text.set(parse_math=False, usetex=False)
