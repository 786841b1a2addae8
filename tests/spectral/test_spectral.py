"""The mathematics, against references that share no code with it."""

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import eigvalsh
from scipy.optimize import brentq

import nx_nishimori as nn
from nx_nishimori.graph import as_network
from nx_nishimori.paper.planted import plant, random_links
from nx_nishimori.spectral import lanczos
from nx_nishimori.spectral.lanczos import leading_mode, modes_above
from nx_nishimori.spectral.operators import normalised_hessian
from nx_nishimori.spectral.temperatures import standardise


@pytest.fixture
def small():
    return nx.relabel_nodes(nn.planted_graph(14, 4), lambda i: f"n{i}")


def textbook_hessian(J, beta):
    omega = np.tanh(beta * J)
    return np.diag(1 + (omega**2 / (1 - omega**2)).sum(axis=1)) - omega / (1 - omega**2)


@pytest.mark.parametrize("beta", [None, 0.7])
def test_b_follows_its_definition(small, beta):
    B, steps = nn.non_backtracking_matrix(small, beta=beta)
    assert sorted(steps) == sorted(small.to_directed().edges)

    def omega(a, b):
        return small[a][b]["weight"] if beta is None else np.tanh(beta * small[a][b]["weight"])

    expected = [[omega(c, d) if b == c and a != d else 0 for c, d in steps] for a, b in steps]
    assert np.allclose(B.toarray(), expected)
    assert B.nnz == np.count_nonzero(expected)

    operator, _ = nn.non_backtracking_matrix(small, beta=beta, operator=True)
    assert np.allclose(operator @ np.eye(len(steps)), expected)
    assert np.allclose(operator.T @ np.ones(len(steps)), np.sum(expected, axis=0))


def test_b_around_a_hub_is_refused_but_its_operator_works():
    star = nx.star_graph(200_000)
    with pytest.raises(ValueError, match=r"39,999,800,000 entries.*GB.*operator=True"):
        nn.non_backtracking_matrix(star)
    with pytest.raises(ValueError, match="operator=True"):
        nn.communities(star, non_backtracking=True)
    B, _ = nn.non_backtracking_matrix(star, operator=True)
    assert (B @ np.ones(400_000)).max() == 199_999


@pytest.mark.parametrize("x", [1, 1.7, -0.2, 0.4 + 0.9j])
def test_watanabe_fukumizu_identity(small, x):
    B, _ = nn.non_backtracking_matrix(small, beta=0.8)
    H = nn.bethe_hessian(small, beta=0.8, x=x)
    omega = np.tanh([0.8 * w for *_, w in small.edges(data="weight")])
    left = np.linalg.det(x * np.eye(B.shape[0]) - B.toarray())
    assert left / (np.linalg.det(H.toarray()) * np.prod(x**2 - omega**2)) == pytest.approx(1)


def test_h_keeps_its_digits_on_strong_edges_and_refuses_to_overflow():
    pair = np.array([[0, 30.0], [30, 0]])
    assert nn.bethe_hessian(pair, beta=1)[0, 0] == pytest.approx(np.cosh(30) ** 2)
    with pytest.raises(ValueError, match="smaller beta"):
        nn.bethe_hessian(pair, beta=100)


@pytest.mark.parametrize("weights", ["gaussian", "signs"])
def test_lanczos_agrees_with_lapack(weights):
    G = nn.planted_graph(600, 16, k=4, weights=weights, ratio=5)
    edges, unit = standardise(as_network(G).edges)
    H = textbook_hessian(nx.to_numpy_array(G) / unit, 0.4)
    root = np.sqrt(np.diag(H))
    values, vectors = np.linalg.eigh(np.eye(600) - H / np.outer(root, root))

    matrix = normalised_hessian(edges, 0.4)
    start = np.random.default_rng(0).standard_normal(600, np.float32)
    theta, vector = leading_mode(matrix, start, lambda _: 1e-5)
    assert theta == pytest.approx(values[-1], abs=1e-4)
    assert abs(vector @ vectors[:, -1]) > 0.999
    counted = modes_above(matrix, start, (values[-3] + values[-4]) / 2, 1, 16)
    assert counted.values == pytest.approx(values[:-4:-1], abs=5e-3)


