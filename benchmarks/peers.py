"""The methods to compare with. Each takes a graph and returns one label a node."""

import random
import warnings

import leidenalg
import networkit
import numpy as np
from scipy import sparse
from scipy.optimize import brentq
from scipy.sparse.linalg import eigsh
from sklearn.cluster import SpectralClustering


def leiden_modularity(graph):
    """leidenalg; on a signed graph, with a layer for each sign, as its manual advises."""
    if min(graph.es["weight"]) > 0:
        kind = leidenalg.ModularityVertexPartition
        return leidenalg.find_partition(graph, kind, weights="weight", seed=0).membership
    layers = []
    for sign in (1, -1):
        layer = graph.subgraph_edges(
            np.flatnonzero(sign * np.array(graph.es["weight"]) > 0).tolist(), delete_vertices=False
        )
        sizes = np.abs(layer.es["weight"]).tolist()
        layers.append(leidenalg.ModularityVertexPartition(layer, weights=sizes))
    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(0)
    optimiser.optimise_partition_multiplex(layers, layer_weights=[1, -1])
    return layers[0].membership


def leiden_cpm(graph):
    """igraph's Leiden at resolution 0, which is correlation clustering."""
    random.seed(0)  # igraph draws from Python's generator
    return graph.community_leiden("CPM", weights="weight", resolution=0).membership


def leiden_igraph(graph):
    """igraph's Leiden: on modularity, or on CPM if the graph is signed."""
    if min(graph.es["weight"]) < 0:
        return leiden_cpm(graph)
    random.seed(0)
    return graph.community_leiden("modularity", weights="weight").membership


def plm(upper):
    """NetworKit's parallel Louvain, unweighted. Returns the task, with its graph built."""
    ends = (upper.row.astype(np.uint64), upper.col.astype(np.uint64))
    graph = networkit.GraphFromCoo(ends, upper.shape[0])
    return lambda: networkit.community.PLM(graph).run().getPartition().getVector()


def infomap(graph):
    """Infomap as igraph ships it, with one trial."""
    random.seed(0)
    return graph.community_infomap(trials=1).membership


def spectral_clustering(matrix, k):
    """scikit-learn, on the positive edges."""
    solver = "lobpcg" if matrix.shape[0] > 2000 else "arpack"  # factorising a random graph is slow
    model = SpectralClustering(k, affinity="precomputed", eigen_solver=solver, random_state=0)
    with warnings.catch_warnings(action="ignore"):
        return model.fit_predict(sparse.csr_matrix(matrix.maximum(0)))


def algorithm_2_with_eigsh(matrix, tol=1e-4, eigsh_tol=0):
    """Algorithm 2 as one would first write it: a new matrix and a cold `eigsh` at each step."""
    J = sparse.csr_array(matrix, copy=True)
    J.data -= J.data.mean()
    n, degree = J.shape[0], J.nnz / J.shape[0]
    rng = np.random.default_rng(0)

    def terms(beta):
        squares = sparse.csr_array((np.sinh(beta * J.data) ** 2, J.indices, J.indptr), J.shape)
        W = sparse.csr_array((np.sinh(2 * beta * J.data) / 2, J.indices, J.indptr), J.shape)
        return 1 + squares.sum(axis=1), W

    def form(beta, x):
        stiffness, W = terms(beta)
        return x @ (stiffness * x - W @ x)

    beta = brentq(lambda b: degree * np.mean(np.tanh(b * J.data) ** 2) - 1, 0, 100, rtol=tol)
    cap = np.sqrt(degree) * beta
    for _ in range(20):
        stiffness, W = terms(beta)
        root = sparse.diags_array(stiffness**-0.5)
        theta, v = eigsh(root @ W @ root, k=1, which="LA", v0=rng.normal(size=n), tol=eigsh_tol)
        x = root @ v[:, 0]
        if theta[0] < 1 + tol or beta == cap:
            break
        beta = cap if form(cap, x) < 0 else brentq(form, beta, cap, args=(x,), rtol=tol)
    return x < 0
