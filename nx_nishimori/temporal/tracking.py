"""One call of `track`: convert each graph, fit them alone and together, and name the lineages."""

from collections.abc import Hashable, Iterable, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from ..core.checks import random_generator, warn
from ..core.edges import Array
from ..core.labels import UNKNOWN
from ..core.progress import progress_line, silent
from ..describe.members import friends_inside
from ..detect.distances import nearer_half, unless_one_cloud
from ..detect.fragments import set_apart
from ..detect.pipeline import Options
from ..graph import Network, as_network, from_igraph, is_graph, is_igraph
from ..graph.attributes import WEIGHT
from ..graph.columns.headings import Heading
from ..graph.meaning import warn_if_distances
from ..request import Request, check_k, checked
from ..result import Communities, wrap
from .joint_fit import fit_together
from .lineage import Grouping, lineages
from .series import Series
from .slices import Slice
from .times import slices_of


def follow(graphs: Any, weight: Any, request: Request) -> Series:
    request = checked(request, with_levels=False)
    k, seed = request.k, int(random_generator(request.seed).integers(2**63))
    with progress_line(request.progress) as show:
        show("reading the graphs")
        networks = _read(graphs, weight, request)
        ids = _numbered(networks)
        _warn_of_strangers(ids)
        slices, options = [], Options(request.evidence, request.resamples, seed, silent)
        for number, (network, nodes) in enumerate(zip(networks, ids, strict=True), 1):
            show(f"fitting slice {number} of {len(ids)}")
            edges = network.edges
            edges = nearer_half(edges) if request.weights_are == "distances" else edges
            slices.append(Slice.fitted(nodes, edges, k, options))
        solutions = fit_together(slices, show)
    if request.weights_are == "distances":
        solutions = [
            unless_one_cloud(found, each.edges, forced=k is not None)
            for found, each in zip(solutions, networks, strict=True)
        ]
    elif request.weights_are == "ties":
        warn_if_distances(networks[0].edges)

    if k is not None and k > 1 and (count := sum(not s.detectable for s in solutions)):
        warn(
            f"in {count} of the slices, the {k} groups do not stand out from noise; "
            "leave k out to see what does"
        )
    results = [
        wrap(network, set_apart(s) if k is None and s.detectable else s, weight, request._asdict())
        for network, s in zip(networks, solutions, strict=True)
    ]
    found = lineages(ids, list(map(_grouping, results)))
    times = graphs if isinstance(graphs, Mapping) else range(len(results))
    for result, lineage, time in zip(results, found, times, strict=True):
        result.lineage, result.time = lineage.tolist(), time
    return Series(results)


def follow_column(G: Any, weight: Any, time: Heading, request: Request) -> Series:
    """One table or graph, cut by a column of times."""
    results = follow(slices_of(G, weight, time), WEIGHT, request)
    names: Any = from_igraph.names(G) if is_igraph(G) else None
    for result in results:
        result._weight, result._names = weight, names and [names[node] for node in result._nodes]
    results._time_column = time
    return results


def _numbered(networks: list[Network]) -> list[Array]:
    """For each slice, its nodes' numbers in the whole series."""
    numbers: dict[Hashable, int] = {}
    named = (network.names or network.nodes for network in networks)
    return [np.array([numbers.setdefault(n, len(numbers)) for n in ns], np.intp) for ns in named]


def _warn_of_strangers(ids: list[Array]) -> None:
    for t, (before, after) in enumerate(pairwise(ids)):
        if len(before) and len(after) and not np.isin(before, after).any():
            warn(
                f"slices {t} and {t + 1} have no node in common, so neither bears on the other; "
                "give each node the same name in every slice"
            )
            return


def _grouping(result: Communities) -> Grouping:
    assert result._edges is not None
    ties = friends_inside(result._edges, result._labels)
    return Grouping(result._labels, result.k, result.detectable, ties)


def _read(graphs: Any, weight: Any, request: Request) -> list[Network]:
    if is_graph(graphs) or isinstance(graphs, str) or not isinstance(graphs, Iterable):
        raise TypeError(
            f"graphs must be a list with a graph for each time, not one {type(graphs).__name__}; "
            "to cut one by a column of times, name that as time="
        )
    networks = []
    for t, G in enumerate(graphs.values() if isinstance(graphs, Mapping) else graphs):
        try:
            network = as_network(G, weight, request.weights_are)
            if is_igraph(G):
                network = network._replace(names=from_igraph.identities(G))
            networks.append(network)
            if network.names and len(set(network.names)) < len(network.names):
                raise ValueError("two vertices have one name, so they cannot be followed in time")
            check_k(request.k, np.full(network.edges.n, UNKNOWN))
        except (TypeError, ValueError) as error:
            raise type(error)(f"slice {t}: {error}") from None
    if not networks:
        raise ValueError("there are no slices; give a list with a graph for each time")
    unnamed = [each for each in networks if isinstance(each.nodes, range) and not each.names]
    if len({len(each.nodes) for each in unnamed}) > 1:
        warn(
            "the slices differ in size and their nodes have no names, so rows are matched by number"
        )
    return networks
