"""The result type."""

from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np
from scipy import sparse

from .core.arcs import Arcs, Ties
from .core.checks import places_of_pairs
from .core.edges import Array, Edges, sorting_order
from .core.labels import frustrated
from .core.solution import Solution
from .core.version import version
from .describe import methods
from .describe.findings import Facts, Findings
from .describe.members import frustration, torn
from .describe.relations import Pairs, Relations
from .describe.render import as_html, as_text
from .describe.report import report
from .graph import Network, annotate
from .sbm.forecast import ArcModel, EndEffects, end_effects, sign_model
from .sbm.signs import SignModel

# Pickles carry this number. Raise it, and migrate in __setstate__, when what is stored changes.
PICKLE_FORMAT = 5
# Beyond this many entries (1 GB), `probabilities` stays a sparse array.
DENSE_PROBABILITIES = 2**27


class Communities(list[set[Any]]):
    """The groups of a graph: a list of node sets, largest first, that prints as a report.

    Attributes
    ----------
    k
        The number of groups. A last set of undetermined nodes is not one.
    labels, membership
        ``{node: group}``, and the same as a list in node order.
    beta, beta_sg
        The Nishimori and spin-glass inverse temperatures, in units of 1/weight. `beta` is
        ``inf`` where no edge disagrees, and equals `beta_sg` where nothing is detectable.
    detectable
        Whether the groups stand out from noise.
    support
        The log odds, in nats, of these groups against none. None for the paper's methods.
    independent
        Whether the ties look independent, given the model. If not, `support` is no odds.
    standing
        ``{node: its own effect on its weights}``, with every group alike. All 0 if there is none.
    giving, receiving
        On a directed graph, its effects on the weights that it sends and gets. Otherwise None.
    confidence, probabilities
        ``{node: probability of its group}``, and the n × k array. None without a posterior.
    undetermined
        The set of nodes about which the graph says nothing.
    embedding
        The spectral coordinates, one row a node.
    frustration
        The share of absolute weight that is negative inside groups or positive between them.
    torn
        ``{node: that share of its own weight}``.
    relations
        k × k arrays: `positive` and `negative` count the ties, and `weight` is their mean.
        From `roles` on a directed graph, rows send and columns receive.
    lineage
        From `track`, a number for each group that is the same at every time. Otherwise None.
    time
        From `track`, the time of this slice. Otherwise None.
    non_backtracking
        ``(B, directed_edges)`` if asked for, else None.
    """

    __module__ = "nx_nishimori"  # so that pickles do not depend on the private layout

    beta: float
    beta_sg: float
    detectable: bool
    support: float | None
    independent: bool | None
    undetermined: set[Any]
    embedding: Array
    frustration: float
    lineage: list[int] | None
    time: Any
    non_backtracking: tuple[Any, list[tuple[Any, Any]]] | None

    _nodes: list[Hashable]
    _labels: Array
    _probabilities: Any
    _weight: Any  # the attribute's name, None, or igraph's values in edge order
    _facts: Facts
    _standing: Array | None
    _names: list[Any] | None  # what a reader calls the nodes, if not by themselves, as in igraph
    _edges: Edges | None  # as the analysis read them
    _arcs: Arcs | None  # of a directed graph
    _modes: Array | None  # of the nodes, from `roles` on a two-mode graph

    @property
    def k(self) -> int:
        return len(self) - (hasattr(self, "_facts") and self._facts.set_apart)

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
        return self._by_node(self._confidence)

    @cached_property
    def standing(self) -> dict[Any, float] | None:
        return self._by_node(self._standing)

    @cached_property
    def giving(self) -> dict[Any, float] | None:
        return self._by_node(self._end_effects and self._end_effects.giving)

    @cached_property
    def receiving(self) -> dict[Any, float] | None:
        return self._by_node(self._end_effects and self._end_effects.receiving)

    @cached_property
    def torn(self) -> dict[Any, float] | None:
        if self._edges is None:
            return None
        return self._by_node(torn(self._edges, self._labels, self.k))

    @cached_property
    def relations(self) -> Relations | None:
        if self._edges is None:
            return None
        return Pairs.of(self._fitted_ties, self._labels, self.k).tables(self.k)

    def to_frame(self) -> Any:
        """A pandas table with a row for each node. What the result does not hold is NaN."""
        import pandas as pd

        shares = {"confidence": self.confidence, "torn": self.torn, "standing": self.standing}
        if self._arcs is not None:
            shares |= {"giving": self.giving, "receiving": self.receiving}
        columns = {n: np.nan if v is None else list(v.values()) for n, v in shares.items()}
        index = pd.Index(self._nodes, name="node", tupleize_cols=False)
        frame = pd.DataFrame({"community": self._labels, **columns}, index)
        frame.insert(2, "undetermined", self._undetermined)
        return frame

    def edge_frame(self) -> Any:
        """A pandas table with a row for each tie, as the analysis read them.

        It has their ends, weights and ends' groups, and whether they are `frustrated`: negative
        inside a group, or positive between two. Roles are no camps, so no tie defies those.
        """
        import pandas as pd

        if self._edges is None:
            raise ValueError("this result was saved without its ties; call communities() again")
        _, u, v, w = self._fitted_ties.arcs
        nodes, a, b = pd.Index(self._nodes, tupleize_cols=False), self._labels[u], self._labels[v]
        ties = {"source": nodes[u], "target": nodes[v], "weight": w}
        defiant = frustrated(a, b, w, self.k) & (not self._are_roles)
        return pd.DataFrame(ties).assign(source_community=a, target_community=b, frustrated=defiant)

    def methods(self) -> str:
        """A paragraph for a paper: what was run on what, with version, seed and references."""
        return methods.paragraph(self._findings)

    def predict(self, pairs: Iterable[tuple[Hashable, Hashable]]) -> Array:
        """For each pair of nodes, the chance that a tie between them would be positive.

        It rests on the two nodes' groups and on how liked each is. On a directed graph a pair is
        (from, to), and the tie the other way counts too. The first call fits that model.
        """
        if self._edges is None:
            raise ValueError("this result was saved without its ties; call communities() again")
        if not 0 < np.count_nonzero(self._ties.arcs.w < 0) < len(self._ties.arcs.w):
            raise ValueError(
                "predict needs a signed graph, with both positive and negative ties to learn from"
            )
        return self._sign_model.predict(*places_of_pairs(pairs, self._places))

    def _by_node(self, values: Array | None) -> dict[Any, float] | None:
        return None if values is None else dict(zip(self._nodes, values.tolist(), strict=True))

    @cached_property
    def _confidence(self) -> Array | None:
        if self._probabilities is None:
            return None
        return np.asarray(self._probabilities[np.arange(len(self._labels)), self._labels])

    @property
    def _called(self) -> list[Any]:
        return self._names or self._nodes

    @property
    def _undetermined(self) -> Array:
        return np.array([node in self.undetermined for node in self._nodes], bool)

    @property
    def _findings(self) -> Findings:
        return Findings(
            self._called,
            self._labels,
            self.k,
            self._confidence,
            self._standing,
            self._undetermined,
            self._edges,
            self.detectable,
            self.support,
            self.independent,
            self.beta,
            self.frustration,
            self._facts,
            self._ties if self._are_roles else None,
        )

    @cached_property
    def _places(self) -> dict[Hashable, int]:
        return dict(zip(self._nodes, range(len(self._nodes)), strict=True))

    @cached_property
    def _ties(self) -> Ties:
        assert self._edges is not None
        return Ties.of(self._edges, self._arcs, self._modes)

    @property
    def _fitted_ties(self) -> Ties:
        """Only roles rest on direction and modes."""
        assert self._edges is not None
        return self._ties if self._are_roles else Ties.of(self._edges, None)

    @property
    def _are_roles(self) -> bool:
        return self._facts.evidence == "roles"

    @cached_property
    def _end_effects(self) -> EndEffects | None:
        return self._arcs and end_effects(self._arcs, self._labels, self._are_roles)

    @cached_property
    def _sign_model(self) -> ArcModel | SignModel:
        assert self._edges is not None
        roles = self.probabilities if self._are_roles else None
        return sign_model(self._ties, self._edges, self._labels, roles)

    def annotate(self, G: Any, prefix: str = "") -> None:
        """Write the result onto the NetworkX or igraph graph that it came from.

        Nodes get ``community`` and, if the method has a posterior, ``confidence``. Edges get
        ``sign`` (1, -1 or 0) and ``frustrated``. Each name starts with `prefix`.
        """
        annotate.require_attributes(G, prefix)
        annotate.require_same_nodes(G, self.labels)
        weights, defiant = annotate.edge_verdicts(
            G, self._weight, self._facts.weights_are, self.labels, self.k
        )
        signs = np.sign(weights).astype(int)
        edge_columns = {f"{prefix}sign": signs, f"{prefix}frustrated": defiant}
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
        return as_text(report(self._findings))

    def _repr_html_(self) -> str | None:
        return as_html(report(self._findings)) if hasattr(self, "_facts") else None

    def __getstate__(self) -> dict[str, Any]:
        """Only built-in, NumPy and SciPy types, so that private classes may move."""
        stored = {
            name: value for name, value in vars(self).items() if not hasattr(Communities, name)
        }
        if "_facts" in stored:
            edges = self._edges
            stored["_facts"] = self._facts._asdict()
            stored["_edges"] = edges and (edges.n, edges.u, edges.v, edges.w)
            stored["_arcs"] = self._arcs and tuple(self._arcs)
        return {"format": PICKLE_FORMAT, **stored}

    def __setstate__(self, state: dict[str, Any]) -> None:
        stored = dict(state)
        if (form := stored.pop("format")) > PICKLE_FORMAT:
            raise ValueError("this result was saved by a newer nx_nishimori; upgrade to open it")
        if "_facts" in stored:
            facts = dict(stored["_facts"])
            if form == 1:
                stored |= dict.fromkeys(("independent", "_standing", "_edges"))
                stored["support"] = facts.pop("support")
            if form < 3:
                stored |= dict.fromkeys(("lineage", "_names"))
            if form < 4:
                stored |= dict.fromkeys(("_arcs", "_modes"))
            if form < 5:
                facts["directed"] = stored["_arcs"] is not None
                stored.setdefault("time", None)
            stored["_arcs"] = stored["_arcs"] and Arcs(*stored["_arcs"])
            stored["_facts"] = Facts(**facts)
            # A large array comes back on the pickle's own bytes, which SciPy cannot index with.
            stored["_labels"] = stored["_labels"].copy()
            stored["_edges"] = stored["_edges"] and Edges(*stored["_edges"])
        vars(self).update(stored)


