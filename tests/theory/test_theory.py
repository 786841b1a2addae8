import math

import networkx as nx
import numpy as np
import pytest
from scipy import sparse, stats
from scipy.optimize import brentq
from scipy.sparse.linalg import eigs, eigsh

import nx_nishimori as nn
from nx_nishimori import theory
from nx_nishimori.theory import Gaussian, Signs


def gaussian_graph(n, degree, law, seed=0):
    links = nx.gnm_random_graph(n, n * degree // 2, seed=seed)
    upper = sparse.triu(nx.to_scipy_sparse_array(links, dtype=float))
    upper.data = np.random.default_rng(seed).normal(law.mean, law.std, upper.nnz)
    return sparse.csr_array(upper + upper.T)


def largest_of_b(G, beta, count):
    B, _ = nn.non_backtracking_matrix(G, beta=beta, operator=True)
    start = np.random.default_rng(0).random(B.shape[0])
    values = eigs(B, count + 1, ncv=40, tol=1e-2, v0=start, return_eigenvectors=False)
    return values[np.argsort(-np.abs(values))][:count]


def nth_smallest(matrix, index=0):
    start = np.random.default_rng(0).random(matrix.shape[0])
    return np.sort(eigsh(matrix, index + 1, which="SA", v0=start, tol=1e-5)[0])[index]


# Transitions of a law


@pytest.mark.parametrize(("p", "size", "c"), [(0.9, 1, 4), (0.7, 2.5, 10), (0.99, 1e-9, 1.5)])
def test_signs_match_their_closed_forms(p, size, c):
    expected = np.arctanh([1 / (c * (2 * p - 1)), c**-0.5, 2 * p - 1]) / size
    assert theory.transitions(Signs(p, size), c) == pytest.approx(expected)


@pytest.mark.parametrize(("mean", "std", "c"), [(1, 1.5, 10), (4, 3.5, 5), (3, 1, 1.05)])
def test_gaussian_transitions_solve_their_equations(mean, std, c):
    beta_f, beta_sg, beta_n = theory.transitions(Gaussian(mean, std), c)
    expect = stats.norm(mean, std).expect
    assert c * expect(lambda w: np.tanh(beta_f * w)) == pytest.approx(1)
    assert c * expect(lambda w: np.tanh(beta_sg * w) ** 2) == pytest.approx(1)
    assert expect(lambda w: np.tanh(beta_n * w) - np.tanh(beta_n * w) ** 2) == pytest.approx(
        0, abs=1e-8
    )


@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
def test_a_sample_gives_the_transitions_of_its_law(unit):
    sample = stats.norm(1, 1.5).ppf(np.linspace(0, 1, 20_001)[1:-1])
    found = np.array(theory.transitions(sample * unit, 10)) * unit
    assert found == pytest.approx(theory.transitions(Gaussian(1, 1.5), 10), rel=2e-3)
    assert theory.transitions([1, 1, 1, -1], 9) == pytest.approx(theory.transitions(Signs(0.75), 9))


def test_the_three_transitions_meet_at_the_threshold():
    assert theory.transitions(Signs(0.75), 4) == pytest.approx([math.atanh(0.5)] * 3)
    above, below = (theory.transitions(Signs(p), 4) for p in (0.8, 0.7))
    assert above.beta_f < above.beta_sg < above.beta_n
    assert below.beta_n < below.beta_sg < below.beta_f


def test_missing_transitions_are_infinite():
    assert theory.transitions(Gaussian(1), 1)[:2] == (math.inf, math.inf)
    assert theory.transitions(Signs(1), 3).beta_n == math.inf
    assert theory.transitions([0.5, 2, 0], 3).beta_n == math.inf
    for noise in (Gaussian(0), Signs(0.5), [-1, 1]):
        beta_f, _, beta_n = theory.transitions(noise, 5)
        assert (beta_f, beta_n) == (math.inf, 0)


# Claim 1 and Remark 1, on sampled graphs


@pytest.mark.parametrize(
    ("n", "degree", "law", "beta"),
    [
        pytest.param(3000, 5, Gaussian(1, 1), 10, id="sparse"),
        pytest.param(400, 72, Gaussian(1.5, 4), 1, id="dense"),
    ],
)
def test_claim_1(n, degree, law, beta):
    J = gaussian_graph(n, degree, law)
    (leading,), (inner,), radius = theory.spectrum(law, degree, beta=beta)
    first, second = largest_of_b(J, beta, 2)
    assert first == pytest.approx(leading, rel=0.05)
    assert abs(second) == pytest.approx(radius, rel=0.05)
    # H(x) is singular exactly at B's eigenvalues.
    found = brentq(lambda x: nth_smallest(nn.bethe_hessian(J, beta=beta, x=x)), 1.1, radius)
    assert found == pytest.approx(inner, rel=0.05)


@pytest.mark.parametrize(
    ("n", "degree", "law"),
    [
        pytest.param(5000, 5, Gaussian(1, 1), id="sparse"),
        pytest.param(500, 76, Gaussian(1, 2), id="dense"),
    ],
)
def test_the_inner_eigenvalue_passes_1_at_the_nishimori_temperature(n, degree, law):
    J, beta_n = gaussian_graph(n, degree, law), theory.transitions(law, degree).beta_n
    assert theory.spectrum(law, degree, beta=beta_n).inner == pytest.approx([1])
    # H(1) turns singular, so B has the eigenvalue 1, within 5% of β_N.
    assert nth_smallest(nn.bethe_hessian(J, beta=0.95 * beta_n)) < 0
    assert nth_smallest(nn.bethe_hessian(J, beta=1.05 * beta_n)) > 0


def test_b_has_an_isolated_eigenvalue_near_1_at_the_nishimori_temperature():
    # With ±J weights the other real eigenvalues stay within ±tanh(β_N), well short of 1.
    G = nn.planted_graph(100, 16, weights="signs", ratio=2.5)
    B, _ = nn.non_backtracking_matrix(G, beta=G.graph["beta"])
    values = np.linalg.eigvals(B.toarray())
    inner, _ = np.sort(values.real[(np.abs(values.imag) < 1e-9) & (values.real > 0.7)])
    assert inner == pytest.approx(1, abs=0.1)


def test_claim_1_in_a_whole_spectrum():
    law = Gaussian(1, 1)
    J = gaussian_graph(120, 10, law)
    values = np.linalg.eigvals(nn.non_backtracking_matrix(J, beta=3)[0].toarray())
    (leading,), (inner,), radius = theory.spectrum(J.data, 10, beta=3)
    real = np.sort(values.real[(values.imag == 0) & (np.abs(values) > 1)])
    assert real == pytest.approx([inner, leading], rel=0.05)
    assert np.abs(values[values.imag != 0]).max() == pytest.approx(radius, rel=0.08)


def test_nothing_is_isolated_below_the_threshold():
    assert theory.spectrum(Signs(0.6), 4, beta=100) == ((), (), pytest.approx(2))


@pytest.mark.parametrize("affinity", [[[17, 3], [3, 17]], [[2, 18], [18, 2]]])
def test_remark_1(affinity):
    n, rng = 2000, np.random.default_rng(0)
    theta, group = np.resize([0.5, 0.5, 1.5, 1.5], n), np.arange(n) % 2
    chance = np.outer(theta, theta) * np.array(affinity)[np.ix_(group, group)] / n
    upper = sparse.csr_array(np.triu(rng.random((n, n)) < chance, 1), dtype=float)
    A = upper + upper.T
    outer, inner, radius = theory.block_model_spectrum(affinity, phi=1.25)

    *isolated, edge = largest_of_b(A, None, 3)
    assert isolated == pytest.approx(outer, rel=0.05)
    assert abs(edge) == pytest.approx(radius, rel=0.05)
    side = np.sign(inner[1])

    def mode_of_the_groups(x):
        return nth_smallest(nn.bethe_hessian(A, beta=50, x=side * x), index=int(side > 0))

    assert inner[0] == pytest.approx(1)
    assert side * brentq(mode_of_the_groups, 1.1, radius) == pytest.approx(inner[1], rel=0.05)


def test_block_sizes_weigh_the_affinity():
    found = theory.block_model_spectrum([[12, 4], [4, 28]], sizes=[3, 1])
    assert found.outer == pytest.approx([10, 6])


# Matrices


@pytest.fixture(scope="module")
def J():
    return gaussian_graph(24, 6, Gaussian(1, 1))


def test_m_has_the_eigenvalue_that_it_was_built_from(J):
    values = np.linalg.eigvals(nn.non_backtracking_matrix(J, beta=1)[0].toarray())
    chosen = values[np.abs(values) > 1]
    assert np.iscomplex(chosen).any()
    assert np.isreal(chosen).any()

    def distance(x):
        return np.abs(np.linalg.eigvals(theory.m_matrix(J, beta=1, x=x).toarray()) - x).min()

    assert max(map(distance, chosen)) < 1e-8
    assert distance(chosen[0] + 0.05) > 1e-3


def test_f_meets_its_definition_on_an_eigenvector(J):
    B, directed = nn.non_backtracking_matrix(J, beta=1)
    values, vectors = np.linalg.eig(B.toarray())
    which = values.imag.argmax()
    tails, heads = np.array(directed).T
    omega, g = np.tanh(J[tails, heads]), vectors[:, which]
    at_tail = np.eye(J.shape[0])[tails].T
    F = theory.f_matrix(J, beta=1, x=values[which])
    np.testing.assert_allclose(F @ at_tail @ (omega * g), at_tail @ (omega**3 * g), atol=1e-10)


def test_m0_has_two_eigenvalues_for_each_of_w(J):
    W = np.tanh(0.7 * J.toarray())
    mu = np.linalg.eigvalsh(W)
    root = np.sqrt(mu**2 - 4 * np.sum(W**2) / len(W) + 0j)
    found = np.linalg.eigvals(theory.m0_matrix(J, beta=0.7).toarray())
    assert np.abs(np.r_[mu + root, mu - root][:, None] / 2 - found).min(axis=1).max() < 1e-8


def test_the_signed_form_is_a_multiple_of_h_and_ends_as_the_laplacian(J):
    S = J.sign().toarray()
    H = nn.bethe_hessian(2 * S, beta=0.3).toarray()
    found = theory.signed_bethe_hessian(2 * S, beta=0.3).toarray()
    np.testing.assert_allclose(found, H / np.cosh(0.6) ** 2)
    frozen = theory.signed_bethe_hessian(2 * S, beta=1e6).toarray()
    np.testing.assert_array_equal(frozen, np.diag(np.abs(S).sum(axis=1)) - S)


def test_the_normalized_form_is_appendix_bs(J):
    bonds = 0.4 * J.toarray()
    scale = (1 + np.sum(np.sinh(bonds) ** 2, axis=1)) ** -0.5
    expected = np.eye(len(bonds)) - np.outer(scale, scale) * np.sinh(2 * bonds) / 2
    np.testing.assert_allclose(theory.normalized_bethe_hessian(J, beta=0.4).toarray(), expected)


@pytest.mark.parametrize("n", [0, 3])
def test_graphs_without_edges_have_matrices(n):
    G = nx.empty_graph(n)
    for build in (theory.signed_bethe_hessian, theory.normalized_bethe_hessian):
        np.testing.assert_allclose(build(G, beta=0).toarray(), np.eye(n))
    assert theory.f_matrix(G, beta=1, x=2).nnz == 0
    assert theory.m0_matrix(G, beta=1).sum() == theory.m_matrix(G, beta=1, x=2).sum() == -n


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: Gaussian(-1), ValueError, "at least 0"),
        (lambda: Gaussian(1, 0), ValueError, "std"),
        (lambda: Signs(0.2), ValueError, "from 0.5 to 1"),
        (lambda: Signs("0.9"), TypeError, "number"),
        (lambda: theory.transitions(nx.path_graph(3), 5), TypeError, "nx_nishimori.transitions"),
        (lambda: theory.transitions("gaussian", 5), TypeError, "Gaussian"),
        (lambda: theory.transitions([], 5), ValueError, "at least one"),
        (lambda: theory.transitions([1, np.nan], 5), ValueError, "finite"),
        (lambda: theory.spectrum(Signs(0.9), 0, beta=1), ValueError, "degree"),
        (lambda: theory.block_model_spectrum([[1, 2], [3, 4]]), ValueError, "symmetric"),
        (lambda: theory.block_model_spectrum([[-1]]), ValueError, "negative"),
        (lambda: theory.block_model_spectrum([[5]], sizes=[1, 2]), ValueError, "sizes"),
        (lambda: theory.block_model_spectrum([[5]], phi=0.5), ValueError, "at least 1"),
        (lambda: theory.f_matrix(1 - np.eye(2), beta=99, x=1), ValueError, "no value"),
        (lambda: theory.f_matrix(1 - np.eye(2), beta=1, x=math.inf), ValueError, "finite"),
        (lambda: theory.m_matrix(1 - np.eye(2), beta=1, x="2"), TypeError, "complex"),
        (lambda: theory.signed_bethe_hessian(np.diag([1, 2], 1), beta=1), ValueError, "signs"),
    ],
)
def test_bad_input_is_explained(call, error, message):
    with pytest.raises(error, match=message):
        call()
