"""One call of `communities` or `hierarchy`: check the options, convert the graph, run, and wrap."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .core.checks import Seed, random_generator, require_memory, warn, whole_number
from .core.edges import Array, Edges
from .core.labels import UNKNOWN
from .core.progress import progress_line
from .core.solution import Solution
from .detect.components import solve
from .detect.fragments import set_apart
from .detect.hierarchy import levels_around
from .detect.pipeline import Options, detect
from .graph import as_network, is_igraph
from .graph.annotate import require_attributes, set_node_values
from .paper import algorithm2
from .paper.matrices import non_backtracking_of, require_room_for_b
from .result import Communities, wrap

METHODS = ("auto", *algorithm2.METHODS)
EVIDENCE = ("auto", "weights", "both")
BYTES_A_BELIEF = 32  # the n × k probabilities, and the embedding that leads to them


class Request(NamedTuple):
    """The options of `communities`."""

    k: int | None = None
    method: str = "auto"
    evidence: str = "auto"
    known: Mapping[Any, Hashable] | None = None
    node_attribute: str | None = None
    non_backtracking: bool = False
    seed: Seed = 0
    progress: bool = False
    resamples: int | None = None


class Answer(NamedTuple):
    result: Communities
    levels: list[Communities]  # from coarse to fine, with `result` among them


def answer(G: Any, weight: Any, request: Request, *, with_levels: bool = False) -> Answer:
    request, rng = checked(request, with_levels), random_generator(request.seed)
    k, method, evidence = request.k, request.method, request.evidence
    if request.node_attribute is not None:
        require_attributes(G, request.node_attribute)
    if is_igraph(G) and isinstance(weight, Iterable) and not isinstance(weight, str | Mapping):
        weight = list(weight)  # the result keeps it, safe from later edits

    with progress_line(request.progress) as show:
        show("reading the graph")
        network = as_network(G, weight)
        known = _known_labels(request.known, network.nodes)
        check_k(k, known)
        if request.non_backtracking:
            require_room_for_b(network.edges)
        if method == "auto":
            options = Options(evidence, request.resamples, int(rng.integers(2**63)), show)
            found = detect(network.edges, k, known, options)
        else:
            show("solving the Bethe-Hessian")
            found = _solve_by_paper(network.edges, k, known, method, rng)
        coarser, finer = (
            levels_around(found, network.edges, known, options) if with_levels else ([], [])
        )

    if k is not None and k > 1 and not found.detectable:
        warn(f"the {k} groups do not stand out from noise; leave k out to see what does")
    solutions = [*coarser, found, *finer]
    if k is None and method == "auto" and found.detectable:
        solutions = list(map(set_apart, solutions))
    levels = [
        wrap(network, s, weight=weight, method=method, k=k, evidence=evidence) for s in solutions
    ]
    result = levels[len(coarser)]
    if request.non_backtracking:
        result.non_backtracking = non_backtracking_of(network, result.beta)
    if request.node_attribute is not None:
        set_node_values(G, request.node_attribute, result.labels)
    return Answer(result, levels)


def _solve_by_paper(
    edges: Edges, k: int | None, known: Array, method: str, rng: np.random.Generator
) -> Solution:
    def two_groups(part: Edges, groups: int | None, _: Array) -> Solution:
        return algorithm2.two_groups(part, groups, method, rng)

    found = solve(edges, k, known, two_groups, many=False)
    return found if method == "belief_propagation" else replace(found, probabilities=None)


def checked(request: Request, with_levels: bool) -> Request:
    method, evidence, known = request.method, request.evidence, request.known
    k = None if request.k is None else whole_number("k", request.k, least=1)
    resamples = request.resamples
    resamples = None if resamples is None else whole_number("resamples", resamples, least=0)
    for name, value, choices in (("method", method, METHODS), ("evidence", evidence, EVIDENCE)):
        if not isinstance(value, str) or value not in choices:
            raise ValueError(
                f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}"
            )
    refused = {
        f"k={k}": k not in (None, 2),
        "evidence='both'": evidence == "both",
        "known": known is not None and not (isinstance(known, Mapping) and not known),
        f"resamples={resamples}": bool(resamples),
        "a request for levels": with_levels,
    }
    if method != "auto" and (option := next(filter(refused.get, refused), None)):
        raise ValueError(
            f"method={method!r} finds two groups from the weights alone, so it cannot honour "
            f"{option}; use method='auto'"
        )
    return request._replace(k=k, resamples=resamples)


def _known_labels(known: Any, nodes: Sequence[Hashable]) -> Array:
    labels = np.full(len(nodes), UNKNOWN)
    if known is None:
        return labels
    if not hasattr(known, "items"):
        raise TypeError(f"known must map nodes to labels, not be a {type(known).__name__}")
    place = dict(zip(nodes, range(len(nodes)), strict=True))
    codes: dict[Hashable, int] = {}
    for node, label in known.items():
        if node not in place:
            raise ValueError(f"known names {node!r}, which is not a node of the graph; remove it")
        if not isinstance(label, Hashable):
            raise TypeError(f"known gives {node!r} the label {label!r}; use a hashable one")
        if isinstance(label, float) and np.isnan(label):
            raise ValueError(f"known gives {node!r} the label NaN; leave unknown nodes out")
        labels[place[node]] = codes.setdefault(label, len(codes))
    return labels


def check_k(k: int | None, known: Array) -> None:
    if k is None:
        return
    n, least = len(known), int(known.max(initial=UNKNOWN)) + 1
    most = least + int(np.count_nonzero(known == UNKNOWN))
    if k > n:
        raise ValueError(f"k={k} is more than the graph's {n:,} nodes; lower k, or leave it out")
    if not least <= k <= most:
        raise ValueError(f"the labels in known allow {least} to {most} groups, not k={k}; change k")
    require_memory(
        BYTES_A_BELIEF * n * k, f"k={k:,} groups of {n:,} nodes", "lower k, or leave it out"
    )