def wrap(
    network: Network, solution: Solution, weight: Any, asked: Mapping[str, Any]
) -> Communities:
    """Give a solution the user's node names, and number its groups from the largest down.

    `asked` holds the options of the call.
    """
    method, k, known, seed = (asked[name] for name in ("method", "k", "known", "seed"))
    nodes, edges = list(network.nodes), network.edges
    if solution.evidence == "correlations":
        edges = edges.over_diagonal()
    sizes = np.bincount(solution.labels)
    by_label = sorting_order(solution.labels)
    first_members = by_label[np.cumsum(sizes) - sizes]
    ranking = np.lexsort((first_members, -sizes, np.arange(len(sizes)) >= solution.k))

    result = Communities(_node_sets(nodes, by_label, sizes, ranking))
    result._nodes, result._labels = nodes, np.argsort(ranking)[solution.labels]
    result._probabilities = (
        None if solution.probabilities is None else solution.probabilities[:, ranking]
    )
    result._weight = weight
    result._edges = Edges(edges.n, edges.u, edges.v, edges.w)  # without its cached tables
    result._standing = np.zeros(edges.n) if solution.standing is None else solution.standing
    result._facts = Facts(
        method=method,
        asked_for_one=k == 1,
        evidence_asked=asked["evidence"],
        evidence=solution.evidence,
        edges=edges.m,
        negative=int(np.count_nonzero(edges.w < 0)),
        conflicts=network.conflicts,
        set_apart=solution.set_apart,
        resamples=solution.resamples,
        whole_refits=solution.whole_refits,
        survival=solution.survival,
        pooled=solution.pooled,
        patches=solution.patches,
        hides_roles=solution.hides_roles,
        reverse_keyed=solution.reverse_keyed,
        weights_are=asked["weights_are"],
        directed=network.arcs is not None,
        k_given=k is not None,
        known=0 if known is None else len(known),
        seed=int(seed) if isinstance(seed, Integral) else None,
        version=version(),
    )
    result.support = float(solution.support) if method == "auto" else None
    result.independent = bool(solution.independent) if method == "auto" else None
    result.beta, result.beta_sg = float(solution.beta), float(solution.beta_sg)
    result.detectable = bool(solution.detectable)
    result.undetermined = {nodes[i] for i in np.flatnonzero(solution.undetermined).tolist()}
    result.embedding = solution.embedding
    result.frustration = frustration(edges, solution.labels, solution.k)
    result.non_backtracking = result.lineage = result.time = None
    result._names, result._arcs, result._modes = network.names, network.arcs, None
    return result


def _node_sets(
    nodes: list[Hashable], by_label: Array, sizes: Array, ranking: Array
) -> Iterable[set[Any]]:
    members = list(map(nodes.__getitem__, by_label.tolist()))
    ends = np.cumsum(sizes)
    spans = zip((ends - sizes)[ranking].tolist(), ends[ranking].tolist(), strict=True)
    return (set(members[start:end]) for start, end in spans)
