"""The result type."""

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from .adapters import Network, annotate
from .edges import Array, sorting_order
from .metrics import frustration
from .report import report
from .solution import Solution

# Pickles carry this number. Raise it, and migrate in __setstate__, when what is stored changes.
PICKLE_FORMAT = 1
# Beyond this many entries (1 GB), `probabilities` stays a sparse array.
DENSE_PROBABILITIES = 2**27


class Communities(list[set[Any]]):
    """The groups of a graph: a list of node sets, largest first, that prints as a report.

    Attributes
    ----------
    labels, membership
        ``{node: group}``, and the same as a list in node order.
    beta, beta_sg
        The Nishimori and spin-glass inverse temperatures, in units of 1/weight. `beta` is
        ``inf`` where no edge disagrees, and equals `beta_sg` where nothing is detectable.
    detectable
        Whether the groups stand out from noise.
    confidence, probabilities
        ``{node: probability of its group}``, and the n × k array. None without a posterior.
    undetermined
        The set of nodes about which the graph says nothing.
    embedding
        The spectral coordinates, one row a node.
    frustration
        The share of absolute weight that is negative inside groups or positive between them.
    non_backtracking
        ``(B, directed_edges)`` if asked for, else None.
    """

    __module__ = "nx_nishimori"  # so that pickles do not depend on the private layout

    beta: float
    beta_sg: float
    detectable: bool
    undetermined: set[Any]
    embedding: Array
    frustration: float
    non_backtracking: tuple[Any, list[tuple[Any, Any]]] | None

    _nodes: list[Hashable]
    _labels: Array
    _probabilities: Any
    _weight: Any  # the attribute's name, None, or igraph's values in edge order
    _facts: dict[str, Any]  # what only the report needs

    @cached_property
    def membership(self) -> list[int]:
        return list(self._labels.tolist())

    @cached_property
    def labels(self) -> dict[Any, int]:
        return dict(zip(self._nodes, self._labels.tolist(), strict=True))

    @cached_property
    def probabilities(self) -> Any:
        stored = self._probabilities
        if sparse.issparse(stored) and stored.shape[0] * stored.shape[1] <= DENSE_PROBABILITIES:
            return stored.toarray()
        return stored

    @cached_property
    def confidence(self) -> dict[Any, float] | None:
        if self._probabilities is None:
            return None
        own = self._probabilities[np.arange(len(self._labels)), self._labels]
        return dict(zip(self._nodes, own.tolist(), strict=True))

    def annotate(self, G: Any, prefix: str = "") -> None:
        """Write the result onto the NetworkX or igraph graph that it came from.

        Nodes get ``community`` and, if the method has a posterior, ``confidence``. Edges get
        ``sign`` (1, -1 or 0) and ``frustrated``. Each name starts with `prefix`.
        """
        annotate.require_attributes(G, prefix)
        annotate.require_same_nodes(G, self.labels)
        weights, frustrated = annotate.edge_verdicts(G, self._weight, self.labels)
        signs = np.sign(weights).astype(int)
        edge_columns = {f"{prefix}sign": signs, f"{prefix}frustrated": frustrated}
        clash = edge_columns.pop(self._weight, None) if isinstance(self._weight, str) else None
        if clash is not None and not np.array_equal(clash, weights):
            raise ValueError(
                f"annotating would overwrite the weights in {self._weight!r}; pass a prefix"
            )
        annotate.set_node_values(G, f"{prefix}community", self.labels)
        if self.confidence is not None:
            annotate.set_node_values(G, f"{prefix}confidence", self.confidence)
        for name, column in edge_columns.items():
            annotate.set_edge_values(G, name, column.tolist())

    def __repr__(self) -> str:
        if not hasattr(self, "_facts"):  # built by hand, as a plain list is
            return super().__repr__()
        return report(self, self._nodes, self._labels, self._facts)

    def __getstate__(self) -> dict[str, Any]:
        derived = ("membership", "labels", "probabilities", "confidence")
        stored = {name: value for name, value in vars(self).items() if name not in derived}
        return {"format": PICKLE_FORMAT, **stored}

    def __setstate__(self, state: dict[str, Any]) -> None:
        stored = dict(state)
        if stored.pop("format") > PICKLE_FORMAT:
            raise ValueError("this result was saved by a newer nx_nishimori; upgrade to open it")
        vars(self).update(stored)


def wrap(
    network: Network, solution: Solution, *, weight: Any, method: str, k: int | None, evidence: str
) -> Communities:
    """Give a solution the user's node names, and number its groups from the largest down."""
    nodes, edges = list(network.nodes), network.edges
    sizes = np.bincount(solution.labels)
    by_label = sorting_order(solution.labels)
    first_members = by_label[np.cumsum(sizes) - sizes]
    ranking = np.lexsort((first_members, -sizes))

    result = Communities(_node_sets(nodes, by_label, sizes, ranking))
    result._nodes, result._labels = nodes, np.argsort(ranking)[solution.labels]
    result._probabilities = (
        None if solution.probabilities is None else solution.probabilities[:, ranking]
    )
    result._weight = weight
    result._facts = {
        "method": method,
        "asked_for_one": k == 1,
        "evidence_asked": evidence,
        "evidence": solution.evidence,
        "support": solution.support,
        "edges": edges.m,
        "negative": int(np.count_nonzero(edges.w < 0)),
        "conflicts": network.conflicts,
    }
    result.beta, result.beta_sg = float(solution.beta), float(solution.beta_sg)
    result.detectable = bool(solution.detectable)
    result.undetermined = {nodes[i] for i in np.flatnonzero(solution.undetermined).tolist()}
    result.embedding = solution.embedding
    result.frustration = frustration(edges, solution.labels)
    result.non_backtracking = None
    return result


def _node_sets(
    nodes: list[Hashable], by_label: Array, sizes: Array, ranking: Array
) -> Iterable[set[Any]]:
    members = list(map(nodes.__getitem__, by_label.tolist()))
    ends = np.cumsum(sizes)
    spans = zip((ends - sizes)[ranking].tolist(), ends[ranking].tolist(), strict=True)
    return (set(members[start:end]) for start, end in spans)
