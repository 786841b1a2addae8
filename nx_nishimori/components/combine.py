"""From a method for one connected graph to an answer for any graph.

Components of comparable size are resolved one by one. Tiny ones are placed afterwards.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import sparse

from ..checks import warn
from ..edges import Array, Edges, Parts, compact
from ..solution import Solution, one_group
from ..spectral.temperatures import threshold
from . import connectivity
from .placement import UNKNOWN, fold, join_known, peel_to, place_tiny

# Splits a connected graph into k groups, or as many as it finds, honouring known labels.
Method = Callable[[Edges, int | None, Array], Solution]

TOO_SMALL_TO_TEST = 5  # nodes; no split of so few can stand out from noise


def solve(edges: Edges, k: int | None, known: Array, method: Method, posterior: bool) -> Solution:
    """`known` holds a label 0, 1, ... or UNKNOWN for each node."""
    if edges.n == 0:
        return replace(
            one_group(0, math.inf), probabilities=np.zeros((0, 0)) if posterior else None
        )
    component = connectivity.components(edges)
    sizes = np.bincount(component)
    main = ~_tiny(sizes)[component] | np.isin(component, component[known != UNKNOWN])
    if main.any():
        parts = Parts(edges.subgraph(main), compact(component[main]))
        found = _solve_parts(parts, k, known[main], method)
    else:
        main[0], found = True, one_group(1, math.inf)
        found = replace(found, undetermined=np.ones(1, bool))
    found = place_tiny(edges, main, component, found)
    if k is not None and found.k < k:
        found = peel_to(found, k, known)

    if not found.detectable:
        found = replace(found, beta=found.beta_sg)
    elif _all_satisfied(edges, found.labels):
        found = replace(found, beta=math.inf)
    return found if posterior else replace(found, probabilities=None)


def _all_satisfied(edges: Edges, labels: Array) -> bool:
    return np.array_equal(edges.inside(labels), edges.w > 0)


def _tiny(sizes: Array) -> Array:
    """The debris around a random graph's giant component is far smaller than its square root."""
    largest = sizes.max()
    return np.asarray((sizes == 1) | (sizes < min(largest / 4, 2 * math.sqrt(largest))))


def _solve_parts(parts: Parts, k: int | None, known: Array, method: Method) -> Solution:
    held = np.unique(np.c_[parts.labels, known][known != UNKNOWN], axis=0)
    labels_held = np.bincount(held[:, 0], minlength=len(parts.sizes))
    most = labels_held + np.bincount(parts.labels, known == UNKNOWN).astype(int)
    if len(parts.sizes) == 1:
        return _solve_connected(parts.edges, k and min(k, int(most[0])), known, method)

    # Small graphs repeat, by the thousand in some data, so each shape is solved once.
    solved: dict[tuple[object, ...], Solution] = {}

    def solve_part(part: int, groups: int | None) -> Solution:
        graph, labels = parts.graph(part), known[parts.members(part)]
        labels = np.unique(np.r_[UNKNOWN, labels], return_inverse=True)[1][1:] + UNKNOWN
        key = (groups, *(a.tobytes() for a in (graph.u, graph.v, graph.w, labels)))
        if key not in solved:
            solved[key] = _solve_connected(graph, groups, labels, method)
        return solved[key]

    side, balanced = connectivity.sides(parts.edges)
    split = np.bincount(parts.labels, side & balanced) > 0
    side &= split[parts.labels]
    plain = (split | (parts.sizes <= TOO_SMALL_TO_TEST)) & (labels_held < 2)
    own = {part: solve_part(part, None) for part in np.flatnonzero(~plain).tolist()}
    counts = 1 + split.astype(int)
    counts[list(own)] = [solution.k for solution in own.values()]

    if k is not None:
        hostile = _hostile(parts, _assemble(parts, counts, side, own).labels)
        least = np.maximum(np.where(hostile, np.minimum(counts, k), 1), labels_held)
        shared = len(held) - len(np.unique(held[:, 1]))  # these groups will be joined below
        wanted = _apportion(k + shared, most, least, counts)
        for part in np.flatnonzero(wanted != counts).tolist():
            own[part] = solve_part(part, int(wanted[part]))
        counts = wanted

    found = join_known(_assemble(parts, counts, side, own), known)
    if k is not None and found.k > k:
        warn(
            f"k={k} forces groups to span components that no edge joins; "
            f"leave k out, or raise it to {found.k}, to keep them apart"
        )
        found = fold(found, k, known)
    return found


