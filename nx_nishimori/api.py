"""The main calls: check the arguments, convert the graph, run, and wrap the answer."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .adapters import as_network, is_igraph
from .adapters.annotate import require_attributes, set_node_values
from .checks import Seed, random_generator, real_number, require_memory, warn, whole_number
from .components.combine import solve
from .components.placement import UNKNOWN
from .edges import Array, Edges
from .matrices import non_backtracking_of, require_room_for_b
from .paper import algorithm1, algorithm2
from .progress import progress_line
from .result import Communities, wrap
from .search.default_method import find_groups
from .solution import Solution

METHODS = ("auto", *algorithm2.METHODS)
EVIDENCE = ("auto", "weights", "both")
BYTES_A_BELIEF = 32  # the n × k probabilities, and the embedding that leads to them


class Transitions(NamedTuple):
    beta_f: float
    beta_sg: float
    beta_n: float


def communities(
    G: Any,
    weight: Any = "weight",
    *,
    k: int | None = None,
    method: str = "auto",
    evidence: str = "auto",
    known: Mapping[Any, Hashable] | None = None,
    node_attribute: str | None = None,
    non_backtracking: bool = False,
    seed: Seed = 0,
    progress: bool = False,
) -> Communities:
    """Find the groups of a signed, weighted or unweighted graph.

    The Bethe-Hessian near the Nishimori temperature proposes groups, belief propagation refines
    them while it learns what each weight says, and they are kept only if they beat noise.

    Parameters
    ----------
    G
        A NetworkX or igraph graph, or a square SciPy, NumPy or pandas matrix.
    weight
        The edge attribute, or None for unweighted. For igraph, also a sequence in edge order.
    k
        The number of groups. None estimates it, and the estimate may be 1.
    method
        ``"auto"``, or one of the paper's two-group methods: ``"nishimori"`` (Algorithm 2),
        ``"belief_propagation"``, ``"spin_glass"``, ``"mean_field"`` or ``"laplacian"``.
    evidence
        ``"weights"``: only what the weights say, given who is linked. ``"both"``: also where
        links are dense. ``"auto"`` chooses.
    known
        ``{node: label}``. Nodes with equal labels end together, and with different ones apart.
    node_attribute
        Also write each node's group to `G` under this name. Otherwise `G` is never changed.
    non_backtracking
        Also return the non-backtracking matrix, with ω = tanh(β̂_N·w).
    seed
        An int, a NumPy generator or None. The default gives the same answer every time.
    progress
        Show progress on standard error.

    Returns
    -------
    Communities
        A list of node sets, largest first, with the temperature, confidence and verdict.

    Notes
    -----
    Confidence assumes that edges err independently. It is too high on dense correlation
    matrices and on graphs with many triangles.

    References
    ----------
    Dall'Amico, Couillet and Tremblay, "Nishimori meets Bethe: a spectral method for node
    classification in sparse weighted graphs", J. Stat. Mech. (2021) 093405.

    Examples
    --------
    >>> import networkx as nx
    >>> G = nx.Graph([("a", "b", {"w": 2}), ("b", "c", {"w": -1}), ("a", "c", {"w": -3})])
    >>> communities(G, weight="w").labels
    {'a': 0, 'b': 0, 'c': 1}
    """
    k = None if k is None else whole_number("k", k, least=1)
    _check_method(method, k, evidence, known)
    rng = random_generator(seed)
    if node_attribute is not None:
        require_attributes(G, node_attribute)
    if is_igraph(G) and isinstance(weight, Iterable) and not isinstance(weight, str | Mapping):
        weight = list(weight)  # the result keeps it, safe from later edits

    with progress_line(progress) as show:
        show("reading the graph")
        network = as_network(G, weight)
        labels = _known_labels(known, network.nodes)
        _check_k(k, labels)
        if non_backtracking:
            require_room_for_b(network.edges)

        def fit(edges: Edges, groups: int | None, clamped: Array) -> Solution:
            if method == "auto":
                return find_groups(edges, groups, evidence, clamped, rng, show)
            show("solving the Bethe-Hessian")
            return algorithm2.two_groups(edges, groups, method, rng)

        solution = solve(network.edges, k, labels, fit, method in ("auto", "belief_propagation"))

    if k is not None and k > 1 and not solution.detectable:
        warn(f"the {k} groups do not stand out from noise; leave k out to see what does")
    result = wrap(network, solution, weight=weight, method=method, k=k, evidence=evidence)
    if non_backtracking:
        result.non_backtracking = non_backtracking_of(network, result.beta)
    if node_attribute is not None:
        set_node_values(G, node_attribute, result.labels)
    return result


def nishimori_temperature(
    G: Any, weight: Any = "weight", *, shift: bool = False, tol: float = 1e-4, seed: Seed = 0
) -> float:
    """β̂_N by the paper's Algorithm 1, in units of 1/weight.

    It is the largest β at which the Bethe-Hessian's smallest eigenvalue is zero, and ``inf`` if
    no cycle is frustrated. Where two groups are not detectable it is β_SG, with a warning.
    `shift` first takes off the mean weight, and `tol` is the relative precision.

    >>> from nx_nishimori import planted_graph
    >>> G = planted_graph(20_000, 10, seed=1)
    >>> round(nishimori_temperature(G) / G.graph["beta"], 1)
    1.0
    """
    tol, rng = real_number("tol", tol, positive=True), random_generator(seed)
    beta, detectable = algorithm1.nishimori_beta(as_network(G, weight).edges, shift, tol, rng)
    if not detectable:
        warn("no groups are detectable, so this is β_SG, which is only an upper bound on β_N")
    return beta


def transitions(G: Any, weight: Any = "weight") -> Transitions:
    """``(beta_f, beta_sg, beta_n)``, read from the spectrum without any labels.

    The Bethe-Hessian's smallest eigenvalue is negative between β_F and β̂_N, and its bulk touches
    zero at β_SG. Where nothing is detectable all three equal β_SG; on a forest all are ``inf``.

    >>> from nx_nishimori import planted_graph
    >>> found = transitions(planted_graph(2000, 10, seed=1))
    >>> found.beta_f < found.beta_sg < found.beta_n
    True
    """
    return Transitions(*algorithm1.transition_betas(as_network(G, weight).edges, tol=1e-4))


def _check_method(method: str, k: int | None, evidence: str, known: object) -> None:
    for name, value, choices in (("method", method, METHODS), ("evidence", evidence, EVIDENCE)):
        if not isinstance(value, str) or value not in choices:
            raise ValueError(
                f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}"
            )
    if method == "auto":
        return
    refused = {
        f"k={k}": k not in (None, 2),
        "evidence='both'": evidence == "both",
        "known": known is not None and not (isinstance(known, Mapping) and not known),
    }
    for option in filter(refused.get, refused):
        raise ValueError(
            f"method={method!r} finds two groups from the weights alone, so it cannot honour "
            f"{option}; use method='auto'"
        )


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


def _check_k(k: int | None, known: Array) -> None:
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
