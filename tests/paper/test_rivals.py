import networkx as nx
import numpy as np
import pytest

import nx_nishimori as nn

RIVALS = ("spin_glass", "mean_field", "laplacian")


def planted(n, degree, **options):
    """The largest component, as a matrix with Algorithm 2's shift already made, and its groups."""
    G = nn.planted_graph(n, degree, **options)
    G = G.subgraph(max(nx.connected_components(G), key=len))
    J = nx.to_scipy_sparse_array(G)
    J.data -= J.data.mean()
    return J, [group for _, group in G.nodes(data="truth")]


def lowest_vector(J, method, beta_sg):
    dense = J.toarray()
    matrix = {
        "spin_glass": nn.bethe_hessian(J, beta=beta_sg).toarray(),
        "mean_field": -dense,
        "laplacian": np.diag(np.abs(dense).sum(axis=1)) - dense,
    }[method]
    return np.linalg.eigh(matrix)[1][:, 0]


@pytest.mark.parametrize("method", RIVALS)
@pytest.mark.parametrize(("n", "degree", "hubs"), [(60, 8, False), (900, 3, False), (700, 8, True)])
def test_each_rival_cuts_the_lowest_eigenvector_of_its_matrix(method, n, degree, hubs):
    J, _ = planted(n, degree, ratio=2.5, hubs=hubs)
    found = nn.communities(J, k=2, method=method)
    expected = lowest_vector(J, method, found.beta_sg)
    assert abs(found.embedding[:, 0] @ expected) == pytest.approx(1, abs=1e-4)
    assert nn.overlap(expected > 0, found) > 0.995


@pytest.mark.parametrize("method", ["mean_field", "laplacian"])
def test_the_signs_of_a_localised_vector_do_not_depend_on_the_seed(method):
    J, _ = planted(5000, 3, ratio=2)
    first, second = (nn.communities(J, k=2, method=method, seed=seed) for seed in (1, 2))
    assert np.sort(first.embedding[:, 0] ** 2)[-50:].sum() > 0.9
    assert nn.overlap(first, second) > 0.995


@pytest.mark.parametrize("method", RIVALS)
def test_rivals_solve_an_easy_graph_and_return_the_usual_result(method):
    J, truth = planted(500, 30, weights="signs", ratio=4)
    found = nn.communities(J, method=method)
    assert isinstance(found, nn.Communities)
    assert found.detectable
    assert found.confidence is None
    assert nn.overlap(truth, found) > 0.98


@pytest.mark.parametrize("method", RIVALS)
def test_rivals_leave_noise_whole(method):
    found = nn.communities(nn.planted_graph(1000, 10, ratio=0), method=method)
    assert (len(found), found.detectable) == (1, False)


@pytest.mark.parametrize("method", RIVALS)
@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_the_unit_of_the_weights_does_not_matter(method, unit):
    J, _ = planted(400, 10, ratio=3)
    assert nn.communities(J * unit, method=method) == nn.communities(J, method=method)