def test_long_vectors_stay_orthogonal_with_few_passes_over_the_basis(monkeypatch):
    passes, orthogonalise = [], lanczos._orthogonalise
    monkeypatch.setattr(lanczos, "_orthogonalise", lambda *a: passes.append(orthogonalise(*a)))
    edges, _ = standardise(as_network(nn.planted_graph(12_000, 16, k=4, ratio=12)).edges)
    matrix = normalised_hessian(edges, 0.6)
    start = np.random.default_rng(0).standard_normal(edges.n, np.float32)
    *_, ritz = lanczos._lanczos(matrix, start, 80, reorthogonalise=True)
    assert np.allclose(ritz.basis @ ritz.basis.T, np.eye(80), atol=2e-3)
    assert 0 < len(passes) < 30


@pytest.mark.parametrize("weights", ["gaussian", "signs"])
@pytest.mark.parametrize("n", [100, 500])
def test_algorithm_1_finds_the_last_zero_of_the_dense_spectrum(weights, n):
    G = nn.planted_graph(n, 14, weights=weights, ratio=2)
    J = nx.to_numpy_array(G)
    root = brentq(lambda b: eigvalsh(textbook_hessian(J, b))[0], G.graph["beta_sg"], 2)
    assert nn.nishimori_temperature(G) == pytest.approx(root, rel=1e-3)


def test_a_gauge_transformation_moves_the_groups_and_not_beta():
    J = nx.to_numpy_array(nn.planted_graph(400, 12))
    gauge = np.random.default_rng(0).choice([-1, 1], 400)
    flipped = J * np.outer(gauge, gauge)
    H, twin = (nn.bethe_hessian(matrix, beta=0.5).toarray() for matrix in (J, flipped))
    assert np.allclose(twin, H * np.outer(gauge, gauge))
    assert nn.nishimori_temperature(flipped) == pytest.approx(nn.nishimori_temperature(J), rel=1e-3)
    plain, moved = (
        np.array(nn.communities(m, method="nishimori").membership) for m in (J, flipped)
    )
    assert nn.overlap(plain ^ (gauge < 0), moved) > 0.97  # the mean shift differs a little


@pytest.mark.parametrize("weights", ["gaussian", "signs"])
@pytest.mark.parametrize(("degree", "ratio"), [(3, 1.3), (3, 5), (10, 2), (30, 5)])
def test_beta_is_within_five_percent_on_both_sides_of_the_cap(weights, degree, ratio):
    rng = np.random.default_rng(0)
    planted = plant(random_links(30_000, 15_000 * degree, rng), [1, 1], weights, ratio, rng)
    matrix = planted.edges.symmetric(planted.edges.w * 250)
    assert nn.nishimori_temperature(matrix) * 250 == pytest.approx(planted.beta, rel=0.05)


def test_the_shift_takes_off_the_mean():
    G = nn.planted_graph(5000, 10)
    matrix = nx.to_scipy_sparse_array(G)
    matrix.data += 20
    assert nn.nishimori_temperature(matrix) == np.inf
    assert nn.nishimori_temperature(matrix, shift=True) == pytest.approx(G.graph["beta"], rel=0.05)
    assert nn.overlap(dict(G.nodes(data="truth")), nn.communities(matrix, method="nishimori")) > 0.8


def test_below_the_threshold_it_says_so():
    G = nn.planted_graph(5000, 10, ratio=0.7)
    with pytest.warns(nn.NishimoriWarning, match="no groups are detectable"):
        assert nn.nishimori_temperature(G) == pytest.approx(G.graph["beta_sg"], rel=0.02)