def _solve_connected(edges: Edges, k: int | None, known: Array, method: Method) -> Solution:
    if k == 1 or edges.m == 0:
        return one_group(edges.n, threshold(edges))
    side = connectivity.perfect_split(edges) if k in (None, 2) else None
    if side is not None and side.any():
        pairs = np.unique(np.c_[side, known][known != UNKNOWN], axis=0)
        if len(pairs) == len(set(pairs[:, 0])) == len(set(pairs[:, 1])):  # known agrees
            return _certain(side.astype(np.intp), side, threshold(edges), "balance")
    untestable = edges.n <= TOO_SMALL_TO_TEST or edges.m < edges.n  # a tree fits any groups
    if k is None and untestable and known.max() < 1:
        return one_group(edges.n, threshold(edges))
    return method(edges, k, known)


def _certain(labels: Array, side: Array, beta_sg: float, evidence: str) -> Solution:
    n = len(labels)
    probabilities = sparse.csr_array((np.ones(n), labels, np.arange(n + 1)))
    embedding = np.where(side, -1.0, 1.0)[:, None] / math.sqrt(n)
    nobody = np.zeros(n, bool)
    return Solution(labels, probabilities, embedding, nobody, math.inf, beta_sg, True, evidence)


def _hostile(parts: Parts, labels: Array) -> Array:
    """For each component, whether the edges between its groups are mostly negative."""
    between = np.sign(parts.edges.w) * ~parts.edges.inside(labels)
    return np.bincount(parts.labels[parts.edges.u], between, len(parts.sizes)) < 0


def _apportion(total: int, sizes: Array, least: Array, estimate: Array) -> Array:
    """Groups for each component: what it must have, then what it asked for, then by size."""
    part = np.repeat(np.arange(len(sizes)), sizes)
    seat = np.arange(len(part)) - np.repeat(np.cumsum(sizes) - sizes, sizes) + 1
    claim = np.where(seat <= least[part], 0, np.where(seat <= estimate[part], 1, 2))
    granted = np.lexsort((seat / sizes[part], claim))[: max(total, least.sum())]
    return np.bincount(part[granted], minlength=len(sizes))


def _assemble(parts: Parts, counts: Array, side: Array, own: dict[int, Solution]) -> Solution:
    """The components' solutions side by side. Those not in `own` are split by `side`."""
    offsets, n = np.cumsum(counts) - counts, parts.edges.n
    largest = int(parts.sizes.argmax())
    evidence = "balance" if side.any() else "components"
    whole = _certain(offsets[parts.labels] + side, side, threshold(parts.graph(largest)), evidence)
    labels, plain = whole.labels.copy(), np.flatnonzero(~np.isin(parts.labels, list(own)))
    entries = [(np.ones(len(plain)), plain, labels[plain])]
    embedding = np.zeros((n, max([1, *(s.embedding.shape[1] for s in own.values())])))
    embedding[plain, :1] = whole.embedding[plain]
    for part, solution in own.items():
        members = parts.members(part)
        labels[members] = offsets[part] + solution.labels
        embedding[members, : solution.embedding.shape[1]] = solution.embedding
        if solution.probabilities is None or solution.k == 1:
            entries.append((np.ones(len(members)), members, labels[members]))
        else:
            block = sparse.coo_array(solution.probabilities)
            entries.append((block.data, members[block.row], offsets[part] + block.col))
    values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
    probabilities = sparse.csr_array((values, (rows, columns)), shape=(n, counts.sum()))

    # Temperatures and evidence are those of the largest component that was split.
    splits = [part for part, solution in own.items() if solution.k > 1]
    lead = own[max(splits, key=parts.sizes.__getitem__)] if splits else whole
    if not splits and not _all_satisfied(parts.edges, labels):
        lead = replace(whole, beta=whole.beta_sg)
    return replace(
        lead,
        labels=labels,
        probabilities=probabilities,
        embedding=embedding,
        undetermined=whole.undetermined,
        detectable=lead.detectable and bool(splits or side.any() or _several(parts)),
    )


def _several(parts: Parts) -> bool:
    """Whether there are components besides those that only a known label brought in."""
    return int(np.count_nonzero(~_tiny(parts.sizes))) > 1
