"""Who is with and against whom, as a table of the groups."""

from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse

from ..describe.members import central_first
from ..result import Communities
from .canvas import axes, note_noise, signed_colours
from .names import short
from .palette import GROUP_COLOURS, group_colour
from .scene import require_result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_COUNTED = 12  # groups; among more, the cells are too small for numbers


def relations(result: Communities, *, ax: "Axes | None" = None) -> "Axes":
    """Draw `result.relations`: blue where two groups' ties are positive, vermilion where negative.

    The colour is the ties' total weight or, if none is negative, their weight for each pair of
    nodes. Cells count the ties. The twenty largest groups are shown, each with its chief member.
    Among roles, rows send and columns receive; or the rows are one mode, and the columns the other.
    """
    require_result(result)
    if result.relations is None or result._edges is None:
        raise ValueError("this result was saved without its ties; call communities() again")
    if not (k := min(result.k, len(GROUP_COLOURS))):
        raise ValueError("the graph has no nodes, so there are no groups to draw")
    ax = axes(ax, (7.5, 6))
    ties = result._fitted_ties
    positive, negative, values = (sparse.csr_array(t)[:k, :k].toarray() for t in result.relations)
    sizes, signed = np.bincount(result._labels), bool((ties.arcs.w < 0).any())
    if signed:
        values = values * (positive + negative)
    else:
        inside = sizes[:k] if ties.directed else sizes[:k] * (sizes[:k] + 1) // 2
        pairs = np.outer(sizes[:k], sizes[:k]) - np.diag(inside)
        values = values * (positive / np.maximum(pairs, 1))
    chiefs = central_first(result._edges, result._labels)[np.cumsum(sizes) - sizes][:k]
    rows = columns = np.arange(k)
    if 0 < (second := ties.modes[chiefs] > 0).sum() < k:
        rows, columns = rows[~second], columns[second]
    positive, negative, values = (t[np.ix_(rows, columns)] for t in (positive, negative, values))
    limit = float(np.abs(values).max()) or 1.0
    from matplotlib.colors import FuncNorm

    # Ties inside a group are often a hundred times as many as those between.
    roots = (lambda x: np.sign(x) * np.abs(x) ** 0.5, lambda y: np.sign(y) * y**2)
    scale = FuncNorm(roots, -limit * signed, limit)
    image = ax.imshow(values, signed_colours(negative=signed), scale, aspect="auto")
    label = "total weight of the ties" if signed else "weight for each pair of nodes"
    ax.figure.colorbar(image, ax=ax, label=label, shrink=0.7)

    for a, b in np.argwhere(positive + negative) if k <= MOST_COUNTED else ():
        counts = (("+" * signed, positive[a, b]), ("−", negative[a, b]))
        text = "\n".join(f"{sign}{count:,}" for sign, count in counts if count)
        ink = "white" if abs(values[a, b]) > 0.4 * limit else "black"
        ax.text(b, a, text, ha="center", va="center", color=ink, size=min(11, 75 / k))
    noun = "role" if result._are_roles else "group"
    others = [f" and {size - 1:,} more" * (size > 1) for size in sizes.tolist()]
    gap = ": " if k > MOST_COUNTED else "\n"
    names = [f"{noun} {g}{gap}{short(str(result._called[chiefs[g]]))}{others[g]}" for g in rows]
    style: dict[str, Any] = {"parse_math": False, "usetex": False}
    ax.set_yticks(range(len(rows)), names, **style)
    ax.set_xticks(range(len(columns)), list(map(str, columns)))
    counted = f" (the numbers count {'positive and negative ' * signed}ties)"
    title = noun if k == result.k else f"the {k} largest of {result.k:,} {noun}s"
    ax.set_xlabel("to " * ties.directed + title + counted * (k <= MOST_COUNTED))
    ax.set_ylabel("from role" * ties.directed)
    ax.tick_params(length=6, width=8)
    for axis, groups in ((ax.xaxis, columns), (ax.yaxis, rows)):
        for group, tick in zip(groups.tolist(), axis.get_major_ticks(), strict=False):
            tick.tick1line.set_markeredgecolor(group_colour(group, k))
    note_noise(ax, result)
    return ax
